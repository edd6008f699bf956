// The keywords that every TSPLIB file of stops has, for the reader of whole files and that of
// parts.
#pragma once

#include "io/formats/tsplib_coordinates.hpp"
#include "io/formats/tsplib_lines.hpp"

namespace gputsp::io {

inline constexpr std::string_view kRenumberedNote =
    "the file numbers its stops otherwise than by their positions, which results count by";

/// Its texts lie in the source.
struct TsplibHeading {
    std::int64_t most_stops;
    std::string_view name{};
    std::int64_t dimension = 0;
    const WeightType* weights = nullptr;
    std::string_view weights_name{};

    /// Returns whether it is one of those keywords.
    bool take(const Entry& entry, const Source& source, std::string_view line) {
        std::string_view words = entry.value;
        const std::string_view word = take_word(words);
        if (entry.keyword == "name") {
            name = entry.value;
        } else if (entry.keyword == "dimension") {
            const std::int64_t size = parse_integer(word).value_or(0);
            if (size < 1 || size > most_stops)
                source.fail_at(line, text("DIMENSION is ", excerpt(entry.value),
                                          ", not a number of stops from 1 to ", most_stops));
            if (dimension != 0 && dimension != size)
                source.fail_at(line, "a second DIMENSION contradicts the first");
            dimension = size;
        } else if (entry.keyword == "edge_weight_type") {
            weights = &weight_type_of(word, source, line);
            weights_name = word;
        } else {
            return false;
        }
        return true;
    }

    /// 0 for a matrix.
    [[nodiscard]] int axes() const { return weights != nullptr ? weights->axes : 2; }
};

}  // namespace gputsp::io
