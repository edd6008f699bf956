// XML as a stream of elements. Expat stays behind this header.
#pragma once

#include <functional>
#include <vector>

#include "io/read/source.hpp"

namespace gputsp::io {

inline constexpr int kMaxXmlDepth = 100;

struct XmlElement {
    std::string name;  ///< Without its prefix.
    std::vector<std::pair<std::string, std::string>> attributes{};
    std::string text{};  ///< Its own characters.
    std::int64_t line = 0;

    /// Empty if there is none.
    [[nodiscard]] std::string_view attribute(std::string_view wanted) const;
};

/// An element, after those that it lies in.
using XmlPath = std::vector<XmlElement>;

/// Calls `on_end` as each element ends. Throws `InvalidInput` that names the line. Nothing outside
/// the file is ever read, and a file that declares entities is refused.
void parse_xml(const Source& source, const std::function<void(const XmlPath&)>& on_end);

}  // namespace gputsp::io
