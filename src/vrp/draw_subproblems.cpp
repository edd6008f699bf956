// Subproblems are drawn anew for each sweep, so that no border lasts. Packed routes are many, and
// are halved again and again by their centers. A long route's center says little of its neighbours,
// so those are joined where they touch. Vehicles that are at home are dealt out evenly.
//
// Invariant: each route is in one subproblem.
// Source: this library's own.
#include "base/disjoint_sets.hpp"
#include "vrp/subproblem.hpp"

namespace gputsp::detail {
namespace {

using Subproblems = std::vector<std::vector<int>>;

struct Member {
    int route, size;
    Vector3 center;
    double height = 0;  ///< Along the direction of a cut.
};

/// From one member to another, which follows the members' shape in any space.
Vector3 draw_direction(std::span<const Member> members, Random& random) {
    const auto count = static_cast<int>(members.size());
    const int first = random.below(count);
    return members[first].center - members[(first + 1 + random.below(count - 1)) % count].center;
}

void halve(std::span<Member> members, int largest, Random& random, Subproblems& subproblems) {
    int size = 0;
    for (const Member& member : members) size += member.size;
    // Two routes stay together, or they could never exchange a customer.
    if (size <= largest || members.size() <= 2) {
        std::vector<int>& routes = subproblems.emplace_back(members.size());
        std::ranges::transform(members, routes.begin(), &Member::route);
        return;
    }
    const Vector3 direction = draw_direction(members, random);
    for (Member& member : members)
        member.height = member.center.x * direction.x + member.center.y * direction.y +
                        member.center.z * direction.z;
    std::ranges::stable_sort(members, {}, &Member::height);
    std::size_t cut = 1;
    for (int below = members[0].size;
         cut + 1 < members.size() && 2 * below + members[cut].size < size;)
        below += members[cut++].size;
    halve(members.first(cut), largest, random, subproblems);
    halve(members.subspan(cut), largest, random, subproblems);
}

Subproblems halve_by_centers(const Network& network, const LinkedRoutes& state, int largest,
                             Random& random) {
    std::vector<Vector3> sums(network.routes());
    for (int customer = 0; customer < network.customers(); ++customer) {
        Vector3& sum = sums[state.nodes[customer].route];
        sum = sum + network.places().at[customer];
    }
    std::vector<Member> members;
    for (int route = 0; route < network.routes(); ++route) {
        if (const int size = state.routes[route].size; size > 0)
            members.push_back({route, size, sums[route] * (1.0 / size)});
    }
    Subproblems subproblems;
    halve(members, largest, random, subproblems);
    return subproblems;
}

Subproblems join_at_contacts(const Network& network, const LinkedRoutes& state, int largest,
                             Random& random) {
    DisjointSets sets(network.routes());
    std::vector<int> sizes(network.routes());
    std::ranges::transform(state.routes, sizes.begin(), &LinkedRoutes::Total::size);
    for (int draw = 0; draw < std::max(20 * network.routes(), 5000); ++draw) {
        const int customer = random.below(network.customers());
        const int a = state.nodes[customer].route;
        const int b = state.nodes[network.neighbors(customer).nodes.back()].route;
        const int total = sizes[sets.root_of(a)] + sizes[sets.root_of(b)];
        const bool is_pair = total == state.routes[a].size + state.routes[b].size;
        if ((total <= largest || is_pair) && sets.unite(a, b)) sizes[sets.root_of(a)] = total;
    }
    Subproblems subproblems(network.routes());
    for (int route = 0; route < network.routes(); ++route) {
        if (state.routes[route].size > 0) subproblems[sets.root_of(route)].push_back(route);
    }
    std::erase(subproblems, std::vector<int>());
    return subproblems;
}

}  // namespace

Lists draw_subproblems(const Network& network, const LinkedRoutes& state, int largest,
                       Random& random) {
    if (network.customers() <= largest) return {indices(network.routes()), {0, network.routes()}};
    Subproblems subproblems = network.is_packed()
                                  ? halve_by_centers(network, state, largest, random)
                                  : join_at_contacts(network, state, largest, random);
    std::vector<int> at_home = indices(network.routes());
    std::erase_if(at_home, [&](int route) { return state.routes[route].size > 0; });
    random.shuffle(subproblems);
    random.shuffle(at_home);
    for (std::size_t i = 0; i < at_home.size(); ++i)
        subproblems[i % subproblems.size()].push_back(at_home[i]);
    Lists lists;
    for (const std::vector<int>& routes : subproblems) lists.append(routes);
    return lists;
}

}  // namespace gputsp::detail
