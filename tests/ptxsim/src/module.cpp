#include "module.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>

#include "fault.hpp"
#include "types.hpp"

namespace ptxsim {
namespace {

bool in_word(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '$' || c == '%' ||
           c == '.';
}

// The length of the token, comment or blank that `text` starts with.
std::size_t token_length(std::string_view text) {
    if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
    if (text.starts_with("/*")) return text.find("*/") + 2;
    if (text[0] == '"') return text.find('"', 1) + 1;
    if (!in_word(text[0])) return 1;
    std::size_t n = 0;
    while (n < text.size() && (in_word(text[n]) || text.substr(n).starts_with("::")))
        n += in_word(text[n]) ? 1 : 2;
    return n;
}

std::vector<Variable> parse_parameters(Cursor& cursor) {
    std::vector<Variable> list;
    if (!cursor.accept("(")) return list;
    while (!cursor.accept(")")) {
        list.push_back(parse_variable(cursor));
        cursor.accept(",");
    }
    return list;
}

std::span<const Token> braced(Cursor& cursor) {
    const Token* start = cursor.here();
    int depth = 0;
    do {
        const std::string_view text = cursor.next();
        depth += int{text == "{"} - int{text == "}"};
    } while (depth > 0);
    return {start, cursor.here()};
}

}  // namespace

std::string_view Cursor::next() {
    if (done()) throw Fault("the PTX ends in mid-statement");
    const std::string_view text = rest_.front().text;
    rest_ = rest_.subspan(1);
    return text;
}

bool Cursor::accept(std::string_view text) {
    const bool found = peek() == text;
    if (found) next();
    return found;
}

void Cursor::skip_past(std::string_view text) {
    while (next() != text) continue;
}

bool Cursor::at_literal() const {
    return !done() && (peek() == "-" || std::isdigit(static_cast<unsigned char>(peek()[0])) != 0);
}

std::uint64_t Cursor::literal() {
    if (accept("-")) return -literal();
    const std::string text(next());
    if (text.find('.') != std::string::npos) throw Fault("unsupported decimal literal " + text);
    const bool floating = text.size() > 2 && std::strchr("fFdD", text[1]) != nullptr;
    return floating ? std::stoull(text.substr(2), nullptr, 16) : std::stoull(text, nullptr, 0);
}

Variable parse_variable(Cursor& cursor) {
    Variable variable;
    variable.space = cursor.next();
    std::size_t elements = 1;
    while (cursor.peek().starts_with('.')) {
        const std::string_view word = cursor.next().substr(1);
        if (word == "align") variable.alignment = cursor.literal();
        if (word == "attribute") throw Fault("__managed__ variables are unsupported");
        if (word == "v2" || word == "v4") elements = word[1] - '0';
        if (const auto type = parse_type(word)) variable.element_bytes = size_of(*type);
    }
    variable.name = cursor.next();
    while (cursor.accept("[")) {
        elements *= cursor.at_literal() ? cursor.literal() : 0;
        cursor.next();
    }
    variable.bytes = elements * variable.element_bytes;
    variable.alignment = std::max(variable.alignment, variable.element_bytes);
    if (cursor.accept("=")) {
        const Token* start = cursor.here();
        while (cursor.peek() != ";") cursor.next();
        variable.initializer = {start, cursor.here()};
    }
    return variable;
}

Module::Module(std::string ptx) : text_(std::move(ptx)) {
    tokenize();
    for (Cursor cursor(tokens_); !cursor.done();) {
        const std::string_view word = cursor.peek();
        if (word == ".entry" || word == ".func") {
            parse_function(cursor);
        } else if (word == ".global" || word == ".const" || word == ".shared") {
            const Variable variable = parse_variable(cursor);
            variables_[variable.name] = variable;
        } else if (cursor.accept(".target")) {
            architecture_ = std::stoi(std::string(cursor.next().substr(std::strlen("sm_"))));
        } else if (cursor.accept(".file")) {
            const auto index = static_cast<int>(cursor.literal());
            const std::string_view quoted = cursor.next();
            files_[index] = quoted.substr(1, quoted.size() - 2);
        } else if (word == "{") {
            braced(cursor);  // a debug section
        } else {
            cursor.next();
        }
    }
}

void Module::tokenize() {
    Token token;
    for (std::string_view rest = text_; !rest.empty();) {
        token.text = rest.substr(0, token_length(rest));
        rest.remove_prefix(token.text.size());
        if (token.text == ".loc") {
            const char* numbers = text_.c_str() + (text_.size() - rest.size());
            char* end = nullptr;
            token.file = static_cast<int>(std::strtol(numbers, &end, 10));
            token.line = static_cast<int>(std::strtol(end, nullptr, 10));
            rest.remove_prefix(rest.find('\n'));
        } else if (std::isspace(static_cast<unsigned char>(token.text[0])) == 0 &&
                   token.text[0] != '/') {
            tokens_.push_back(token);
        }
    }
}

void Module::parse_function(Cursor& cursor) {
    cursor.next();
    Function function;
    function.results = parse_parameters(cursor);
    const std::string_view name = cursor.next();
    function.parameters = parse_parameters(cursor);
    while (cursor.peek() != "{") {
        const std::string_view word = cursor.next();
        if (word == ";") return;  // only a declaration
        if (word != ".maxntid") continue;
        function.max_threads = cursor.literal();
        while (cursor.accept(",")) function.max_threads *= cursor.literal();
    }
    function.body = braced(cursor);
    functions_[name] = std::move(function);
}

const Function& Module::function(std::string_view name) const {
    const auto found = functions_.find(name);
    if (found == functions_.end()) throw Fault("no PTX for function " + std::string(name));
    return found->second;
}

const Variable* Module::variable(std::string_view name) const {
    const auto found = variables_.find(name);
    return found == variables_.end() ? nullptr : &found->second;
}

Address Module::address(std::string_view name) {
    if (const auto found = addresses_.find(name); found != addresses_.end()) return found->second;
    const Variable* declared = variable(name);
    if (!declared) throw Fault("unknown symbol " + std::string(name));

    GlobalMemory& memory = GlobalMemory::instance();
    auto* out = static_cast<char*>(memory.allocate(declared->bytes, Residence::kManaged, 0));
    const Address address = addresses_[declared->name] = reinterpret_cast<Address>(out);
    std::memset(out, 0, declared->bytes);
    for (Cursor cursor(declared->initializer); !cursor.done();) {
        if (cursor.accept("{") || cursor.accept("}") || cursor.accept(",")) continue;
        const std::uint64_t value =
            cursor.at_literal() ? cursor.literal() : this->address(cursor.next());
        std::memcpy(out, &value, declared->element_bytes);
        out += declared->element_bytes;
    }
    return address;
}

std::string Module::position(const Token& token) const {
    const auto file = files_.find(token.file);
    if (file == files_.end()) return "an unknown line (build with -lineinfo)";
    return std::string(file->second) + ':' + std::to_string(token.line);
}

}  // namespace ptxsim
