// Problems from arrays and from files.
#include "bindings.hpp"

#include "base/message.hpp"
#include "cost/metric.hpp"
#include "io/durations_beside.hpp"
#include "io/labels.hpp"
#include "io/metric_names.hpp"
#include "io/read/vehicles_reader.hpp"
#include "io/stops_beside.hpp"
#include "model/matrix_cells.hpp"

namespace gputsp::python {
namespace {

using io::Input;

/// From `size` rows of two or three coordinates.
Problem problem_of(const double* rows, std::size_t size, std::size_t axes,
                   const io::Request& request) {
    std::vector<Point> points(size);
    std::vector<double> heights(axes == 3 ? size : 0);
    for (std::size_t i = 0; i < size; ++i) points[i] = {rows[i * axes], rows[i * axes + 1]};
    for (std::size_t i = 0; i < heights.size(); ++i) heights[i] = rows[i * axes + 2];
    return Problem(std::move(points), request.reading.metric_or_straight(), std::move(heights));
}

Input from_points(const Array<double, 2>& rows, const Keywords& keywords) {
    return {problem_of(rows.data(), rows.shape(0), rows.shape(1), request_of(keywords)), "stops"};
}

/// A matrix comes some rows at a time, so that no copy of it in doubles is ever whole.
struct MatrixRows {
    io::MatrixCells cells;

    MatrixRows(int size, bool is_directed) : cells({true, true, true}, size, is_directed) {}

    void add(const Array<double, 2>& rows) {
        for (const double cost : std::span(rows.data(), rows.size())) cells.add(cost);
    }
};

Input from_matrix(MatrixRows& rows) {
    Input input{Problem::from_distances(rows.cells.take()), "stops"};
    io::note_zero_side(input);
    return input;
}

std::vector<Edge> to_edges(const Array<int, 2>& rows) {
    std::vector<Edge> edges(rows.shape(0));
    for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = {rows(i, 0), rows(i, 1)};
    return edges;
}

Input from_links(int size, const Array<int, 2>& links, const Array<double, 1>& costs,
                 const Keywords& keywords) {
    return {Problem::from_edges(size, to_edges(links), {costs.data(), costs.size()},
                                request_of(keywords).reading.direction()),
            "stops"};
}

Input from_strokes(const Array<double, 2>& starts, const Array<double, 2>& ends,
                   const Keywords& keywords) {
    const io::ReadOptions options = request_of(keywords).reading;
    return {Problem::from_strokes(to_points(starts), to_points(ends), options.direction(),
                                  options.metric_or_straight()),
            "strokes"};
}

std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

Input from_file(const nb::bytes& name, const nb::bytes& contents, const Keywords& keywords) {
    const std::pair views(view_of(name), view_of(contents));
    const Unlocked unlocked;
    return io::read_bytes(views.first, views.second, request_of(keywords).own_reading());
}

void attach_stops(Input& input, const nb::bytes& name, const nb::bytes& contents,
                  const Keywords& keywords) {
    io::attach_stops(io::decode(view_of(name), std::string(view_of(contents))),
                     request_of(keywords).reading, input);
}

void read_durations(Input& input, const nb::bytes& name, const nb::bytes& contents,
                    const Keywords& keywords) {
    const io::ReadOptions options = io::reading_of_durations(request_of(keywords).reading, input);
    io::attach_durations(io::read_bytes(view_of(name), view_of(contents), options), input);
}

void read_vehicles(Input& input, const nb::bytes& name, const nb::bytes& contents,
                   const Keywords& keywords) {
    input.fleet.vehicles =
        io::read_vehicles(io::decode(view_of(name), std::string(view_of(contents))),
                          request_of(keywords).reading, input);
}

/// Without a count, as many as are needed.
void add_vehicle(Input& input, std::string name, std::optional<int> count,
                 const std::vector<std::optional<int>>& ends,
                 const std::vector<std::optional<double>>& limits) {
    input.fleet.vehicles.push_back({std::move(name), count.value_or(kAsNeeded), ends.at(0),
                                    ends.at(1), limits.at(0), limits.at(1), limits.at(2)});
}

/// The name of each of these vehicles, and whether it has an end.
std::vector<std::pair<std::string, bool>> vehicles_of(const Input& input,
                                                      const Array<int, 1>& numbers) {
    const Fleet fleet = input.problem.fleet();
    std::vector<std::pair<std::string, bool>> vehicles;
    for (const int number : to_vector(numbers)) {
        const int depot = fleet.depot_of(number);
        vehicles.emplace_back(input.fleet.name_at(depot), fleet.depots[depot].end.has_value());
    }
    return vehicles;
}

io::Routes routes_in(const Input& input, const nb::bytes& name, const nb::bytes& contents,
                     const Keywords& keywords) {
    return io::read_routes(io::decode(view_of(name), std::string(view_of(contents))), input,
                           request_of(keywords).numbering);
}

nb::list to_list(const io::Notes& notes) {
    nb::list list;
    for (const std::string& note : notes) list.append(to_str(note));
    return list;
}

nb::tuple read_routes(const Input& input, const nb::bytes& name, const nb::bytes& contents,
                      const Keywords& keywords) {
    io::Routes routes = routes_in(input, name, contents, keywords);
    nb::list lists;
    for (std::vector<int>& route : routes.stops) lists.append(to_numpy(std::move(route)));
    return nb::make_tuple(lists, to_numpy(std::span<const Point>(routes.added_depots)),
                          to_list(routes.notes));
}

nb::tuple check_file(const Input& input, const nb::bytes& name, const nb::bytes& contents,
                     const Keywords& keywords) {
    const io::Routes routes = routes_in(input, name, contents, keywords);
    return nb::make_tuple(io::check_routes(routes, name.c_str(), input), to_list(routes.notes));
}

nb::object points_of(const Input& input) {
    const std::span<const Point> points = input.map().points();
    const std::span<const double> heights = input.map().heights();
    if (heights.empty()) return to_numpy(points);
    std::vector<double> values;
    for (std::size_t i = 0; i < points.size(); ++i)
        values.insert(values.end(), {points[i].x, points[i].y, heights[i]});
    return to_numpy(std::move(values), 3);
}

nb::object matrix_of(const Input& input) {
    const int size = input.problem.size();
    std::vector<double> values;
    values.reserve(static_cast<std::size_t>(size) * size);
    for (int from = 0; from < size; ++from) {
        for (int to = 0; to < size; ++to) values.push_back(input.problem.distance(from, to));
    }
    return to_numpy(std::move(values), size);
}

std::vector<std::string> ids_of(const Input& input) {
    std::vector<std::string> ids(input.id_column ? input.problem.size() : 0);
    for (int stop = 0; stop < std::ssize(ids); ++stop) ids[stop] = input.label(stop);
    return ids;
}

/// A table's header; its columns of x and y, and whether they are degrees; and that of the names.
nb::tuple columns_of(const Input& input) {
    const io::Table table = input.table.value_or(io::Table{});
    return nb::make_tuple(table.header, table.axes.x, table.axes.y, table.axes.geographic,
                          input.id_column);
}

void add_points(Problems& batch, const Array<double, 3>& instances, const Keywords& keywords) {
    const io::Request request = request_of(keywords);
    const Shape shape = request.batch_shape();
    const std::size_t size = instances.shape(1);
    const std::size_t axes = instances.shape(2);
    for (std::size_t i = 0; i < instances.shape(0); ++i) {
        try {
            Problem problem = problem_of(instances.data() + i * size * axes, size, axes, request);
            if (shape.open || shape.start) problem.set_shape(shape);
            batch.members.push_back(problem);
        } catch (const InvalidInput& error) {
            throw detail::invalid_input(detail::the_problem(std::ssize(batch.members)), ": ",
                                        error);
        }
    }
}

void add_file(Problems& batch, const nb::bytes& name, const nb::bytes& contents,
              const Keywords& keywords) {
    const std::pair views(view_of(name), view_of(contents));
    const Unlocked unlocked;
    const io::Request request = request_of(keywords);
    const io::BatchInput input =
        io::read_batch(io::decode(views.first, std::string(views.second)),
                       request.reading.metric_or_straight(), request.batch_shape());
    batch.members.insert(batch.members.end(), input.problems.begin(), input.problems.end());
}

}  // namespace

void bind_problems(nb::module_& module) {
    nb::class_<MatrixRows>(module, "MatrixRows")
        .def(nb::init<int, bool>())
        .def("add", &MatrixRows::add, WithoutLock());

    nb::class_<Input>(module, "Input")
        .def_static("from_points", from_points, WithoutLock())
        .def_static("from_matrix", from_matrix, WithoutLock())
        .def_static("from_links", from_links, WithoutLock())
        .def_static("from_strokes", from_strokes, WithoutLock())
        .def_static("from_file", from_file)
        .def("set_ids",
             [](Input& input, const std::vector<std::string>& ids) { io::label_stops(input, ids); })
        .def("set_groups",
             [](Input& input, const Array<int, 1>& labels) {
                 input.problem.set_groups(to_vector(labels));
             })
        .def("set_fixed_edges",
             [](Input& input, const Array<int, 2>& rows) {
                 input.problem.set_fixed_edges(to_edges(rows));
             })
        .def("set_places", [](Input& input, const Input& places) { input.places = places.problem; })
        .def("attach_stops", attach_stops)
        .def("set_demand",
             [](Input& input, const Array<double, 1>& amounts) {
                 input.fleet.demands.assign(amounts.data(), amounts.data() + amounts.size());
             })
        .def("set_service",
             [](Input& input, const Array<double, 1>& amounts) {
                 input.fleet.service_times.assign(amounts.data(), amounts.data() + amounts.size());
             })
        .def("set_durations",
             [](Input& input, const Input& times) { io::attach_durations(times, input); })
        .def("read_durations", read_durations)
        .def("read_vehicles", read_vehicles)
        .def("add_vehicle", add_vehicle, nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
        .def("set_rules",
             [](Input& input, const Keywords& keywords) {
                 input.first_number = 0;
                 request_of(keywords).set_rules(input);
             })
        .def("size", [](const Input& input) { return input.problem.size(); })
        .def("metric",
             [](const Input& input) {
                 return io::name_of(input.problem.metric()).value_or("matrix");
             })
        .def("is_on_globe",
             [](const Input& input) { return detail::is_spherical(input.map().metric()); })
        .def("ends", [](const Input& input) { return to_numpy(input.problem.stroke_ends()); })
        .def("is_open", [](const Input& input) { return input.problem.shape().open; })
        .def("vehicles", vehicles_of)
        .def("points", points_of)
        .def("matrix", matrix_of)
        .def("ids", ids_of)
        .def("columns", columns_of)
        .def("notes", [](const Input& input) { return to_list(input.notes); })
        .def("distance",
             [](const Input& input, int from, int to) { return input.problem.distance(from, to); })
        .def(
            "check",
            [](const Input& input, const std::vector<Array<int, 1>>& routes,
               const Array<double, 2>& depots) {
                return input.problem.check(to_routes(routes), to_points(depots));
            },
            WithoutLock())
        .def("read_routes", read_routes)
        .def("check_file", check_file);

    nb::class_<Problems>(module, "Problems")
        .def(nb::init<>())
        .def("add",
             [](Problems& batch, const Input& input) { batch.members.push_back(input.problem); })
        .def("have_salesmen",
             [](const Problems& batch) {
                 return std::ranges::any_of(batch.members, [](const Problem& problem) {
                     return !problem.fleet().depots.empty();
                 });
             })
        .def("add_points", add_points, WithoutLock())
        .def("add_file", add_file);
}

}  // namespace gputsp::python
