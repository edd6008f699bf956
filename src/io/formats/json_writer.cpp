#include "io/formats/json_writer.hpp"

#include "base/lists.hpp"
#include "io/formats/batch.hpp"
#include "io/names.hpp"

namespace gputsp::io {
namespace {

int from_one(int index) { return index + 1; }

void put_route(JsonWriter& json, const std::vector<int>& route) {
    json.list([&] {
        for (const int stop : route) json.value(stop + 1);
    });
}

void put_solution(JsonWriter& json, const Result& result) {
    const Solution& solution = *result.solution;
    json.member("length", solution.length);
    json.member("longest_route", solution.longest_route);
    json.member("cost", solution.cost);
    if (solution.lower_bound) {
        json.member("lower_bound", solution.lower_bound);
        json.member("optimal", solution.optimal);
    }
    json.member("routes", solution.routes, [&](const auto& route) { put_route(json, route); });
    json.member("route_lengths", solution.route_lengths);
    if (result.has_strokes()) json.member("reversed", solution.reversed, from_one);
    if (solution.converged) json.member("converged", solution.converged);
    const std::vector<int> routes = detail::indices(static_cast<int>(solution.routes.size()));
    json.member("route_sizes", routes, [&](int route) { return result.customers(route).size(); });
    if (!result.has_fleet()) return;
    json.member("route_loads", solution.route_loads);
    json.member("route_durations", solution.route_durations);
    json.member("route_vehicles", solution.route_vehicles, from_one);
    const auto put_times = [&](const std::vector<double>& times) {
        json.list([&] {
            for (const double time : times) json.value(time);
        });
    };
    if (!solution.route_arrivals.empty()) {
        json.member("route_arrivals", solution.route_arrivals, put_times);
        json.member("route_starts", solution.route_starts, put_times);
    }
    json.member("unserved", solution.unserved, [&](const Unserved& own) {
        json.object([&] {
            json.member("stop", own.stop + 1);
            json.member("reason", own.reason);
        });
    });
    if (!result.input.builder.vehicles.empty())
        json.member("route_names", routes, [&](int route) { return result.vehicle_name(route); });
}

void put_clustering(JsonWriter& json, const Clustering& clustering) {
    json.member("clusters", clustering.count);
    json.member("sse", clustering.sse);
    json.member("size_deviation", clustering.size_deviation);
    json.member("labels", clustering.labels);
    if (clustering.exemplars.empty()) return;
    json.member("exemplars", clustering.exemplars, from_one);
    json.member("converged", clustering.converged);
}

}  // namespace

void put_notes(JsonWriter& json, const Notes& notes) {
    json.member("notes", notes,
                [](const Message& note) { return as_utf8(note.in(detail::kCommandWording)); });
}

void put_report(JsonWriter& json, const Report& report, const Notes& notes) {
    json.member("backend", name_of(report.backend));
    json.member("seconds", report.seconds);
    json.member("stopped", name_of(report.stopped));
    if (!report.device.empty()) json.member("device", report.device);
    if (!report.fallback.empty()) json.member("fallback", report.fallback);
    put_notes(json, notes);
}

std::string to_json(const Result& result) {
    JsonWriter json;
    return json.document([&] {
        json.member("format", kJsonFormat);
        result.solution != nullptr ? put_solution(json, result)
                                   : put_clustering(json, *result.clustering);
        if (!result.added_depots().empty())
            json.member("added_depots", result.added_depots(),
                        [](Point at) { return std::array{at.x, at.y}; });
        put_report(json, result.report(), result.input.all_notes());
    });
}

std::string to_json(const BatchResult& result) {
    JsonWriter json;
    return json.document([&] {
        json.member("format", kJsonFormat);
        json.member("mean_length", result.mean_length());
        json.member("lengths", result.solutions, &Solution::length);
        json.member("tours", result.solutions,
                    [&](const Solution& own) { put_route(json, own.routes[0]); });
        put_report(json, result.solutions[0].report, result.input.notes);
    });
}

}  // namespace gputsp::io
