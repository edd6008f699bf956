// The edges that two tours A and B do not share fall into AB-cycles, which alternate between an
// edge of A and an edge of B. They are traced at random, and only as many as are wanted.
//
// Invariant: no edge is in two AB-cycles, and exchanging those of one leaves every city with two
// edges.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include "base/random.hpp"
#include "eax/individual.hpp"

namespace gputsp::detail {

/// One of so many equal parts of the cities, by their numbers.
struct Portion {
    int index = 0, count = 1;
};

template <class Team>
class AbCycles {
public:
    GPUTSP_INLINE AbCycles(Arena& memory, int size)
        : size_(size),
          used_(memory.take<std::uint8_t>(size)),
          visits_(memory.take<int>(2 * size)),
          path_(memory.take<Local>(2 * size + 1)),
          starts_(memory.take<Local>(size / kRun + 1)) {}

    /// The cycles begin at the cities of this portion, and may lead anywhere.
    GPUTSP_INLINE void begin(const LocalLink* a, const LocalLink* b, Portion portion) {
        a_ = a;
        b_ = b;
        clear_blocks<Team>(used_, size_);
        const int runs = ceil_div(size_, kRun);
        const int skipped = runs * portion.index / portion.count;
        const int own = runs * (portion.index + 1) / portion.count - skipped;
        start_count_ = compact<Team>(own, starts_, [&](int run, Local& first) {
            first = static_cast<Local>((skipped + run) * kRun);
            return first + kRun > size_ || differ(a + first, b + first);
        });
    }

    /// Writes the next cycle as B's edges, and returns how many they are: 0 once none is left, or
    /// no ticks are. Each edge takes one.
    GPUTSP_INLINE int next(Random& random, NewEdge* edges, int& ticks) {
        if (length_ <= 1 && !begin_path(random)) return 0;
        // A city's words are read once, as it is reached, since each read is a wait for a warp.
        int city = path_[length_ - 1];
        int parent = (length_ - 1) & 1;
        const LocalLink* own = parent == 0 ? a_ : b_;
        const LocalLink* other = parent == 0 ? b_ : a_;
        LocalLink ways = own[city];
        LocalLink shared = other[city];
        for (int used = used_[city]; --ticks >= 0; ++length_) {
            const int free = free_sides(ways, shared, used >> (2 * parent));
            const int side = free == 3 ? static_cast<int>(random.bits() & 1) : free >> 1;
            const int reached = ways.at(side);
            const int left = used | 1 << (2 * parent + side);
            const int on_path = kOnPath << (1 - parent);
            shared = own[reached];
            ways = other[reached];
            used = used_[reached];
            const bool closes = (used & on_path) != 0;
            used |= on_path | 1 << (2 * parent + (shared.to[0] == city ? 0 : 1));
            parent ^= 1;
            once<Team>([&] {
                used_[city] = static_cast<std::uint8_t>(left);
                used_[reached] = static_cast<std::uint8_t>(used);
                if (closes) return;
                visits_[2 * reached + parent] = length_;
                path_[length_] = static_cast<Local>(reached);
            });
            if (closes) return take_cycle(visits_[2 * reached + parent], edges);
            exchange(own, other);
            city = reached;
        }
        return 0;
    }

private:
    /// The parents are compared this many cities at a time.
    static constexpr int kRun = 8;
    /// In `used_`, after a bit for each edge: the path has the city at an even or at an odd index.
    static constexpr int kOnPath = 16;

    [[nodiscard]] GPUTSP_INLINE static bool differ(const LocalLink* a, const LocalLink* b) {
        struct alignas(16) Run {
            std::uint64_t words[kRun * sizeof(LocalLink) / sizeof(std::uint64_t)];
        };
        Run first;
        Run second;
        memcpy(&first, __builtin_assume_aligned(a, 16), sizeof(Run));
        memcpy(&second, __builtin_assume_aligned(b, 16), sizeof(Run));
        std::uint64_t difference = 0;
        for (int i = 0; i < kRun / 2; ++i) difference |= first.words[i] ^ second.words[i];
        return difference != 0;
    }

    /// A bit for each of a city's `own` edges that is neither the other parent's nor traced yet.
    [[nodiscard]] GPUTSP_INLINE static int free_sides(LocalLink own, LocalLink other, int traced) {
        return ((other.has(own.to[0]) ? 0 : 1) | (other.has(own.to[1]) ? 0 : 2)) & ~traced;
    }

    /// Cuts the path back to `first`. The edge after an even index is A's.
    GPUTSP_INLINE int take_cycle(int first, NewEdge* edges) {
        const int size = length_ - first;
        const auto city_at = [&](int i) {
            i += first & 1;
            return path_[first + i - (i >= size ? size : 0)];
        };
        share<Team>(size / 2, [&](int i) {
            edges[i] = {
                {{city_at(2 * i + 1), city_at(2 * i)}, {city_at(2 * i + 2), city_at(2 * i + 3)}}};
        });
        // A city may be on the path twice, but only once with each parity.
        for (int index = first + 1; index < first + 3; ++index) {
            share<Team>((length_ - index + 1) / 2,
                        [&](int i) { used_[path_[index + 2 * i]] &= ~(kOnPath << (index & 1)); });
        }
        length_ = first + 1;
        return size / 2;
    }

    GPUTSP_INLINE bool begin_path(Random& random) {
        if (length_ == 1) once<Team>([&] { used_[path_[0]] &= ~kOnPath; });
        for (length_ = 0; start_count_ > 0;) {
            const int draw = random.below(start_count_ * kRun);
            const int first = starts_[draw / kRun];
            const unsigned open = bits_where<Team, kRun>([&](int i) {
                const int city = first + (draw + i) % kRun;
                return city < size_ && free_sides(a_[city], b_[city], used_[city]) != 0;
            });
            if (open == 0) {
                --start_count_;
                once<Team>([&] { starts_[draw / kRun] = starts_[start_count_]; });
                continue;
            }
            const int start = first + (draw + lowest_bit(open)) % kRun;
            once<Team>([&] {
                used_[start] |= kOnPath;
                visits_[2 * start] = 0;
                path_[0] = static_cast<Local>(start);
            });
            length_ = 1;
            return true;
        }
        return false;
    }

    int size_;
    std::uint8_t* used_;
    int* visits_;  ///< Where the path has the city at an even and at an odd index, if it does.
    Local* path_;
    Local* starts_;  ///< The first city of each run that may have untraced edges.
    const LocalLink* a_ = nullptr;
    const LocalLink* b_ = nullptr;
    int length_ = 0;  ///< Of the path.
    int start_count_ = 0;
};

}  // namespace gputsp::detail
