// What the tests of the file formats share.
#pragma once

#include "io/input.hpp"
#include "support/instances.hpp"

namespace gputsp::test {

inline io::Input read(const std::string& bytes, const io::ReadOptions& options = {}) {
    io::Input input = io::read_input(io::decode("f", bytes, options.encoding), options);
    input.build();
    return input;
}

inline std::vector<std::string> shown(const Notes& notes) {
    std::vector<std::string> lines;
    for (const io::Message& note : notes) lines.push_back(note.in(detail::kCommandWording));
    return lines;
}

inline std::vector<std::string> notes_of(const io::Input& input) {
    return shown(input.all_notes());
}

inline std::string fault(const std::string& bytes, const io::ReadOptions& options = {}) {
    return refusal([&] { read(bytes, options); }, 1);
}

/// x and y of each stop in turn.
inline std::vector<double> coordinates(const io::Input& input) {
    std::vector<double> values;
    for (const Point point : input.problem.points())
        values.insert(values.end(), {point.x, point.y});
    return values;
}

/// A file's contents, and what a message or a note about it must say.
using Cases = std::vector<std::pair<std::string, std::string>>;

}  // namespace gputsp::test
