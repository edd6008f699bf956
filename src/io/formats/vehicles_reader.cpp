#include "io/formats/vehicles_reader.hpp"

#include <algorithm>
#include <map>

#include "io/table/coordinates.hpp"
#include "io/table/fleet_columns.hpp"
#include "io/table/grid.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/choices.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

constexpr std::array<std::string_view, 16> kAmounts{
    "capacity",   "max_length",    "max_duration",  "earliest",   "latest",     "break_duration",
    "fixed_cost", "distance_cost", "duration_cost", "capacity_2", "capacity_3", "capacity_4",
    "capacity_5", "capacity_6",    "capacity_7",    "capacity_8"};
static_assert(Fleet::kMaxLoadKinds == 8);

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
        for (const char* key : {"earliest", "latest", "break_window", "break_duration"})
            names.windows.push_back(header_of(key));
        drop_total();
        // Two tables from one spreadsheet share their decimal mark.
        if (input.table && input.table->decimal_mark == ',' && table_.delimiter == ';')
            table_.decimal_mark = ',';
        for (int column = 0; column < table_.width; ++column) {
            if (std::ranges::count(kAmounts, keys_[column]) > 0)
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
            vehicles.push_back(
                {cell("name"),
                 count(),
                 stop("start"),
                 stop("end"),
                 {limit("capacity"), limit("max_length"), limit("max_duration"), more_capacities()},
                 limit("earliest"),
                 limit("latest"),
                 break_window(),
                 limit("break_duration"),
                 cell("skills"),
                 limit("fixed_cost"),
                 limit("distance_cost"),
                 limit("duration_cost")});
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
        if (std::ranges::count(std::array{"name", "count", "start", "end", "skills"}, key) == 0) {
            const std::string_view bare =
                trim(std::string_view(header).substr(0, header.find_first_of("([")));
            key = as_key(bare);
            const std::string_view number = bare.substr(bare.find_last_not_of("0123456789") + 1);
            if (key == "capacity" && !number.empty() && number != "1") key += text('_', number);
            if (std::ranges::count(kAmounts, key) == 0 && key != "break_window") return "";
        }
        if (std::ranges::count(keys_, key) > 0) table_.refuse(text("two columns are called ", key));
        return key;
    }

    /// It may be a limit by another name, such as "payload".
    [[noreturn]] void refuse_column(const std::string& header) const {
        const std::string hint =
            suggestion(as_key(header), Names(kAmounts.begin(), kAmounts.end()));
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
            std::ranges::none_of(kAmounts, is_filled))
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

    [[nodiscard]] std::optional<double> limit(const std::string& key) const {
        const auto column = limits_.find(key);
        if (column == limits_.end() || std::isnan(column->second[row_])) return std::nullopt;
        return column->second[row_];
    }

    [[nodiscard]] std::vector<double> more_capacities() const {
        std::vector<double> capacities;
        for (int kind = 2; kind <= Fleet::kMaxLoadKinds; ++kind) {
            if (const std::optional<double> own = limit(text("capacity_", kind))) {
                capacities.resize(kind - 2, NAN);
                capacities.push_back(*own);
            }
        }
        return capacities;
    }

    [[nodiscard]] std::optional<TimeWindow> break_window() const {
        try {
            const std::vector<TimeWindow> windows =
                parse_windows(cell("break_window"), table_.decimal_mark);
            if (windows.size() > 1) throw InvalidInput("a break has only one window");
            return windows.empty() ? std::nullopt : std::optional(windows[0]);
        } catch (const InvalidInput& error) {
            table_.fail(row_, error);
        }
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
