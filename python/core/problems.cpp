// Problems from arrays and from files.
#include "convert.hpp"
#include "cost/metric.hpp"
#include "io/formats/batch.hpp"
#include "io/formats/unlike_costs.hpp"
#include "io/labels.hpp"
#include "io/table/fleet_columns.hpp"
#include "io/table/records.hpp"
#include "io/table/stops.hpp"
#include "io/table/unheeded.hpp"
#include "io/text/input_file.hpp"
#include "model/matrix_cells.hpp"

namespace gputsp::python {
namespace {

using io::Input;
using detail::operator""_option;

template <class T>
T from(nb::handle given, const std::string& name = "") {
    return FromPython::from<T>(given, name);
}

/// From `size` rows of two or three coordinates.
Problem problem_of(const double* rows, std::size_t size, std::size_t axes, Metric metric) {
    std::vector<Point> points(size);
    std::vector<double> z(axes == 3 ? size : 0);
    for (std::size_t i = 0; i < size; ++i) points[i] = {rows[i * axes], rows[i * axes + 1]};
    for (std::size_t i = 0; i < z.size(); ++i) z[i] = rows[i * axes + 2];
    return Problem(std::move(points), metric, std::move(z));
}

Input from_points(const Array<double, 2>& rows, const nb::dict& reading) {
    const Metric metric = from<io::ReadOptions>(reading).metric_or_straight();
    const Unlocked unlocked;
    return {problem_of(rows.data(), rows.shape(0), rows.shape(1), metric), "stops"};
}

/// A matrix comes some rows at a time, so that no copy of it in doubles is ever whole.
struct MatrixRows {
    detail::MatrixCells cells;

    MatrixRows(int size, bool is_directed) : cells({true, true, true}, size, is_directed) {}

    void add(const Array<double, 2>& rows) { cells.add(std::span(rows.data(), rows.size())); }
};

Input from_matrix(MatrixRows& rows, const std::string& name, const io::Ignored& ignored) {
    Input input{Problem::from_distances(rows.cells.take()), "stops"};
    io::refuse_unlike_costs(name, input.problem, rows.cells.has_unit_diagonal(), ignored);
    return input;
}

Input from_stops(const nb::dict& data) {
    Problem stops = no_stops();
    FromPython::set(stops, data, "");
    return {stops, stops.stroke_ends().empty() ? "stops" : "strokes"};
}

Input from_file(const nb::bytes& path, const nb::dict& files, const nb::dict& reading) {
    const io::ReadOptions options =
        io::reading_beside(from<io::SideFiles>(files), from<io::ReadOptions>(reading));
    const std::string name = path.c_str();
    const Unlocked unlocked;
    return io::read_file(name, options);
}

io::Table table_of(const nb::dict& columns) {
    io::RecordTable rows({"the frame", ""});
    for (std::size_t row = 0; row < nb::len(nb::object(columns.values()[0])); ++row) {
        for (const auto [label, cells] : columns) {
            const int column = rows.column(from<std::string>(label));
            const nb::object cell = cells[row];
            if (double number = 0; !nb::isinstance<nb::bool_>(cell) && nb::try_cast(cell, number)) {
                rows.put_number(column, number);
            } else {
                rows.put_text(column, cell.is_none() ? "" : from<std::string>(nb::str(cell)));
            }
        }
        rows.add_row();
    }
    return rows.finish("row");
}

/// The stops of a frame's first rows, whose columns are told apart as a file's are.
Input from_frame(const nb::dict& columns, const nb::dict& reading) {
    return io::read_stops(table_of(columns), from<io::ReadOptions>(reading), {});
}

/// The frame's table is no part of the input, so its columns are checked beside it.
void check_frame(const Input& input, const nb::dict& columns, const nb::list& read,
                 const nb::dict& amounts) {
    Input frame{.problem = input.problem, .table = table_of(columns), .ignored = input.ignored};
    frame.table->axes = io::kNoAxes;
    frame.used_columns = from<std::vector<int>>(read);
    frame.builder = input.builder;
    frame.amount_names = input.amount_names;
    FromPython::set(frame.amount_names, amounts, "");
    io::refuse_unheeded_columns(frame, input.problem.fleet());
    io::refuse_mixed_units(frame);
}

Input from_links(const nb::dict& data, const nb::list& ignored) {
    Input input = from_stops(data);
    const auto given = from<StopsData>(data);
    io::refuse_two_way_links(given.links.value_or(std::vector<Edge>()), given.costs, input.problem,
                             from<io::Ignored>(ignored));
    return input;
}

Input from_state(const nb::dict& state) {
    Input input{no_stops()};
    FromPython::set(input, state, "");
    input.problem = input.builder.stops;
    const Unlocked unlocked;
    input.build();
    return input;
}

void attach_files(Input& input, const nb::dict& files, const nb::dict& reading) {
    const std::pair given(from<io::SideFiles>(files), from<io::ReadOptions>(reading));
    const Unlocked unlocked;
    io::attach_files(given.first, given.second, input);
}

/// Other groups would let a drill file's tools change their order.
void keep_tools(const Input& input, const nb::dict& keywords) {
    if (input.builder.are_groups_ordered && keywords.contains("groups"))
        throw io::invalid_input("groups"_option, ": a drill file's groups are its tools");
}

void read_columns(Input& input, const nb::dict& reading) {
    keep_tools(input, reading);
    if (!input.table) throw InvalidInput("a column is named, but the stops have no table");
    io::read_named_columns(input, *input.table, from<io::ReadOptions>(reading));
}

void build(Input& input, const nb::dict& fields) {
    keep_tools(input, fields);
    FromPython::set(input.builder, fields, "");
    const Unlocked unlocked;
    input.build();
}

/// The name of each of these vehicles, and whether it has an end.
std::vector<std::pair<std::string, bool>> vehicles_of(const Input& input,
                                                      const Array<int, 1>& numbers) {
    const Fleet fleet = input.problem.fleet();
    std::vector<std::pair<std::string, bool>> vehicles;
    for (const int number : to_vector(numbers)) {
        const int depot = fleet.depot_of(number);
        vehicles.emplace_back(input.vehicle_name(depot), fleet.depots[depot].end.has_value());
    }
    return vehicles;
}

nb::list to_list(const Notes& notes) {
    nb::list list;
    for (const io::Message& note : notes) list.append(to_str(note.in(detail::kPythonWording)));
    return list;
}

io::Routes routes_in(const Input& input, const nb::bytes& path, nb::handle numbering) {
    return io::read_routes(io::load(path.c_str()), input,
                           from<std::optional<io::Numbering>>(numbering, "numbering"));
}

nb::tuple read_routes(const Input& input, const nb::bytes& path, nb::handle numbering) {
    io::Routes routes = routes_in(input, path, numbering);
    return nb::make_tuple(ToPython::of(routes), to_list(routes.notes));
}

nb::tuple check_file(const Input& input, const nb::bytes& path, nb::handle numbering) {
    const io::Routes routes = routes_in(input, path, numbering);
    return nb::make_tuple(io::check_routes(routes, path.c_str(), input), to_list(routes.notes));
}

std::vector<double> check(const Input& input, const nb::dict& fields) {
    auto routes = from<io::Routes>(fields);
    if (input.problem.stroke_ends().empty()) routes.reversed.reset();
    const Unlocked unlocked;
    return io::check_routes(routes, "", input);
}

nb::object without_returns(const Input& input, const nb::list& given) {
    auto routes = from<std::vector<std::vector<int>>>(given);
    for (std::vector<int>& route : routes) {
        if (io::repeats_its_start(route, input.problem)) route.pop_back();
    }
    return ToPython::of(routes);
}

double distance(const Input& input, nb::handle a, nb::handle b) {
    const auto find = [&](nb::handle stop, const char* name) {
        return input.names().find(from<StopRef>(stop, name), name);
    };
    return input.problem.distance(find(a, "a"), find(b, "b"));
}

nb::object points_of(const Input& input) {
    const std::span<const Point> points = input.map().points();
    const std::span<const double> z = input.map().heights();
    if (z.empty()) return to_numpy(points);
    std::vector<double> values;
    for (std::size_t i = 0; i < points.size(); ++i)
        values.insert(values.end(), {points[i].x, points[i].y, z[i]});
    return to_numpy(std::move(values), 3);
}

std::vector<std::string> ids_of(const Input& input) {
    std::vector<std::string> ids(input.id_column ? input.problem.size() : 0);
    for (int stop = 0; stop < std::ssize(ids); ++stop) ids[stop] = input.label(stop);
    return ids;
}

/// A table's columns of x, y and any z, whether they are degrees, and the column of the names.
nb::tuple columns_of(const Input& input) {
    const io::Axes axes = input.table ? input.table->axes : io::kNoAxes;
    return nb::make_tuple(axes.x, axes.y, axes.z, axes.geographic, input.id_column);
}

void add_points(Problems& batch, const Array<double, 3>& instances, const nb::dict& constraints) {
    const auto given = from<BatchShape>(constraints);
    const Unlocked unlocked;
    const std::size_t size = instances.shape(1);
    const std::size_t axes = instances.shape(2);
    const Shape shape = given.asked.batch_shape(static_cast<int>(size));
    for (std::size_t i = 0; i < instances.shape(0); ++i) {
        try {
            Problem problem =
                problem_of(instances.data() + i * size * axes, size, axes, given.metric);
            if (shape.open || shape.start) problem.set_shape(shape);
            batch.members.push_back(problem);
        } catch (const InvalidInput& error) {
            throw io::invalid_input(detail::the_problem(std::ssize(batch.members)), ": ", error);
        }
    }
}

void add_file(Problems& batch, const nb::bytes& path, const nb::dict& constraints,
              const nb::dict& reading) {
    const auto given = from<BatchShape>(constraints);
    const std::string encoding = from<io::ReadOptions>(reading).encoding;
    const std::string name = path.c_str();
    const Unlocked unlocked;
    const io::BatchInput input =
        io::read_batch(io::load(name, encoding), given.metric, given.asked.batch_shape());
    batch.members.insert(batch.members.end(), input.problems.begin(), input.problems.end());
}

}  // namespace

void bind_problems(nb::module_& module) {
    module.attr("AS_NEEDED") = kAsNeeded;
    module.def("parse_windows", [](const nb::str& cell) {
        std::vector<TimeWindow> windows = io::parse_windows(from<std::string>(cell), '.');
        return ToPython::of(windows);
    });

    nb::class_<MatrixRows>(module, "MatrixRows")
        .def(nb::init<int, bool>())
        .def("add", &MatrixRows::add, WithoutLock());

    nb::class_<Input>(module, "Input")
        .def_static("from_points", from_points)
        .def_static("from_matrix", from_matrix, WithoutLock())
        .def_static("from_stops", from_stops)
        .def_static("from_links", from_links)
        .def_static("from_file", from_file)
        .def_static("from_frame", from_frame)
        .def_static("from_state", from_state)
        .def("state", [](Input copy) { return ToPython::of(copy); })
        .def("stops", [](Input& input) { return ToPython::of(input.builder.stops); })
        .def("copy", [](const Input& input) { return input; })
        .def("set_ids",
             [](Input& input, const nb::list& ids) {
                 io::label_stops(input, from<std::vector<std::string>>(ids, "id"));
             })
        .def("set_places", [](Input& input, const Input& places) { input.places = places.problem; })
        .def("set_durations",
             [](Input& input, const Input& times) { io::attach_durations(times, input); })
        .def("attach_files", attach_files)
        .def("read_columns", read_columns)
        .def("ignore",
             [](Input& input, const nb::list& names) {
                 std::ranges::copy(from<io::Ignored>(names), std::back_inserter(input.ignored));
             })
        .def("check_frame", check_frame)
        .def("without_returns", without_returns)
        .def("build", build)
        .def("size", [](const Input& input) { return input.problem.size(); })
        .def("metric", [](const Input& input) { return io::name_of(input.problem.metric()); })
        .def("is_geographic",
             [](const Input& input) { return detail::is_spherical(input.map().metric()); })
        .def("ends", [](const Input& input) { return to_numpy(input.problem.stroke_ends()); })
        .def("home", [](Input& input) { return ToPython::of(input.builder.asked.home); })
        .def("has_fleet", [](const Input& input) { return !input.problem.fleet().depots.empty(); })
        .def("is_open", [](const Input& input) { return input.problem.shape().open; })
        .def("vehicles", vehicles_of)
        .def("points", points_of)
        .def("ids", ids_of)
        .def("columns", columns_of)
        .def("notes", [](const Input& input) { return to_list(input.all_notes()); })
        .def("distance", distance)
        .def("check", check)
        .def("read_routes", read_routes, nb::arg(), nb::arg().none())
        .def("check_file", check_file, nb::arg(), nb::arg().none());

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
        .def("add_points", add_points)
        .def("add_file", add_file);
}

}  // namespace gputsp::python
