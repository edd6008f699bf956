// The lines of a NODE_COORD_SECTION, and the metrics that go with them. A fault is told of `line`.
#pragma once

#include <algorithm>
#include <array>
#include <gputsp/metric.hpp>

#include "io/text/source.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {

struct WeightType {
    std::string_view name;
    Metric metric;
    int axes;
};

[[nodiscard]] inline const WeightType& weight_type_of(std::string_view word, const Source& source,
                                                      std::string_view line) {
    static constexpr std::array<WeightType, 16> kTypes{{{"euc_2d", Metric::tsplib_euc, 2},
                                                        {"euc_3d", Metric::tsplib_euc, 3},
                                                        {"ceil_2d", Metric::tsplib_ceil, 2},
                                                        {"ceil_3d", Metric::tsplib_ceil, 3},
                                                        {"floor_2d", Metric::tsplib_floor, 2},
                                                        {"floor_3d", Metric::tsplib_floor, 3},
                                                        {"man_2d", Metric::tsplib_man, 2},
                                                        {"man_3d", Metric::tsplib_man, 3},
                                                        {"max_2d", Metric::tsplib_max, 2},
                                                        {"max_3d", Metric::tsplib_max, 3},
                                                        {"exact_2d", Metric::euclidean, 2},
                                                        {"exact_3d", Metric::euclidean, 3},
                                                        {"att", Metric::tsplib_att, 2},
                                                        {"geo", Metric::tsplib_geo, 2},
                                                        {"geom", Metric::tsplib_geom, 2},
                                                        {"explicit", Metric::matrix, 0}}};
    const auto* type = std::ranges::find(kTypes, to_lower(word), &WeightType::name);
    if (type == kTypes.end())
        source.fail_at(line, text("EDGE_WEIGHT_TYPE ", excerpt(word), " is not supported"));
    return *type;
}

[[nodiscard]] inline double usable_number(std::string_view word, const char* role,
                                          const Source& source, std::string_view line) {
    const auto value = parse_number(word);
    if (!value || !is_usable(*value))
        source.fail_at(line,
                       text(role, " is ", excerpt(word), ", not a finite number within 1e300"));
    return *value;
}

/// From the words after a stop's number.
[[nodiscard]] inline std::array<double, 3> read_node(std::string_view words, int axes,
                                                     const Source& source, std::string_view line) {
    std::array<double, 3> at{};
    for (int axis = 0; axis < axes; ++axis) {
        const std::string_view word = take_word(words);
        if (word.empty())
            source.fail_at(line, text("expected a stop's number and ", axes, " coordinates"));
        at[axis] = usable_number(word, "a coordinate", source, line);
    }
    if (!take_word(words).empty()) source.fail_at(line, text("more than ", axes, " coordinates"));
    return at;
}

}  // namespace gputsp::io
