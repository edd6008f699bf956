#pragma once

#include <array>
#include <gputsp/metric.hpp>
#include <optional>
#include <string_view>

namespace gputsp::io {

/// As --metric and the GeoJSON output call them.
inline constexpr std::array<std::pair<std::string_view, Metric>, 11> kMetricNames{
    {{"euclidean", Metric::euclidean},
     {"haversine", Metric::haversine},
     {"manhattan", Metric::manhattan},
     {"chebyshev", Metric::chebyshev},
     {"euc_2d", Metric::tsplib_euc},
     {"ceil_2d", Metric::tsplib_ceil},
     {"man_2d", Metric::tsplib_man},
     {"max_2d", Metric::tsplib_max},
     {"att", Metric::tsplib_att},
     {"geo", Metric::tsplib_geo},
     {"geom", Metric::tsplib_geom}}};

[[nodiscard]] inline std::optional<Metric> metric_named(std::string_view wanted) {
    for (const auto& [name, metric] : kMetricNames) {
        if (name == wanted) return metric;
    }
    return std::nullopt;
}

[[nodiscard]] inline std::optional<std::string_view> name_of(Metric wanted) {
    for (const auto& [name, metric] : kMetricNames) {
        if (metric == wanted) return name;
    }
    return std::nullopt;
}

}  // namespace gputsp::io
