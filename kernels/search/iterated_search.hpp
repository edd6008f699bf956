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

#include <cassert>

#include "base/random.hpp"
#include "search/move_search.hpp"

namespace gputsp::detail {

/// Hears of a search's changes. This one is for a search that keeps its own tour.
struct NoJournal {
    /// The edges of so many cities may have changed since the last `keep` or `forget`.
    template <class CityAt>
    GPUTSP_INLINE static void touch(int, const CityAt&) {}
    /// The changes stay. The tour is saved after this call.
    GPUTSP_INLINE static void keep(Weight) {}
    GPUTSP_INLINE static void forget() {}
};

/// The stretch of the tour in which a search begins its kicks.
struct KickRange {
    int first = 0, size = 0;
    int draw_bits = 8;  ///< See `draw_wasteful`.
    int overtime = 0;   ///< The ticks for which a kick may go on after the time is up.
};

template <class Cost, class Team, class Journal = NoJournal>
class IteratedSearch {
public:
    /// It takes the scratch memory's first two spare arrays.
    GPUTSP_HD IteratedSearch(SmallTour<Cost, Team>& tour, const Scratch<Cost>& scratch,
                             const SearchPlan& plan, std::uint64_t seed, Journal journal = {})
        : tour_(tour),
          scratch_(scratch),
          plan_(plan),
          search_(tour, *scratch.chain, plan),
          random_(seed),
          journal_(journal),
          queue_(scratch.spare),
          is_queued_(reinterpret_cast<bool*>(queue_ + Scratch<Cost>::padded(tour.size()))) {
        clear_blocks<Team>(is_queued_, tour.size());
    }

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
            if (!kick({0, tour_.size()}, loss)) continue;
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

    /// Queues distinct cities, before any other work.
    GPUTSP_INLINE void wake(const Local* cities, int count) {
        assert(queued_ == 0 && head_ == 0);
        share<Team>(count, [&](int i) { is_queued_[queue_[i] = cities[i]] = true; });
        queued_ = count;
    }

    /// Works for about so many ticks: on the queue, and then on kicks if the range has a size.
    GPUTSP_HD void work(int ticks, KickRange range) {
        tour_.save_order(scratch_.saved);
        bool is_saved = false;
        int kick_ticks = 0;
        const auto left = [&] { return ticks - search_.ticks() - kick_ticks; };
        while (left() > 0 && !journal_.is_full()) {
            const bool is_kick = queued_ == 0;
            Weight loss = 0;
            if (is_kick) {
                if (range.size == 0) break;
                if (!std::exchange(is_saved, true)) tour_.save(scratch_.saved);
                kick_ticks += 8 + plan_.reach / 4;
                if (!kick(range, loss)) continue;
            }
            do {
                const Weight step = improve(pop());
                loss -= step;
                if (is_kick && step > 0 && loss == 0) clear_queue();
            } while (is_kick && queued_ > 0 && left() + range.overtime > 0);
            if (loss > 0) {
                clear_queue();
                journal_.forget();
                tour_.restore(scratch_.saved);
            } else if (loss < 0 || is_kick) {
                journal_.keep(-loss);
                tour_.save_order(scratch_.saved);
                is_saved = false;
            }
        }
    }

    /// Writes the cities that are still queued, and returns how many they are.
    GPUTSP_INLINE int list_queue(Local* cities) const {
        share<Team>(queued_, [&](int i) { cities[i] = queue_[wrapped(head_ + i)]; });
        return queued_;
    }

    [[nodiscard]] GPUTSP_INLINE const Journal& journal() const { return journal_; }

private:
    [[nodiscard]] GPUTSP_INLINE int wrapped(int index) const {
        return index - (index >= tour_.size() ? tour_.size() : 0);
    }

    template <class CityAt>
    GPUTSP_INLINE void touch(int count, const CityAt& city_at) {
        journal_.touch(count, city_at);
        push(count, city_at);
    }

    template <class CityAt>
    GPUTSP_INLINE void push(int count, const CityAt& city_at) {
        const int end = head_ + queued_;
        queued_ += mark_new<Team>(count, city_at, is_queued_, [&](int i, int city) {
            queue_[wrapped(end + i)] = static_cast<Local>(city);
        });
    }

    GPUTSP_INLINE int pop() {
        assert(queued_ > 0);
        const int city = queue_[head_];
        head_ = tour_.after(head_);
        --queued_;
        once<Team>([&] { is_queued_[city] = false; });
        return city;
    }

    GPUTSP_INLINE void clear_queue() {
        share<Team>(queued_, [&](int i) { is_queued_[queue_[wrapped(head_ + i)]] = false; });
        queued_ = 0;
    }

    /// Makes one improving move from `city`, if there is any, and returns its gain.
    GPUTSP_HD Weight improve(int city) {
        GPUTSP_ROLLED
        for (int side = 0; side < 2; ++side) {
            if (const Weight gain = search_.find(city, side == 0); gain > 0) {
                search_.apply(gain);
                touch(search_.end_count(), [&](int i) { return search_.end(i); });
                return gain;
            }
        }
        return 0;
    }

    /// Searches from each city that has all of `flags`, and from those that the moves touch.
    template <class IsLate>
    GPUTSP_HD Weight sweep(std::uint8_t flags, const IsLate& is_late) {
        for (int city = 0; city < tour_.size(); ++city) {
            if ((tour_.node(city).flags & flags) == flags) push(1, [&](int) { return city; });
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

    /// Of a few random cities, up to 2 ^ (`draw_bits` - 1), the one whose next edge most exceeds
    /// its second candidate. Long edges are where kicks gain, and the small draws keep them from
    /// getting every kick.
    GPUTSP_INLINE int draw_wasteful(KickRange range) {
        const int draws = 1 << random_.below(range.draw_bits);
        const auto position_of = [&](int draw) {
            return range.first + random_.after(draw).below(range.size);
        };
        const int best = best_of<Team>(draws, -kHugeWeight, [&](int draw) {
                             const int position = position_of(draw);
                             return Weight{tour_.edge(position)} -
                                    tour_.node(tour_.city_at(position)).weights[1];
                         }).index;
        const int city = tour_.city_at(position_of(best));
        random_ = random_.after(draws);
        return city;
    }

    /// Cuts four nearby edges and reconnects the pieces A B C D as A D C B. Returns false, with
    /// the tour unchanged, if the edges drawn do not allow that.
    GPUTSP_HD bool kick(KickRange range, Weight& loss) {
        int cuts[4];
        int city = draw_wasteful(range);
        for (int count = 0, tries = 0; count < 4; city = walk(city)) {
            // A directed stop's entry has only the edge before it to give.
            int cut = tour_.position(city);
            if (tour_.edge(cut) == Cost::kFixed) cut = tour_.before(cut);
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
        assert(cuts[0] < cuts[1] && cuts[1] < cuts[2] && cuts[2] < cuts[3]);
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
        touch(8, [&](int i) {
            int end = 0;  // An index that is not known would take the arrays out of the registers.
            for (int cut = 0; cut < 4; ++cut)
                end = cut != i >> 1 ? end : (i & 1) == 0 ? last[cut] : first[cut];
            return end;
        });
        return true;
    }

    SmallTour<Cost, Team>& tour_;
    const Scratch<Cost>& scratch_;
    const SearchPlan& plan_;
    MoveSearch<Cost, Team> search_;
    Random random_;
    Journal journal_;
    Local* queue_;
    bool* is_queued_;  ///< By city: the inverse of its don't-look bit.
    int head_ = 0;
    int queued_ = 0;
};

}  // namespace gputsp::detail
