// A dynamic program in two steps: each depot's best route through every set of customers, and then
// the best way to deal the customers to the salesmen, one after the other.
//
// Invariant: a set that the fleet's limits do not allow as a route has infinite length.
// Source: Held and Karp, "A dynamic programming approach to sequencing problems".
#include "fleet/partitions.hpp"

#include <bit>
#include <map>

namespace gputsp::detail {
namespace {

/// Customer i is bit i.
using Set = unsigned;

/// The shortest routes of one salesman.
class SubsetRoutes {
public:
    SubsetRoutes(const FleetProblem& fleet, int salesman)
        : fleet_(fleet),
          size_(static_cast<int>(fleet.customers.size())),
          paths_(static_cast<std::size_t>(size_) << size_),
          lengths_(1U << size_, HUGE_VAL) {
        for (int to = 0; to <= size_; ++to) {
            const City stop = to < size_ ? fleet.customers[to] : fleet.route_end(salesman);
            for (const City from : fleet.customers)
                legs_.push_back(fleet.geometry.distance(from, stop));
            first_legs_.push_back(fleet.geometry.distance(fleet.depots[salesman], stop));
        }
        for (Set set = 1; set < lengths_.size(); ++set) {
            for (Set left = set; left != 0; left &= left - 1) {
                const int last = std::countr_zero(left);
                paths_[set * size_ + last] = best_step(set ^ (1U << last), last).first;
            }
            if (std::popcount(set) >= fleet.least && std::popcount(set) <= fleet.most)
                lengths_[set] = best_step(set, size_).first;
        }
    }

    [[nodiscard]] double length(Set set) const { return lengths_[set]; }

    [[nodiscard]] std::vector<City> route(Set set) const {
        std::vector<City> stops;
        for (int last = size_; set != 0; set ^= 1U << last) {
            last = best_step(set, last).second;
            stops.push_back(fleet_.customers[last]);
        }
        std::ranges::reverse(stops);
        return stops;
    }

private:
    /// The shortest way through `set` to `to`, and the customer before `to` on it. The route's end
    /// is `size_`.
    [[nodiscard]] std::pair<double, int> best_step(Set set, int to) const {
        std::pair<double, int> best{set == 0 ? first_legs_[to] : HUGE_VAL, 0};
        for (Set left = set; left != 0; left &= left - 1) {
            const int from = std::countr_zero(left);
            best = std::min(best, {paths_[set * size_ + from] + legs_[to * size_ + from], from});
        }
        return best;
    }

    const FleetProblem& fleet_;
    int size_;
    std::vector<double> legs_, first_legs_;
    std::vector<double> paths_;  ///< By set and last customer.
    std::vector<double> lengths_;
};

struct Deal {
    double value;
    std::vector<Set> sets;  ///< By salesman.
};

/// `join(so_far, length)` is the value with one more route.
template <class Join>
Deal best_deal(const std::vector<const SubsetRoutes*>& salesmen, Set all, const Join& join) {
    using Entry = std::pair<double, Set>;
    std::vector table(salesmen.size() + 1, std::vector(all + 1, Entry{HUGE_VAL, 0}));
    table[0][0].first = 0;
    for (std::size_t i = 0; i < salesmen.size(); ++i) {
        for (Set served = 0; served < all; ++served) {
            const double so_far = table[i][served].first;
            for (Set own = all ^ served; own != 0 && so_far < HUGE_VAL; own = (own - 1) & ~served) {
                Entry& best = table[i + 1][served | own];
                if (const double value = join(so_far, salesmen[i]->length(own)); value < best.first)
                    best = {value, own};
            }
        }
    }
    Deal deal{table.back()[all].first, std::vector<Set>(salesmen.size())};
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
    const Set all = (1U << fleet.customers.size()) - 1;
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
