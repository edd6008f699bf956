// The names of the enumerators, as the command, Python and the outputs spell them.
#pragma once

#include <array>
#include <gputsp/solution.hpp>
#include <span>

#include "io/routes.hpp"
#include "io/text/choices.hpp"
#include "methods/cluster/method_table.hpp"

namespace gputsp::io {

template <class Value>
using NameTable = std::vector<std::pair<std::string_view, Value>>;

/// The argument only picks the table.
inline NameTable<Metric> names_of(Metric) {
    using enum Metric;
    return {{"euclidean", euclidean}, {"haversine", haversine}, {"manhattan", manhattan},
            {"chebyshev", chebyshev}, {"euc_2d", tsplib_euc},   {"ceil_2d", tsplib_ceil},
            {"man_2d", tsplib_man},   {"max_2d", tsplib_max},   {"att", tsplib_att},
            {"geo", tsplib_geo},      {"geom", tsplib_geom},    {"floor_2d", tsplib_floor},
            {"dimacs", dimacs}};
}
inline NameTable<ToolOrder> names_of(ToolOrder) {
    return {{"keep", ToolOrder::keep}, {"free", ToolOrder::free}};
}
inline NameTable<Visit> names_of(Visit) { return {{"all", Visit::all}, {"one", Visit::one}}; }
inline NameTable<Objective> names_of(Objective) {
    using enum Objective;
    return {{"min-sum", min_sum},
            {"min-max", min_max},
            {"min-max-duration", min_max_duration},
            {"min-vehicles", min_vehicles}};
}
inline NameTable<Effort> names_of(Effort) {
    return {{"fast", Effort::fast}, {"balanced", Effort::balanced}, {"best", Effort::best}};
}
inline NameTable<Backend> names_of(Backend) {
    return {{"auto", Backend::automatic}, {"cpu", Backend::cpu}, {"cuda", Backend::cuda}};
}
inline NameTable<ClusterMethod> names_of(ClusterMethod) {
    // Copied at compile time, since the table's functions are hidden in the library.
    constexpr auto kNames = [] {
        std::array<std::pair<std::string_view, ClusterMethod>, std::size(detail::kClusterMethods)>
            names;
        for (std::size_t i = 0; i < names.size(); ++i)
            names[i] = {detail::kClusterMethods[i].flag, detail::kClusterMethods[i].id};
        return names;
    }();
    return {kNames.begin(), kNames.end()};
}
inline NameTable<Seeding> names_of(Seeding) {
    return {{"kmeans++", Seeding::plus_plus}, {"random", Seeding::random}};
}
inline NameTable<Linkage> names_of(Linkage) {
    using enum Linkage;
    return {
        {"single", single}, {"complete", complete}, {"average", average}, {"centroid", centroid}};
}
inline NameTable<Solver> names_of(Solver) {
    using enum Solver;
    return {{"auto", automatic},
            {"nearest-neighbor", nearest_neighbor},
            {"nearest-insertion", nearest_insertion},
            {"two-opt", two_opt},
            {"three-opt", three_opt},
            {"or-opt", or_opt},
            {"lin-kernighan", lin_kernighan},
            {"genetic", genetic},
            {"eax", eax},
            {"exact", exact}};
}
inline NameTable<Merge> names_of(Merge) {
    using enum Merge;
    return {{"auto", automatic},    {"sigal", sigal},           {"mid-edge", mid_edge},
            {"centroid", centroid}, {"serpentine", serpentine}, {"centroid-tour", centroid_tour},
            {"ports", ports}};
}
inline NameTable<MergeOrder> names_of(MergeOrder) {
    using enum MergeOrder;
    return {{"parallel", parallel}, {"sequential", sequential}, {"closest", closest}};
}
inline NameTable<Candidates> names_of(Candidates) {
    return {{"quadrant", Candidates::quadrant}, {"alpha", Candidates::alpha}};
}
inline NameTable<Stopped> names_of(Stopped) {
    using enum Stopped;
    return {{"finished", finished},
            {"time-limit", time_limit},
            {"target", target},
            {"interrupted", interrupted}};
}
inline NameTable<RoadCost> names_of(RoadCost) {
    return {{"duration", RoadCost::duration}, {"distance", RoadCost::distance}};
}
inline NameTable<Numbering> names_of(Numbering) {
    return {{"position", Numbering::position}, {"file", Numbering::file}};
}
inline NameTable<detail::MessagePiece::Type> names_of(detail::MessagePiece::Type) {
    using enum detail::MessagePiece::Type;
    return {{"words", words}, {"option", option}, {"index", index}};
}
/// Those of the decimal marks.
inline NameTable<char> names_of(char) { return {{"point", '.'}, {"comma", ','}}; }

/// Empty for a value that has no name.
template <class Value>
[[nodiscard]] std::string_view name_of(Value wanted) {
    for (const auto& [name, value] : names_of(wanted)) {
        if (value == wanted) return name;
    }
    return "";
}

template <class Value>
[[nodiscard]] std::vector<std::string> all_names() {
    std::vector<std::string> names;
    for (const auto& [name, value] : names_of(Value{})) names.emplace_back(name);
    return names;
}

/// In any letter case. Throws `InvalidInput` that lists the names.
template <class Value>
[[nodiscard]] Value named(const std::string& name) {
    return names_of(Value{})[choose(name, all_names<Value>())].second;
}

}  // namespace gputsp::io
