// Source: the fleet minimisation of Christiaens and Vanden Berghe, "Slack induction by string
// removals for vehicle routing problems".
#include "vrp/serve.hpp"

#include "vrp/tuning.hpp"

namespace gputsp::detail {
namespace {

const Plan& best_of(const NetworkTables& network, const std::vector<Plan>& plans) {
    return *std::ranges::min_element(plans, {},
                                     [&](const Plan& plan) { return score_of(network, plan); });
}

/// Parts of about this size, as long as each can have vehicles.
int count_parts(const NetworkTables& network, int size) {
    std::int64_t vehicles = 0;
    for (const VehicleType& type : network.fleet().types) vehicles += type.count;
    return static_cast<int>(
        std::clamp<std::int64_t>(vehicles / 2, 1, ceil_div(network.customers(), size)));
}

/// Any route may be the one with room, so each job has as many as its cache holds.
Annealed seek_room(Sweeper& sweeper, const Plan& plan, const Phase& width, AnnealingRun run) {
    run.parts = count_parts(sweeper.network(), tuning::kCachedPart);
    run.heat = tuning::kServingHeat;
    const int chains = run.seconds == Deadline::kNever ? 2 : width.chains * width.parts;
    return anneal(sweeper, std::vector(ceil_div(chains, run.parts), &plan), run);
}

/// No fewer can carry the demands of the first kind.
int fewest_vehicles(const FleetProblem& fleet) {
    double demand = 0;
    for (const City stop : fleet.customers)
        demand += fleet.requests->is_optional(stop) ? 0 : fleet.requests->demand(stop, 0);
    double capacity = 0;
    for (const VehicleType& type : fleet.types) capacity = std::max(capacity, type.limit.load);
    return demand > 0 ? std::max(1, static_cast<int>(std::min(1e9, std::ceil(demand / capacity))))
                      : 1;
}

}  // namespace

Plan construct(Sweeper& sweeper, std::uint64_t seed) {
    constexpr int kMostSweeps = 8;
    constexpr int kLeastIterations = 100;
    const NetworkTables& network = sweeper.network();
    Plan plan = unmeasured_plan(network, {});
    Turn turn{&plan,
              {.rounds = 1,
               .iterations = std::max(kLeastIterations, network.customers()),
               .prices = {.penalty = network.prohibitive(),
                          .shortage = network.prohibitive(),
                          .absence = network.prohibitive()}},
              count_parts(network, tuning::kConstructedPart)};
    // Without these routes there would be none, so they are made even after a time limit.
    const Deadline deadline = sweeper.deadline().without_limit();
    for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
        turn.terms.seed = derive_seed(seed, sweep);
        sweeper.run(std::array{turn}, deadline, network.view().style);
        if (count_missing(network, plan) == 0 || (sweep > 0 && sweeper.deadline().has_passed()))
            break;
    }
    return plan;
}

Plan serve_all(Sweeper& sweeper, const Plan& plan, const Phase& width, Allowance allowance,
               std::uint64_t seed) {
    const Plan rest = without_routes(sweeper.network(), plan, [&](int route) {
        return plan.routes[route].assessment.violation > 0;
    });
    return best_of(sweeper.network(), seek_room(sweeper, rest, width,
                                                {.iterations = allowance.iterations,
                                                 .seconds = allowance.seconds,
                                                 .only_serves = true,
                                                 .seed = seed})
                                          .plans);
}

Plan drop_vehicles(Sweeper& sweeper, Plan plan, const Phase& width, Allowance allowance,
                   std::uint64_t seed) {
    const NetworkTables& network = sweeper.network();
    const Deadline& deadline = sweeper.deadline();
    const double end = deadline.elapsed() + allowance.seconds;
    const int fewest = fewest_vehicles(network.fleet());
    for (int attempt = 0;
         plan.stops.count() > fewest && allowance.iterations > 0 && deadline.elapsed() < end;
         ++attempt) {
        const int smallest = std::ranges::min(indices(plan.stops.count()), {}, [&](int route) {
            return std::pair(!network.fleet().types[plan.routes[route].type].may_stay_home,
                             plan.routes[route].size);
        });
        const Annealed found = seek_room(
            sweeper, without_routes(network, plan, [&](int route) { return route == smallest; }),
            width,
            {.iterations = allowance.iterations,
             .seconds = end - deadline.elapsed(),
             .only_serves = true,
             .has_spares = false,
             .seed = derive_seed(seed, attempt)});
        const Plan& best = best_of(network, found.plans);
        if (!is_better(score_of(network, best), score_of(network, plan))) break;
        plan = best;
        if (allowance.seconds == Deadline::kNever) allowance.iterations -= found.iterations;
    }
    return plan;
}

}  // namespace gputsp::detail
