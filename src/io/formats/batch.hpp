// Many problems in one file, a line each, as the data sets for learned solvers have them.
#pragma once

#include <gputsp/solution.hpp>

#include "io/input.hpp"

namespace gputsp::io {

struct BatchInput {
    std::unique_ptr<const Source> source;
    std::vector<Problem> problems{};
    std::vector<std::string_view> lines{};  ///< Each problem's coordinates, as they were written.
    Notes notes{};
};

/// A line is x y x y ... Anything from the word `output` on is passed over. Throws `InvalidInput`.
[[nodiscard]] BatchInput read_batch(Source source, Metric metric, Shape shape);

struct BatchResult {
    const BatchInput& input;
    std::span<const Solution> solutions;

    [[nodiscard]] double mean_length() const;
};

/// Each line again, the word `output`, and the route from 1, with its first stop again if it is
/// closed.
[[nodiscard]] std::string to_labelled_lines(const BatchResult& result);
[[nodiscard]] std::string to_json(const BatchResult& result);

}  // namespace gputsp::io
