// Stops in JSON: GeoJSON, or a list of records or of pairs, which is read as a table is.
#include <algorithm>

#include "io/read/columns.hpp"
#include "io/read/geojson.hpp"
#include "io/read/json_matrix.hpp"
#include "io/read/not_stops.hpp"
#include "io/read/readers.hpp"
#include "io/read/stops.hpp"
#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

class ListReader {
public:
    explicit ListReader(const Source& source) : source_(source), table_(source) {}

    [[nodiscard]] bool is_unused() const { return items_ == 0; }

    /// An item of the list of stops, which has a `name` if the list is an object.
    void add(const Json& item, std::optional<std::string_view> name = {}) {
        ++items_;
        table_.clear();
        if (name) table_.put_string(table_.column("name"), *name);
        if (item.is_object()) {
            is_named_ = true;
            put_members(item, "");
        } else if (item.is_array()) {
            if (items_ == 1 && !name && is_header(item)) return take_header(item);
            put_items(item);
        } else if (item.is_string()) {
            table_.put_string(column_at(0), item.text);
        } else {
            throw InvalidInput(text(source_.name, ", record ", items_, ": ", excerpt(item.text),
                                    " is no stop; a stop is a pair such as [1, 2], or a record "
                                    "such as {\"x\": 1, \"y\": 2}"));
        }
        table_.add_row();
    }

    void add_from_object(const Json& root) {
        if (root.member("format") != nullptr &&
            (root.member("routes") != nullptr || root.member("labels") != nullptr))
            source_.fail(1,
                         "this is the result of a solve, and has no stops; give the file that was "
                         "solved, and this one to --initial or to check");
        if (root.member("durations") != nullptr || root.member("distances") != nullptr)
            refuse_as_matrix(source_.name);
        refuse_failed_reply(source_, root);
        std::vector<const Json*> lists;
        std::vector<const Json*> columns;
        bool are_all_records = !root.empty();
        for (const Json& member : root) {
            are_all_records &= member.is_object() || (member.position() && member.extent == 3);
            if (!member.is_array() || member.empty()) continue;
            const Json& first = *member.begin();
            (first.is_object() || first.is_array() ? lists : columns).push_back(&member);
        }
        if (!lists.empty()) return add_list(lists, root);
        if (has_coordinates(columns)) return add_columns(columns);
        if (!are_all_records) source_.fail(1, "this JSON is no GeoJSON, and has no list of stops");
        for (const Json& member : root) add(member, member.key);
    }

    Input finish(const ReadOptions& options) {
        if (table_.size() == 0) source_.fail(1, "the file has no stops");
        Table table = table_.finish("record");
        if (table.width == 0) table.fail(0, "it is empty");
        if (!is_named_) table.header.clear();
        if (options.has_links) return read_links(table, options);
        return read_stops(std::move(table), options, std::move(notes_));
    }

private:
    [[nodiscard]] static bool is_header(const Json& item) {
        for (const Json& cell : item) {
            if (!cell.is_string() || looks_numeric({cell.text}) || parse_pair(cell.text))
                return false;
        }
        return !item.empty();
    }

    [[nodiscard]] static bool has_coordinates(const std::vector<const Json*>& columns) {
        std::vector<Cell> names;
        names.reserve(columns.size());
        for (const Json* column : columns) names.push_back({column->key});
        return names_coordinates(names, {});
    }

    void take_header(const Json& names) {
        is_named_ = true;
        for (const Json& name : names) positions_.push_back(table_.own_column(name.text));
    }

    int column_at(std::size_t position) {
        if (position == positions_.size()) positions_.push_back(table_.own_column(""));
        return positions_[position];
    }

    void put_items(const Json& items) {
        std::size_t position = 0;
        for (const Json& item : items) put_field(table_, column_at(position++), item);
    }

    /// The members of a record within the record get names such as "location.lat".
    void put_members(const Json& record, const std::string& prefix) {
        for (const Json& member : record) {
            const std::string name = prefix + std::string(member.key);
            constexpr std::size_t kLongestPrefix = 200;
            if (member.is_object() && !member.empty() && name.size() < kLongestPrefix) {
                put_members(member, name + '.');
            } else {
                put_field(table_, table_.column(name), member);
            }
        }
    }

    void add_list(std::vector<const Json*> lists, const Json& root) {
        const auto is_unlikely = [](const Json* list) {
            constexpr std::array kUsual{"stops",  "points", "locations",   "places",
                                        "cities", "nodes",  "coordinates", "data"};
            return std::ranges::count(kUsual, to_lower(list->key)) == 0;
        };
        if (!std::ranges::all_of(lists, is_unlikely)) std::erase_if(lists, is_unlikely);
        if (lists.size() > 1) {
            source_.fail(1,
                         text("the lists ", excerpt(lists[0]->key), " and ", excerpt(lists[1]->key),
                              " could both be the stops; call only the right one \"stops\""));
        }
        if (lists[0]->extent + 1 < root.extent)
            notes_.push_back(text("the list ", excerpt(lists[0]->key),
                                  " was taken as the stops, and the rest of the file passed over"));
        for (const Json& item : *lists[0]) add(item);
    }

    void add_columns(const std::vector<const Json*>& columns) {
        is_named_ = true;
        std::vector<Json::Iterator> cells;
        cells.reserve(columns.size());
        for (const Json* column : columns) cells.push_back(column->begin());
        while (true) {
            const bool has_ended = cells[0] == columns[0]->end();
            for (std::size_t i = 0; i < columns.size(); ++i) {
                if ((cells[i] == columns[i]->end()) != has_ended)
                    source_.fail(1, text("the lists ", excerpt(columns[0]->key), " and ",
                                         excerpt(columns[i]->key), " differ in length"));
                if (has_ended) continue;
                put_field(table_, table_.column(columns[i]->key), *cells[i]);
                ++cells[i];
            }
            if (has_ended) return;
            table_.add_row();
        }
    }

    const Source& source_;
    RecordTable table_;
    Notes notes_;
    std::vector<int> positions_;  ///< The columns of an array's items.
    int items_ = 0;
    bool is_named_ = false;
};

Input read_strict_json(const Source& source, const ReadOptions& options) {
    FeatureReader features(source);
    ListReader list(source);
    const auto take = [&](std::string_view key, const Json& item) {
        const bool is_feature = key == "features" || (key.empty() && list.is_unused() &&
                                                      (!features.is_unused() || is_geojson(item)));
        if (is_feature) features.add(item);
        if (!is_feature && key.empty()) list.add(item);
        return is_feature || key.empty();
    };
    std::optional<Input> input;
    parse_json(source, take, [&](const Json& root) {
        if (features.is_unused() && is_geojson(root) && root.member("features") == nullptr)
            features.add(root);
        if (!features.is_unused() || is_geojson(root)) {
            input = features.finish(root, options);
            return;
        }
        if (root.is_object()) list.add_from_object(root);
        input = list.finish(options);
    });
    return std::move(*input);  // NOLINT(bugprone-unchecked-optional-access): or the parser threw.
}

}  // namespace

Input read_json(Source source, const ReadOptions& options) {
    return read_with_extras(source, [&](const Source& strict) {
        if (options.is_matrix || options.cost) return read_json_matrix(strict, options);
        try {
            return read_strict_json(strict, options);
        } catch (const IsAMatrix&) {
            return read_json_matrix(strict, options);
        }
    });
}

}  // namespace gputsp::io
