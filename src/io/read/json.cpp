#include "io/read/json.hpp"

#include <simdjson.h>

#include <span>

#include "io/read/words.hpp"
#include "io/write/escape.hpp"

namespace gputsp::io {
namespace {

namespace ondemand = simdjson::ondemand;

static_assert(kSourcePadding >= simdjson::SIMDJSON_PADDING);

class JsonParser {
public:
    JsonParser(const Source& source, const JsonItemTaker& take) : source_(source), take_(take) {}

    const Json& parse() {
        const std::string& contents = source_.contents;
        if (contents.size() > simdjson::SIMDJSON_MAXSIZE_BYTES)
            throw InvalidInput(source_.name +
                               ": JSON may have at most 4 GiB; give the stops as a table");
        check_strings(
            parser_.iterate(contents.data(), contents.size(), contents.capacity()).get(document_));
        read(take(document_.get_value()), {}, 0);
        if (const char* rest = nullptr; document_.current_location().get(rest) == simdjson::SUCCESS)
            source_.fail_at({rest, 1},
                            "invalid JSON: there is more after its end; a list of records needs [ "
                            "and ] around it");
        return tree_[0];
    }

private:
    /// simdjson's first pass finds faulty strings, but does not say where.
    void check_strings(simdjson::error_code error) const {
        if (error == simdjson::SUCCESS) return;
        if (error == simdjson::MEMALLOC) throw std::bad_alloc();
        bool in_string = false;
        for (std::size_t at = 0; at < source_.contents.size(); ++at) {
            const auto c = static_cast<unsigned char>(source_.contents[at]);
            if (in_string && c < ' ')
                source_.fail_at(source_.from(at),
                                "invalid JSON: a string is not closed, or has a control character");
            at += c == '\\' ? 1 : 0;
            in_string ^= c == '"';
        }
        source_.fail_at(source_.end(), text("invalid JSON: ", simdjson::error_message(error)));
    }

    [[noreturn]] void fail(const char* at, const std::string& cause) const {
        const std::string& contents = source_.contents;
        const bool is_within = at >= contents.data() && at < contents.data() + contents.size();
        source_.fail_at(is_within ? std::string_view(at, 1) : source_.end(), cause);
    }

    template <class T>
    [[gnu::always_inline]] T take(simdjson::simdjson_result<T> result) {
        if (result.error() != simdjson::SUCCESS) fail(result.error());
        return std::move(result).value_unsafe();
    }

    [[gnu::always_inline]] void add(std::string_view key, std::string_view content,
                                    Json::Kind kind) {
        if (size_ == tree_.size()) tree_.resize(size_ + 1024);
        Json& value = tree_[size_++];
        value.key = key;
        value.text = content;
        value.kind = kind;
    }

    [[noreturn]] void fail(simdjson::error_code error) {
        const char* at = nullptr;
        if (document_.current_location().get(at) != simdjson::SUCCESS) at = nullptr;
        fail(at, error == simdjson::STRING_ERROR ? "invalid JSON: a string has a faulty escape"
                 : error == simdjson::INCOMPLETE_ARRAY_OR_OBJECT || at == nullptr
                     ? "invalid JSON: it does not end with the bracket that closes it"
                     : "invalid JSON: a comma, a colon, a bracket or a value is missing or out of "
                       "place");
    }

    void read(ondemand::value value, std::string_view key, int depth) {
        const std::string_view token = value.raw_json_token();
        if (depth >= kMaxJsonDepth)
            source_.fail_at(token, text("JSON is nested deeper than the limit of ", kMaxJsonDepth));
        const std::size_t own = size_;
        // Python writes a gap in its data as NaN, which simdjson takes for no value at all.
        const bool is_bare_word = token.starts_with('N') || token.starts_with('I');
        switch (is_bare_word ? ondemand::json_type::null : take(value.type())) {
            case ondemand::json_type::object:
                add(key, {}, Json::Kind::object);
                for (auto result : take(value.get_object())) {
                    ondemand::field field = take(result);
                    const std::string_view name = take(field.unescaped_key());
                    read(field.value(), name, depth + 1);
                }
                break;
            case ondemand::json_type::array:
                add(key, {}, Json::Kind::array);
                for (auto item : take(value.get_array())) {
                    const std::size_t first = size_;
                    read(take(item), {}, depth + 1);
                    const bool is_at_top = depth == 0 || (depth == 1 && tree_[0].is_object());
                    if (is_at_top && take_ && take_(key, tree_[first])) size_ = first;
                }
                break;
            case ondemand::json_type::string:
                add(key, take(value.get_string()), Json::Kind::string);
                break;
            default:
                read_word(token, key);
        }
        tree_[own].extent = static_cast<int>(size_ - own);
    }

    /// Numbers stay text, so that a field of any size goes out as it came.
    void read_word(std::string_view token, std::string_view key) {
        const std::string_view word = token.substr(0, token.find_last_not_of(" \t\n") + 1);
        const bool is_number = is_json_number(word);
        if (!is_number && (word == "NaN" || word == "Infinity" || word == "-Infinity"))
            return add(key, word, Json::Kind::string);
        if (!is_number && word != "true" && word != "false" && word != "null")
            source_.fail_at(token, text("invalid JSON: ", excerpt(word), " is no value"));
        add(key, word, is_number ? Json::Kind::number : Json::Kind::word);
    }

    const Source& source_;
    const JsonItemTaker& take_;
    ondemand::parser parser_;
    ondemand::document document_;
    std::vector<Json> tree_;
    std::size_t size_ = 0;  ///< The values in use; those of dropped items are written over.
};

}  // namespace

const Json* Json::member(std::string_view name) const {
    if (!is_object()) return nullptr;
    for (const Json& child : *this) {
        if (child.key == name) return &child;
    }
    return nullptr;
}

std::string_view Json::string_at(std::string_view name) const {
    const Json* const found = member(name);
    return found != nullptr && found->is_string() ? found->text : std::string_view();
}

std::optional<std::pair<const Json*, const Json*>> Json::position() const {
    if (!is_array() || extent < 3 || !this[1].is_number() || !this[2].is_number())
        return std::nullopt;
    return std::pair(this + 1, this + 2);
}

std::string Json::dump() const {
    if (!is_object() && !is_array()) return is_string() ? json_string(text) : std::string(text);
    std::string out(1, is_object() ? '{' : '[');
    for (const Json& child : *this) {
        if (out.size() > 1) out += ',';
        out += is_object() ? json_string(child.key) + ':' + child.dump() : child.dump();
    }
    return out + (is_object() ? '}' : ']');
}

bool is_utf8(std::string_view bytes) { return simdjson::validate_utf8(bytes); }

bool blank_extras(std::string& json) {
    bool has_any = false;
    const auto blank = [&](std::size_t begin, std::size_t end) {
        for (char& c : std::span(json).first(std::min(end, json.size())).subspan(begin))
            c = c == '\n' ? c : ' ';
        has_any = true;
    };
    std::size_t last = 0;  // What is not blank.
    bool follows_value = false;
    for (std::size_t at = 0; at < json.size(); ++at) {
        const std::string_view rest = std::string_view(json).substr(at);
        if (rest.starts_with("//")) blank(at, json.find('\n', at));
        if (rest.starts_with("/*")) blank(at, std::min(json.find("*/", at + 2), json.size()) + 2);
        const char c = json[at];
        if (c == ' ' || c == '\t' || c == '\n') continue;
        if ((c == ']' || c == '}') && json[last] == ',' && follows_value) blank(last, last + 1);
        follows_value = json[last] != '[' && json[last] != '{' && json[last] != ',';
        last = at;
        if (c != '"') continue;
        for (++at; at < json.size() && json[at] != '"'; ++at) at += json[at] == '\\' ? 1 : 0;
    }
    return has_any;
}

void parse_json(const Source& source, const JsonItemTaker& take,
                const std::function<void(const Json&)>& use) {
    JsonParser parser(source, take);
    use(parser.parse());
}

}  // namespace gputsp::io
