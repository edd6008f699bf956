// A dynamic program in two steps: each depot's best route through every set of customers, and then
// the best way to deal the customers to the salesmen, one after the other.
//
// Invariant: a set that the fleet's limits do not allow as a route has infinite length.
// Source: Held and Karp, "A dynamic programming approach to sequencing problems".
#include "fleet/partitions.hpp"

#include <bit>
#include <map>
#include <set>

#include "exact/subset_paths.hpp"
#include "exact/subsets.hpp"

namespace gputsp::detail {
namespace {

/// The shortest routes of one salesman.
class SubsetRoutes {
public:
    SubsetRoutes(const FleetProblem& fleet, int salesman)
        : customers_(fleet.customers),
          paths_(static_cast<int>(customers_.size()), [&](std::size_t from, std::size_t to) {
              return fleet.geometry.distance(
                  from < customers_.size() ? customers_[from] : fleet.depots[salesman],
                  to < customers_.size() ? customers_[to] : fleet.route_end(salesman));
          }) {
        for (Subset set = 0; set <= paths_.all(); ++set) {
            const bool is_allowed =
                std::popcount(set) >= fleet.least && std::popcount(set) <= fleet.most;
            lengths_.push_back(is_allowed ? paths_.price(set) : HUGE_VAL);
        }
    }

    [[nodiscard]] double length(Subset set) const { return lengths_[set]; }

    [[nodiscard]] std::vector<City> route(Subset set) const {
        std::vector<City> stops = paths_.order(set);
        for (City& stop : stops) stop = customers_[stop];
        return stops;
    }

private:
    std::span<const City> customers_;
    SubsetPaths<double> paths_;
    std::vector<double> lengths_;
};

struct Deal {
    double value = 0;
    std::vector<Subset> sets{};  ///< By salesman; empty if the deadline came first.
};

/// `join(so_far, length)` is the value with one more route.
template <class Join>
Deal best_deal(const std::vector<const SubsetRoutes*>& salesmen, Subset all, const Join& join,
               const Deadline& deadline) {
    using Entry = std::pair<double, Subset>;
    std::vector table(salesmen.size() + 1, std::vector(all + 1, Entry{HUGE_VAL, 0}));
    table[0][0].first = 0;
    for (std::size_t i = 0; i < salesmen.size(); ++i) {
        const bool takes_the_rest = i + 1 == salesmen.size();
        for (Subset served = 0; served < all; ++served) {
            if (served % 256 == 0 && deadline.has_passed()) return {};
            const double so_far = table[i][served].first;
            for (Subset own = all ^ served; own != 0 && so_far < HUGE_VAL;
                 own = takes_the_rest ? 0 : (own - 1) & ~served) {
                Entry& best = table[i + 1][served | own];
                if (const double value = join(so_far, salesmen[i]->length(own)); value < best.first)
                    best = {value, own};
            }
        }
    }
    Deal deal{table.back()[all].first, std::vector<Subset>(salesmen.size())};
    for (std::size_t i = salesmen.size(); i > 0; --i)
        all ^= deal.sets[i - 1] = table[i][all].second;
    return deal;
}

/// Empty if the deadline came first.
Routes best_routes(const FleetProblem& fleet, const Deadline& deadline) {
    std::map<City, SubsetRoutes> by_depot;
    std::vector<const SubsetRoutes*> salesmen(fleet.salesmen());
    for (int salesman = 0; salesman < fleet.salesmen(); ++salesman) {
        if (deadline.has_passed()) return {};
        salesmen[salesman] =
            &by_depot.try_emplace(fleet.depots[salesman], fleet, salesman).first->second;
    }
    const Subset all = (1U << fleet.customers.size()) - 1;
    const auto longer = [](double so_far, double length) { return std::max(so_far, length); };
    const double longest = fleet.objective == Objective::min_max
                               ? best_deal(salesmen, all, longer, deadline).value
                               : HUGE_VAL;
    const auto total = [&](double so_far, double length) {
        return length <= longest ? so_far + length : HUGE_VAL;
    };
    const Deal deal = best_deal(salesmen, all, total, deadline);
    Routes routes(deal.sets.size());
    for (std::size_t i = 0; i < routes.size(); ++i) routes[i] = salesmen[i]->route(deal.sets[i]);
    return routes;
}

/// A typical core's. The first and the last salesman have no choice to speak of.
double seconds_for_best(const FleetProblem& fleet) {
    constexpr double kSecondsPerStep = 2e-9;
    const std::set<City> depots(fleet.depots.begin(), fleet.depots.end());
    const auto size = static_cast<double>(fleet.customers.size());
    const double paths = static_cast<double>(depots.size()) * std::pow(2, size) * size * size / 2;
    const double deal = std::max(0, fleet.salesmen() - 2) * std::pow(3, size);
    return kSecondsPerStep * (paths + (fleet.objective == Objective::min_max ? 2 : 1) * deal);
}

}  // namespace

Routes solve_by_partitions(const FleetProblem& fleet, double seconds, const Deadline& deadline) {
    constexpr int kMostCustomers = 18;  // A depot's paths then take 38 MB.
    if (std::ssize(fleet.customers) <= kLargestTiny) return best_routes(fleet, Deadline());
    const bool fits = std::ssize(fleet.customers) <= kMostCustomers &&
                      seconds_for_best(fleet) < std::min(seconds, deadline.remaining() / 4);
    return fits ? best_routes(fleet, deadline) : Routes();
}

}  // namespace gputsp::detail
