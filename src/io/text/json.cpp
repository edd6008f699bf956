#include "io/text/json.hpp"

#include <rapidjson/reader.h>

#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// The text as standard JSON. People add comments and trailing commas, which become blanks and set
/// `has_remarks`. Python writes a gap in its data as a bare NaN, which becomes a string.
std::string standard_json(std::string_view rest, bool& has_remarks) {
    std::string json;
    std::size_t last = 0;  // The last character of `json` that is not blank.
    bool follows_value = false;
    while (!rest.empty()) {
        const std::string_view from = rest;
        const auto skip = [&](std::size_t count) {
            rest.remove_prefix(std::min(count, rest.size()));
        };
        const auto taken = [&] { return from.substr(0, from.size() - rest.size()); };
        if (rest.starts_with("//") || rest.starts_with("/*")) {
            skip(rest[1] == '/' ? rest.find('\n') : std::min(rest.find("*/", 2), rest.size()) + 2);
            json.append(" ").append(std::ranges::count(taken(), '\n'), '\n');
            has_remarks = true;
            continue;
        }
        if (from[0] != ' ' && from[0] != '\t' && from[0] != '\n') {
            if ((from[0] == ']' || from[0] == '}') && json[last] == ',' && follows_value) {
                json[last] = ' ';
                has_remarks = true;
            }
            follows_value = json[last] != '[' && json[last] != '{' && json[last] != ',';
            last = json.size();
        }
        if (take_any(rest, std::array{"NaN", "Infinity", "-Infinity"})) {
            json += text('"', taken(), '"');
            continue;
        }
        skip(1);
        while (from[0] == '"' && !rest.empty() && rest[0] != '"') skip(rest[0] == '\\' ? 2 : 1);
        skip(from[0] == '"' ? 1 : 0);
        json += taken();
    }
    return json;
}

/// simdjson's first pass finds a faulty string, but does not say where.
std::string_view find_open_string(const Source& source) {
    bool is_open = false;
    for (std::size_t at = 0; at < source.contents.size(); ++at) {
        const auto c = static_cast<unsigned char>(source.contents[at]);
        if (is_open && c < ' ') return source.from(at);
        at += c == '\\' ? 1 : 0;
        is_open ^= c == '"';
    }
    return source.end();
}

/// simdjson would need a second index of the file to check it beside the reader.
bool is_standard(const std::string& json) {
    struct DepthLimit : rapidjson::BaseReaderHandler<rapidjson::UTF8<>, DepthLimit> {
        int depth = 0;
        // NOLINTBEGIN: RapidJSON calls these by their names.
        bool StartObject() { return ++depth < kMaxJsonDepth; }
        bool StartArray() { return StartObject(); }
        bool EndObject(rapidjson::SizeType) { return depth-- > 0; }
        bool EndArray(rapidjson::SizeType items) { return EndObject(items); }
        // NOLINTEND
    } limit;
    rapidjson::StringStream stream(json.c_str());
    return !rapidjson::Reader()
                .Parse<rapidjson::kParseNumbersAsStringsFlag>(stream, limit)
                .IsError();
}

std::string_view token_of(JsonValue value) {
    std::string_view token = value.raw_json_token();
    while (!token.empty() && static_cast<unsigned char>(token.back()) <= ' ')
        token.remove_suffix(1);
    return token;
}

}  // namespace

JsonFile::JsonFile(Source text) : source(std::move(text)) {
    if (source.contents.size() > simdjson::SIMDJSON_MAXSIZE_BYTES)
        throw invalid_input(source.name,
                            ": JSON may have at most 4 GiB; give the stops as a table");
    source.contents.reserve(source.contents.size() + kSourcePadding);
}

std::future<bool> JsonFile::begin_check() const {
    constexpr std::size_t kWorthAThread = 1 << 20;
    const std::launch policy = source.contents.size() < kWorthAThread
                                   ? std::launch::deferred
                                   : std::launch::async | std::launch::deferred;
    return std::async(policy, is_standard, std::cref(source.contents));
}

void JsonFile::mend() {
    try {
        check_syntax();
    } catch (const InvalidInput&) {
        bool has_remarks = false;
        source.contents = standard_json(source.contents, has_remarks);
        source.contents.reserve(source.contents.size() + kSourcePadding);
        check_syntax();
        if (has_remarks)
            notes.emplace_back(
                "comments or trailing commas, which JSON does not allow, were passed over");
    }
}

void JsonFile::index() {
    const std::string& contents = source.contents;
    const auto first_pass =
        parser_.iterate(contents.data(), contents.size(), contents.capacity()).get(document_);
    if (first_pass == simdjson::MEMALLOC) throw std::bad_alloc();
    if (first_pass == simdjson::EMPTY) source.fail(1, "the file has only comments");
    if (first_pass != simdjson::SUCCESS)
        source.fail_at(find_open_string(source),
                       "invalid JSON: a string is not closed, or has a control character");
}

void JsonFile::check_syntax() {
    index();
    const auto place = [&]() -> std::optional<std::string_view> {
        const char* at = nullptr;
        if (document_.current_location().get(at) != simdjson::SUCCESS ||
            at >= &source.contents.back())
            return std::nullopt;
        return std::string_view(at, 1);
    };
    try {
        check_value(root(), 0);
    } catch (const simdjson::simdjson_error& error) {
        source.fail_at(place().value_or(source.end()),
                       error.error() == simdjson::STRING_ERROR
                           ? "invalid JSON: a string has a faulty escape"
                       : error.error() == simdjson::INCOMPLETE_ARRAY_OR_OBJECT || !place()
                           ? "invalid JSON: it does not end with the bracket that closes it"
                           : "invalid JSON: a comma, a colon, a bracket or a value is missing or "
                             "out of place");
    }
    if (const auto rest = place())
        source.fail_at(
            *rest,
            "invalid JSON: there is more after its end; a list of records needs [ and ] around it");
}

void JsonFile::check_value(JsonValue value, int depth) {
    if (depth >= kMaxJsonDepth)
        source.fail_at(token_of(value),
                       {"JSON is nested deeper than the limit of ", kMaxJsonDepth});
    switch (type_of(value)) {
        case JsonType::object:
            return for_each_member(
                value, [&](std::string_view, JsonValue member) { check_value(member, depth + 1); });
        case JsonType::array:
            return for_each_item(value, [&](JsonValue item) { check_value(item, depth + 1); });
        case JsonType::string:
            std::ignore = value.get_string().value();
            return;
        default:
            const std::string_view word = token_of(value);
            if (!is_json_number(word) && word != "true" && word != "false" && word != "null")
                source.fail_at(word, {"invalid JSON: ", excerpt(word), " is no value"});
    }
}

JsonValue JsonFile::root() {
    document_.rewind();
    return document_.get_value();
}

std::optional<JsonValue> member_of(JsonObject& object, std::string_view key) {
    // An unordered search would go round, and assumes on its way that the text has no fault.
    std::ignore = object.reset().value();
    auto member = object.find_field(key);
    if (member.error() == simdjson::NO_SUCH_FIELD) return std::nullopt;
    return member.value();
}

std::string_view string_at(JsonObject& object, std::string_view key) {
    const std::optional<JsonValue> member = member_of(object, key);
    return member && type_of(*member) == JsonType::string ? cell_of(*member).raw : "";
}

Cell cell_of(JsonValue value) {
    const JsonType type = type_of(value);
    if (type == JsonType::string) return {value.get_string(), Cell::Type::text};
    const bool is_nested = type == JsonType::object || type == JsonType::array;
    return {is_nested ? trim(simdjson::to_json_string(value).value()) : token_of(value),
            Cell::Type::json};
}

void read_cells(JsonValue list, std::vector<Cell>& cells) {
    cells.clear();
    for_each_item(list, [&](JsonValue item) { cells.push_back(cell_of(item)); });
}

std::optional<Point> point_in(JsonValue list) {
    std::vector<Cell> cells;
    read_cells(list, cells);
    const auto number = [&](std::size_t i) {
        return i < cells.size() && !cells[i].is_text() ? parse_number(cells[i].raw) : std::nullopt;
    };
    const std::optional<double> x = number(0);
    const std::optional<double> y = number(1);
    return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

std::string minified(std::string_view json) {
    std::string dense(json.size() + kSourcePadding, ' ');
    std::size_t size = 0;
    if (simdjson::minify(json.data(), json.size(), dense.data(), size) != simdjson::SUCCESS)
        return std::string(json);
    dense.resize(size);
    return dense;
}

void put_field(RecordTable& table, int column, Cell cell) {
    if (cell.is_text() || (cell.raw[0] != '[' && cell.raw[0] != '{'))
        return table.put(column, cell);
    table.put(column, {minified(cell.raw), cell.type});
}

}  // namespace gputsp::io
