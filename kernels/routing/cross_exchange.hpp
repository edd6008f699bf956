// CROSS exchange. Where two routes pass close to each other, both can be cut and crossed over at
// little cost. Two such crossings exchange the stretches between them, and one with the routes'
// ends swaps their tails. The sums along each route price an exchange in constant time, and a trial
// then puts the best of each pair of routes to all constraints.
//
// Invariant: a route takes part in one exchange a pass, so the sums stay true.
// Source: Taillard and others, "A tabu search heuristic for the vehicle routing problem with soft
// time windows".
#pragma once

#include "routing/two_opt.hpp"

namespace gputsp::detail::routing {

template <class Model, class Team>
class CrossExchanger {
public:
    using Sums = typename Model::Sums;

    /// Unless it `is_used`, it takes no memory.
    GPUTSP_INLINE CrossExchanger(Arena& memory, Trial<Model>& trial, bool is_used)
        : trial_(trial),
          most_pairs_(is_used ? greater(trial.stops(), 1024) : 0),
          positions_(memory.take<int>(is_used ? trial.nodes() : 0)),
          sums_(memory.take<Sums>(is_used ? trial.nodes() : 0)),
          pairs_(memory.take<int>(kNeighbors * most_pairs_ + 1)),
          crossings_(memory.take<Crossing>(kWays * most_pairs_ + 1)),
          keys_(memory.take<std::int64_t>(kWays * most_pairs_)),
          exchanges_(memory.take<Exchange>(
              static_cast<int>(lesser<std::int64_t>(kWays * most_pairs_,
                                                    std::int64_t{trial.routes()} * trial.routes()) +
                               1))) {}

    /// One pass. All members give the same seed.
    GPUTSP_HD void run(double temperature, std::uint64_t seed) {
        once<Team>([&] {
            for (int route = 0; route < trial_.routes(); ++route)
                TwoOpt<Model>(trial_, positions_).straighten(route);
        });
        share<Team>(trial_.routes(), [&](int route) { add_up(route); });
        const int count = find_crossings(seed);
        share<Team>(count, [&](int i) { keys_[i] = key(contact_of(crossings_[i]), i); });
        sort<Team>(keys_, count);
        const int found = compact<Team>(count, exchanges_, [&](int i, Exchange& best) {
            if (i > 0 && keys_[i] >> 32 == keys_[i - 1] >> 32) return false;
            Random random(derive_seed(seed, i));
            best = best_exchange(i, count, random);
            best.tolerance = draw_tolerance(temperature, random);
            return best.growth <= best.tolerance;
        });
        share<Team>(found, [&](int i) { keys_[i] = key(rank_of(exchanges_[i].growth), i); });
        sort<Team>(keys_, found);
        once<Team>([&] { apply(found); });
    }

private:
    static constexpr int kNeighbors = 5;
    static constexpr int kWays = 4;  ///< Which of its two legs each of two stops gives up.
    static constexpr int kMostPairings = 16;

    /// The legs after two nodes, the first on the route of the lower number.
    struct Crossing {
        int a, b;
        bool turned;  ///< Whether a stretch turns round on its way from one route to the other.
    };

    struct Exchange {
        double growth, tolerance;
        Stretch a, b;
        bool turned;
    };

    [[nodiscard]] GPUTSP_INLINE static std::int64_t key(std::int32_t first, int index) {
        return std::int64_t{first} * (std::int64_t{1} << 32) + index;
    }
    [[nodiscard]] GPUTSP_INLINE int index_at(int rank) const {
        return static_cast<int>(keys_[rank] & INT32_MAX);
    }
    /// A whole number in the order of the growth.
    [[nodiscard]] GPUTSP_INLINE static std::int32_t rank_of(double growth) {
        const auto bits = static_cast<std::int32_t>(with_same_bits<std::int64_t>(growth) >> 32);
        return bits < 0 ? bits ^ INT32_MAX : bits;
    }
    /// A hash of the two routes and the direction.
    [[nodiscard]] GPUTSP_INLINE std::int32_t contact_of(const Crossing& crossing) const {
        const std::uint64_t both =
            std::uint64_t{1} * trial_.route_of(crossing.a) * trial_.routes() +
            trial_.route_of(crossing.b);
        return static_cast<std::int32_t>(scramble(2 * both + (crossing.turned ? 1 : 0)) >> 34);
    }

    /// For each node, the sums up to and including it.
    GPUTSP_INLINE void add_up(int route) {
        const Vehicle& vehicle = *trial_.account(route).vehicle;
        Sums sums{};
        for (int at = trial_.start(route); at != kNoNode; at = trial_.next(at)) {
            sums_[at] = sums + trial_.visit(at, vehicle);
            sums = sums_[at] + Sums::of_leg(trial_.node(at).leg);
        }
    }

    GPUTSP_INLINE int find_crossings(std::uint64_t seed) {
        const int pairs = compact<Team>(trial_.stops() * kNeighbors, pairs_, [&](int i, int& pair) {
            pair = i;
            if (i % kNeighbors >= trial_.degree()) return false;
            const int own = trial_.route_of(i / kNeighbors);
            const int other = trial_.route_of(trial_.neighbor(i / kNeighbors, i % kNeighbors));
            return own != other && lesser(own, other) != kNoRoute;
        });
        // Where there are too many, each pass takes others.
        const int first = Random(seed).below(pairs);
        return compact<Team>(
            kWays * lesser(pairs, most_pairs_), crossings_, [&](int i, Crossing& crossing) {
                const int pair = pairs_[(first + i / kWays) % pairs];
                return cross(pair / kNeighbors, pair % kNeighbors, i % kWays, crossing);
            });
    }

    /// Returns whether the crossing that joins a stop with a neighbour is cheap.
    GPUTSP_INLINE bool cross(int a, int rank, int way, Crossing& crossing) const {
        const int b = trial_.neighbor(a, rank);
        const bool is_back_a = way / 2 == 1;
        const bool is_back_b = way % 2 == 1;
        const bool turned = is_back_a == is_back_b;
        if (turned && !trial_.network().may_turn) return false;
        const int from_a = is_back_a ? trial_.previous(a) : a;
        const int from_b = is_back_b ? trial_.previous(b) : b;
        const Node& leg_a = trial_.node(from_a);
        const Node& leg_b = trial_.node(from_b);
        const Amount added =
            turned ? trial_.length(from_a, from_b) + trial_.length(leg_a.next, leg_b.next)
                   : trial_.length(from_a, leg_b.next) + trial_.length(from_b, leg_a.next);
        crossing = leg_a.route < leg_b.route ? Crossing{from_a, from_b, turned}
                                             : Crossing{from_b, from_a, turned};
        return static_cast<double>(added - leg_a.leg.length - leg_b.leg.length) <=
               trial_.network().spacing;
    }

    /// The growth of `own`'s route with `taken` in its place.
    [[nodiscard]] GPUTSP_INLINE double growth_with(Stretch own, Stretch taken, bool turned) const {
        const Account<Sums>& account = trial_.account_at(own.before);
        const Vehicle& vehicle = *account.vehicle;
        const int after = trial_.next(own.last);
        Sums sums = sums_[own.before] + account.sums - sums_[after] + trial_.visit(after, vehicle);
        if (taken.before == taken.last) {
            sums = sums + Sums::of_leg(trial_.any_leg(own.before, after));
        } else {
            const int first = trial_.next(taken.before);
            sums = sums + Sums::of_leg(trial_.leg(own.before, turned ? taken.last : first)) +
                   trial_.visit(first, vehicle) + sums_[taken.last] - sums_[first] +
                   Sums::of_leg(trial_.leg(turned ? first : taken.last, after));
        }
        const auto size = static_cast<int>(sums.template get<StopCount>());
        if (StopCount::shortage(size, vehicle) > 0) return HUGE_VAL;
        const Prices& prices = trial_.prices();
        const Assessment whole = sums.assess(vehicle, account.ordered);
        const double base = (size > 0 ? prices.base(whole, vehicle) : 0) - account.base;
        return prices.floor * base +
               prices.softness * (prices.slope(prices.peak(whole)) - account.slope) +
               prices.penalty * (whole.violation - account.violation);
    }

    [[nodiscard]] GPUTSP_INLINE Stretch between(int one, int two) const {
        return positions_[one] < positions_[two] ? Stretch{one, two} : Stretch{two, one};
    }

    GPUTSP_HD void consider(const Crossing& one, const Crossing& two, Exchange& best) const {
        // Two contacts may share a hash.
        if (trial_.route_of(one.a) != trial_.route_of(two.a) ||
            trial_.route_of(one.b) != trial_.route_of(two.b))
            return;
        const Stretch a = between(one.a, two.a);
        const Stretch b = between(one.b, two.b);
        const Account<Sums>& account_a = trial_.account_at(one.a);
        const Account<Sums>& account_b = trial_.account_at(one.b);
        // Exchanging nothing, or everything between like vehicles, changes nothing.
        const int moved =
            positions_[a.last] - positions_[a.before] + positions_[b.last] - positions_[b.before];
        if (moved == 0 || (moved == account_a.size() + account_b.size() &&
                           account_a.vehicle == account_b.vehicle))
            return;
        const double growth = growth_with(a, b, one.turned) + growth_with(b, a, one.turned);
        if (growth < best.growth) best = {growth, 0, a, b, one.turned};
    }

    /// Among the sorted crossings from `first` on that are of one contact.
    [[nodiscard]] GPUTSP_INLINE Exchange best_exchange(int first, int count, Random& random) const {
        Exchange best{HUGE_VAL, 0, {}, {}, false};
        for (int i = 0; first + i < count && keys_[first + i] >> 32 == keys_[first] >> 32; ++i) {
            const Crossing own = crossings_[index_at(first + i)];
            const int a = trial_.route_of(own.a);
            const int b = trial_.route_of(own.b);
            const int start_b = trial_.start(b);
            consider(own, {trial_.start(a), own.turned ? trial_.last(b) : start_b, false}, best);
            consider(own, {trial_.last(a), own.turned ? start_b : trial_.last(b), false}, best);
            for (int j = 0; j < lesser(i, kMostPairings); ++j) {
                const int other = i <= kMostPairings ? j : random.below(i);
                consider(own, crossings_[index_at(first + other)], best);
            }
        }
        return best;
    }

    GPUTSP_INLINE void apply(int count) {
        const int before_pass = trial_.number();
        for (int rank = 0; rank < count; ++rank) {
            const Exchange& own = exchanges_[index_at(rank)];
            if (trial_.account_at(own.a.before).changed_in > before_pass ||
                trial_.account_at(own.b.before).changed_in > before_pass)
                continue;
            trial_.begin();
            trial_.exchange(own.a, own.b, own.turned);
            if (trial_.final_growth() > own.tolerance) trial_.undo();
        }
    }

    Trial<Model>& trial_;
    int most_pairs_;
    int* positions_;  ///< By node, on its route.
    Sums* sums_;
    int* pairs_;  ///< Stops, each with the rank of a neighbour on another route.
    Crossing* crossings_;
    std::int64_t* keys_;
    Exchange* exchanges_;
};

}  // namespace gputsp::detail::routing
