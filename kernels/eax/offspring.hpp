// Builds one offspring: parent A with an E-set's edges exchanged for B's, and the subtours that
// this leaves joined, smallest first, by their cheapest exchange of two edges. The cuts divide A's
// order into a few segments, so which subtour a city is on follows from its position, and the work
// is in proportion to the edges changed and the subtours joined.
//
// Invariant: no join removes a fixed edge, and after `finish` the links are the parent's again.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include <bit>
#include <span>

#include "base/disjoint_sets.hpp"
#include "eax/individual.hpp"

namespace gputsp::detail {

template <class Cost>
class OffspringBuilder {
public:
    /// `cities` gives the weights, the candidates and the fixed edges; its order is not used.
    explicit OffspringBuilder(const SmallTour<Cost, SoloTeam>& cities)
        : cities_(cities), marks_(cities.size()) {}

    void set_parent(const Individual& parent) {
        parent_ = &parent;
        links_ = parent.links;
    }

    /// What exchanging the AB-cycle's edges gains before any subtour is joined.
    [[nodiscard]] Weight gain_of(std::span<const int> cycle) const {
        Weight gain = 0;
        for (std::size_t i = 0; i < cycle.size(); i += 2) {
            gain += cities_.weight(cycle[i], cycle[i + 1]);
            gain -= cities_.weight(cycle[i], cycle[(i == 0 ? cycle.size() : i) - 1]);
        }
        return gain;
    }

    /// Adds an AB-cycle to the E-set.
    void add(std::span<const int> cycle, Weight gain) {
        gain_ += gain;
        for (std::size_t i = 0; i < cycle.size(); i += 2) {
            const int city = cycle[i];
            const int dropped = cycle[i + 1];
            const int gained = cycle[(i == 0 ? cycle.size() : i) - 1];
            relink(city, dropped, gained);
            relink(dropped, city, cycle[i + 2 == cycle.size() ? 0 : i + 2]);
            const auto [low, high] =
                std::minmax(parent_->position[city], parent_->position[dropped]);
            cuts_.push_back(high - low == 1 ? low : high);
            added_.emplace_back(city, gained);
        }
    }

    /// Completes the offspring and returns to the parent. Gives up, with a gain of zero, once the
    /// offspring is more than `slack` longer than the parent.
    void finish(Weight slack, Change& change) {
        find_subtours();
        while (roots_.size() > 1 && join_smallest(gain_ + (roots_.size() > 2 ? slack : 0))) {
        }
        change.gain = roots_.size() == 1 ? gain_ : 0;
        change.entries.clear();
        for (const Local city : touched_) {
            if (links_[city] != parent_->links[city])
                change.entries.push_back({city, links_[city]});
            links_[city] = parent_->links[city];
        }
        touched_.clear();
        cuts_.clear();
        added_.clear();
        gain_ = 0;
    }

private:
    struct Exchange {
        Weight loss = kHugeWeight;
        int a = 0, b = 0, c = 0, d = 0;  ///< (a, b) and (c, d) give way to (a, c) and (b, d).
    };

    void relink(int city, int old_neighbor, int new_neighbor) {
        links_[city].replace(old_neighbor, new_neighbor);
        touched_.push_back(static_cast<Local>(city));
    }

    /// Segment i ends at cut i; the first one begins after the last cut.
    int subtour_of(int city) {
        const auto segment =
            std::ranges::lower_bound(cuts_, int{parent_->position[city]}) - cuts_.begin();
        return subtours_.root_of(segment == std::ssize(cuts_) ? 0 : static_cast<int>(segment));
    }

    void unite(int a, int b) {
        if (a == b) return;
        subtours_.attach(a, b);
        sizes_[b] += sizes_[a];
        std::swap(rings_[a], rings_[b]);
    }

    void find_subtours() {
        std::ranges::sort(cuts_);
        const auto count = static_cast<int>(cuts_.size());
        subtours_.reset(count);
        rings_.resize(count);
        sizes_.resize(count);
        for (int i = 0; i < count; ++i) {
            rings_[i] = i;
            sizes_[i] = cuts_[i] - (i == 0 ? cuts_.back() - cities_.size() : cuts_[i - 1]);
        }
        for (const auto& [a, b] : added_) unite(subtour_of(a), subtour_of(b));
        roots_.clear();
        for (int i = 0; i < count; ++i) {
            if (subtours_.root_of(i) == i) roots_.push_back(i);
        }
    }

    void collect_members(int root) {
        members_.clear();
        const auto take = [&](int begin, int end) {
            members_.insert(members_.end(), parent_->order.begin() + begin,
                            parent_->order.begin() + end);
        };
        int segment = root;
        do {
            if (segment == 0) take(cuts_.back() + 1, cities_.size());
            take(segment == 0 ? 0 : cuts_[segment - 1] + 1, cuts_[segment] + 1);
            segment = rings_[segment];
        } while (segment != root);
    }

    /// A city's two edges.
    struct Fork {
        int city;
        LocalLink link;
        Weight weights[2];
    };

    [[nodiscard]] Fork fork_at(int city) const {
        const LocalLink link = links_[city];
        return {city, link, {cities_.weight(city, link.to[0]), cities_.weight(city, link.to[1])}};
    }

    void consider(const Fork& a, const Fork& c, Weight link, Exchange& best) const {
        for (int i = 0; i < 2; ++i) {
            for (int j = 0; j < 2; ++j) {
                const int b = a.link.to[i];
                const int d = c.link.to[j];
                const Weight loss = link + cities_.weight(b, d) - a.weights[i] - c.weights[j];
                if (loss < best.loss && !cities_.is_fixed(a.city, b) &&
                    !cities_.is_fixed(c.city, d))
                    best = {loss, a.city, b, c.city, d};
            }
        }
    }

    /// Tries the candidates that lead out of the marked subtour. Returns whether there are any.
    bool try_candidates(Exchange& best) const {
        bool has_way_out = false;
        for (const Local city : members_) {
            const Node<Cost>& node = cities_.node(city);
            unsigned outside = 0;
            for (int i = 0; i < kCandidates; ++i) outside |= (marks_[node.neighbors[i]] ^ 1U) << i;
            if (outside == 0) continue;
            has_way_out = true;
            const Fork a = fork_at(city);
            const Weight most_saved = std::max(a.weights[0], a.weights[1]);
            for (; outside != 0; outside &= outside - 1) {
                const int i = std::countr_zero(outside);
                const Fork c = fork_at(node.neighbors[i]);
                // An exchange whose other link is the shorter one is found from that link.
                const Weight link = node.weights[i];
                if (2 * link - most_saved - std::max(c.weights[0], c.weights[1]) < best.loss)
                    consider(a, c, link, best);
            }
        }
        return has_way_out;
    }

    /// Returns false if every join would lose `most_loss` or more.
    bool join_smallest(Weight most_loss) {
        const auto smallest =
            std::ranges::min_element(roots_, {}, [&](int root) { return sizes_[root]; });
        collect_members(*smallest);
        for (const Local city : members_) marks_[city] = 1;
        Exchange best{most_loss};
        if (!try_candidates(best)) {
            const Fork a = fork_at(members_[members_.size() / 2]);
            for (int other = 0; other < cities_.size(); ++other) {
                if (marks_[other] == 0)
                    consider(a, fork_at(other), cities_.weight(a.city, other), best);
            }
        }
        for (const Local city : members_) marks_[city] = 0;
        if (best.loss == most_loss) return false;

        relink(best.a, best.b, best.c);
        relink(best.b, best.a, best.d);
        relink(best.c, best.d, best.a);
        relink(best.d, best.c, best.b);
        gain_ -= best.loss;
        unite(*smallest, subtour_of(best.c));
        roots_.erase(smallest);
        return true;
    }

    const SmallTour<Cost, SoloTeam>& cities_;
    const Individual* parent_ = nullptr;
    std::vector<LocalLink> links_;
    Weight gain_ = 0;
    std::vector<Local> touched_, members_;
    std::vector<std::uint8_t> marks_;
    std::vector<std::pair<int, int>> added_;
    std::vector<int> cuts_;  ///< The positions after which the parent's edge is removed.
    // By segment: the subtours, their sizes, and a ring through each.
    DisjointSets subtours_;
    std::vector<int> sizes_, rings_;
    std::vector<int> roots_;  ///< A segment of each subtour.
};

}  // namespace gputsp::detail
