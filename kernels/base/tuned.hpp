// Tuned numbers. They are constants, except in a build with GPUTSP_TUNING. That reads them from the
// environment as it starts, as in GPUTSP_TUNE=kDeviceRegion=500,kFastKicks=1000:0:0.25, so that a
// machine with no compiler can sweep them. Only the host may use one.
#pragma once

#include <array>
#include <span>
#include <tuple>
#include <type_traits>
#include <variant>

#ifdef GPUTSP_TUNING
#define GPUTSP_TUNED(Type, name, ...) inline const Type name = read_tuned(#name, Type{__VA_ARGS__})
#else
#define GPUTSP_TUNED(Type, name, ...) \
    inline constexpr Type name { __VA_ARGS__ }
#endif

namespace gputsp::detail {

using TunedPart = std::variant<int*, double*>;

/// Sets the parts of a number, if GPUTSP_TUNE names it.
void override_tuned(const char* name, std::span<const TunedPart> parts) noexcept;

/// Throws `InvalidInput` if GPUTSP_TUNE has a name or a value that no number took.
void check_tuning();

/// `T` is a number, an array of numbers, or has `parts()`, a tuple of its numbers.
template <class T>
[[nodiscard]] T read_tuned(const char* name, T value) noexcept {
    const auto take = [&](auto&... parts) {
        override_tuned(name, std::array{TunedPart(&parts)...});
    };
    if constexpr (std::is_arithmetic_v<T>) {
        take(value);
    } else if constexpr (requires { value.parts(); }) {
        std::apply(take, value.parts());
    } else {
        std::apply(take, value);
    }
    return value;
}

}  // namespace gputsp::detail
