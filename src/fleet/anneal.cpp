// Simulated annealing over the moves between routes. Under min-max the soft maximum hardens as the
// temperature falls. The last part runs cold under a nearly hard maximum, where the routes that are
// not the longest have only their own lengths to lose.
//
// Invariant: no two districts share a route, so they change side by side. The best routes seen are
// kept apart.
// Source: the acceptance rule and the cooling of Christiaens and Vanden Berghe, "Slack induction by
// string removals for vehicle routing problems"; the soft maximum is this library's own.
#include "fleet/anneal.hpp"

#include "base/disjoint_sets.hpp"
#include "base/parallel.hpp"
#include "fleet/district.hpp"

namespace gputsp::detail {
namespace {

constexpr double kColdShare = 0.04;
constexpr double kMostRugged = 5;
/// Up to here, copying the routes after every gain costs less than missing one.
constexpr int kLargestWatched = 200;

/// Each route's district: neighbouring routes, joined at random up to a size.
std::vector<int> draw_districts(const Network& network, const LinkedRoutes& state, Random& random) {
    const auto count = static_cast<int>(state.routes.size());
    std::vector<int> labels(count);
    if (network.customers() <= kLargestDistrict) return labels;
    const int most = std::max(kLargestDistrict / 2, network.customers() / 16);
    DisjointSets sets(count);
    std::vector<int> sizes;
    sizes.reserve(count);
    for (const LinkedRoutes::Route& route : state.routes) sizes.push_back(route.size);
    for (int draw = 0; draw < std::max(20 * count, 5000); ++draw) {
        const int customer = random.below(network.customers());
        const int a = state.nodes[customer].route;
        const int b = state.nodes[network.neighbors(customer).back().node].route;
        const int total = sizes[sets.root_of(a)] + sizes[sets.root_of(b)];
        const bool is_pair = total == state.routes[a].size + state.routes[b].size;
        if ((total <= most || is_pair) && sets.unite(a, b)) sizes[sets.root_of(a)] = total;
    }
    for (int route = 0; route < count; ++route) labels[route] = sets.root_of(route);
    return labels;
}

/// 1 where the stops are spread evenly, and more where the length lies in edges between clumps.
double ruggedness(const Network& network, const LinkedRoutes& state, double unit) {
    double sum = 0;
    double squares = 0;
    for (const LinkedRoutes::Node& node : std::span(state.nodes).first(network.customers())) {
        if (node.next >= network.customers()) continue;
        sum += node.leg / unit;
        squares += std::pow(node.leg / unit, 2);
    }
    return sum > 0 ? std::clamp(squares / sum / 2, 1.0, kMostRugged) : 1;
}

SoftMaximum soft_maximum_at(const Network& network, const LinkedRoutes& state, double progress,
                            double unit, double slack) {
    if (network.fleet().objective == Objective::min_sum) return {};
    const double longest = state.score(Objective::min_max).first;
    if (progress > 1 - kColdShare) return {1e-3, longest, std::min(unit * 0.02, longest * 1e-4)};
    const double widest = slack * std::min(longest * 0.03, unit * 20);
    const double narrowest = std::min(widest / 10, slack * unit * 0.5);
    return {0.1 * (1 - progress) + 0.01, longest, widest * std::pow(narrowest / widest, progress)};
}

}  // namespace

Routes anneal(const Network& network, const Routes& routes, const Cooling& cooling,
              const Deadline& deadline) {
    const int customers = network.customers();
    const Objective objective = network.fleet().objective;
    LinkedRoutes state(network, routes);
    LinkedRoutes best = state;
    FleetProblem::Score record = state.score(objective);
    if (record.second == 0) return routes;
    const auto keep_if_best = [&] {
        if (const FleetProblem::Score score = state.score(objective); is_better(score, record))
            std::tie(record, best) = std::tie(score, state);
    };
    const std::function<void()> on_change = [&] {
        if (customers <= kLargestWatched) keep_if_best();
    };
    const double unit = std::max(network.spacing(), 0.1 * record.second / network.nodes());
    const double reach = std::pow(ruggedness(network, state, unit), cooling.boldness);
    const double hottest = reach * cooling.temperature;
    const double coldest = std::clamp(0.02, hottest * 0.06, hottest / 4);
    const int sweep =
        std::max(32, static_cast<int>(std::min(customers / 2.0, cooling.iterations / 16)));
    const double begun = deadline.elapsed();
    Random random(cooling.seed);
    std::vector<int> positions(network.nodes());
    std::vector<int> district_of(customers);
    bool is_cold = false;
    for (double done = 0; !deadline.has_passed() && record.first > cooling.target; done += sweep) {
        const double progress =
            std::max(done / cooling.iterations, (deadline.elapsed() - begun) / cooling.seconds);
        if (progress >= 1) break;
        if (progress > 1 - kColdShare && !std::exchange(is_cold, true)) state = best;
        const double temperature =
            is_cold ? 0 : unit * hottest * std::pow(coldest / hottest, progress);
        const SoftMaximum soft_maximum =
            soft_maximum_at(network, state, progress, unit, reach * reach);
        const std::vector<int> labels = draw_districts(network, state, random);
        const int count = std::ranges::max(labels) + 1;
        for (int customer = 0; customer < customers; ++customer)
            district_of[customer] = labels[state.nodes[customer].route];
        const Lists route_lists = Lists::by_label(labels, count);
        const Lists customer_lists = Lists::by_label(district_of, count);
        const std::uint64_t seed = random.bits();
        parallel_tasks(count, [&](int index) {
            if (route_lists.size_of(index) == 0) return;
            District district{network,
                              state,
                              route_lists[index],
                              customer_lists[index],
                              district_of,
                              index,
                              soft_maximum,
                              temperature,
                              Random(derive_seed(seed, index))};
            ruin_and_recreate(
                district,
                static_cast<int>(std::int64_t{sweep} * customer_lists.size_of(index) / customers),
                deadline, on_change);
            if (!deadline.has_passed()) exchange_segments(district, positions);
        });
        keep_if_best();
    }
    return best.to_routes(network);
}

}  // namespace gputsp::detail
