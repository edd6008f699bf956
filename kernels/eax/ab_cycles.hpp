// The edges that two tours A and B do not share fall into AB-cycles, which alternate between an
// edge of A and an edge of B. They are traced at random, and only as many as are wanted.
//
// Invariant: no edge is in two AB-cycles, and exchanging those of one leaves every city with two
// edges.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include <array>
#include <cstring>

#include "base/lists.hpp"
#include "base/random.hpp"
#include "eax/individual.hpp"

namespace gputsp::detail {

class AbCycles {
public:
    explicit AbCycles(int size) : used_(size), visits_(size, {-1, -1}), starts_(size / kRun + 2) {}

    void reset(const Individual& a, const Individual& b) {
        parents_ = {&a, &b};
        for (const int city : path_) visits_[city] = {-1, -1};
        path_.clear();
        std::ranges::fill(used_, 0);
        start_count_ = 0;
        for (int first = 0; first < a.size(); first += kRun) {
            starts_[start_count_] = static_cast<Local>(first);
            start_count_ += first + kRun > a.size() || differ(&a.links[first], &b.links[first]);
        }
    }

    /// Puts the next cycle's cities into `cycle`; the edge after each even index is A's. Returns
    /// false when none is left.
    bool next(Random& random, std::vector<int>& cycle) {
        while (path_.size() > 1 || begin_path(random)) {
            const int city = path_.back();
            const int parent = (static_cast<int>(path_.size()) - 1) & 1;
            const int free = free_sides(parent, city);
            const int side = free == 3 ? static_cast<int>(random.bits() & 1) : free >> 1;
            const int reached = parents_[parent]->links[city].to[side];
            used_[city] |= 1 << (2 * parent + side);
            used_[reached] |=
                1 << (2 * parent + (parents_[parent]->links[reached].to[0] == city ? 0 : 1));

            const int earlier = visits_[reached][1 - parent];
            if (earlier < 0) {
                visits_[reached][1 - parent] = static_cast<int>(path_.size());
                path_.push_back(reached);
                continue;
            }
            cycle.assign(path_.begin() + earlier, path_.end());
            if (earlier % 2 == 1) std::ranges::rotate(cycle, cycle.begin() + 1);
            for (; std::ssize(path_) > earlier + 1; path_.pop_back())
                visits_[path_.back()][(path_.size() - 1) & 1] = -1;
            return true;
        }
        return false;
    }

private:
    /// The parents are compared this many cities at a time.
    static constexpr int kRun = 8;

    [[nodiscard]] static bool differ(const LocalLink* a, const LocalLink* b) {
        using Words = std::array<std::uint64_t, kRun * sizeof(LocalLink) / sizeof(std::uint64_t)>;
        Words first;
        Words second;
        std::memcpy(first.data(), a, sizeof(Words));
        std::memcpy(second.data(), b, sizeof(Words));
        std::uint64_t difference = 0;
        for (std::size_t i = 0; i < first.size(); ++i) difference |= first[i] ^ second[i];
        return difference != 0;
    }

    /// A bit for each of the city's edges in this parent that is neither shared nor traced yet.
    [[nodiscard]] int free_sides(int parent, int city) const {
        const LocalLink own = parents_[parent]->links[city];
        const LocalLink other = parents_[1 - parent]->links[city];
        return ((other.has(own.to[0]) ? 0 : 1) | (other.has(own.to[1]) ? 0 : 2)) &
               ~(used_[city] >> (2 * parent));
    }

    bool begin_path(Random& random) {
        if (!path_.empty()) visits_[path_[0]][0] = -1;
        path_.clear();
        while (start_count_ > 0) {
            const int draw = random.below(start_count_ * kRun);
            Local& first = starts_[draw / kRun];
            for (int i = 0; i < kRun; ++i) {
                const int start = first + (draw + i) % kRun;
                if (start >= parents_[0]->size() || free_sides(0, start) == 0) continue;
                visits_[start][0] = 0;
                path_.push_back(start);
                return true;
            }
            first = starts_[--start_count_];
        }
        return false;
    }

    std::array<const Individual*, 2> parents_{};
    std::vector<std::uint8_t> used_;
    std::vector<std::array<int, 2>>
        visits_;  ///< Where the path has the city at an even and at an odd index.
    std::vector<int> path_;
    std::vector<Local> starts_;  ///< The first city of each run that may have untraced edges.
    int start_count_ = 0;
};

}  // namespace gputsp::detail
