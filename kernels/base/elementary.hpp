// The exponential and the logarithm, to about six digits. They use only the basic operations, so
// every processor and the device give the same bits, which their own libraries do not.
#pragma once

#include <cstring>
#include <numbers>

#include "base/portable.hpp"

namespace gputsp::detail {

template <class To, class From>
GPUTSP_INLINE To with_same_bits(From from) {
    static_assert(sizeof(To) == sizeof(From));
    To to;
    memcpy(&to, &from, sizeof(to));
    return to;
}

/// For x from -700 to 700.
GPUTSP_INLINE double exponential(double x) {
    const double doublings = x * std::numbers::log2e;
    const auto exponent = static_cast<std::int64_t>(doublings + 1023.5);
    const double r = (doublings - static_cast<double>(exponent - 1023)) * std::numbers::ln2;
    const double tail = 1.0 / 24 + r * (1.0 / 120 + r * (1.0 / 720 + r * (1.0 / 5040)));
    return with_same_bits<double>(exponent << 52) *
           (1 + r * (1 + r * (0.5 + r * (1.0 / 6 + r * tail))));
}

/// For a normal number above 0. It is never above the true value.
GPUTSP_INLINE double logarithm(double x) {
    const std::int64_t exponent = (with_same_bits<std::int64_t>(x) >> 52) - 1023;
    const auto mantissa =
        with_same_bits<double>(with_same_bits<std::int64_t>(x) - (exponent << 52));
    const double z = (mantissa - 1) / (mantissa + 1);
    const double square = z * z;
    const double tail = 2.0 / 5 + square * (2.0 / 7 + square * (2.0 / 9));
    return static_cast<double>(exponent) * std::numbers::ln2 +
           z * (2 + square * (2.0 / 3 + square * tail));
}

}  // namespace gputsp::detail
