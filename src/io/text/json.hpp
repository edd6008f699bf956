// JSON files, read by simdjson from front to back. No tree is built, so a large file takes little
// more memory than its text.
#pragma once

#include <simdjson.h>
#include <future>

#include "io/table/records.hpp"
#include "model/stop_names.hpp"

namespace gputsp::io {

using JsonValue = simdjson::ondemand::value;
using JsonObject = simdjson::ondemand::object;
using JsonType = simdjson::ondemand::json_type;

inline constexpr int kMaxJsonDepth = 100;

class JsonFile {
public:
    /// Returns `reader(file)`, or throws `InvalidInput` that names the line of a fault in the
    /// syntax. Checking that takes a fifth of the time, so another thread does it meanwhile. The
    /// reader may therefore meet faulty values and any depth, and is then called again on the
    /// mended text.
    template <class Reader>
    [[nodiscard]] static auto read(Source text, const Reader& reader) {
        JsonFile file(std::move(text));
        std::future<bool> is_standard = file.begin_check();
        try {
            file.index();
            auto result = reader(file);
            if (is_standard.get()) return result;
        } catch (const InvalidInput&) {
            if (is_standard.get()) throw;
        } catch (const simdjson::simdjson_error&) {
            is_standard.wait();
        }
        file.mend();
        return reader(file);
    }

    /// Begins a pass over the file, which ends the last one and its strings. simdjson has room for
    /// each string once, so a pass must not read one twice.
    [[nodiscard]] JsonValue root();

    Source source;
    Notes notes;

private:
    explicit JsonFile(Source text);

    [[nodiscard]] std::future<bool> begin_check() const;
    void index();
    /// Makes the text standard JSON, or throws `InvalidInput`.
    void mend();
    void check_syntax();
    void check_value(JsonValue value, int depth);

    simdjson::ondemand::parser parser_;
    simdjson::ondemand::document document_;
};

[[nodiscard]] inline JsonType type_of(JsonValue value) { return value.type(); }

/// Calls `visit(key, member)` for each member, if the value is an object.
template <class Visitor>
void for_each_member(JsonValue value, const Visitor& visit) {
    if (type_of(value) != JsonType::object) return;
    for (simdjson::ondemand::field field : value.get_object()) {
        const std::string_view key = field.unescaped_key();
        visit(key, field.value());
    }
}

/// Calls `visit(item)` for each item, if the value is a list.
template <class Visitor>
void for_each_item(JsonValue value, const Visitor& visit) {
    if (type_of(value) != JsonType::array) return;
    for (const JsonValue item : value.get_array()) visit(item);
}

/// The member is valid until the next one is looked up.
[[nodiscard]] std::optional<JsonValue> member_of(JsonObject& object, std::string_view key);

/// The characters of that member; empty unless it is a string.
[[nodiscard]] std::string_view string_at(JsonObject& object, std::string_view key);

/// Anything but a string stays as it is written, so that a number of any size goes out as it came.
[[nodiscard]] Cell cell_of(JsonValue value);

/// The items of a list, in place of what `cells` has. Any other value has none.
void read_cells(JsonValue list, std::vector<Cell>& cells);

/// The point of a list that begins with two numbers.
[[nodiscard]] std::optional<Point> point_in(JsonValue list);

/// Puts a cell of `cell_of` into the record at hand, without the blanks within a list or an object.
void put_field(RecordTable& table, int column, Cell cell);
[[nodiscard]] std::string minified(std::string_view json);

}  // namespace gputsp::io
