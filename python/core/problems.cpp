// Problems from arrays and from files.
#include "bindings.hpp"

#include "base/refusal.hpp"
#include "io/labels.hpp"
#include "io/metric_names.hpp"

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
    return Problem(std::move(points), request.reading.metric.value_or(Metric::euclidean),
                   std::move(heights));
}

Input from_points(const Array<double, 2>& rows, const Keywords& keywords) {
    return {problem_of(rows.data(), rows.shape(0), rows.shape(1), request_of(keywords)), "stops"};
}

Input from_matrix(const Array<double, 2>& rows) {
    return {Problem::from_matrix(static_cast<int>(rows.shape(0)), {rows.data(), rows.size()}),
            "stops"};
}

std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

Input from_file(const nb::bytes& name, const nb::bytes& contents, const Keywords& keywords) {
    const std::pair views(view_of(name), view_of(contents));
    const Unlocked unlocked;
    return io::read_input(io::decode(views.first, std::string(views.second)),
                          request_of(keywords).reading);
}

nb::tuple read_routes(const Input& input, const nb::bytes& name, const nb::bytes& contents,
                      const Keywords& keywords) {
    io::Routes routes = io::read_routes(io::decode(view_of(name), std::string(view_of(contents))),
                                        input, request_of(keywords).numbering);
    nb::list lists;
    for (std::vector<int>& route : routes.stops) lists.append(to_numpy(std::move(route)));
    return nb::make_tuple(lists, to_numpy(std::span<const Point>(routes.added_depots)));
}

nb::object points_of(const Input& input) {
    const std::span<const Point> points = input.problem.points();
    const std::span<const double> heights = input.problem.heights();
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

void set_fixed_edges(Input& input, const Array<int, 2>& rows) {
    std::vector<Edge> edges(rows.shape(0));
    for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = {rows(i, 0), rows(i, 1)};
    input.problem.set_fixed_edges(std::move(edges));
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
        } catch (const InvalidInput& fault) {
            throw detail::invalid_input(detail::the_problem(std::ssize(batch.members)), ": ",
                                        fault);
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
                       request.reading.metric.value_or(Metric::euclidean), request.batch_shape());
    batch.members.insert(batch.members.end(), input.problems.begin(), input.problems.end());
}

}  // namespace

void bind_problems(nb::module_& module) {
    nb::class_<Input>(module, "Input")
        .def_static("from_points", from_points, WithoutLock())
        .def_static("from_matrix", from_matrix, WithoutLock())
        .def_static("from_file", from_file)
        .def("set_ids",
             [](Input& input, const std::vector<std::string>& ids) { io::label_stops(input, ids); })
        .def("set_groups",
             [](Input& input, const Array<int, 1>& labels) {
                 input.problem.set_groups(to_vector(labels));
             })
        .def("set_fixed_edges", set_fixed_edges)
        .def("set_rules",
             [](Input& input, const Keywords& keywords) { request_of(keywords).set_rules(input); })
        .def("size", [](const Input& input) { return input.problem.size(); })
        .def("metric",
             [](const Input& input) {
                 return io::name_of(input.problem.metric()).value_or("matrix");
             })
        .def("is_open", [](const Input& input) { return input.problem.shape().open; })
        .def("has_salesmen",
             [](const Input& input) { return !input.problem.fleet().depots.empty(); })
        .def("points", points_of)
        .def("matrix", matrix_of)
        .def("ids", ids_of)
        .def("columns", columns_of)
        .def("notes",
             [](const Input& input) {
                 nb::list notes;
                 for (const std::string& note : input.notes) notes.append(to_str(note));
                 return notes;
             })
        .def("distance",
             [](const Input& input, int from, int to) { return input.problem.distance(from, to); })
        .def(
            "check",
            [](const Input& input, const std::vector<Array<int, 1>>& routes,
               const Array<double, 2>& depots) {
                return input.problem.check(to_routes(routes), to_points(depots));
            },
            WithoutLock())
        .def("read_routes", read_routes);

    nb::class_<Problems>(module, "Problems")
        .def(nb::init<>())
        .def("add",
             [](Problems& batch, const Input& input) { batch.members.push_back(input.problem); })
        .def("add_points", add_points, WithoutLock())
        .def("add_file", add_file);
}

}  // namespace gputsp::python
