// JSON as a stream, by RapidJSON. A tree of ten million stops would be larger than their solve.
#pragma once

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <cmath>
#include <functional>
#include <optional>
#include <ranges>

#include "io/text/numbers.hpp"

namespace gputsp::io {

/// Text that is JSON already.
struct RawJson {
    std::string_view json;
};

class JsonWriter {
public:
    /// Writes a text in UTF-8, a number, an optional, or a range of those as a list. A function is
    /// called to write the value.
    template <class Value>
    void value(const Value& given) {
        if constexpr (std::is_same_v<Value, RawJson>) {
            writer_.RawValue(given.json.data(), given.json.size(), rapidjson::kObjectType);
        } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
            const std::string_view words = given;
            writer_.String(words.empty() ? "" : words.data(),
                           static_cast<rapidjson::SizeType>(words.size()));
        } else if constexpr (std::is_same_v<Value, bool>) {
            writer_.Bool(given);
        } else if constexpr (std::is_integral_v<Value>) {
            writer_.Int64(static_cast<std::int64_t>(given));
        } else if constexpr (std::is_floating_point_v<Value>) {
            value(RawJson{std::isfinite(given) ? number_text(given) : "null"});
        } else if constexpr (std::ranges::range<Value>) {
            list([&] {
                for (const auto& item : given) value(item);
            });
        } else if constexpr (std::is_invocable_v<Value>) {
            given();
        } else {
            given ? value(*given) : value(RawJson{"null"});
        }
    }

    template <class Value>
    void member(std::string_view key, const Value& given) {
        value(key);
        value(given);
    }

    /// A member that lists `field` of each item. The field may write the value itself.
    template <class Items, class Field>
    void member(std::string_view key, const Items& items, const Field& field) {
        value(key);
        list([&] {
            for (const auto& item : items) {
                if constexpr (std::is_void_v<decltype(std::invoke(field, item))>) {
                    field(item);
                } else {
                    value(std::invoke(field, item));
                }
            }
        });
    }

    template <class Items>
    void list(const Items& write_items) {
        writer_.StartArray();
        write_items();
        writer_.EndArray();
    }

    template <class Members>
    void object(const Members& write_members) {
        writer_.StartObject();
        write_members();
        writer_.EndObject();
    }

    /// A member that is an object.
    template <class Members>
    void object(std::string_view key, const Members& write_members) {
        value(key);
        object(write_members);
    }

    /// The text of one object, as a line.
    template <class Members>
    [[nodiscard]] std::string document(const Members& write_members) {
        object(write_members);
        buffer_.Put('\n');
        const char* const characters = buffer_.GetString();
        return {characters, buffer_.GetSize()};
    }

private:
    rapidjson::StringBuffer buffer_;
    rapidjson::Writer<rapidjson::StringBuffer> writer_{buffer_};
};

}  // namespace gputsp::io
