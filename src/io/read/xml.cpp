#include "io/read/xml.hpp"

#include <expat.h>

#include <algorithm>
#include <exception>

#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

class XmlParser {
public:
    XmlParser(const Source& source, const std::function<void(const XmlPath&)>& on_end)
        : source_(source), on_end_(on_end) {
        if (!parser_) throw std::bad_alloc();
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(parser_.get(), guarded<&XmlParser::begin>, guarded<&XmlParser::end>);
        XML_SetCharacterDataHandler(parser_.get(), guarded<&XmlParser::add_text>);
        XML_SetEntityDeclHandler(parser_.get(), guarded<&XmlParser::refuse_entity>);
    }

    void run() {
        constexpr std::size_t kChunk = std::size_t{1} << 24;
        // Nothing may come before the declaration, but files have blank lines there.
        const std::size_t first = trim(source_.contents).data() - source_.contents.data();
        lines_before_ = std::ranges::count(source_.contents.substr(0, first), '\n');
        for (std::string_view rest = source_.from(first); !rest.empty();) {
            const std::string_view chunk = rest.substr(0, kChunk);
            rest.remove_prefix(chunk.size());
            if (XML_Parse(parser_.get(), chunk.data(), static_cast<int>(chunk.size()),
                          rest.empty() ? 1 : 0) == XML_STATUS_OK)
                continue;
            if (thrown_) std::rethrow_exception(thrown_);
            const XML_Error error = XML_GetErrorCode(parser_.get());
            if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
            source_.fail(line(), text("invalid XML: ", error == XML_ERROR_NO_ELEMENTS
                                                           ? "the file is cut short"
                                                           : XML_ErrorString(error)));
        }
    }

private:
    /// No exception may pass through Expat, which is C.
    template <auto Handler, class... Arguments>
    static void guarded(void* self, Arguments... arguments) noexcept {
        auto& parser = *static_cast<XmlParser*>(self);
        if (parser.thrown_) return;
        try {
            (parser.*Handler)(arguments...);
        } catch (...) {
            parser.thrown_ = std::current_exception();
            XML_StopParser(parser.parser_.get(), XML_FALSE);
        }
    }

    [[nodiscard]] std::int64_t line() const {
        return lines_before_ + static_cast<std::int64_t>(XML_GetCurrentLineNumber(parser_.get()));
    }

    void begin(const char* name, const char** attributes) {
        if (path_.size() == kMaxXmlDepth)
            source_.fail(line(), text("XML is nested deeper than the limit of ", kMaxXmlDepth));
        const std::string_view whole = name;
        path_.push_back({.name = std::string(whole.substr(whole.rfind(':') + 1)), .line = line()});
        for (; *attributes != nullptr; attributes += 2)
            path_.back().attributes.emplace_back(attributes[0], attributes[1]);
    }

    void end(const char* /*name*/) {
        on_end_(path_);
        path_.pop_back();
    }

    void add_text(const char* characters, int count) {
        path_.back().text.append(characters, count);
    }

    void refuse_entity(const char* name, int /*is_parameter*/, const char* /*value*/, int /*size*/,
                       const char* /*base*/, const char* /*system_id*/, const char* /*public_id*/,
                       const char* /*notation*/) {
        source_.fail(line(),
                     text("the file declares the entity ", excerpt(name),
                          ", and entities are never expanded; write its text in its place"));
    }

    const Source& source_;
    const std::function<void(const XmlPath&)>& on_end_;
    /// The source is UTF-8 by now, whatever it declares.
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                    XML_ParserFree};
    XmlPath path_;
    std::int64_t lines_before_ = 0;
    std::exception_ptr thrown_;
};

}  // namespace

std::string_view XmlElement::attribute(std::string_view wanted) const {
    for (const auto& [key, value] : attributes) {
        if (key == wanted) return value;
    }
    return {};
}

void parse_xml(const Source& source, const std::function<void(const XmlPath&)>& on_end) {
    XmlParser(source, on_end).run();
}

}  // namespace gputsp::io
