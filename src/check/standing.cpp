#include "check/standing.hpp"

#include "check/unserved.hpp"
#include "model/requests.hpp"

namespace gputsp {

Standing standing_of(const Problem& problem, const std::vector<std::vector<int>>& routes,
                     std::span<const Trip> trips) {
    const detail::ProblemData& data = detail::ProblemData::of(problem);
    const Objective objective = data.fleet.objective;
    Standing standing{
        .vehicles = objective == Objective::min_vehicles ? static_cast<int>(trips.size()) : 0};
    double peak = 0;
    for (const Trip& trip : trips) {
        standing.cost += trip.cost;
        peak = std::max(peak, objective == Objective::min_max ? trip.length : trip.duration);
    }
    double prizes = 0;
    if (!data.fleet.prizes.empty() || data.fleet.are_stops_optional) {
        const detail::Requests requests(data);
        for (const int stop : detail::stops_left_out(data, routes)) {
            prizes += requests.own_prize(stop);
            standing.forgone += requests.own_worth(stop);
        }
    }
    standing.cost += prizes;
    standing.objective = is_min_max(objective) ? peak + prizes : standing.cost;
    return standing;
}

}  // namespace gputsp
