// The second half of an iteration: each request in hand goes where it costs least, or into the
// pool. A stop is priced only beside its neighbours and at a few other positions, so the work does
// not grow with the problem. A shipment is priced along the whole of a few routes.
//
// Source: Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
// problems".
#pragma once

#include "base/executor.hpp"
#include "routing/insertion.hpp"
#include "routing/ruin.hpp"

namespace gputsp::detail::routing {

template <class Model, class Team>
class Recreator {
public:
    GPUTSP_INLINE Recreator(Arena& memory, Trial<Model>& trial, Pool<Model>& pool, Random& random)
        : trial_(trial),
          pool_(pool),
          random_(random),
          inserter_(trial),
          keys_(memory.take<double>(kMostMoved)),
          sorted_(memory.take<int>(kMostMoved)),
          positions_(memory.take<int>(trial.nodes() + Removal::kMostPositions + 2 * kMostChanged +
                                      2 * (trial.degree() + 1))),
          is_listed_(memory.take<bool>(Model::kHasRoles ? trial.routes() : 0)) {}

    GPUTSP_INLINE void load() {
        share<Team>(Model::kHasRoles ? trial_.routes() : 0,
                    [&](int route) { is_listed_[route] = false; });
    }

    /// Returns whether it got to the end. Insertions only add, so a rebuild that already costs more
    /// than the tolerance is given up; unless the ruin itself did, as it can in a matrix. Only the
    /// first member needs the tolerance.
    GPUTSP_INLINE bool recreate(const Removal& removal, double tolerance) {
        const int count = Team::from(0, pool_.count_in_hand());
        sort(count, removal.seed);
        double growth = 0;
        double most = 0;
        double eagerness = 1;
        once<Team>([&] {
            growth = trial_.growth();
            most = growth > tolerance ? HUGE_VAL : tolerance;
            // The first of a group of optional stops seldom pays for the way there.
            if (!trial_.network().prizes.empty() && random_.below(2) == 0)
                eagerness = 1 / (1 - random_.unit());
        });
        for (int i = 0; i < count; ++i) {
            const int lead = pool_.in_hand()[i];
            const double ceiling = once_for_all<Team>(
                [&] { return lesser(eagerness * pool_.price(lead), most - growth + kLeastRoom); });
            const Choice choice = choose(lead, removal, ceiling, tolerance - growth);
            const bool goes_on = once_for_all<Team>([&] {
                                     apply(lead, choice);
                                     growth = trial_.growth();
                                     return growth <= most && growth < HUGE_VAL ? 1 : 0;
                                 }) != 0;
            if (!goes_on) return false;
        }
        return true;
    }

private:
    /// It lets a price that equals the rest of the tolerance pass.
    static constexpr double kLeastRoom = 1;

    struct Choice {
        Insertion insertion;
        int stop = kNoNode;
        int delivery = kNoNode;
    };

    enum class Order {
        random,
        farthest,
        nearest,
        around_seed,
        heaviest,
        narrowest,
        earliest,
        latest
    };

    GPUTSP_INLINE Order draw_order() {
        const Network& network = trial_.network();
        const int draw = random_.below(!network.windows.empty()  ? 16
                                       : network.style.is_packed ? 12
                                                                 : 8);
        return draw < 4     ? Order::random
               : draw < 6   ? Order::farthest
               : draw == 6  ? Order::nearest
               : draw == 7  ? Order::around_seed
               : draw < 12  ? Order::heaviest
               : draw < 14  ? Order::narrowest
               : draw == 14 ? Order::earliest
                            : Order::latest;
    }

    [[nodiscard]] GPUTSP_INLINE Amount key_of(Order order, int origin, int lead) const {
        if (order == Order::heaviest) return -trial_.amounts(lead).template get<Load>();
        if (order < Order::heaviest)
            return trial_.length(origin, lead) * (order == Order::nearest ? 1 : -1);
        const Window window = trial_.network().windows[trial_.original(lead)];
        return order == Order::narrowest  ? window.latest - window.earliest
               : order == Order::earliest ? window.earliest
                                          : -window.latest;
    }

    GPUTSP_INLINE void sort(int count, int seed) {
        int* const leads = pool_.in_hand();
        const auto order = static_cast<Order>(once_for_all<Team>([&] {
            const Order drawn = draw_order();
            for (int i = count; i > 1 && (drawn == Order::random || drawn >= Order::heaviest); --i)
                exchange(leads[i - 1], leads[random_.below(i)]);
            return static_cast<int>(drawn);
        }));
        if (order == Order::random) return;
        const int origin = once_for_all<Team>([&] {
            return order == Order::around_seed || trial_.changed_routes() == 0
                       ? seed
                       : trial_.start(trial_.changed_route(0));
        });
        share<Team>(
            count, [&](int i) { keys_[i] = static_cast<double>(key_of(order, origin, leads[i])); });
        // Counting has no branch to mispredict.
        share<Team>(count, [&](int i) {
            int rank = 0;
            for (int j = 0; j < i; ++j) rank += keys_[j] <= keys_[i] ? 1 : 0;
            for (int j = i + 1; j < count; ++j) rank += keys_[j] < keys_[i] ? 1 : 0;
            sorted_[rank] = leads[i];
        });
        share<Team>(count, [&](int i) { leads[i] = sorted_[i]; });
    }

    GPUTSP_INLINE void apply(int lead, const Choice& choice) {
        if (choice.stop == kNoNode) return trial_.charge(pool_.price(lead));
        for (int half = 0; half < (Model::kHasRoles && choice.delivery != kNoNode ? 2 : 1);
             ++half) {
            trial_.insert(half == 0 ? choice.insertion.from : choice.insertion.delivery_from,
                          half == 0 ? choice.stop : choice.delivery);
        }
    }

    /// The best of the request's alternatives. Only the first member needs `slack`, which is what
    /// is left of the tolerance.
    GPUTSP_INLINE Choice choose(int lead, const Removal& removal, double ceiling, double slack) {
        Positions positions{positions_, 0, once_for_all<Team>([&] { return random_.below(64); }),
                            ceiling};
        // A seed from the pool has found no place nearby before, so it may go anywhere.
        const bool looks_everywhere =
            once_for_all<Team>([&] {
                return lead == removal.seed && pool_.holds(lead) && is_worth_a_search(lead) ? 1 : 0;
            }) != 0;
        Choice best{};
        const auto offer = [&](const Insertion& insertion, int stop, int delivery) {
            if (insertion.from == kNoNode) return;
            best = {insertion, stop, delivery};
            positions.ceiling = insertion.price;
        };
        const int first_delivery = trial_.role(lead).delivery;
        for (int stop = lead; stop != kNoNode; stop = trial_.role(stop).alternative) {
            if (first_delivery == kNoNode) {
                const Amount room = once_for_all<Team>([&] { return room_for(stop, slack); });
                positions.count =
                    looks_everywhere ? list_all(room) : list_near(stop, removal, room);
                offer(inserter_.cheapest(stop, positions), stop, kNoNode);
            } else if constexpr (Model::kHasRoles) {
                for (int delivery = first_delivery; delivery != kNoNode;
                     delivery = trial_.role(delivery).alternative) {
                    positions.count = once_for_all<Team>(
                        [&] { return list_routes(stop, delivery, removal, looks_everywhere); });
                    offer(inserter_.cheapest(stop, delivery, positions), stop, delivery);
                }
            }
        }
        return best;
    }

    /// Not if its prize would pay for no long detour.
    [[nodiscard]] GPUTSP_INLINE bool is_worth_a_search(int lead) const {
        constexpr double kLongDetour = 50;
        return pool_.price(lead) > kLongDetour * trial_.network().spacing;
    }

    /// What a route must have. Under a lenient penalty, the slack pays for some.
    [[nodiscard]] GPUTSP_INLINE Amount room_for(int stop, double slack) const {
        const Amount demand = trial_.amounts(stop).template get<Load>();
        if (!trial_.prices().is_lenient || !(slack > 0)) return demand;
        const double price =
            trial_.prices().penalty * trial_.network().vehicles[0].capacities[0].rate;
        return slack >= price * static_cast<double>(demand)
                   ? 0
                   : demand - static_cast<Amount>(slack / price);
    }

    [[nodiscard]] GPUTSP_INLINE bool has_room(int node, Amount room) const {
        return trial_.account_at(node).room >= room;
    }

    /// These three fill the positions, and return their number.
    GPUTSP_INLINE int list_all(Amount room) {
        return compact<Team>(trial_.nodes(), positions_, [&](int node, int& from) {
            from = node;
            return has_room(node, room) && trial_.next(node) != kNoNode;
        });
    }

    /// Both legs of the nearest neighbours; the ruin's positions; and where routes are packed, the
    /// changed ones' first and last legs. The first wins a tie, and a stop that goes back into its
    /// gap would change nothing.
    GPUTSP_INLINE int list_near(int stop, const Removal& removal, Amount room) {
        const Style& style = trial_.network().style;
        int count = add_pairs(0, trial_.degree(), style.neighbors, room, [&](int rank) -> Link {
            const int node = trial_.neighbor(stop, rank);
            return {{node, trial_.previous(node)}};
        });
        count += compact<Team>(removal.count, positions_ + count, [&](int i, int& from) {
            from = removal.positions[i];
            return has_room(from, room);
        });
        const int changed = style.is_packed ? Team::from(0, trial_.changed_routes()) : 0;
        return add_pairs(count, changed, changed, room, [&](int i) -> Link {
            return {{trial_.start(trial_.changed_route(i)), trial_.last(trial_.changed_route(i))}};
        });
    }

    /// Puts the first `wanted` of so many pairs of positions that have room after `count` others.
    template <class PairAt>
    GPUTSP_INLINE int add_pairs(int count, int pairs, int wanted, Amount room,
                                const PairAt& pair_at) {
        int found = 0;
        GPUTSP_ROLLED
        for (int first = 0; first < pairs && found < wanted; first += Team::kSize) {
            const Link pair = pair_at(lesser(first + Team::rank(), pairs - 1));
            const bool is_kept = first + Team::rank() < pairs && has_room(pair.to[0], room);
            const Count now = Team::count(is_kept);
            // Room is as good as random, so one thread writes every pair and has no branch on it.
            if (Team::kSize == 1 || is_kept) {
                positions_[count + 2 * (found + now.before)] = pair.to[0];
                positions_[count + 2 * (found + now.before) + 1] = pair.to[1];
            }
            found += now.all;
        }
        return count + 2 * lesser(found, wanted);
    }

    /// All of the routes that the ruin named or that serve a neighbour of either stop.
    GPUTSP_HD int list_routes(int pickup, int delivery, const Removal& removal, bool takes_all) {
        int count = 0;
        const auto add = [&](int route) {
            if (route == kNoRoute || is_listed_[route] || trial_.account(route).room < 0) return;
            is_listed_[route] = true;
            trial_.refresh(trial_.start(route));
            trial_.refresh(trial_.last(route));
            for (int at = trial_.start(route); at != trial_.finish(route); at = trial_.next(at))
                positions_[count++] = at;
        };
        for (int i = 0; i < trial_.changed_routes(); ++i) add(trial_.changed_route(i));
        for (int i = 0; i < removal.count; ++i) add(trial_.route_of(removal.positions[i]));
        for (int rank = 0; rank < lesser(trial_.degree(), trial_.network().style.neighbors);
             ++rank) {
            add(trial_.route_of(trial_.neighbor(pickup, rank)));
            add(trial_.route_of(trial_.neighbor(delivery, rank)));
        }
        for (int route = 0; takes_all && route < trial_.routes(); ++route) add(route);
        for (int i = 0; i < count; ++i) is_listed_[trial_.route_of(positions_[i])] = false;
        return count;
    }

    Trial<Model>& trial_;
    Pool<Model>& pool_;
    Random& random_;
    Inserter<Model, Team> inserter_;
    double* keys_;
    int* sorted_;
    int* positions_;
    bool* is_listed_;  ///< By route.
};

}  // namespace gputsp::detail::routing
