// Subproblems are drawn anew for each sweep, so that no border lasts. Packed routes are many, and
// are halved again and again by their centers. A long route's center says little of its neighbours,
// so those are joined where they touch. Vehicles at home go to the parts near their depots.
//
// Invariant: each route and each unserved request is in one subproblem, and the subproblems
// together have no more vehicles than the fleet. Source: this library's own.
#include "vrp/draw_subproblems.hpp"

#include "base/disjoint_sets.hpp"
#include "vrp/tuning.hpp"

namespace gputsp::detail {
namespace {

struct Member {
    int index, size;
    Vector3 center;
    double height = 0;  ///< Along the direction of a cut.
};

std::vector<Member> members_of(const NetworkTables& network, const Plan& plan) {
    std::vector<Member> members;
    members.reserve(plan.routes.size() + plan.unserved.size());
    const auto add = [&](int size, Vector3 center) {
        members.push_back({static_cast<int>(members.size()), size, center});
    };
    for (const routing::RouteSummary& route : plan.routes) add(route.size, route.center);
    for (const int lead : plan.unserved) add(1, network.view().sites[lead].at);
    return members;
}

/// From one member to another, which follows the members' shape in any space. The longest of a few
/// keeps the parts compact.
Vector3 draw_direction(std::span<const Member> members, Random& random) {
    const auto count = static_cast<int>(members.size());
    Vector3 longest;
    for (int draw = 0; draw < tuning::kCutDraws; ++draw) {
        const int first = random.below(count);
        const Vector3 own =
            members[first].center - members[(first + 1 + random.below(count - 1)) % count].center;
        if (own.squared_norm() > longest.squared_norm()) longest = own;
    }
    return longest;
}

void halve(std::span<Member> members, int parts, Random& random, Lists& lists) {
    // Two routes stay together, or they could never exchange a customer.
    if (parts == 1 || members.size() <= 2) {
        for (const Member& member : members) lists.items.push_back(member.index);
        return lists.close();
    }
    const Vector3 direction = draw_direction(members, random);
    double wanted = 0;
    for (Member& member : members) {
        member.height = member.center.x * direction.x + member.center.y * direction.y +
                        member.center.z * direction.z;
        wanted += member.size;
    }
    const int lower_parts = parts / 2;
    wanted = wanted * lower_parts / parts;
    std::ranges::sort(members, {},
                      [](const Member& own) { return std::pair(own.height, own.index); });
    std::size_t cut = 1;
    for (double below = members[0].size;
         cut + 1 < members.size() && below + 0.5 * members[cut].size < wanted;)
        below += members[cut++].size;
    halve(members.first(cut), lower_parts, random, lists);
    halve(members.subspan(cut), parts - lower_parts, random, lists);
}

/// The plan has no unserved requests.
Lists join_at_contacts(const NetworkTables& network, const Plan& plan, int largest,
                       Random& random) {
    const int routes = plan.stops.count();
    std::vector<int> route_of(network.nodes(), -1);
    std::vector<int> sizes(routes);
    for (int route = 0; route < routes; ++route) {
        sizes[route] = plan.stops.size_of(route);
        for (const int node : plan.stops[route]) route_of[node] = route;
    }
    DisjointSets sets(routes);
    const routing::Network& view = network.view();
    for (int draw = 0; draw < std::max(20 * routes, 5000); ++draw) {
        const int node = plan.stops.items[random.below(static_cast<int>(plan.stops.items.size()))];
        const int a = route_of[node];
        const int b = route_of[view.neighbors[std::int64_t{node + 1} * view.degree - 1]];
        if (b < 0) continue;
        const int total = sizes[sets.root_of(a)] + sizes[sets.root_of(b)];
        const bool is_pair = total == plan.stops.size_of(a) + plan.stops.size_of(b);
        if ((total <= largest || is_pair) && sets.unite(a, b)) sizes[sets.root_of(a)] = total;
    }
    std::vector<int> labels(routes);
    for (int route = 0; route < routes; ++route) labels[route] = sets.root_of(route);
    const int count = renumber(labels);
    return Lists::by_label(labels, count);
}

/// What decides which vehicles at home a subproblem gets.
struct Claim {
    Vector3 center;
    int wanted = 0;  ///< Of each type.
};

std::vector<Claim> claims_of(const NetworkTables& network, const Plan& plan, const Lists& parts) {
    const std::vector<Member> members = members_of(network, plan);
    std::vector<Claim> claims(parts.count());
    for (int part = 0; part < parts.count(); ++part) {
        int routes = 0;
        for (const int index : parts[part]) {
            claims[part].center =
                claims[part].center + members[index].center * (1.0 / parts.size_of(part));
            routes += index < plan.stops.count() ? 1 : 0;
        }
        const int waiting = parts.size_of(part) - routes;
        claims[part].wanted =
            ceil_div(2 + routes / 16 + waiting / 2, static_cast<int>(network.fleet().types.size()));
    }
    return claims;
}

Lists deal_spares(const NetworkTables& network, const Plan& plan, const Lists& parts,
                  Random& random) {
    const std::vector<VehicleType>& types = network.fleet().types;
    std::vector<int> free(types.size());
    std::ranges::transform(types, free.begin(), &VehicleType::count);
    for (const routing::RouteSummary& route : plan.routes) --free[route.type];
    const std::vector<Claim> claims = claims_of(network, plan, parts);
    // Of many types, a part has use only for those nearby.
    constexpr int kTypesForEach = 16;
    const auto most_takers = static_cast<int>(std::clamp<std::ptrdiff_t>(
        std::ptrdiff_t{kTypesForEach} * parts.count() / std::ssize(types), 1, parts.count()));
    std::vector<std::pair<double, int>> order(parts.count());
    std::vector<int> takers;
    std::vector<int> spares;
    for (int type = 0; type < std::ssize(types); ++type) {
        if (free[type] <= 0) continue;
        // Chance gives every part its turn at a scarce vehicle.
        for (int part = 0; part < parts.count(); ++part) {
            const Vector3 way = claims[part].center - network.view().vehicles[type].start.at;
            const double chance = random.unit();
            order[part] = {way.squared_norm() * chance * chance, part};
        }
        std::ranges::partial_sort(order, order.begin() + most_takers);
        for (int i = 0; i < most_takers && free[type] > 0; ++i) {
            const int part = order[i].second;
            const int given =
                std::min(claims[part].wanted, 1 + (free[type] - 1) / (most_takers - i));
            free[type] -= given;
            takers.insert(takers.end(), given, part);
            spares.insert(spares.end(), given, type);
        }
    }
    Lists lists = Lists::by_label(takers, parts.count());
    for (int& item : lists.items) item = spares[item];
    return lists;
}

}  // namespace

Subproblems draw_subproblems(const NetworkTables& network, const Plan& plan, int parts,
                             Random& random) {
    Subproblems drawn;
    if (parts > 1 && !network.is_packed() && plan.unserved.empty()) {
        drawn.members =
            join_at_contacts(network, plan, ceil_div(network.customers(), parts), random);
    } else {
        std::vector<Member> members = members_of(network, plan);
        halve(members, parts, random, drawn.members);
    }
    drawn.spares = deal_spares(network, plan, drawn.members, random);
    return drawn;
}

}  // namespace gputsp::detail
