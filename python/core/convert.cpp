#include "convert.hpp"

#include "io/table/records.hpp"
#include "model/matrix_cells.hpp"

namespace gputsp::python {
namespace {

using io::invalid_input;

Problem problem_of(StopsData data) {
    const Direction direction = data.directed ? Direction::one_way : Direction::both_ways;
    if (data.links) return Problem::from_edges(data.size, *data.links, data.costs, direction);
    if (!data.stroke_ends.empty())
        return Problem::from_strokes(std::move(data.points), std::move(data.stroke_ends), direction,
                                     data.metric);
    if (data.size == 0) return Problem(std::move(data.points), data.metric, std::move(data.z));
    if (!data.directed) return Problem::from_matrix(data.size, data.costs);
    // It stays directed even if all of its costs are the same both ways.
    detail::MatrixCells cells({true, true, true}, data.size, true);
    cells.add(data.costs);
    return Problem::from_distances(cells.take());
}

StopsData data_of(const Problem& stops) {
    StopsData data{.directed = stops.is_directed()};
    if (stops.metric() != Metric::matrix) {
        data.metric = stops.metric();
        data.points.assign(stops.points().begin(), stops.points().end());
        data.z.assign(stops.heights().begin(), stops.heights().end());
        data.stroke_ends.assign(stops.stroke_ends().begin(), stops.stroke_ends().end());
        return data;
    }
    data.size = stops.size();
    if (std::optional<Links> links = links_of(stops)) {
        data.links = std::move(links->edges);
        data.costs = std::move(links->costs);
        return data;
    }
    data.costs.reserve(static_cast<std::size_t>(data.size) * data.size);
    for (int from = 0; from < data.size; ++from) {
        for (int to = 0; to < data.size; ++to) data.costs.push_back(stops.distance(from, to));
    }
    return data;
}

}  // namespace

void refuse_type(const std::string& name, const char* wanted, nb::handle given) {
    const std::string shown = nb::cast<std::string>(nb::repr(given)[nb::slice(40)]);
    throw nb::type_error(io::text(name, " must be ", wanted, ", not ", shown).c_str());
}

std::int64_t whole_number(nb::handle given, const std::string& name, std::int64_t least,
                          std::int64_t most) {
    const bool is_whole = PyIndex_Check(given.ptr()) != 0 && !nb::isinstance<nb::bool_>(given);
    if (!is_whole && !nb::isinstance<nb::float_>(given)) refuse_type(name, "a whole number", given);
    std::int64_t number = 0;
    if (!is_whole || !nb::try_cast(given.attr("__index__")(), number) || number < least ||
        number > most)
        throw invalid_input(name, " is ", nb::str(given).c_str(),
                            is_whole ? ", which is out of range" : ", not a whole number");
    return number;
}

nb::object ToPython::of(std::vector<Edge>& edges) {
    std::vector<int> ends;
    for (const auto [a, b] : edges) ends.insert(ends.end(), {a, b});
    return to_numpy(std::move(ends), 2);
}

nb::object ToPython::of(std::vector<StageTime>& stages) {
    nb::dict seconds;
    for (const StageTime& stage : stages) seconds[stage.name.c_str()] = stage.seconds;
    return seconds;
}

nb::object ToPython::of(StopRef& stop) { return stop.position ? of(stop.position) : of(stop.name); }

nb::object ToPython::of(DepotRef& depot) {
    if (depot.site == DepotSite::stop) return of(depot.stop);
    return to_str(depot.site == DepotSite::mean ? "mean" : "centers");
}

nb::object ToPython::of(Problem& stops) {
    StopsData data = data_of(stops);
    return of(data);
}

nb::object ToPython::of(io::Table& table) {
    TableData data{table, table.source->name, table.source->encoding, table.delimiter};
    data.columns.resize(table.width);
    data.types.resize(table.width);
    std::vector<io::Cell> cells;
    for (int row = 0; row < table.size(); ++row) {
        table.split(row, cells);
        for (int column = 0; column < table.width; ++column) {
            const io::Cell& cell = cells[column];
            data.columns[column].push_back(cell.is_text() ? cell.value() : std::string(cell.raw));
            data.types[column] += cell.is_text()                      ? 't'
                                  : cell.type == io::Cell::Type::json ? 'j'
                                                                      : 'b';
        }
    }
    return of(data);
}

nb::object ToPython::of(std::shared_ptr<const io::DrillFile>& drill) {
    std::optional<io::DrillFile> copy = drill ? std::optional(*drill) : std::nullopt;
    return of(copy);
}

void FromPython::set(bool& value, nb::handle given, Name name) {
    if (!nb::isinstance<nb::bool_>(given)) refuse_type(name, "True or False", given);
    value = given.is(Py_True);
}

void FromPython::set(double& value, nb::handle given, Name name) {
    if (nb::isinstance<nb::bool_>(given) || !nb::try_cast(given, value))
        refuse_type(name, "a number", given);
}

void FromPython::set(std::string& words, nb::handle given, Name name) {
    // A path comes as bytes, and a column may be given by its number.
    if (nb::isinstance<nb::str>(given))
        return set(words, given.attr("encode")("utf-8", "backslashreplace"), name);
    if (nb::isinstance<nb::int_>(given) && !nb::isinstance<nb::bool_>(given))
        return set(words, nb::str(given), name);
    if (!nb::isinstance<nb::bytes>(given)) refuse_type(name, "a text", given);
    const auto bytes = nb::borrow<nb::bytes>(given);
    words.assign(bytes.c_str(), bytes.size());
}

void FromPython::set(Point& at, nb::handle given, Name name) {
    at = {from<double>(given[0], name), from<double>(given[1], name)};
}

void FromPython::set(std::vector<Point>& points, nb::handle given, Name) {
    points = to_points(nb::cast<Array<double, 2>>(given));
}

void FromPython::set(std::vector<Edge>& edges, nb::handle given, Name) {
    const auto rows = nb::cast<Array<int, 2>>(given);
    edges.resize(rows.shape(0));
    for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = {rows(i, 0), rows(i, 1)};
}

void FromPython::set(StopRef& stop, nb::handle given, Name name) {
    if (nb::isinstance<nb::str>(given)) return set(stop.name, given, name);
    if (PyIndex_Check(given.ptr()) == 0) refuse_type(name, "a stop's position or its name", given);
    set(stop.position, given, name);
}

void FromPython::set(DepotRef& depot, nb::handle given, Name name) {
    depot = DepotRef::of(from<StopRef>(given, name));
}

void FromPython::set(Problem& stops, nb::handle given, Name) {
    auto data = from<StopsData>(given);
    const Unlocked unlocked;
    stops = problem_of(std::move(data));
}

void FromPython::set(std::optional<Problem>& stops, nb::handle given, Name name) {
    given.is_none() ? stops.reset() : set(stops.emplace(no_stops()), given, name);
}

void FromPython::set(io::Table& table, nb::handle given, Name name) {
    using Type = io::Cell::Type;
    const auto data = from<TableData>(given, name);
    io::RecordTable rows({data.file, "", data.encoding});
    for (std::size_t row = 0; row < data.columns.at(0).size(); ++row) {
        for (int column = 0; column < std::ssize(data.columns); ++column) {
            const char type = data.types.at(column).at(row);
            rows.put(column, {data.columns[column].at(row), type == 't'   ? Type::text
                                                            : type == 'j' ? Type::json
                                                                          : Type::bare});
        }
        rows.add_row();
    }
    io::Table filled = rows.finish("");
    table = data.layout;
    table.source = filled.source;
    table.rows = std::move(filled.rows);
    table.width = filled.width;
    table.is_packed = true;
    table.delimiter = static_cast<char>(data.delimiter);
}

void FromPython::set(std::shared_ptr<const io::DrillFile>& drill, nb::handle given, Name name) {
    drill = given.is_none()
                ? nullptr
                : std::make_shared<const io::DrillFile>(from<io::DrillFile>(given, name));
}

}  // namespace gputsp::python
