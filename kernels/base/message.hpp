// A message whose stops, routes and options stay data until it is shown. So a caller can look them
// up, and the command and Python each show it in their own terms.
#pragma once

#include <algorithm>
#include <cstdint>
#include <gputsp/error.hpp>

#include "base/text.hpp"

namespace gputsp::detail {

/// The terms in which a message is shown.
struct Wording {
    int first = 0;              ///< The number of the first stop, route, vehicle and problem.
    bool has_keywords = false;  ///< Whether an option reads `max_stops`, and not --max-stops.
};

inline constexpr Wording kCommandWording{.first = 1};
inline constexpr Wording kPythonWording{.has_keywords = true};

struct MessagePiece {
    /// Advice is not shown. It is "keyword=value", a setting that the words recommend.
    enum class Type { words, option, index, advice };

    Type type = Type::words;
    std::string words{};  ///< For an option its keyword, and for an index what it counts.
    std::int64_t index = 0;

    friend bool operator==(const MessagePiece&, const MessagePiece&) = default;
};

inline constexpr const char* kStopNoun = "stop";
inline constexpr const char* kRouteNoun = "route";
inline constexpr const char* kProblemNoun = "problem";

/// An index from 0, which is shown after its noun if it has one, as in "stop 7".
[[nodiscard]] inline MessagePiece the_index(std::int64_t index, const char* noun = "") {
    return {MessagePiece::Type::index, noun, index};
}
[[nodiscard]] inline MessagePiece the_stop(std::int64_t i) { return the_index(i, kStopNoun); }
[[nodiscard]] inline MessagePiece the_route(std::int64_t i) { return the_index(i, kRouteNoun); }
[[nodiscard]] inline MessagePiece the_vehicle(std::int64_t i) { return the_index(i, "vehicle"); }
[[nodiscard]] inline MessagePiece the_problem(std::int64_t i) { return the_index(i, kProblemNoun); }

[[nodiscard]] inline MessagePiece operator""_option(const char* keyword, std::size_t size) {
    return {MessagePiece::Type::option, std::string(keyword, size)};
}

class Message {
public:
    std::vector<MessagePiece> pieces;

    Message() = default;
    /// A part is what `text` takes, a piece, another message, or an `Error`.
    template <class... Parts>
    Message(const Parts&... parts) {  // NOLINT(google-explicit-constructor): words are a message.
        (append(parts), ...);
    }

    [[nodiscard]] std::string in(Wording wording) const {
        std::string shown;
        for (const auto& [type, words, index] : pieces) {
            if (type == MessagePiece::Type::advice) continue;
            if (type == MessagePiece::Type::words) {
                shown += words;
            } else if (type == MessagePiece::Type::index) {
                shown += text(words, words.empty() ? "" : " ", index + wording.first);
            } else if (wording.has_keywords) {
                shown += text('`', words, '`');
            } else {
                std::ranges::replace_copy(words, std::back_inserter(shown += "--"), '_', '-');
            }
        }
        return shown;
    }

    /// The indices that count such things, in the message's order.
    [[nodiscard]] std::vector<std::int64_t> mentioned(std::string_view noun) const {
        std::vector<std::int64_t> indices;
        for (const auto& [type, words, index] : pieces) {
            if (type == MessagePiece::Type::index && words == noun) indices.push_back(index);
        }
        return indices;
    }

    [[nodiscard]] std::vector<std::string> advice() const {
        std::vector<std::string> settings;
        for (const MessagePiece& piece : pieces) {
            if (piece.type == MessagePiece::Type::advice) settings.push_back(piece.words);
        }
        return settings;
    }

    template <class Exception = InvalidInput>
    [[nodiscard]] Exception as_error() const {
        Exception error(in({}));
        error.message_ = std::make_shared<const Message>(*this);
        return error;
    }

    friend bool operator==(const Message&, const Message&) = default;

private:
    template <class Part>
    void append(const Part& part) {
        if constexpr (std::is_base_of_v<Error, Part>) {
            part.message_ ? append(*part.message_) : append(part.what());
        } else if constexpr (std::is_same_v<Part, Message>) {
            pieces.insert(pieces.end(), part.pieces.begin(), part.pieces.end());
        } else if constexpr (std::is_same_v<Part, MessagePiece>) {
            pieces.push_back(part);
        } else {
            pieces.push_back({.words = text(part)});
        }
    }
};

template <class... Parts>
[[nodiscard]] InvalidInput invalid_input(const Parts&... parts) {
    return Message(parts...).as_error();
}

}  // namespace gputsp::detail
