// JSON as a flat tree of views. simdjson stays behind this header.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "io/read/source.hpp"

namespace gputsp::io {

inline constexpr int kMaxJsonDepth = 100;

/// A value. Its descendants follow it in memory, so it is only ever passed by reference.
struct Json {
    enum class Kind { object, array, string, number, word };

    std::string_view key;   ///< Within an object.
    std::string_view text;  ///< A string's characters; a number, true, false or null as written.
    Kind kind = Kind::word;
    int extent = 1;  ///< The number of values in it, itself included.

    class Iterator {
    public:
        explicit Iterator(const Json* at) : at_(at) {}
        const Json& operator*() const { return *at_; }
        void operator++() { at_ += at_->extent; }
        bool operator==(const Iterator&) const = default;

    private:
        const Json* at_;
    };

    /// Its items or its members.
    [[nodiscard]] Iterator begin() const { return Iterator(this + 1); }
    [[nodiscard]] Iterator end() const { return Iterator(this + extent); }
    [[nodiscard]] bool empty() const { return extent == 1; }

    [[nodiscard]] bool is_object() const { return kind == Kind::object; }
    [[nodiscard]] bool is_array() const { return kind == Kind::array; }
    [[nodiscard]] bool is_string() const { return kind == Kind::string; }
    [[nodiscard]] bool is_number() const { return kind == Kind::number; }

    /// Null if there is none, or if this is no object.
    [[nodiscard]] const Json* member(std::string_view name) const;
    /// Empty unless that member is a string.
    [[nodiscard]] std::string_view string_at(std::string_view name) const;
    /// The two numbers that an array begins with, if it does.
    [[nodiscard]] std::optional<std::pair<const Json*, const Json*>> position() const;

    [[nodiscard]] std::string dump() const;
};

/// By simdjson's validator, which is many times as fast as iconv.
[[nodiscard]] bool is_utf8(std::string_view bytes);

/// Blanks the comments and the trailing commas that people put in JSON. Returns whether there were
/// any.
bool blank_extras(std::string& json);

/// `read(source)`, and if that fails, once more without the extras and with a note of them.
template <class Read>
auto read_with_extras(Source& source, const Read& read) {
    source.contents.reserve(source.contents.size() + kSourcePadding);  // A copy has none.
    try {
        return read(source);
    } catch (const InvalidInput&) {
        if (!blank_extras(source.contents)) throw;
    }
    auto result = read(source);
    result.notes.emplace_back(
        "comments or trailing commas, which JSON does not allow, were passed over");
    return result;
}

/// Is offered each item of a list at the top: the root, or a member of it with this key. An item
/// for which it returns true is dropped, so that a large file's whole tree is never in memory.
using JsonItemTaker = std::function<bool(std::string_view key, const Json& item)>;

/// Calls `use` with the root. Throws `InvalidInput` that names the line.
void parse_json(const Source& source, const JsonItemTaker& take,
                const std::function<void(const Json&)>& use);

}  // namespace gputsp::io
