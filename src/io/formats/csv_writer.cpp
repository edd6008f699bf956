// The input's table in route order, with all of its columns.
#include <algorithm>

#include "io/result.hpp"
#include "io/table/decimal_mark.hpp"
#include "io/text/angles.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// That of the coordinates; if they have none, that of the first other cell that proves one.
char decimal_mark_of(const Input& input) {
    if (!input.table || input.table->has_records()) return '.';
    const Table& table = *input.table;
    if (table.decimal_mark == ',') return ',';
    constexpr int kMostRows = 10'000;
    DecimalEvidence others;
    std::vector<Cell> cells;
    for (int row = 0; row < std::min(table.size(), kMostRows); ++row) {
        table.split(row, cells);
        for (int column = 0; column < table.width; ++column) {
            const std::string_view cell = trim(cells[column].raw);
            if (!table.axes.use(column)) {
                others.add(row, cell);
            } else if (cell.find('.') != cell.npos) {
                return '.';
            } else if (cell.find(',') != cell.npos && parse_angle(cell) &&
                       !parse_written_number(cell, '.') && !table.axes.share_a_cell()) {
                return ',';
            }
        }
    }
    return others.proven() != 0 ? others.proven() : '.';
}

/// A spreadsheet would run a cell that begins like a formula. A leading apostrophe makes it text.
bool is_formula(std::string_view value) {
    value = trim(value);
    return value.find_first_of("=+-@") == 0 && !parse_written_number(value, '.') &&
           !parse_written_number(value, ',');
}

/// A spreadsheet may split at a comma or a semicolon whichever the file uses, and a row's first
/// character could make it a comment, or the file JSON or XML.
bool needs_quotes(std::string_view value, char delimiter, bool is_first) {
    const bool is_number = parse_written_number(value, delimiter == ',' ? '.' : ',').has_value();
    const std::string special{delimiter, '"', '\n', '\r', '\t', ';', is_number ? ';' : ','};
    return value.find_first_of(special) != value.npos || trim(value) != value ||
           (is_first && value.find_first_of("#{[<") == 0);
}

class TableWriter {
public:
    TableWriter(const Result& result, char delimiter, char decimal_mark)
        : result_(result),
          table_(result.input.table ? &*result.input.table : nullptr),
          delimiter_(delimiter),
          decimal_mark_(decimal_mark) {
        // Without the mark, a spreadsheet would take the text for its legacy code page again.
        if (table_ != nullptr && !table_->source->encoding.empty()) out_ = "\uFEFF";
        row_begin_ = out_.size();
    }

    std::string write() {
        if (result_.clustering != nullptr) {
            put_header({"cluster"});
            for (int stop = 0; stop < result_.stop_count(); ++stop) {
                put_stop(stop);
                put_number(result_.clustering->labels[stop]);
                end_row();
            }
            return std::move(out_);
        }
        const Solution& solution = *result_.solution;
        const bool has_strokes = result_.has_strokes();
        const bool has_vehicles = !result_.input.builder.vehicles.empty();
        const bool has_durations = result_.has_durations();
        std::vector<std::string> added{"route", "position", "leg_distance"};
        if (has_strokes) added.insert(added.begin(), "reversed");
        if (has_vehicles) added.emplace_back("vehicle");
        if (result_.has_loads()) added.emplace_back("route_load");
        if (has_durations) added.emplace_back("route_duration");
        const bool has_times = has_clock(result_.fleet);
        if (has_times) added.insert(added.end(), {"arrival", "service_start"});
        if (!solution.unserved.empty()) added.emplace_back("unserved");
        put_header(added);
        for (std::size_t index = 0; index < solution.routes.size(); ++index) {
            const std::vector<int>& route = solution.routes[index];
            const std::string name = result_.vehicle_name(index);
            for (std::size_t position = 0; position < route.size(); ++position) {
                put_stop(route[position]);
                if (has_strokes) put(result_.is_reversed(route[position]) ? "1" : "0");
                put_number(static_cast<double>(index + 1));
                put_number(static_cast<double>(position + 1));
                put_number(result_.leg(index, position));
                if (has_vehicles)
                    put(name.empty() ? text(solution.route_vehicles[index] + 1) : name);
                if (result_.has_loads()) put_number(solution.route_loads[index]);
                if (has_durations) put_number(solution.route_durations[index]);
                if (has_times) put_number(solution.route_arrivals[index][position]);
                if (has_times) put_number(solution.route_starts[index][position]);
                if (!solution.unserved.empty()) put("");
                end_row();
            }
        }
        for (const auto& [stop, reason] : solution.unserved) {
            put_stop(stop);
            for (std::size_t column = 1; column < added.size(); ++column) put("");
            put(reason);
            end_row();
        }
        return std::move(out_);
    }

private:
    void put(std::string value) {
        std::ranges::replace(value, '\0', ' ');
        if (is_formula(value)) value.insert(0, "'");
        if (needs_quotes(value, delimiter_, out_.size() == row_begin_)) {
            out_ += '"';
            for (const char c : value) out_.append(c == '"' ? 2 : 1, c);
            out_ += '"';
        } else {
            out_ += value;
        }
        out_ += delimiter_;
    }

    void put_number(double value) {
        std::string digits = number_text(value);
        std::ranges::replace(digits, '.', decimal_mark_);
        put(std::move(digits));
    }

    void end_row() {
        out_.back() = '\n';
        row_begin_ = out_.size();
    }

    [[nodiscard]] bool has_coordinates() const {
        return result_.input.map().metric() != Metric::matrix;
    }

    /// A map's positions are called longitude and latitude, and would be read back as degrees.
    static void name_plane_axes(std::vector<std::string>& names) {
        for (const int axis : {0, 1}) {
            names[axis] = axis == 0 ? "x" : "y";
            while (std::ranges::count(names, names[axis]) > 1) names[axis] += "_own";
        }
    }

    void put_header(const std::vector<std::string>& added) {
        std::vector<std::string> names;
        const int width = table_ != nullptr                       ? table_->width
                          : !has_coordinates()                    ? 1
                          : result_.input.map().heights().empty() ? 3
                                                                  : 4;
        names.reserve(width + added.size());
        for (int column = 0; column < width; ++column) names.push_back(result_.column_name(column));
        if (table_ == nullptr && result_.has_strokes()) names = {"stop", "x1", "y1", "x2", "y2"};
        if (table_ != nullptr && table_->is_of_a_map && !result_.is_geographic() &&
            !result_.has_strokes())
            name_plane_axes(names);
        for (std::string name : added) {
            while (std::ranges::count(names, name) > 0) name += "_new";
            names.push_back(name);
        }
        for (const std::string& name : names) put(name);
        end_row();
    }

    void put_stop(int stop) {
        if (table_ == nullptr) {
            put(text(stop + 1));
            if (!has_coordinates()) return;
            if (result_.has_strokes()) {
                const auto [first, last] = result_.drawn(stop);
                for (const double value : {first.x, first.y, last.x, last.y}) put_number(value);
                return;
            }
            put_number(result_.map_point(stop).x);
            put_number(result_.map_point(stop).y);
            if (const auto heights = result_.input.map().heights(); !heights.empty())
                put_number(heights[stop]);
        } else if (stop < table_->size()) {
            result_.split_row(stop, cells_);
            for (const Cell& cell : cells_) put(cell.value());
        } else {
            for (int column = 0; column < table_->width; ++column) put_depot_cell(stop, column);
        }
    }

    void put_depot_cell(int stop, int column) {
        const Axes& axes = table_->axes;
        const Point at = result_.point(stop);
        if (column == axes.x && column == axes.y) {
            const std::optional<Pair> model = parse_pair(table_->cell(0, column));
            if (model && model->is_wkt) return put(text("POINT (", at.x, ' ', at.y, ')'));
            return put(axes.y_first ? text('(', at.y, ", ", at.x, ')')
                                    : text('(', at.x, ", ", at.y, ')'));
        }
        if (column == axes.x) return put_number(axes.x_hemisphere ? std::abs(at.x) : at.x);
        if (column == axes.y) return put_number(axes.y_hemisphere ? std::abs(at.y) : at.y);
        if (column == axes.x_hemisphere) return put(at.x < 0 ? "W" : "E");
        if (column == axes.y_hemisphere) return put(at.y < 0 ? "S" : "N");
        put(column == result_.input.id_column ? result_.label(stop) : "");
    }

    const Result& result_;
    const Table* table_;
    char delimiter_;
    char decimal_mark_;
    std::string out_;
    std::size_t row_begin_ = 0;
    std::vector<Cell> cells_;
};

}  // namespace

std::string to_csv(const Result& result) {
    const auto& table = result.input.table;
    const char mark = decimal_mark_of(result.input);
    const bool by_semicolon =
        table && (table->delimiter == ';' || (table->delimiter != ',' && mark == ','));
    return TableWriter(result, by_semicolon ? ';' : ',', mark).write();
}

std::string to_tsv(const Result& result) {
    return TableWriter(result, '\t', decimal_mark_of(result.input)).write();
}

}  // namespace gputsp::io
