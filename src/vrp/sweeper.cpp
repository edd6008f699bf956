#include "vrp/sweeper.hpp"

#include "base/parallel.hpp"

namespace gputsp::detail {
namespace {

/// Side by side, if that is worth a thread's waking.
template <class Body>
void for_each_turn(std::span<const Turn> turns, int stops, const Body& body) {
    constexpr int kStopsForATask = 300;
    parallel_for(static_cast<int>(turns.size()), body, ceil_div(kStopsForATask, stops));
}

}  // namespace

Sweeper::Sweeper(ComputeBackend& backend, const NetworkTables& network, const Deadline& deadline)
    : network_(network), deadline_(deadline), router_(backend.open(network.view())) {}

void Sweeper::run(std::span<const Turn> turns, const Deadline& deadline,
                  const routing::Style& style) {
    sweep_.style = style;
    std::vector<Subproblems> drawn(turns.size());
    for_each_turn(turns, network_.customers(), [&](int turn) {
        Random random(turns[turn].terms.seed);
        drawn[turn] = draw_subproblems(network_, *turns[turn].plan, turns[turn].parts, random);
        if (!turns[turn].has_spares)
            drawn[turn].spares = Lists::by_label({}, drawn[turn].members.count());
    });
    lay_out(turns, drawn);
    const auto jobs_of = [&](int turn) {
        return std::span(sweep_.jobs).subspan(first_jobs_[turn], drawn[turn].members.count());
    };
    for_each_turn(turns, network_.customers(), [&](int turn) {
        for (int part = 0; part < drawn[turn].members.count(); ++part)
            fill(jobs_of(turn)[part], *turns[turn].plan, drawn[turn].members[part],
                 drawn[turn].spares[part]);
    });
    router_->run(sweep_, deadline);
    for_each_turn(turns, network_.customers(), [&](int turn) {
        read(jobs_of(turn), sweep_.items, sweep_.routes, *turns[turn].plan);
        if (turns[turn].best != nullptr)
            read(jobs_of(turn), sweep_.best_items, sweep_.best_routes, *turns[turn].best);
    });
}

Plan Sweeper::measure(const Routes& routes) {
    Plan plan = unmeasured_plan(network_, routes);
    run(std::array{Turn{&plan}});
    return plan;
}

void Sweeper::forget_urgencies() { std::ranges::fill(sweep_.urgencies, 1); }

template <class Take>
void Sweeper::for_each_idle_node(const Plan& plan, int member, const Take& take) const {
    const auto take_all_but = [&](int used, City stop) {
        for (int node = stop; node != routing::kNoNode; node = network_.alternative(node)) {
            if (node != used) take(node);
        }
    };
    if (member >= plan.stops.count()) {
        const int lead = plan.unserved[member - plan.stops.count()];
        take_all_but(routing::kNoNode, lead);
        take_all_but(routing::kNoNode, network_.fleet().requests->mate(lead));
    } else if (network_.nodes() > network_.fleet().geometry.size) {
        for (const int node : plan.stops[member]) take_all_but(node, network_.stop_of(node));
    }
}

void Sweeper::lay_out(std::span<const Turn> turns, std::span<const Subproblems> drawn) {
    sweep_.jobs.clear();
    first_jobs_.clear();
    int items = 0;
    int routes = 0;
    for (int turn = 0; turn < std::ssize(turns); ++turn) {
        const Plan& plan = *turns[turn].plan;
        first_jobs_.push_back(static_cast<int>(sweep_.jobs.size()));
        for (int part = 0; part < drawn[turn].members.count(); ++part) {
            routing::RoutingJob& job = sweep_.jobs.emplace_back(turns[turn].terms);
            job.routes = drawn[turn].spares.size_of(part);
            for (const int member : drawn[turn].members[part]) {
                job.items += member < plan.stops.count() ? plan.stops.size_of(member) : 0;
                for_each_idle_node(plan, member, [&](int) { ++job.items; });
                job.routes += member < plan.stops.count() ? 1 : 0;
            }
            job.first_item = std::exchange(items, items + job.items);
            job.first_route = std::exchange(routes, routes + job.routes);
            job.first_node = std::int64_t{turn} * network_.nodes();
            job.iterations = static_cast<int>(ceil_div<std::int64_t>(
                std::int64_t{job.iterations} * job.items,
                network_.customers() + network_.nodes() - network_.fleet().geometry.size));
            job.seed = derive_seed(job.seed, part);
        }
    }
    const bool keeps_best = std::ranges::any_of(turns, &Turn::best);
    sweep_.items.resize(items);
    sweep_.routes.resize(routes);
    sweep_.best_items.resize(keeps_best ? items : 0);
    sweep_.best_routes.resize(keeps_best ? routes : 0);
    const std::size_t nodes = std::max(sweep_.slots.size(), turns.size() * network_.nodes());
    sweep_.slots.resize(nodes);
    sweep_.urgencies.resize(nodes, 1);
}

void Sweeper::fill(const routing::RoutingJob& job, const Plan& plan, std::span<const int> members,
                   std::span<const int> spares) {
    int item = job.first_item;
    const auto add = [&](int node) {
        sweep_.slots[job.first_node + node] = item;
        sweep_.items[item++] = node;
    };
    int route = job.first_route;
    for (const int member : members) {
        if (member >= plan.stops.count()) continue;
        sweep_.routes[route++] = plan.routes[member];
        for (const int node : plan.stops[member]) add(node);
    }
    for (const int type : spares) sweep_.routes[route++] = {.type = type};
    for (const int member : members) for_each_idle_node(plan, member, add);
    assert(item == job.first_item + job.items && route == job.first_route + job.routes);
}

void Sweeper::read(std::span<const routing::RoutingJob> jobs, std::span<const int> items,
                   std::span<const routing::RouteSummary> routes, Plan& plan) const {
    plan.stops.items.clear();
    plan.stops.offsets.resize(1);
    plan.routes.clear();
    plan.unserved.clear();
    for (const routing::RoutingJob& job : jobs) {
        std::span<const int> rest = items.subspan(job.first_item, job.items);
        for (const routing::RouteSummary& route : routes.subspan(job.first_route, job.routes)) {
            if (route.size > 0 || !network_.fleet().types[route.type].may_stay_home)
                plan.add(route, rest.first(route.size));
            rest = rest.subspan(route.size);
        }
        plan.unserved.insert(plan.unserved.end(), rest.begin(),
                             std::ranges::find(rest, routing::kNoNode));
    }
}

}  // namespace gputsp::detail
