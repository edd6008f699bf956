#include "io/formats/vehicles_reader.hpp"

#include <algorithm>
#include <map>

#include "io/table/coordinates.hpp"
#include "io/table/grid.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/choices.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

constexpr std::array<std::string_view, 3> kLimits{"capacity", "max_length", "max_duration"};

class VehicleTable {
public:
    VehicleTable(const Source& source, const ReadOptions& options, Input& input)
        : table_(read_plain_table(source, options)),
          input_(input),
          numbering_(options.numbering),
          keys_(table_.width) {
        for (int column = 0; column < table_.width; ++column) {
            if (!is_ignored(options.ignored, table_.header[column])) keys_[column] = key_of(column);
        }
        if (std::ranges::all_of(keys_, &std::string::empty))
            table_.refuse(
                "the first row must name the columns, with any of name, count, start, end, "
                "capacity, max_length and max_duration");
        for (int column = 0; column < table_.width; ++column) {
            const std::string& header = table_.header[column];
            if (keys_[column].empty() && !header.empty() && !is_called(header, Meaning::remark) &&
                !is_ignored(options.ignored, header))
                refuse_column(header);
        }
        take_units();
        AmountNames& names = input.amount_names;
        names.capacity = header_of("capacity");
        names.max_length = header_of("max_length");
        names.max_duration = header_of("max_duration");
        drop_total();
        // Two tables from one spreadsheet share their decimal mark.
        if (input.table && input.table->decimal_mark == ',' && table_.delimiter == ';')
            table_.decimal_mark = ',';
        for (int column = 0; column < table_.width; ++column) {
            if (std::ranges::count(kLimits, keys_[column]) > 0)
                limits_[keys_[column]] = read_amounts(table_, column, options, input.notes);
        }
    }

    std::vector<Vehicle> read() {
        std::vector<Vehicle> vehicles;
        for (row_ = 0; row_ < table_.size(); ++row_) {
            table_.split_whole(row_, cells_);
            if (used_width(cells_) > table_.width)
                table_.fail(row_, text("the row has ", used_width(cells_),
                                       " cells, but the header ", table_.width));
            if (used_width(cells_) == 0) continue;
            cells_.resize(table_.width);
            vehicles.push_back({cell("name"),
                                count(),
                                stop("start"),
                                stop("end"),
                                {limit("capacity"), limit("max_length"), limit("max_duration")}});
        }
        if (vehicles.empty()) table_.refuse("there is no vehicle below the header");
        return vehicles;
    }

private:
    [[nodiscard]] static std::string as_key(std::string_view header) {
        std::string key;
        for (const std::string& word : words_of(header)) key += text(key.empty() ? "" : "_", word);
        return key;
    }

    /// Empty for a column that means nothing here. A limit may have a unit, as in "Max length
    /// (km)".
    [[nodiscard]] std::string key_of(int column) const {
        const std::string& header = table_.header[column];
        std::string key = as_key(header);
        if (std::ranges::count(std::array{"name", "count", "start", "end"}, key) == 0) {
            key = as_key(header.substr(0, header.find_first_of("([")));
            if (std::ranges::count(kLimits, key) == 0) return "";
        }
        if (std::ranges::count(keys_, key) > 0) table_.refuse(text("two columns are called ", key));
        return key;
    }

    /// It may be a limit by another name, such as "payload".
    [[noreturn]] void refuse_column(const std::string& header) const {
        const std::string hint = suggestion(as_key(header), Names(kLimits.begin(), kLimits.end()));
        table_.refuse(
            {"vehicles have no column ", excerpt(header),
             hint.empty() ? "; the limits are capacity, max_length and max_duration" : hint,
             or_ignore(header)});
    }

    [[nodiscard]] std::string header_of(std::string_view key) const {
        const auto column = std::ranges::find(keys_, key);
        return column == keys_.end()
                   ? ""
                   : table_.name_with_unit(static_cast<int>(column - keys_.begin()));
    }

    /// A van may be called "L", but no limit is "kg".
    void take_units() {
        if (table_.size() == 0) return;
        table_.split(0, cells_);
        const auto is_filled = [&](std::string_view key) {
            return !cell(key).empty() && cell(key) != "-";
        };
        if (!std::ranges::all_of(cells_, is_unit, &Cell::raw) ||
            std::ranges::none_of(kLimits, is_filled))
            return;
        for (const Cell& unit : cells_) table_.units.emplace_back(trim(unit.raw));
        table_.rows.erase(table_.rows.begin());
    }

    void drop_total() {
        if (table_.size() < 2) return;
        table_.split(table_.size() - 1, cells_);
        if (!means_only(cells_[0].raw, {Meaning::total}) &&
            !means_only(cell("name"), {Meaning::total}))
            return;
        input_.notes.emplace_back(table_.source->name,
                                  ": the last row was taken as a total, not a vehicle");
        table_.rows.pop_back();
    }

    [[nodiscard]] std::string cell(std::string_view key) const {
        const auto column = std::ranges::find(keys_, key);
        return column == keys_.end() ? ""
                                     : std::string(trim(cells_[column - keys_.begin()].value()));
    }

    [[nodiscard]] int count() const {
        const std::string given = cell("count");
        if (to_lower(given) == "auto") return kAsNeeded;
        const double count =
            given.empty() ? 1 : parse_written_number(given, table_.decimal_mark).value_or(0);
        if (!(count >= 1 && count <= Problem::kMaxStops) || count != std::floor(count))
            table_.fail(row_,
                        text("count is ", excerpt(given), ", not a whole number from 1, or auto"));
        return static_cast<int>(count);
    }

    [[nodiscard]] std::optional<StopRef> stop(const char* key) const {
        const std::string given = cell(key);
        if (given.empty()) return std::nullopt;
        try {
            return StopRef{
                input_.names().find(numbered(typed_stop(given), numbering_, input_), key)};
        } catch (const InvalidInput& error) {
            table_.fail(row_, error);
        }
    }

    [[nodiscard]] std::optional<double> limit(const char* key) const {
        const auto column = limits_.find(key);
        if (column == limits_.end() || std::isnan(column->second[row_])) return std::nullopt;
        return column->second[row_];
    }

    Table table_;
    Input& input_;
    std::optional<Numbering> numbering_;
    std::vector<std::string> keys_;  ///< By column.
    std::map<std::string, std::vector<double>> limits_;
    int row_ = 0;
    std::vector<Cell> cells_;
};

}  // namespace

std::vector<Vehicle> read_vehicles(const Source& source, const ReadOptions& options, Input& input) {
    return VehicleTable(source, options, input).read();
}

}  // namespace gputsp::io
