// The input's table in route order, with all of its columns.
#include <algorithm>

#include "io/write/escape.hpp"
#include "io/write/result.hpp"

namespace gputsp::io {
namespace {

class TableWriter {
public:
    TableWriter(const Result& result, char delimiter)
        : result_(result),
          table_(result.input.table ? &*result.input.table : nullptr),
          delimiter_(delimiter) {
        // Without the mark, a spreadsheet would take the text for its legacy code page again.
        if (table_ != nullptr && table_->source->was_marked) out_ = "\uFEFF";
    }

    std::string write() {
        if (result_.clustering != nullptr) {
            put_header({"cluster"});
            for (int stop = 0; stop < result_.stop_count(); ++stop) {
                put_stop(stop);
                put_numbers({static_cast<double>(result_.clustering->labels[stop])});
            }
            return std::move(out_);
        }
        put_header({"route", "position", "leg_distance"});
        double number = 0;
        for (const std::vector<int>& route : result_.solution->routes) {
            ++number;
            for (std::size_t position = 0; position < route.size(); ++position) {
                put_stop(route[position]);
                put_numbers(
                    {number, static_cast<double>(position + 1), result_.leg(route, position)});
            }
        }
        return std::move(out_);
    }

private:
    void put(const std::string& value) {
        append_cell(out_, spreadsheet_text(value), delimiter_);
        out_ += delimiter_;
    }

    void put_number(double value) {
        std::string digits = number_text(value);
        if (table_ != nullptr) std::ranges::replace(digits, '.', table_->decimal_mark);
        put(digits);
    }

    void put_numbers(std::initializer_list<double> values) {
        for (const double value : values) put_number(value);
        out_.back() = '\n';
    }

    [[nodiscard]] bool has_coordinates() const {
        return result_.input.problem.metric() != Metric::matrix;
    }

    void put_header(std::initializer_list<std::string> added) {
        std::vector<std::string> names;
        const int width = table_ != nullptr                         ? table_->width
                          : !has_coordinates()                      ? 1
                          : result_.input.problem.heights().empty() ? 3
                                                                    : 4;
        names.reserve(width + added.size());
        for (int column = 0; column < width; ++column) names.push_back(result_.column_name(column));
        for (std::string name : added) {
            while (std::ranges::count(names, name) > 0) name += "_new";
            names.push_back(name);
        }
        for (const std::string& name : names) put(name);
        out_.back() = '\n';
    }

    void put_stop(int stop) {
        if (table_ == nullptr) {
            put(text(stop + 1));
            if (!has_coordinates()) return;
            put_number(result_.map_point(stop).x);
            put_number(result_.map_point(stop).y);
            if (const auto heights = result_.input.problem.heights(); !heights.empty())
                put_number(heights[stop]);
        } else if (stop < table_->size()) {
            table_->split(stop, cells_);
            for (const Cell& cell : cells_) put(cell.value());
        } else {
            for (int column = 0; column < table_->width; ++column) put_depot_cell(stop, column);
        }
    }

    void put_depot_cell(int stop, int column) {
        if (column == table_->x_column) return put_number(result_.point(stop).x);
        if (column == table_->y_column) return put_number(result_.point(stop).y);
        put(column == result_.input.id_column ? result_.label(stop) : "");
    }

    const Result& result_;
    const Table* table_;
    char delimiter_;
    std::string out_;
    std::vector<Cell> cells_;
};

}  // namespace

std::string to_csv(const Result& result) {
    const auto& table = result.input.table;
    const bool by_semicolon = table && (table->delimiter == ';' ||
                                        (table->delimiter != ',' && table->decimal_mark == ','));
    return TableWriter(result, by_semicolon ? ';' : ',').write();
}

std::string to_tsv(const Result& result) { return TableWriter(result, '\t').write(); }

}  // namespace gputsp::io
