#pragma once

#include <optional>

namespace gputsp {

/// The shape of a route. By default it is a closed tour that begins at stop 0.
struct Shape {
    bool open = false;  ///< Whether the route is a path, with no leg back to its beginning.
    std::optional<int> start{};  ///< Its first stop.
    std::optional<int> end{};    ///< Its last stop, which needs `open`.
};

}  // namespace gputsp
