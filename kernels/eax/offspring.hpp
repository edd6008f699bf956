// Builds one offspring: parent A with an E-set's edges exchanged for B's, and the subtours that
// this leaves joined, smallest first, by their cheapest exchange of two edges. The cuts divide A's
// order into a few segments, so which subtour a city is on follows from its position, and the work
// is in proportion to the edges changed and the subtours joined.
//
// Invariant: no join removes a fixed edge, and after `build` the links are the parent's again.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include "eax/individual.hpp"

namespace gputsp::detail {

template <class Cost, class Team>
class OffspringBuilder {
public:
    GPUTSP_INLINE OffspringBuilder(Arena& memory, const Cities<Cost>& cities)
        : cities_(cities),
          segments_(memory, cities.size, Change::most_edges(cities.size)),
          links_(memory.take<LocalLink>(cities.size)),
          touched_(memory.take<Local>(cities.size)),
          members_(memory.take<Local>(cities.size)),
          is_touched_(memory.take<bool>(cities.size)),
          is_member_(memory.take<bool>(cities.size)),
          subtours_(memory.take<Local>(Change::most_edges(cities.size))),
          sizes_(memory.take<int>(Change::most_edges(cities.size))) {}

    GPUTSP_INLINE void begin(const Individual& parent) {
        parent_ = parent;
        copy_blocks<Team>(links_, parent.links, cities_.size * static_cast<int>(sizeof(LocalLink)));
        clear_blocks<Team>(is_touched_, cities_.size);
        clear_blocks<Team>(is_member_, cities_.size);
    }

    /// What exchanging an AB-cycle's edges gains before any subtour is joined.
    [[nodiscard]] GPUTSP_INLINE Weight gain_of(const NewEdge* cycle, int count) const {
        return sum_of<Team>(count, [&](int i) {
            const auto [a, b] = cycle[i].ends;
            return cities_.weight(a.city, a.dropped) - cities_.weight(a.city, b.city);
        });
    }

    /// Builds the offspring of an E-set that gains so much by itself, and writes its new edges.
    /// Gives up, with a gain of zero, once it is more than `slack` longer than the parent, or
    /// once the ticks are spent.
    GPUTSP_INLINE Change build(const NewEdge* e_set, int count, Weight gain, Weight slack,
                               NewEdge* edges, int& ticks) {
        ticks -= kTicksToBegin + kTicksPerEdge * count;
        if (ticks < 0) return {};
        segments_.cut(parent_.order.positions, e_set, count);
        touched_count_ = 0;
        relink(e_set, count);
        int left = find_subtours();
        for (; left > 1; --left) {
            const Weight most_loss = gain + (left > 2 ? slack : 0);
            const Weight loss = join_smallest(most_loss, ticks);
            if (loss >= most_loss) break;
            gain -= loss;
        }
        const Change change =
            left == 1 && gain > 0 ? Change{gain, 0, list_new_edges(edges)} : Change{};
        share<Team>(touched_count_, [&](int i) {
            links_[touched_[i]] = parent_.links[touched_[i]];
            is_touched_[touched_[i]] = false;
        });
        return change;
    }

private:
    /// What a warp spends, in the ticks of `AbCycles`.
    static constexpr int kTicksToBegin = 10;
    static constexpr int kTicksPerEdge = 2;
    static constexpr int kTicksPerJoin = 12;
    static constexpr int kMembersPerTick = 100;
    static constexpr int kTicksPerRimPass = 14;

    struct Exchange {
        Weight
            price;  ///< What ranks it: its loss, or a bound on the losses near it if that is more.
        int turn = -1;                   ///< When one thread would have come to it.
        int a = 0, b = 0, c = 0, d = 0;  ///< (a, b) and (c, d) give way to (a, c) and (b, d).
    };

    /// A city's two edges. One that must stay weighs `Cost::kFixed`.
    struct Fork {
        int city;
        LocalLink link;
        Weight weights[2];
    };

    GPUTSP_INLINE void relink(const NewEdge* edges, int count) {
        touched_count_ = once_for_all<Team>([&] {
            int touched = touched_count_;
            GPUTSP_ROLLED
            for (int i = 0; i < count; ++i) {
                const NewEdge edge = edges[i];
                for (int side = 0; side < 2; ++side) {
                    const EdgeEnd end = edge.ends[side];
                    links_[end.city].replace(end.dropped, edge.ends[1 - side].city);
                    if (!is_touched_[end.city]) touched_[touched++] = end.city;
                    is_touched_[end.city] = true;
                }
            }
            return touched;
        });
    }

    [[nodiscard]] GPUTSP_INLINE int list_new_edges(NewEdge* edges) const {
        return compact<Team>(2 * touched_count_, edges, [&](int i, NewEdge& edge) {
            const int city = touched_[i >> 1];
            const int other = links_[city].at(i & 1);
            if (other < city || parent_.links[city].has(other)) return false;
            edge = {{EdgeEnd::of(city, other, parent_.links[city], links_[city]),
                     EdgeEnd::of(other, city, parent_.links[other], links_[other])}};
            return true;
        });
    }

    /// Returns how many there are.
    GPUTSP_INLINE int find_subtours() {
        share<Team>(segments_.count(), [&](int segment) {
            subtours_[segment] = kNoLocal;
            sizes_[segment] = segments_.length_of(segment);
        });
        subtour_count_ = 0;
        for (int start = 0; start < segments_.count(); ++start) {
            if (subtours_[start] != kNoLocal) continue;
            int size = sizes_[start];
            segments_.walk_from(start, [&](int segment, bool) {
                size += sizes_[segment];
                once<Team>([&] { subtours_[segment] = static_cast<Local>(subtour_count_); });
            });
            // The segments before `start` are done with, so their sizes give way to the subtours'.
            once<Team>([&] {
                subtours_[start] = static_cast<Local>(subtour_count_);
                sizes_[subtour_count_] = size;
            });
            ++subtour_count_;
        }
        return subtour_count_;
    }

    /// Lists and marks a subtour's cities, and returns how many they are.
    GPUTSP_INLINE int collect_members(int subtour) {
        int count = 0;
        for (int first = 0; first < segments_.count(); first += Team::kSize) {
            const int own = first + Team::rank();
            for (unsigned found = Team::vote(own < segments_.count() && subtours_[own] == subtour);
                 found != 0; found &= found - 1)
                count += segments_.copy(parent_.order.cities, first + lowest_bit(found), true,
                                        members_ + count);
        }
        share<Team>(count, [&](int i) { is_member_[members_[i]] = true; });
        return count;
    }

    [[nodiscard]] GPUTSP_INLINE Weight saving_of(int a, int b) const {
        return cities_.is_fixed(a, b) ? Weight{Cost::kFixed} : cities_.weight(a, b);
    }

    [[nodiscard]] GPUTSP_INLINE Fork fork_at(int city) const {
        const LocalLink link = links_[city];
        return {city, link, {saving_of(city, link.to[0]), saving_of(city, link.to[1])}};
    }

    GPUTSP_INLINE void consider(const Fork& a, const Fork& c, Weight link, Weight bound, int turn,
                                Exchange& best) const {
        for (int i = 0; i < 2; ++i) {
            for (int j = 0; j < 2; ++j) {
                if (lesser(a.weights[i], c.weights[j]) == Cost::kFixed) continue;
                const int b = a.link.to[i];
                const int d = c.link.to[j];
                const Weight price =
                    greater(bound, link + cities_.weight(b, d) - a.weights[i] - c.weights[j]);
                if (price < best.price) best = {price, turn, a.city, b, c.city, d};
            }
        }
    }

    [[nodiscard]] GPUTSP_INLINE unsigned ways_out(int city) const {
        unsigned outside = 0;
        for (int i = 0; i < kCandidates; ++i)
            outside |= static_cast<unsigned>(!is_member_[cities_.nodes[city].neighbors[i]]) << i;
        return outside;
    }

    /// Tries the member's candidates that lead out of the marked subtour. Returns whether it has
    /// any.
    GPUTSP_INLINE bool try_member(int member, Exchange& best) const {
        const Node<Cost>& node = cities_.nodes[members_[member]];
        unsigned outside = ways_out(members_[member]);
        if (outside == 0) return false;
        const Fork a = fork_at(members_[member]);
        const Weight most_saved = greater(a.weights[0], a.weights[1]);
        for (; outside != 0; outside &= outside - 1) {
            const int i = lowest_bit(outside);
            const Fork c = fork_at(node.neighbors[i]);
            // An exchange whose other link is the shorter one is found from that link.
            const Weight link = node.weights[i];
            const Weight bound = 2 * link - most_saved - greater(c.weights[0], c.weights[1]);
            if (bound < best.price) consider(a, c, link, bound, member, best);
        }
        return true;
    }

    /// The same for the members, until enough of them have had a way out. In three axes, or where
    /// subtours lie through one another as strokes' do, a large one's rim is most of it, and its
    /// best join is seldom much cheaper than the best of a hundred.
    GPUTSP_INLINE bool try_candidates(int members, Exchange& best, int& ticks) const {
        constexpr int kAtOnce = 64;
        constexpr int kEnoughOnRim = 100;
        int on_rim = 0;
        for (int first = 0; first < members && on_rim < (ticks < 0 ? 1 : kEnoughOnRim);
             first += kAtOnce) {
            const int count = lesser(int{kAtOnce}, members - first);
            const int found =
                sum_of<Team>(count, [&](int i) { return try_member(first + i, best) ? 1 : 0; });
            on_rim += found;
            ticks -= ceil_div(count, 32) * (found > 0 ? kTicksPerRimPass : 1);
        }
        return on_rim > 0;
    }

    /// Returns the loss, or `most_loss` if no join loses less.
    GPUTSP_INLINE Weight join_smallest(Weight most_loss, int& ticks) {
        const int smallest = best_of<Team>(subtour_count_, -INT32_MAX, [&](int subtour) {
                                 return -sizes_[subtour];
                             }).index;
        ticks -= kTicksPerJoin + sizes_[smallest] / kMembersPerTick;
        if (ticks < 0) return most_loss;
        const int members = collect_members(smallest);
        Exchange own{most_loss};
        if (!try_candidates(members, own, ticks)) {
            const Fork a = fork_at(members_[members / 2]);
            share<Team>(cities_.size, [&](int other) {
                if (!is_member_[other])
                    consider(a, fork_at(other), cities_.weight(a.city, other), -kHugeWeight, other,
                             own);
            });
        }
        share<Team>(members, [&](int i) { is_member_[members_[i]] = false; });
        const Weight price = -Team::greatest(-own.price);
        if (price == most_loss) return most_loss;

        const int lane = -Team::greatest(own.price == price ? -own.turn : INT32_MIN) % Team::kSize;
        const auto chosen = [&](int city) { return static_cast<Local>(Team::from(lane, city)); };
        const Local a = chosen(own.a);
        const Local b = chosen(own.b);
        const Local c = chosen(own.c);
        const Local d = chosen(own.d);
        const NewEdge first{{{a, b}, {c, d}}};
        const NewEdge second{{{b, a}, {d, c}}};
        relink(&first, 1);
        relink(&second, 1);
        const Local other = subtours_[segments_.segment_at(parent_.order.positions[c])];
        share<Team>(segments_.count(), [&](int segment) {
            if (subtours_[segment] == smallest) subtours_[segment] = other;
        });
        once<Team>([&] { sizes_[other] += std::exchange(sizes_[smallest], INT32_MAX); });
        return cities_.weight(a, c) + cities_.weight(b, d) - cities_.weight(a, b) -
               cities_.weight(c, d);
    }

    Cities<Cost> cities_;
    Segments<Team> segments_;
    LocalLink* links_;
    Local* touched_;
    Local* members_;  ///< Of the subtour being joined.
    bool* is_touched_;
    bool* is_member_;
    Local* subtours_;  ///< By segment.
    int* sizes_;       ///< By subtour; the most there is for one that has been joined.
    Individual parent_{};
    int touched_count_ = 0;
    int subtour_count_ = 0;
};

}  // namespace gputsp::detail
