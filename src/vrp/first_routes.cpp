#include "vrp/first_routes.hpp"

#include "methods/solve/solvers.hpp"
#include "vrp/cut_routes.hpp"
#include "vrp/dispatch.hpp"

namespace gputsp::detail {

std::vector<Routes> first_routes(const Job& job, FleetProblem fleet, Effort effort) {
    if (fleet.is_rich) return {Routes()};  // See `improve_routes`.
    if (!fleet.has_limits && std::ranges::none_of(fleet.types, &VehicleType::may_stay_home))
        return cut_routes(job, fleet, effort);
    Routes dispatched = dispatch(fleet, job.deadline);
    fleet.reorder(dispatched,
                  [&](Lists& paths) { polish_parts(job, fleet.geometry, paths, true, {}); });
    // Pieces of a good tour heed no limit, but are the better start where routes are long.
    std::vector<Routes> starts;
    if (fleet.balances() || !fleet.is_packed(dispatched)) {
        if (!fleet.balances()) {
            fleet.salesman_types.resize(dispatched.size());
            std::ranges::transform(dispatched, fleet.salesman_types.begin(), &Route::type);
        }
        starts = cut_routes(job, fleet, effort);
    }
    starts.push_back(std::move(dispatched));
    return starts;
}

}  // namespace gputsp::detail
