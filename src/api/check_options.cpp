#include "api/check_options.hpp"

#include <algorithm>
#include <cmath>

#include "base/tuned.hpp"
#include "methods/cluster/methods.hpp"
#include "model/enumerator.hpp"
#include "tsp/goal.hpp"

namespace gputsp::detail {
namespace {

void check_amount(std::optional<double> amount, const char* name) {
    if (amount && !(*amount >= 0 && std::isfinite(*amount)))
        throw InvalidInput(text("the ", name, " must be a finite number from 0 up, not ", *amount));
}

}  // namespace

void check_options(const Options& options) {
#ifdef GPUTSP_TUNING
    check_tuning();
#endif
    check_amount(options.time_limit, "time limit");
    check_amount(options.target_length, "target length");
    if (options.threads < 0)
        throw InvalidInput(text("the number of threads cannot be ", options.threads));
    check_enumerator(options.effort, Effort::best, "effort");
    check_enumerator(options.backend, Backend::cuda, "backend");
    check_enumerator(options.merge, Merge::ports, "merge");
    check_enumerator(options.merge_order.value_or(MergeOrder{}), MergeOrder::closest,
                     "merge order");
    check_enumerator(options.candidates.value_or(Candidates{}), Candidates::alpha,
                     "kind of candidates");
    if (options.backend == Backend::cpu && options.context != nullptr)
        throw InvalidInput("a context is for a GPU, and the backend is the CPU");
    if (options.device && (options.backend == Backend::cpu || options.context != nullptr))
        throw InvalidInput("a device cannot be chosen beside a context, or for the CPU backend");
    if (options.candidates && !options.refine)
        throw InvalidInput("candidates are for the refinement, which is turned off");
}

void check_options(const Options& options, std::string_view function,
                   std::initializer_list<std::string_view> taken) {
    check_options(options);
    const std::pair<std::string_view, bool> given[] = {
        {"effort", options.effort != Effort::balanced},
        {"target_length", options.target_length.has_value()},
        {"initial_routes", !options.initial_routes.empty()},
        {"compute_lower_bound", options.compute_lower_bound},
        {"clustering", is_given(options.clustering)},
        {"solver", options.solver != Solver::automatic},
        {"solver_restarts", options.solver_restarts.has_value()},
        {"merge", options.merge != Merge::automatic},
        {"merge_order", options.merge_order.has_value()},
        {"refine", !options.refine},
        {"candidates", options.candidates.has_value()},
        {"on_improvement", options.on_improvement != nullptr}};
    for (const auto& [name, is_set] : given) {
        if (is_set && std::ranges::count(taken, name) == 0)
            throw InvalidInput(
                text(function, " does not take the option '", name, "'; solve does"));
    }
}

void check_local_search(Solver solver, std::string_view function) {
    if (is_local_search(solver)) return;
    throw InvalidInput(
        text(function, " takes two-opt, or-opt, three-opt or Lin-Kernighan as its solver"));
}

}  // namespace gputsp::detail
