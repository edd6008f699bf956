// Local search to an optimum, then iterated with local double-bridge kicks. A queue holds the
// cities whose don't-look bits are clear, since their edges have changed, so a kick costs time in
// proportion to what it disturbs.
//
// Invariant: a kick that is not repaired to at most the old length is undone, so the tour never
// ends longer.
// Source: Martin, Otto and Felten, "Large-step Markov chains for the traveling salesman problem";
// the don't-look bits are from Bentley, "Fast algorithms for geometric traveling salesman
// problems".
#pragma once

#include "base/random.hpp"
#include "search/move_search.hpp"

namespace gputsp::detail {

template <class Cost, class Team>
class IteratedSearch {
public:
    GPUTSP_HD IteratedSearch(SmallTour<Cost, Team>& tour, const Scratch<Cost>& scratch,
                             const SearchPlan& plan, std::uint64_t seed)
        : tour_(tour),
          scratch_(scratch),
          plan_(plan),
          search_(tour, *scratch.chain, plan),
          random_(seed),
          queue_(scratch.spare) {}

    /// Searches from the active cities, and then kicks. Ends early once `is_late()`.
    template <class IsLate>
    GPUTSP_HD void run(const IsLate& is_late) {
        Weight gain = sweep(kActive, is_late);
        while (plan_.to_optimum && !is_late() && gain > 0) gain = sweep(0, is_late);

        const auto kicks =
            static_cast<int>(plan_.kicks_per_city * static_cast<float>(tour_.size()));
        if (kicks == 0 || tour_.size() < 8) return;
        tour_.save(scratch_.saved);
        for (int i = 0; i < kicks && (i % 16 != 0 || !is_late()); ++i) {
            [[maybe_unused]] const Weight before = kAsserts && i % 16 == 0 ? tour_.length() : 0;
            Weight loss = 0;
            if (!kick(loss)) continue;
            // A loss of exactly zero nearly always means that the kick has been undone.
            while (queued_ > 0) {
                const Weight step = improve(pop());
                loss -= step;
                if (step > 0 && loss == 0) clear_queue();
            }
            assert(i % 16 != 0 || tour_.length() == before + loss);  // Each time would be slow.
            if (loss <= 0) {
                tour_.save(scratch_.saved);
            } else {
                tour_.restore(scratch_.saved);
            }
        }
    }

private:
    GPUTSP_INLINE void push(int city) {
        if (tour_.node(city).queued) return;
        const int end = head_ + queued_++;
        once<Team>([&] {
            tour_.node(city).queued = true;
            queue_[end - (end >= tour_.size() ? tour_.size() : 0)] = static_cast<Local>(city);
        });
    }

    GPUTSP_INLINE int pop() {
        const int city = queue_[head_];
        head_ = tour_.after(head_);
        --queued_;
        once<Team>([&] { tour_.node(city).queued = false; });
        return city;
    }

    GPUTSP_INLINE void clear_queue() {
        while (queued_ > 0) pop();
    }

    /// Makes one improving move from `city`, if there is any, and returns its gain.
    GPUTSP_HD Weight improve(int city) {
        for (int side = 0; side < 2; ++side) {
            if (const Weight gain = search_.find(city, side == 0); gain > 0) {
                search_.apply(gain, [&](int touched) { push(touched); });
                return gain;
            }
        }
        return 0;
    }

    /// Searches from each city that has all of `flags`, and from those that the moves touch.
    template <class IsLate>
    GPUTSP_HD Weight sweep(std::uint8_t flags, const IsLate& is_late) {
        for (int city = 0; city < tour_.size(); ++city) {
            if ((tour_.node(city).flags & flags) == flags) push(city);
        }
        Weight gain = 0;
        for (int searches = 1; queued_ > 0; ++searches) {
            gain += improve(pop());
            if (searches % 1024 == 0 && is_late()) clear_queue();
        }
        return gain;
    }

    GPUTSP_INLINE int walk(int city) {
        std::uint64_t bits = 0;
        for (int step = 0; step < plan_.reach; ++step, bits >>= 8) {
            if (step % 8 == 0) bits = random_.bits();
            const Node<Cost>& node = tour_.node(city);
            if (node.degree > 0) city = node.neighbors[((bits & 0xFF) * node.degree) >> 8];
        }
        return city;
    }

    /// Of 1 to 128 random cities, the one whose next edge most exceeds its second candidate. Long
    /// edges are where kicks gain, and the small draws keep them from getting every kick.
    GPUTSP_INLINE int draw_wasteful() {
        int best = 0;
        Weight most = -kHugeWeight;
        for (int draws = 1 << random_.below(8); draws > 0; --draws) {
            const int position = random_.below(tour_.size());
            const int city = tour_.city_at(position);
            const Weight waste = Weight{tour_.edge(position)} - tour_.node(city).weights[1];
            best = waste > most ? city : best;
            most = greater(most, waste);
        }
        return best;
    }

    /// Cuts four nearby edges and reconnects the pieces A B C D as A D C B. Returns false, with
    /// the tour unchanged, if the edges drawn do not allow that.
    GPUTSP_HD bool kick(Weight& loss) {
        int cuts[4];
        int city = draw_wasteful();
        for (int count = 0, tries = 0; count < 4; city = walk(city)) {
            const int cut = tour_.position(city);
            bool usable = tour_.edge(cut) != Cost::kFixed;
            for (int i = 0; i < count; ++i) usable &= cuts[i] != cut;
            if (!usable) {
                if (count == 0 || ++tries == 8) return false;
                continue;
            }
            int at = count++;
            for (; at > 0 && cuts[at - 1] > cut; --at) cuts[at] = cuts[at - 1];
            cuts[at] = cut;
            if (count == 4) break;
        }
        int last[4];   // The city before each cut,
        int first[4];  // and the one after it.
        for (int i = 0; i < 4; ++i) {
            last[i] = tour_.city_at(cuts[i]);
            first[i] = tour_.city_at(tour_.after(cuts[i]));
            loss -= tour_.edge(cuts[i]);
        }
        for (int i = 0; i < 4; ++i) loss += tour_.weight(last[i], first[(i + 2) % 4]);
        // Reversing every piece where it stands gives the same cycle as A D C B.
        for (int i = 0; i < 4; ++i) {
            tour_.flip(i == 0 ? last[0] : first[i - 1], first[i], last[(i + 1) % 4]);
        }
        for (int i = 0; i < 4; ++i) {
            push(last[i]);
            push(first[i]);
        }
        return true;
    }

    SmallTour<Cost, Team>& tour_;
    const Scratch<Cost>& scratch_;
    const SearchPlan& plan_;
    MoveSearch<Cost, Team> search_;
    Random random_;
    Local* queue_;
    int head_ = 0;
    int queued_ = 0;
};

}  // namespace gputsp::detail
