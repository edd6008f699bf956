// Numbers as the outputs spell them, whatever the locale.
#pragma once

#include <string>

namespace gputsp::io {

/// In full, with no exponent where it is a whole number.
[[nodiscard]] std::string number_text(double value);

/// In full, and never with an exponent.
[[nodiscard]] std::string decimal_text(double value);

/// In lower case, with no zeros in front.
[[nodiscard]] std::string hex_text(unsigned value);

/// With a fixed number of decimals.
[[nodiscard]] std::string fixed(double value, int decimals);

/// A length to seven digits or so.
[[nodiscard]] std::string short_length(double length);

/// The same without zeros at the end, as people write loads and times.
[[nodiscard]] std::string short_amount(double amount);

}  // namespace gputsp::io
