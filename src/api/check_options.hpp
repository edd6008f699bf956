#pragma once

#include <gputsp/options.hpp>
#include <initializer_list>

namespace gputsp::detail {

/// Throws `InvalidInput` for an option that is out of range, or that contradicts another whatever
/// the problem.
void check_options(const Options& options);

/// The same for a `function` that takes only the named options, beside those that all take.
void check_options(const Options& options, std::string_view function,
                   std::initializer_list<std::string_view> taken);

/// Throws `InvalidInput` unless the solver is one that a backend's search runs.
void check_local_search(Solver solver, std::string_view function);

}  // namespace gputsp::detail
