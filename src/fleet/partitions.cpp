// A dynamic program in two steps: each depot's best route through every set of customers, and then
// the best way to deal the customers to the salesmen, one after the other.
//
// Invariant: a set that the fleet's limits do not allow as a route has infinite length.
// Source: Held and Karp, "A dynamic programming approach to sequencing problems".
#include "fleet/partitions.hpp"

#include <bit>
#include <map>

#include "exact/subset_paths.hpp"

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
    double value;
    std::vector<Subset> sets;  ///< By salesman.
};

/// `join(so_far, length)` is the value with one more route.
template <class Join>
Deal best_deal(const std::vector<const SubsetRoutes*>& salesmen, Subset all, const Join& join) {
    using Entry = std::pair<double, Subset>;
    std::vector table(salesmen.size() + 1, std::vector(all + 1, Entry{HUGE_VAL, 0}));
    table[0][0].first = 0;
    for (std::size_t i = 0; i < salesmen.size(); ++i) {
        for (Subset served = 0; served < all; ++served) {
            const double so_far = table[i][served].first;
            for (Subset own = all ^ served; own != 0 && so_far < HUGE_VAL;
                 own = (own - 1) & ~served) {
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

}  // namespace

Routes solve_by_partitions(const FleetProblem& fleet) {
    std::map<City, SubsetRoutes> by_depot;
    std::vector<const SubsetRoutes*> salesmen(fleet.salesmen());
    for (int salesman = 0; salesman < fleet.salesmen(); ++salesman)
        salesmen[salesman] =
            &by_depot.try_emplace(fleet.depots[salesman], fleet, salesman).first->second;
    const Subset all = (1U << fleet.customers.size()) - 1;
    const auto longer = [](double so_far, double length) { return std::max(so_far, length); };
    const double longest =
        fleet.objective == Objective::min_max ? best_deal(salesmen, all, longer).value : HUGE_VAL;
    const Deal deal = best_deal(salesmen, all, [&](double so_far, double length) {
        return length <= longest ? so_far + length : HUGE_VAL;
    });
    Routes routes(fleet.salesmen());
    for (int salesman = 0; salesman < fleet.salesmen(); ++salesman)
        routes[salesman] = salesmen[salesman]->route(deal.sets[salesman]);
    return routes;
}

}  // namespace gputsp::detail
