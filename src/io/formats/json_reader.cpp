// Stops in JSON: a list of records or of pairs, or an object of those or of columns. They are read
// as a table is.
#include "io/formats/geojson_reader.hpp"
#include "io/formats/json_matrix.hpp"
#include "io/formats/json_members.hpp"
#include "io/formats/readers.hpp"
#include "io/table/columns.hpp"
#include "io/table/not_stops.hpp"
#include "io/table/stops.hpp"
#include "io/table/vocabulary.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// Whether an item of a list is a row of numbers, or a record with coordinates.
bool may_be_stop(JsonValue item) {
    std::vector<Cell> keys;
    bool has_place = type_of(item) == JsonType::array;
    for_each_member(item, [&](std::string_view key, JsonValue) {
        keys.push_back({key});
        has_place |= mentions(key, Meaning::place);
    });
    return has_place || names_coordinates(keys, {});
}

/// What the members of the outermost object could be.
struct Outline {
    std::vector<std::string> lists;    ///< The keys of the lists of records or of lists.
    std::vector<std::string> columns;  ///< The keys of the lists of plain values.
    std::size_t members = 0;
    std::size_t stops = 0;  ///< The members that are a record or a pair of numbers.
    bool has_format = false, has_result = false, has_costs = false;

    explicit Outline(JsonValue root) {
        for_each_member(root, [&](std::string_view key, JsonValue member) {
            has_format |= key == "format";
            has_result |= key == "routes" || key == "labels";
            has_costs |= key == "durations" || key == "distances";
            int items = 0;
            int numbers = 0;
            const bool is_record = type_of(member) == JsonType::object;
            for_each_item(member, [&](JsonValue item) {
                const JsonType type = type_of(item);
                if (items++ == 0)
                    (type == JsonType::object || type == JsonType::array ? lists : columns)
                        .emplace_back(key);
                numbers += type == JsonType::number ? 1 : 0;
            });
            ++members;
            stops += is_record || (items == 2 && numbers == 2) ? 1 : 0;
        });
    }
};

class ListReader {
public:
    ListReader(JsonFile& file, const Ignored& ignored)
        : file_(file), ignored_(ignored), table_(file.source) {}

    Input read(const ReadOptions& options) {
        if (const JsonValue root = file_.root(); type_of(root) == JsonType::array) {
            for_each_item(root, [&](JsonValue item) { add(item); });
        } else {
            add_from_object(Outline(root));
        }
        if (table_.size() == 0) file_.source.fail(1, "the file has no stops");
        Table table = table_.finish("record");
        if (table.width == 0) table.fail(0, "it is empty");
        if (!is_named_) table.header.clear();
        Input input = options.has_links ? read_links(table, options)
                                        : read_stops(std::move(table), options, std::move(notes_));
        others_.heed(file_.source, ignored_, input);
        return input;
    }

private:
    /// An item of the list of stops, which has a `name` if the list is an object.
    void add(JsonValue item, std::optional<std::string_view> name = {}) {
        ++items_;
        table_.clear();
        if (name) table_.put_text(table_.column("name"), *name);
        const JsonType type = type_of(item);
        if (type == JsonType::object) {
            is_named_ = true;
            put_members(item, "");
        } else if (type == JsonType::array) {
            read_cells(item, cells_);
            if (items_ == 1 && !name && is_header()) return take_header();
            for (std::size_t i = 0; i < cells_.size(); ++i)
                put_field(table_, column_at(i), cells_[i]);
        } else if (type == JsonType::string) {
            table_.put(column_at(0), cell_of(item));
        } else {
            throw invalid_input(file_.source.name, ", record ", items_, ": ",
                                excerpt(cell_of(item).raw),
                                " is no stop; a stop is a pair such as [1, 2], or a record such as "
                                "{\"x\": 1, \"y\": 2}");
        }
        table_.add_row();
    }

    [[nodiscard]] bool is_header() const {
        return !cells_.empty() && std::ranges::all_of(cells_, [](const Cell& cell) {
            return cell.is_text() && !looks_numeric(cell) && !parse_pair(cell.raw);
        });
    }

    void take_header() {
        is_named_ = true;
        for (const Cell& name : cells_) positions_.push_back(table_.own_column(name.raw));
    }

    int column_at(std::size_t position) {
        if (position == positions_.size()) positions_.push_back(table_.own_column(""));
        return positions_[position];
    }

    /// The members of a record within the record get names such as "location.lat". Returns whether
    /// it has any.
    bool put_members(JsonValue record, const std::string& prefix) {
        constexpr std::size_t kLongestPrefix = 200;
        bool has_any = false;
        for_each_member(record, [&](std::string_view key, JsonValue member) {
            has_any = true;
            const std::string name = text(prefix, key);
            if (type_of(member) != JsonType::object || name.size() >= kLongestPrefix) {
                put_field(table_, table_.column(name), cell_of(member));
            } else if (!put_members(member, name + '.')) {
                table_.put(table_.column(name), {"{}", Cell::Type::json});
            }
        });
        return has_any;
    }

    void add_from_object(const Outline& outline) {
        if (outline.has_format && outline.has_result)
            file_.source.fail(1, {"this is the result of a solve, and has no stops; give the file "
                                  "that was solved, and this one to ",
                                  "initial"_option, " or to check"});
        if (outline.has_costs) refuse_as_matrix(file_.source.name);
        refuse_failed_reply(file_);
        if (!outline.lists.empty()) return add_list(outline.lists, outline.members);
        std::vector<Cell> names;
        names.reserve(outline.columns.size());
        for (const std::string& key : outline.columns) names.push_back({key});
        if (names_coordinates(names, {})) return add_columns();
        if (outline.members == 0 || outline.stops < outline.members)
            file_.source.fail(1, "this JSON is no GeoJSON, and has no list of stops");
        for_each_member(file_.root(),
                        [&](std::string_view key, JsonValue stop) { add(stop, key); });
    }

    void add_list(std::vector<std::string> keys, std::size_t members) {
        const auto is_unlikely = [](const std::string& key) {
            constexpr std::array kUsual{"stops",  "points", "locations",   "places",
                                        "cities", "nodes",  "coordinates", "data"};
            return std::ranges::count(kUsual, to_lower(key)) == 0;
        };
        if (const auto is_passed =
                [&](const std::string& key) { return is_ignored(ignored_, key); };
            !std::ranges::all_of(keys, is_passed))
            std::erase_if(keys, is_passed);
        if (!std::ranges::all_of(keys, is_unlikely)) std::erase_if(keys, is_unlikely);
        if (keys.size() > 1)
            file_.source.fail(1, {"the lists ", excerpt(keys[0]), " and ", excerpt(keys[1]),
                                  " could both be the stops; name the other in ", "ignore"_option});
        if (members > 1)
            notes_.emplace_back("the list ", excerpt(keys[0]),
                                " was taken as the stops, and the rest of the file passed over");
        for_each_member(file_.root(), [&](std::string_view key, JsonValue list) {
            if (key == keys[0]) return for_each_item(list, [&](JsonValue item) { add(item); });
            others_.add(key, list);
            if (is_ignored(ignored_, key)) return;
            for_each_item(list, [&](JsonValue item) {
                if (may_be_stop(item))
                    file_.source.fail(1, {"beside ", excerpt(keys[0]), ", the list ", excerpt(key),
                                          " could hold more stops, or costs for ", "matrix"_option,
                                          or_ignore(key)});
            });
        });
    }

    void add_columns() {
        is_named_ = true;
        std::string_view first;
        std::vector<std::pair<int, std::vector<Cell>>> columns;
        for_each_member(file_.root(), [&](std::string_view key, JsonValue list) {
            read_cells(list, cells_);
            if (cells_.empty()) return others_.add(key, list);
            if (columns.empty()) first = key;
            if (!columns.empty() && cells_.size() != columns[0].second.size())
                file_.source.fail(
                    1, {"the lists ", excerpt(first), " and ", excerpt(key), " differ in length"});
            columns.emplace_back(table_.column(key), std::exchange(cells_, {}));
        });
        for (std::size_t row = 0; row < columns[0].second.size(); ++row) {
            for (const auto& [column, cells] : columns) put_field(table_, column, cells[row]);
            table_.add_row();
        }
    }

    JsonFile& file_;
    const Ignored& ignored_;
    RecordTable table_;
    OtherMembers others_;
    Notes notes_;
    std::vector<Cell> cells_;
    std::vector<int> positions_;  ///< The columns of an array's items.
    int items_ = 0;
    bool is_named_ = false;
};

Input read_by_contents(JsonFile& file, const ReadOptions& options) {
    if (options.is_matrix || options.cost) return read_json_matrix(file, options);
    if (is_geojson(file)) return read_geojson(file, options);
    try {
        return ListReader(file, options.ignored).read(options);
    } catch (const IsAMatrix&) {
        return read_json_matrix(file, options);
    }
}

}  // namespace

Input read_json(Source source, const ReadOptions& options) {
    return JsonFile::read(std::move(source), [&](JsonFile& file) {
        Input input = read_by_contents(file, options);
        input.notes.insert(input.notes.end(), file.notes.begin(), file.notes.end());
        return input;
    });
}

}  // namespace gputsp::io
