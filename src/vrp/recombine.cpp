// Partition crossover for routes. The routes of two plans that share a customer are connected, and
// each connected group can be taken from either plan, whatever is taken elsewhere.
//
// Source: Whitley, Hains and Howe, "Tunneling between optima: partition crossover for the traveling
// salesman problem", which does this with edges.
#include "vrp/recombine.hpp"

#include "base/disjoint_sets.hpp"

namespace gputsp::detail {
namespace {

/// Less is better, member by member.
using Worth = std::pair<double, double>;

/// The routes of both plans are numbered through, and then their unserved requests.
class Parents {
public:
    Parents(const NetworkTables& network, const Plan& plan, const Plan& donor)
        : network_(network), plans_{&plan, &donor} {}

    [[nodiscard]] int count() const { return size_of(*plans_[0]) + size_of(*plans_[1]); }
    [[nodiscard]] bool is_donors(int member) const { return member >= size_of(*plans_[0]); }

    /// Null for an unserved request.
    [[nodiscard]] const routing::RouteSummary* route(int member) const {
        const auto [plan, index] = locate(member);
        return index < plan.stops.count() ? &plan.routes[index] : nullptr;
    }

    [[nodiscard]] std::span<const int> nodes(int member) const {
        const auto [plan, index] = locate(member);
        if (index < plan.stops.count()) return plan.stops[index];
        return std::span(plan.unserved).subspan(index - plan.stops.count(), 1);
    }

    [[nodiscard]] Worth worth(int member) const {
        if (const routing::RouteSummary* own = route(member))
            return {own->assessment.violation, own->cost};
        const double prize = network_.view().prizes.or_default(nodes(member)[0]);
        return {prize > 0 ? 0 : 1, prize};
    }

    [[nodiscard]] Lists connected_groups() const {
        DisjointSets sets(count());
        std::vector<int> owners(network_.nodes());
        const auto& roles = network_.view().roles;
        for (int member = 0; member < count(); ++member) {
            for (const int node : nodes(member)) {
                int& owner = owners[roles.empty() ? node : roles[node].lead];
                is_donors(member) ? static_cast<void>(sets.unite(owner, member))
                                  : static_cast<void>(owner = member);
            }
        }
        std::vector<int> labels(count());
        for (int member = 0; member < count(); ++member) labels[member] = sets.root_of(member);
        const int groups = renumber(labels);
        return Lists::by_label(labels, groups);
    }

private:
    [[nodiscard]] static int size_of(const Plan& plan) {
        return plan.stops.count() + static_cast<int>(plan.unserved.size());
    }

    [[nodiscard]] std::pair<const Plan&, int> locate(int member) const {
        if (is_donors(member)) return {*plans_[1], member - size_of(*plans_[0])};
        return {*plans_[0], member};
    }

    const NetworkTables& network_;
    std::array<const Plan*, 2> plans_;
};

bool favors_donor(const Parents& parents, std::span<const int> group) {
    std::array<Worth, 2> sums{};
    for (const int member : group) {
        Worth& sum = sums[parents.is_donors(member) ? 1 : 0];
        sum = {sum.first + parents.worth(member).first, sum.second + parents.worth(member).second};
    }
    return sums[1] < sums[0];
}

/// Counts the donor's vehicles in place of the plan's. Returns false, and changes nothing, if the
/// fleet does not allow that.
bool change_vehicles(const FleetProblem& fleet, const Parents& parents, std::span<const int> group,
                     std::span<int> used) {
    const auto count = [&](int sign) {
        for (const int member : group) {
            if (const routing::RouteSummary* route = parents.route(member))
                used[route->type] += parents.is_donors(member) ? sign : -sign;
        }
    };
    count(1);
    const bool is_allowed = std::ranges::all_of(group, [&](int member) {
        const routing::RouteSummary* const route = parents.route(member);
        return route == nullptr || (used[route->type] <= fleet.types[route->type].count &&
                                    used[route->type] >= fleet.types[route->type].required());
    });
    if (!is_allowed) count(-1);
    return is_allowed;
}

}  // namespace

Plan recombine(const NetworkTables& network, const Plan& plan, const Plan& donor) {
    const Parents parents(network, plan, donor);
    const Lists groups = parents.connected_groups();
    std::vector<int> used(network.fleet().types.size());
    for (const routing::RouteSummary& route : plan.routes) ++used[route.type];
    Plan child;
    for (int index = 0; index < groups.count(); ++index) {
        const bool takes_donors = favors_donor(parents, groups[index]) &&
                                  change_vehicles(network.fleet(), parents, groups[index], used);
        for (const int member : groups[index]) {
            if (parents.is_donors(member) != takes_donors) continue;
            if (const routing::RouteSummary* route = parents.route(member)) {
                child.add(*route, parents.nodes(member));
            } else {
                child.unserved.push_back(parents.nodes(member)[0]);
            }
        }
    }
    return child;
}

}  // namespace gputsp::detail
