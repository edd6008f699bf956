// Stops as users name them.
#pragma once

#include <functional>
#include <gputsp/export.hpp>

#include "base/message.hpp"

namespace gputsp {

/// What was assumed or passed over, each in a sentence.
using Notes = std::vector<detail::Message>;

/// A stop by its position from 0, or by its name. Typed text such as "3" can be either and so has
/// both.
struct StopRef {
    std::optional<std::int64_t> position{};
    std::optional<std::string> name{};
};

struct StopNames {
    int size = 0;
    std::function<std::string(int)> name_of{};  ///< Empty if the stops have no names.

    /// Throws `InvalidInput` that begins with `role` unless just one stop is meant. A name may be
    /// in another letter case.
    [[nodiscard]] GPUTSP_API int find(const StopRef& stop, const detail::Message& role) const;

    /// The error, followed by the names of the stops that it gives by number.
    [[nodiscard]] GPUTSP_API InvalidInput explain(const Error& error) const;
};

}  // namespace gputsp
