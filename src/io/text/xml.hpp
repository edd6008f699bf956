// XML by pugixml, which reads nothing outside the file and expands no entity that it declares.
#pragma once

#include <functional>
#include <pugixml.hpp>

#include "io/text/source.hpp"

namespace gputsp::io {

using XmlNode = pugi::xml_node;

inline constexpr std::string_view kXmlDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
inline constexpr int kMaxXmlDepth = 100;

class XmlFile {
public:
    /// The source must outlive it. Throws `InvalidInput` that names the line.
    explicit XmlFile(const Source& text);

    [[nodiscard]] XmlNode root() const { return document_.document_element(); }

    /// Visits the elements within `parent` in order, and within those for which `visit` says so.
    void walk(XmlNode parent, const std::function<bool(XmlNode)>& visit) const;

    [[noreturn]] void fail(XmlNode node, const Message& cause) const;

    const Source& source;

private:
    void walk(XmlNode parent, const std::function<bool(XmlNode)>& visit, int depth) const;

    pugi::xml_document document_;
};

/// An element's name without its prefix.
[[nodiscard]] std::string_view local_name(XmlNode element);
/// An element's own characters, without the blanks around them.
[[nodiscard]] std::string text_in(XmlNode element);

/// Users' text, with a blank for each character that XML cannot hold.
[[nodiscard]] std::string xml_characters(std::string_view words);
/// Adds an element that holds this text.
XmlNode add_element(XmlNode parent, const char* name, std::string_view words = "");
/// Appends the elements of a document as a line, and empties it. A file of a million stops is
/// written a stop at a time, since its whole tree would take gigabytes.
void flush_to(std::string& out, pugi::xml_document& part);

}  // namespace gputsp::io
