// The library counts stops and routes from 0, and files and people from 1.
#pragma once

#include <charconv>

#include "io/read/source.hpp"

namespace gputsp::io {

/// A message of the library, with its stops and routes counted from 1.
[[nodiscard]] inline std::string renumbered(std::string message) {
    for (const std::string_view noun : {"stop ", "route "}) {
        for (std::size_t at = 0; (at = message.find(noun, at)) != message.npos;) {
            at += noun.size();
            std::int64_t index = 0;
            const char* const digits = message.data() + at;
            const char* const end =
                std::from_chars(digits, message.data() + message.size(), index).ptr;
            if (end != digits) message.replace(at, end - digits, text(index + 1));
        }
    }
    return message;
}

/// Returns `call()`, which calls the library, and renumbers its refusal.
template <class Call>
auto counting_from_one(const Call& call) {
    try {
        return call();
    } catch (const InvalidInput& fault) {
        throw InvalidInput(renumbered(fault.what()));
    }
}

}  // namespace gputsp::io
