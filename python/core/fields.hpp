// The fields of the typed model, by their names in Python. These are the keywords, the results'
// attributes and the contents of a pickle, so changing or removing one of a problem's needs a new
// pickle version.
#pragma once

#include "bindings.hpp"
#include "io/formats/drill_file.hpp"
#include "io/names.hpp"
#include "io/side_files.hpp"

namespace gputsp::python {

/// The points or the strokes of a `Problem`, or with a `size` its costs.
struct StopsData {
    Metric metric = Metric::euclidean;
    std::vector<Point> points{}, stroke_ends{};
    std::vector<double> z{};
    bool directed = false;
    int size = 0;
    std::optional<std::vector<Edge>> links{};
    std::vector<double> costs{};  ///< Of the links, or else of a matrix, row by row.
};

struct TableData {
    io::Table layout;
    std::string file, encoding;
    int delimiter = 0;
    std::vector<std::vector<std::string>> columns{};
    std::vector<std::string>
        types{};  ///< For each cell of a column: text, json or bare, by its initial.
};

/// The constraints that all problems of a batch may share without a builder for each.
struct BatchShape {
    Metric metric = Metric::euclidean;
    Constraints asked;
};

void visit_fields(io::ReadOptions& options, const auto& visit) {
    visit("x", options.x);
    visit("y", options.y);
    visit("z", options.z);
    visit("lat", options.latitude);
    visit("lon", options.longitude);
    visit("id", options.id);
    visit("groups", options.groups);
    visit("demand", options.demand);
    visit("service", options.service);
    visit("more_demands", options.more_demands);
    visit("pickup", options.pickups);
    visit("earliest", options.earliest);
    visit("latest", options.latest);
    visit("window", options.window);
    visit("shipment", options.shipment);
    visit("skills", options.skills);
    visit("prize", options.prize);
    visit("priority", options.priority);
    visit("encoding", options.encoding);
    visit("decimal", options.decimal_mark);
    visit("metric", options.metric);
    visit("matrix", options.is_matrix);
    visit("edges", options.has_links);
    visit("directed", options.is_directed);
    visit("cost", options.cost);
    visit("no_reverse", options.keeps_directions);
    visit("ignore", options.ignored);
    visit("numbering", options.numbering);
    visit("drill_format", options.drill_format);
    visit("tool_order", options.tool_order);
    visit("visit", options.visit);
}

void visit_fields(io::SideFiles& files, const auto& visit) {
    visit("stops", files.stops);
    visit("durations", files.durations);
    visit("vehicles", files.vehicles);
}

void visit_fields(Options& options, const auto& visit) {
    visit("effort", options.effort);
    visit("time_limit", options.time_limit);
    visit("target_length", options.target_length);
    visit("initial", options.initial_routes);
    visit("bound", options.compute_lower_bound);
    visit("backend", options.backend);
    visit("threads", options.threads);
    visit("seed", options.seed);
    visit("cluster", options.clustering.method);
    visit("clusters", options.clustering.count);
    visit("seeding", options.clustering.seeding);
    visit("cluster_restarts", options.clustering.restarts);
    visit("max_iterations", options.clustering.max_iterations);
    visit("linkage", options.clustering.linkage);
    visit("cluster_distance", options.clustering.distance);
    visit("damping", options.clustering.damping);
    visit("preference", options.clustering.preference);
    visit("max_cluster_size", options.clustering.max_size);
    visit("solver", options.solver);
    visit("solver_restarts", options.solver_restarts);
    visit("merge", options.merge);
    visit("merge_order", options.merge_order);
    visit("candidates", options.candidates);
    bool no_refine = !options.refine;
    visit("no_refine", no_refine);
    options.refine = !no_refine;
}

void visit_fields(TimeWindow& window, const auto& visit) {
    visit("earliest", window.earliest);
    visit("latest", window.latest);
}

void visit_fields(StopWindow& window, const auto& visit) {
    visit("stop", window.stop);
    visit("earliest", window.earliest);
    visit("latest", window.latest);
}

void visit_fields(RequestColumns& requests, const auto& visit) {
    visit("more_demands", requests.more_demands);
    visit("pickup", requests.pickups);
    visit("earliest", requests.earliest);
    visit("latest", requests.latest);
    visit("window", requests.windows);
    visit("shipment", requests.shipments);
    visit("skills", requests.skills);
    visit("prize", requests.prizes);
    visit("priority", requests.priorities);
}

void visit_fields(Limits& limits, const auto& visit) {
    visit("more_capacities", limits.more_capacities);
    visit("capacity", limits.capacity);
    visit("max_length", limits.max_length);
    visit("max_duration", limits.max_duration);
}

void visit_fields(Vehicle& vehicle, const auto& visit) {
    visit("name", vehicle.name);
    visit("count", vehicle.count);
    visit("start", vehicle.start);
    visit("end", vehicle.end);
    visit("earliest", vehicle.earliest);
    visit("latest", vehicle.latest);
    visit("break_window", vehicle.break_window);
    visit("break_duration", vehicle.break_duration);
    visit("skills", vehicle.skills);
    visit("fixed_cost", vehicle.fixed_cost);
    visit("distance_cost", vehicle.distance_cost);
    visit("duration_cost", vehicle.duration_cost);
    visit_fields(vehicle.limits, visit);
}

void visit_fields(Constraints& asked, const auto& visit) {
    visit("open", asked.open);
    visit("start", asked.start);
    visit("end", asked.end);
    visit("home", asked.home);
    visit("salesmen", asked.salesmen);
    visit("depot", asked.depots);
    visit("objective", asked.objective);
    visit("min_stops", asked.min_stops);
    visit("max_stops", asked.max_stops);
    visit("speed", asked.speed);
    visit("optional", asked.are_stops_optional);
    visit_fields(asked.limits, visit);
}

void visit_fields(BatchShape& shape, const auto& visit) {
    visit("metric", shape.metric);
    visit("open", shape.asked.open);
    visit("start", shape.asked.start);
    visit("end", shape.asked.end);
}

void visit_fields(StatedFleet& stated, const auto& visit) {
    visit("depots", stated.depots);
    visit("is_depot_assumed", stated.is_depot_assumed);
    visit("starts_at_first", stated.starts_at_first);
    visit("most_vehicles", stated.most_vehicles);
    visit("is_open", stated.is_open);
    visit("durations", stated.durations);
    visit("costs_are_times", stated.costs_are_times);
    visit("lists_vehicles", stated.lists_vehicles);
    visit_fields(stated.limits, visit);
}

void visit_fields(ProblemBuilder& builder, const auto& visit) {
    visit("stops", builder.stops);
    visit("groups", builder.groups);
    visit("are_groups_ordered", builder.are_groups_ordered);
    visit("fixed_edges", builder.fixed_edges);
    visit("demand", builder.demands);
    visit("service", builder.service_times);
    visit("durations", builder.durations);
    visit("vehicles", builder.vehicles);
    visit("stated", builder.stated);
    visit_fields(builder.requests, visit);
    visit_fields(builder.asked, visit);
}

void visit_fields(StopsData& stops, const auto& visit) {
    visit("metric", stops.metric);
    visit("points", stops.points);
    visit("stroke_ends", stops.stroke_ends);
    visit("z", stops.z);
    visit("directed", stops.directed);
    visit("size", stops.size);
    visit("links", stops.links);
    visit("costs", stops.costs);
}

void visit_fields(io::AmountNames& names, const auto& visit) {
    visit("demand", names.demand);
    visit("service", names.service);
    visit("capacity", names.capacity);
    visit("max_length", names.max_length);
    visit("max_duration", names.max_duration);
    visit("windows", names.windows);
}

void visit_fields(io::Axes& axes, const auto& visit) {
    visit("x", axes.x);
    visit("y", axes.y);
    visit("geographic", axes.geographic);
    visit("y_first", axes.y_first);
    visit("x_hemisphere", axes.x_hemisphere);
    visit("y_hemisphere", axes.y_hemisphere);
    visit("z", axes.z);
}

void visit_fields(TableData& table, const auto& visit) {
    visit("file", table.file);
    visit("encoding", table.encoding);
    visit("delimiter", table.delimiter);
    visit("decimal", table.layout.decimal_mark);
    visit("axes", table.layout.axes);
    visit("header", table.layout.header);
    visit("units", table.layout.units);
    visit("record_noun", table.layout.record_noun);
    visit("is_of_a_map", table.layout.is_of_a_map);
    visit("feature_ids", table.layout.feature_ids);
    visit("columns", table.columns);
    visit("types", table.types);
}

void visit_fields(io::Vertex& vertex, const auto& visit) {
    visit("at", vertex.at);
    visit("altitude", vertex.altitude);
}

void visit_fields(io::DrillFile::Cut& cut, const auto& visit) {
    visit("tool", cut.tool);
    visit("lines", cut.lines);
    visit("is_routed", cut.is_routed);
}

void visit_fields(io::DrillFile& drill, const auto& visit) {
    visit("head", drill.head);
    visit("tool_lines", drill.tool_lines);
    visit("cuts", drill.cuts);
    visit("tail", drill.tail);
}

void visit_fields(detail::MessagePiece& piece, const auto& visit) {
    visit("type", piece.type);
    visit("words", piece.words);
    visit("index", piece.index);
}

/// Any value converts to a message, so this must match nothing else.
void visit_fields(std::same_as<io::Message> auto& message, const auto& visit) {
    visit("pieces", message.pieces);
}

/// The problem itself follows from the builder.
void visit_fields(io::Input& input, const auto& visit) {
    visit("builder", input.builder);
    visit("name", input.name);
    visit("notes", input.notes);
    visit("table", input.table);
    visit("id_column", input.id_column);
    visit("used_columns", input.used_columns);
    visit("amount_names", input.amount_names);
    visit("ignored", input.ignored);
    visit("node_numbers", input.node_numbers);
    visit("reference_system", input.reference_system);
    visit("places", input.places);
    visit("second_axes", input.second_axes);
    visit("lines", input.lines);
    visit("drill", input.drill);
}

void visit_fields(io::Routes& routes, const auto& visit) {
    visit("routes", routes.stops);
    visit("added_depots", routes.added_depots);
    visit("reversed", routes.reversed);
    visit("route_vehicles", routes.vehicles);
}

void visit_fields(Report& report, const auto& visit) {
    visit("stopped", report.stopped);
    visit("backend", report.backend);
    visit("device", report.device);
    visit("fallback", report.fallback);
    visit("seconds", report.seconds);
    visit("stages", report.stages);
}

void visit_fields(Unserved& unserved, const auto& visit) {
    visit("stop", unserved.stop);
    visit("reason", unserved.reason);
}

void visit_fields(Solution& solution, const auto& visit) {
    visit("routes", solution.routes);
    visit("route_lengths", solution.route_lengths);
    visit("length", solution.length);
    visit("longest_route", solution.longest_route);
    visit("added_depots", solution.added_depots);
    visit("lower_bound", solution.lower_bound);
    visit("optimal", solution.optimal);
    visit("converged", solution.converged);
    visit("reversed", solution.reversed);
    visit("route_vehicles", solution.route_vehicles);
    visit("route_loads", solution.route_loads);
    visit("route_durations", solution.route_durations);
    visit("route_arrivals", solution.route_arrivals);
    visit("route_starts", solution.route_starts);
    visit("cost", solution.cost);
    visit("unserved", solution.unserved);
    visit_fields(solution.report, visit);
}

void visit_fields(Clustering& clustering, const auto& visit) {
    visit("labels", clustering.labels);
    visit("clusters", clustering.count);
    visit("sse", clustering.sse);
    visit("size_deviation", clustering.size_deviation);
    visit("exemplars", clustering.exemplars);
    visit("converged", clustering.converged);
    visit("added_depots", clustering.added_depots);
    visit_fields(clustering.report, visit);
}

void visit_fields(DeviceSolution& solution, const auto& visit) {
    visit("length", solution.length);
    visit_fields(solution.report, visit);
}

}  // namespace gputsp::python
