// The prices of putting a stop, or a shipment's two, into a route. The members of a team price
// positions side by side. The detour gives a bound, and only a position that is still the member's
// best by that is put to the constraints.
//
// Invariant: no price is below its bound, so the choice does not depend on the team.
// Source: Savelsbergh, "The vehicle routing problem with time windows: minimizing route duration".
#pragma once

#include "routing/trial.hpp"

namespace gputsp::detail::routing {

struct Insertion {
    double price;
    int from = kNoNode;           ///< The node that the stop follows; none if nothing was found.
    int delivery_from = kNoNode;  ///< The same for a shipment's delivery.
};

/// What a search for the cheapest insertion looks at.
struct Positions {
    const int* from;
    int count;
    /// A rare blink makes the greedy choice less than certain. This one of every 64 is passed over.
    int skipped;
    double ceiling;  ///< Only a price below it counts.
};

template <class Model, class Team>
class Inserter {
public:
    using Sums = typename Model::Sums;
    using Ordered = typename Model::Ordered;

    GPUTSP_INLINE explicit Inserter(Trial<Model>& trial)
        : trial_(trial),
          curvature_(trial.prices().softness > 0 ? 0.5 / trial.prices().softness : 0),
          goes_by_length_(trial.network().goes_by_length && !trial.prices().is_lenient &&
                          trial.prices().speed == 0 && !trial.prices().is_led_by_peak) {}

    /// The positions' routes must have room for the stop.
    [[nodiscard]] GPUTSP_INLINE Insertion cheapest(int stop, const Positions& positions) {
        if constexpr (!Model::kIsOrdered) {
            if (goes_by_length_)
                return least_of(positions, [&](int from, double) { return by_length(from, stop); });
        }
        return least_of(positions,
                        [&](int from, double least) { return in_full(from, stop, least); });
    }

    /// The positions are the pickup's. All segments of their routes must be fresh.
    [[nodiscard]] GPUTSP_INLINE Insertion cheapest(int pickup, int delivery,
                                                   const Positions& positions) const {
        return least_of(positions, [&](int from, double least) {
            return with_best_delivery(from, pickup, delivery, least);
        });
    }

private:
    /// All members call `price(from, least)` together, where `least` is their own best so far.
    template <class Price>
    [[nodiscard]] GPUTSP_INLINE static Insertion least_of(const Positions& positions,
                                                          const Price& price) {
        double least = positions.ceiling;
        int best = INT32_MAX;
        int delivery_from = kNoNode;
        Team::sync();
        GPUTSP_ROLLED
        for (int first = 0; first < positions.count; first += Team::kSize) {
            const int index = lesser(first + Team::rank(), positions.count - 1);
            const Insertion own = price(positions.from[index], least);
            const double seen = (index & 63) == positions.skipped ? HUGE_VAL : own.price;
            // The comparison is as good as random, so there is no branch on it.
            const int mask = -static_cast<int>(seen < least);
            best += (index - best) & mask;
            delivery_from += (own.delivery_from - delivery_from) & mask;
            least = lesser(least, seen);
        }
        const double lowest = -Team::greatest(-least);
        const int winner = -Team::greatest(least == lowest ? -best : -INT32_MAX);
        if (winner == INT32_MAX) return {lowest};
        return {lowest, positions.from[winner],
                Team::greatest(best == winner ? delivery_from : kNoNode)};
    }

    /// No insertion with this detour counts for less.
    [[nodiscard]] GPUTSP_INLINE static double bound_of(const Account<Sums>& account,
                                                       Amount detour) {
        return account.toll + account.rate * static_cast<double>(detour);
    }

    /// The soft maximum's part, to the second order.
    [[nodiscard]] GPUTSP_INLINE double price_of_rise(const Account<Sums>& account,
                                                     double rise) const {
        return account.slope * rise * (1 + rise * curvature_);
    }

    [[nodiscard]] GPUTSP_INLINE Insertion by_length(int from, int stop) const {
        const Node& node = trial_.node(from);
        const Account<Sums>& account = trial_.account(node.route);
        const Amount detour =
            trial_.length(from, stop) + trial_.length(stop, node.next) - node.leg.length;
        return {bound_of(account, detour) + price_of_rise(account, static_cast<double>(detour))};
    }

    /// Of the route's change to these sums, and to what the ordered constraints then say.
    [[nodiscard]] GPUTSP_INLINE double price_of(const Account<Sums>& account, const Sums& sums,
                                                const Assessment& ordered) const {
        const Prices& prices = trial_.prices();
        const Assessment whole = sums.assess(*account.vehicle, ordered);
        const double violation = whole.violation - account.violation;
        const double price =
            account.toll + prices.floor * (prices.base(whole, *account.vehicle) - account.base) +
            price_of_rise(account, prices.peak(whole) - account.peak) + prices.penalty * violation;
        return violation > 0 && !prices.is_lenient ? HUGE_VAL : price;
    }

    /// Whether a position at which the ordered constraints are broken cannot count.
    [[nodiscard]] GPUTSP_INLINE bool must_keep(const Account<Sums>& account) const {
        return !trial_.prices().is_lenient && account.violation == 0;
    }

    [[nodiscard]] GPUTSP_INLINE Insertion in_full(int from, int stop, double least) {
        const Node& node = trial_.node(from);
        const Account<Sums>& account = trial_.account(node.route);
        const Amount way_in = trial_.length(from, stop);
        const Amount way_out = trial_.length(stop, node.next);
        const double bound = bound_of(account, way_in + way_out - node.leg.length);
        if constexpr (Model::kIsOrdered) trial_.template refresh_if<Team>(bound < least, from);
        if (!(bound < least)) return {HUGE_VAL};
        const Leg in = trial_.leg(from, stop, way_in);
        const Leg out = trial_.leg(stop, node.next, way_out);
        Assessment ordered;
        if constexpr (Model::kIsOrdered) {
            const Vehicle& vehicle = *account.vehicle;
            const Ordered route = trial_.head(from)
                                      .then(in, trial_.segment(stop), vehicle)
                                      .then(out, trial_.tail(node.next), vehicle);
            if (route.is_lost(vehicle) && must_keep(account)) return {HUGE_VAL};
            ordered = route.assess(vehicle);
        }
        return {greater(
            bound,
            price_of(account, account.sums + trial_.addition(from, in, stop, out), ordered))};
    }

    /// Walks on from the pickup, and tries the delivery on each leg.
    [[nodiscard]] GPUTSP_INLINE Insertion with_best_delivery(int from, int pickup, int delivery,
                                                             double least) const {
        const Account<Sums>& account = trial_.account_at(from);
        const Vehicle& vehicle = *account.vehicle;
        int to = trial_.next(from);
        const Leg in = trial_.leg(from, pickup);
        Leg leg = trial_.leg(pickup, to);
        const Amount first_detour = in.length + leg.length - trial_.node(from).leg.length;
        Insertion best{HUGE_VAL, from};
        if (!(bound_of(account, first_detour) < least)) return best;
        const Sums with_both =
            account.sums + trial_.addition(from, in, pickup, leg) + trial_.visit(delivery, vehicle);
        Ordered head = trial_.head(from).then(in, trial_.segment(pickup), vehicle);
        Amount way_there = trial_.length(pickup, delivery);
        for (int at = pickup; !(head.is_lost(vehicle) && must_keep(account));) {
            const Amount way_on = trial_.length(delivery, to);
            const double bound = bound_of(
                account, first_detour + greater<Amount>(way_there + way_on - leg.length, 0));
            if (bound < least) {
                const Leg there = trial_.leg(at, delivery, way_there);
                const Leg on = trial_.leg(delivery, to, way_on);
                const Ordered route = head.then(there, trial_.segment(delivery), vehicle)
                                          .then(on, trial_.tail(to), vehicle);
                const Sums sums =
                    with_both + Sums::of_leg(there) + Sums::of_leg(on) - Sums::of_leg(leg);
                const double price =
                    route.is_lost(vehicle) && must_keep(account)
                        ? HUGE_VAL
                        : greater(bound, price_of(account, sums, route.assess(vehicle)));
                if (price < least) best = {least = price, from, at};
            }
            if (!trial_.is_stop(to)) break;
            head = head.then(leg, trial_.segment(to), vehicle);
            way_there =
                trial_.network().ruler.lengths.is_directed ? trial_.length(to, delivery) : way_on;
            at = to;
            to = trial_.next(at);
            leg = trial_.node(at).leg;
        }
        return best;
    }

    Trial<Model>& trial_;
    double curvature_;
    bool goes_by_length_;
};

}  // namespace gputsp::detail::routing
