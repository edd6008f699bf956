// A dynamic program in two steps: the best routes through every set of customers, and then the best
// way to deal the customers to the vehicles, one after the other. Under min-max a first deal finds
// the lowest peak, and a second the least total below it.
//
// Invariant: a set that the fleet's counts do not allow as a route has infinite violation.
// Source: Held and Karp, "A dynamic programming approach to sequencing problems".
#include "vrp/partitions.hpp"

#include <bit>
#include <map>
#include <set>

#include "exact/subsets.hpp"
#include "vrp/enumeration.hpp"
#include "vrp/subset_routes.hpp"

namespace gputsp::detail {
namespace {

/// The violation, and then a peak or a total.
using Value = std::pair<double, double>;
constexpr Value kImpossible{HUGE_VAL, HUGE_VAL};

/// A type's best route through a set.
struct Offer {
    Value value = kImpossible;
    int choice = 0;
};

/// The type of each vehicle that could set out.
std::vector<int> all_vehicles(const FleetProblem& fleet) {
    const int most = fleet.most_routes();
    std::vector<int> vehicles;
    for (int type = 0; type < std::ssize(fleet.types); ++type)
        vehicles.insert(vehicles.end(), std::min(most, fleet.types[type].count), type);
    return vehicles;
}

class Dealer {
public:
    Dealer(const FleetProblem& fleet, const Deadline& deadline)
        : fleet_(fleet),
          deadline_(deadline),
          all_((1U << fleet.customers.size()) - 1),
          vehicles_(all_vehicles(fleet)) {}

    /// Empty if the deadline came first.
    Routes run() {
        for (int type = 0; type < std::ssize(fleet_.types); ++type) {
            if (deadline_.has_passed()) return {};
            const std::pair ends(fleet_.types[type].start, fleet_.types[type].finish);
            routes_.push_back(&by_ends_.try_emplace(ends, fleet_, type).first->second);
            if (!routes_.back()->is_complete()) return {};
        }
        double highest = HUGE_VAL;
        if (fleet_.balances()) {
            make_offers([&](const Segment& segment) { return fleet_.peak(segment); }, HUGE_VAL);
            if (!deal([](double a, double b) { return std::max(a, b); })) return {};
            if (const auto [violation, peak] = table_.back()[all_].value; violation == 0)
                highest = peak;
        }
        make_offers([](const Segment& segment) { return segment.length; }, highest);
        if (!deal(std::plus())) return {};
        Routes routes;
        Subset rest = all_;
        for (std::size_t i = vehicles_.size(); i > 0; rest ^= table_[i--][rest].own) {
            const int type = vehicles_[i - 1];
            if (const Subset own = table_[i][rest].own; own != 0)
                routes.push_back({type, routes_[type]->stops(own, offers_[type][own].choice)});
        }
        std::ranges::reverse(routes);
        return routes;
    }

private:
    struct Entry {
        Value value = kImpossible;
        Subset own = 0;  ///< The last vehicle's.
    };

    /// For each type and set, the route of the least violation and `measure` whose peak is allowed.
    template <class Measure>
    void make_offers(const Measure& measure, double highest) {
        offers_.assign(fleet_.types.size(), std::vector<Offer>(all_ + 1));
        for (int type = 0; type < std::ssize(fleet_.types); ++type) {
            for (Subset set = 1; set <= all_; ++set) {
                if (std::popcount(set) < fleet_.least || std::popcount(set) > fleet_.most) continue;
                const std::span<const Segment> segments = routes_[type]->segments(set);
                for (int choice = 0; choice < std::ssize(segments); ++choice) {
                    Score score;
                    fleet_.count_in(type, segments[choice], score);
                    const Value value(score.violation, measure(segments[choice]));
                    if (fleet_.peak(segments[choice]) <= highest &&
                        value < offers_[type][set].value)
                        offers_[type][set] = {value, choice};
                }
            }
        }
    }

    /// `join(so_far, own)` is the measure with one more route. False if the deadline came first.
    template <class Join>
    bool deal(const Join& join) {
        table_.assign(vehicles_.size() + 1, std::vector<Entry>(all_ + 1));
        table_[0][0].value = {};
        for (std::size_t i = 0; i < vehicles_.size(); ++i) {
            const std::vector<Offer>& offers = offers_[vehicles_[i]];
            const bool may_stay_home = fleet_.types[vehicles_[i]].may_stay_home;
            const bool takes_the_rest = i + 1 == vehicles_.size();
            for (Subset served = 0; served <= all_; ++served) {
                if (served % 256 == 0 && deadline_.has_passed()) return false;
                const Value so_far = table_[i][served].value;
                if (so_far == kImpossible) continue;
                if (may_stay_home && so_far <= table_[i + 1][served].value)
                    table_[i + 1][served] = {so_far, 0};
                for (Subset own = all_ ^ served; own != 0;
                     own = takes_the_rest ? 0 : (own - 1) & ~served) {
                    const auto [violation, measure] = offers[own].value;
                    const Value value(so_far.first + violation, join(so_far.second, measure));
                    if (Entry& best = table_[i + 1][served | own]; value < best.value)
                        best = {value, own};
                }
            }
        }
        return true;
    }

    const FleetProblem& fleet_;
    const Deadline& deadline_;
    Subset all_;
    std::vector<int> vehicles_;
    std::map<std::pair<City, City>, SubsetRoutes> by_ends_;
    std::vector<const SubsetRoutes*> routes_;  ///< By type.
    std::vector<std::vector<Offer>> offers_;   ///< By type and set.
    std::vector<std::vector<Entry>>
        table_;  ///< By the vehicles so far, and the set that they serve.
};

/// A typical core's. The first and the last vehicle have no choice to speak of.
double seconds_for_best(const FleetProblem& fleet) {
    constexpr double kSecondsPerStep = 2e-9;
    constexpr double kStepsPerFront = 100;
    std::set<std::pair<City, City>> ends;
    for (const VehicleType& type : fleet.types) ends.emplace(type.start, type.finish);
    const auto size = static_cast<double>(fleet.customers.size());
    const double paths = static_cast<double>(ends.size()) * std::pow(2, size) * size * size / 2 *
                         (fleet.work.has_own_times() ? kStepsPerFront : 1);
    const double deal =
        std::max(0.0, static_cast<double>(all_vehicles(fleet).size()) - 2) * std::pow(3, size);
    return kSecondsPerStep * (paths + (fleet.balances() ? 2 : 1) * deal);
}

}  // namespace

bool is_always_optimal(const FleetProblem& fleet) {
    constexpr std::size_t kMostVehicles = 200;
    if (fleet.is_rich) return can_enumerate(fleet);
    return std::ssize(fleet.customers) <=
               (fleet.work.has_own_times() ? SubsetRoutes::kAlwaysComplete : kLargestTiny) &&
           all_vehicles(fleet).size() <= kMostVehicles;
}

Routes solve_by_partitions(const FleetProblem& fleet, double seconds, const Deadline& deadline) {
    constexpr int kMostCustomers = 18;  // A depot's paths then take 38 MB.
    if (fleet.is_rich) return {};
    if (is_always_optimal(fleet)) return Dealer(fleet, Deadline()).run();
    const bool fits = std::ssize(fleet.customers) <= kMostCustomers &&
                      seconds_for_best(fleet) < std::min(seconds, deadline.remaining() / 4);
    return fits ? Dealer(fleet, deadline).run() : Routes();
}

}  // namespace gputsp::detail
