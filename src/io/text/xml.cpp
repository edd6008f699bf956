#include "io/text/xml.hpp"

#include "io/text/words.hpp"

namespace gputsp::io {

XmlFile::XmlFile(const Source& text) : source(text) {
    const pugi::xml_parse_result result = document_.load_buffer(
        source.contents.data(), source.contents.size(),
        pugi::parse_default | pugi::parse_doctype | pugi::parse_fragment, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    const auto offset = static_cast<std::size_t>(result.offset);
    if (!result && offset + 2 >= source.contents.size() && !source.contents.ends_with(">\n"))
        source.fail_at(source.end(), "invalid XML: the file is cut short");
    if (!result)
        source.fail_at(source.from(std::min(offset, source.contents.size() - 1)),
                       {"invalid XML: ", to_lower(result.description())});
    if (!root()) source.fail_at(source.end(), "invalid XML: the file has no element");
    for (const XmlNode node : document_) {
        if (node.type() != pugi::node_doctype && node != root())
            fail(node, "invalid XML: there is more beside its one outermost element");
        if (std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos)
            fail(node,
                 "the file declares an entity, and entities are never expanded; write its text in "
                 "its place");
    }
}

void XmlFile::walk(XmlNode parent, const std::function<bool(XmlNode)>& visit) const {
    int depth = 0;
    for (XmlNode above = parent.parent(); !above.empty(); above = above.parent()) ++depth;
    walk(parent, visit, depth);
}

void XmlFile::walk(XmlNode parent, const std::function<bool(XmlNode)>& visit, int depth) const {
    if (depth > kMaxXmlDepth)
        fail(parent, {"XML is nested deeper than the limit of ", kMaxXmlDepth});
    for (const XmlNode child : parent) {
        if (child.type() == pugi::node_element && visit(child)) walk(child, visit, depth + 1);
    }
}

void XmlFile::fail(XmlNode node, const Message& cause) const {
    source.fail_at(source.from(std::max<std::ptrdiff_t>(0, node.offset_debug())), cause);
}

std::string_view local_name(XmlNode element) {
    const std::string_view name = element.name();
    return name.substr(name.rfind(':') + 1);
}

std::string text_in(XmlNode element) {
    std::string characters;
    for (const XmlNode child : element) characters += child.value();
    return as_utf8(trim(characters));  // A reference such as &#xD800; stands for no character.
}

std::string xml_characters(std::string_view words) {
    std::string characters;
    while (!words.empty()) {
        if (take_any(words, std::array{"\xEF\xBF\xBE", "\xEF\xBF\xBF"})) {
            characters += ' ';
            continue;
        }
        characters += static_cast<unsigned char>(words[0]) < ' ' ? ' ' : words[0];
        words.remove_prefix(1);
    }
    return characters;
}

XmlNode add_element(XmlNode parent, const char* name, std::string_view words) {
    const XmlNode element = parent.append_child(name);
    if (!element || (!words.empty() && !element.text().set(xml_characters(words).c_str())))
        throw std::bad_alloc();
    return element;
}

void flush_to(std::string& out, pugi::xml_document& part) {
    struct Appender : pugi::xml_writer {
        std::string& target;
        explicit Appender(std::string& own) : target(own) {}
        void write(const void* bytes, std::size_t size) override {
            target.append(static_cast<const char*>(bytes), size);
        }
    } appender(out);
    part.print(appender, "", pugi::format_raw, pugi::encoding_utf8);
    out += '\n';
    part.remove_children();
}

}  // namespace gputsp::io
