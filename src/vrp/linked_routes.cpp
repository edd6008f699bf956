#include "vrp/linked_routes.hpp"

#include <ranges>

#include "base/invariants.hpp"

namespace gputsp::detail {

LinkedRoutes::LinkedRoutes(const Network& network, const Routes& given)
    : nodes(network.nodes()), routes(network.routes()) {
    std::vector<std::vector<const Route*>> by_type(network.fleet().types.size());
    for (const Route& route : std::views::reverse(given)) by_type[route.type].push_back(&route);
    for (int route = 0; route < network.routes(); ++route) {
        std::vector<int> sequence{network.start(route)};
        if (auto& waiting = by_type[network.type_of(route)]; !waiting.empty()) {
            for (const City stop : waiting.back()->stops) sequence.push_back(network.node_of(stop));
            waiting.pop_back();
        }
        sequence.push_back(network.end(route));
        assign(network, route, sequence);
    }
}

void LinkedRoutes::assign(const Network& network, int route, std::span<const int> sequence) {
    assert(sequence.front() == network.start(route) && sequence.back() == network.end(route));
    int previous = -1;
    for (std::size_t i = 0; i + 1 < sequence.size(); previous = sequence[i++])
        nodes[sequence[i]] = {sequence[i + 1], previous, route,
                              network.leg(sequence[i], sequence[i + 1])};
    nodes[sequence.back()] = {-1, previous, route, 0};
    routes[route].size = static_cast<int>(sequence.size()) - 2;
    measure_anew(network, route);
}

void LinkedRoutes::list(const Network& network, int route, std::vector<int>& sequence) const {
    sequence.clear();
    for (int node = network.start(route); node >= 0; node = nodes[node].next)
        sequence.push_back(node);
}

void LinkedRoutes::measure_anew(const Network& network, int route) {
    Segment segment;
    for (int node = network.start(route); nodes[node].next >= 0; node = nodes[node].next)
        segment += network.step(node, nodes[node].next, nodes[node].leg);
    routes[route].segment = segment;
}

bool LinkedRoutes::is_sound(const Network& network, int route) const {
    Segment segment;
    int size = -1;
    for (int node = network.start(route); node != network.end(route); node = nodes[node].next) {
        const Node& own = nodes[node];
        if (own.route != route || nodes[own.next].previous != node ||
            own.leg != network.leg(node, own.next) || ++size > network.fleet().most)
            return false;
        segment += network.step(node, own.next);
    }
    const double spacing = network.spacing();
    return size == routes[route].size && network.allows_size(route, size) &&
           is_close(routes[route].segment, segment,
                    {spacing, 0, spacing * network.fleet().work.pace()});
}

Routes LinkedRoutes::to_routes(const Network& network) const {
    Routes result;
    for (int route = 0; route < network.routes(); ++route) {
        if (routes[route].size == 0) continue;
        std::vector<City>& stops = result.emplace_back(Route{network.type_of(route)}).stops;
        for (int node = nodes[network.start(route)].next; network.is_customer(node);
             node = nodes[node].next)
            stops.push_back(network.stop_of(node));
    }
    return result;
}

Score LinkedRoutes::score(const Network& network) const {
    Score sum;
    for (int route = 0; route < network.routes(); ++route)
        network.fleet().count_in(network.type_of(route), routes[route].segment, sum);
    return sum;
}

bool is_close(const Segment& kept, const Segment& measured, const Segment& scale) {
    // What is left of a route's heavy and slow customers is at most their rounding errors.
    constexpr double kDust = 1;
    return is_close(kept.length, measured.length, scale.length) &&
           is_close(kept.load, measured.load, scale.load + kDust) &&
           is_close(kept.duration, measured.duration, scale.duration + kDust);
}

}  // namespace gputsp::detail
