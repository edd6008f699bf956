#include "io/text/numbers.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace gputsp::io {
namespace {

template <class... Format>
std::string spell(auto value, Format... format) {
    std::array<char, 400> digits;  // NOLINT(cppcoreguidelines-pro-type-member-init): it is hot.
    return {digits.data(),
            std::to_chars(digits.data(), digits.data() + digits.size(), value, format...).ptr};
}

}  // namespace

std::string number_text(double value) {
    return std::abs(value) < 1e18 && value == std::floor(value)
               ? spell(static_cast<std::int64_t>(value))
               : spell(value);
}

std::string decimal_text(double value) { return spell(value, std::chars_format::fixed); }

std::string hex_text(unsigned value) { return spell(value, 16); }

std::string fixed(double value, int decimals) {
    return spell(value, std::chars_format::fixed, decimals);
}

std::string short_length(double length) {
    if (length < 1e15 && length == std::floor(length)) return fixed(length, 0);
    if (length >= 1 && length < 1e15) return fixed(length, length < 100 ? 4 : 2);
    return spell(length, std::chars_format::general, 7);
}

std::string short_amount(double amount) {
    std::string digits = short_length(amount);
    if (digits.find('.') == digits.npos || digits.find('e') != digits.npos) return digits;
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.back() == '.') digits.pop_back();
    return digits;
}

}  // namespace gputsp::io
