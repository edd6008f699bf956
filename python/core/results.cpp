// Results as the fields of the Python classes, and back again for the writers.
#include "convert.hpp"
#include "io/output.hpp"
#include "io/text/files.hpp"
#include "task.hpp"

namespace gputsp::python {
namespace {

/// A batch's solutions end to end, since a million small arrays take seconds to make. Each list of
/// ends counts the items up to there.
struct Flattened {
    std::vector<std::int64_t> stops, stop_ends, route_ends, depot_ends;
    std::vector<double> lengths;
    std::vector<Point> depots;
    Report report;

    explicit Flattened(const std::vector<Solution>& solutions) {
        std::size_t count = 0;
        for (const Solution& solution : solutions)
            count += solution.routes.empty() ? 0 : solution.routes[0].size();
        stops.reserve(count);
        for (const Solution& solution : solutions) {
            for (const std::vector<int>& route : solution.routes) {
                stops.insert(stops.end(), route.begin(), route.end());
                stop_ends.push_back(std::ssize(stops));
            }
            route_ends.push_back(std::ssize(stop_ends));
            depots.insert(depots.end(), solution.added_depots.begin(), solution.added_depots.end());
            depot_ends.push_back(std::ssize(depots));
            lengths.push_back(solution.length);
        }
        if (!solutions.empty()) report = solutions[0].report;
    }
};

void visit_fields(Flattened& batch, const auto& visit) {
    visit("lengths", batch.lengths);
    visit("_stops", batch.stops);
    visit("_stop_ends", batch.stop_ends);
    visit("_route_ends", batch.route_ends);
    visit("_depots", batch.depots);
    visit("_depot_ends", batch.depot_ends);
    python::visit_fields(batch.report, visit);
}

nb::object fields_of(auto& result) { return ToPython::of(result); }

nb::object fields_of(std::vector<Solution>& solutions) {
    Flattened batch(solutions);
    return fields_of(batch);
}

void check_unchanged(const Problem& problem, const Solution& solution) {
    Solution own;
    for (const Trip& trip :
         problem.check_fleet(solution.routes, solution.route_vehicles, solution.added_depots)) {
        own.route_vehicles.push_back(trip.vehicle);
        own.route_loads.push_back(trip.load);
        own.route_durations.push_back(trip.duration);
        own.route_arrivals.push_back(trip.arrivals);
        own.route_starts.push_back(trip.starts);
    }
    if (own.route_vehicles != solution.route_vehicles || own.route_loads != solution.route_loads ||
        own.route_durations != solution.route_durations)
        throw InvalidInput("the routes were changed, and no longer have their loads and durations");
    if (has_clock(problem.fleet()) && (own.route_arrivals != solution.route_arrivals ||
                                       own.route_starts != solution.route_starts))
        throw InvalidInput("the routes were changed, and no longer have their times");
    for (const Unserved& unserved : solution.unserved) {
        if (unserved.stop < 0 || unserved.stop >= problem.size())
            throw InvalidInput("the unserved stops were changed, and are no longer the problem's");
    }
}

io::Result checked(const io::Input& input, const Solution& solution) {
    if (input.problem.check(solution.routes, solution.added_depots) != solution.route_lengths)
        throw InvalidInput("the routes were changed, and no longer have their lengths");
    if (!std::ranges::is_sorted(solution.reversed) ||
        (!input.problem.stroke_ends().empty() &&
         input.problem.check_strokes(solution.routes[0], solution.reversed) != solution.length))
        throw InvalidInput("the reversed strokes were changed, and no longer give the length");
    io::Result result{.input = input, .solution = &solution};
    if (result.has_fleet()) check_unchanged(input.problem, solution);
    return result;
}

io::Result checked(const io::Input& input, const Clustering& clustering) {
    io::Result result{.input = input, .clustering = &clustering};
    const auto is_label = [&](int label) { return label >= 0 && label < clustering.count; };
    if (std::ssize(clustering.labels) != result.stop_count() ||
        !std::ranges::all_of(clustering.labels, is_label))
        throw InvalidInput("the labels were changed, and are no longer those of the clusters");
    return result;
}

/// The contents of a file of this name. With `inputs`, which it never overwrites, it is written.
template <class Result, io::Content Content>
nb::bytes encode(const io::Input& given, nb::handle object, const nb::bytes& name,
                 const std::optional<std::vector<nb::bytes>>& inputs) {
    Result result;
    python::visit_fields(result, [&](const char* field, auto& value) {
        FromPython::set(value, object.attr(field), field);
    });
    const std::string path = name.c_str();
    const std::vector<std::string> kept = to_paths(inputs.value_or(std::vector<nb::bytes>()));
    std::string contents;
    {
        const Unlocked unlocked;
        if (inputs) io::check_outputs({path}, Content, kept);
        io::Input input = given;
        io::check_formats({path}, input);
        contents = io::encode(path, input.with_names([&] { return checked(input, result); }));
        if (inputs) io::write_file(path, std::exchange(contents, {}));
    }
    return nb::bytes(contents.data(), contents.size());
}

}  // namespace

void bind_results(nb::module_& module) {
    module.def("result_of", [](Task& task) {
        Outcome outcome = task.finish();
        return std::visit([](auto& result) { return fields_of(result); }, outcome);
    });
    module.def("encode_solution", encode<Solution, io::Content::routes>, nb::arg(), nb::arg(),
               nb::arg(), nb::arg().none());
    module.def("encode_clustering", encode<Clustering, io::Content::clusters>, nb::arg(), nb::arg(),
               nb::arg(), nb::arg().none());
}

}  // namespace gputsp::python
