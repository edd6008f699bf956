#pragma once

#include <cstdint>
#include <gputsp/export.hpp>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace gputsp {

namespace detail {
class Message;
}

/// The base of the library's exceptions. Exhausted host memory is `std::bad_alloc`. Messages
/// count stops, routes and problems from 0, as the arguments do.
class GPUTSP_API Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;

    /// The stops that the message names, in its order.
    [[nodiscard]] std::vector<std::int64_t> stops() const;
    /// The route that it names, if any.
    [[nodiscard]] std::optional<std::int64_t> route() const;
    /// The problem of a batch that it names, if any.
    [[nodiscard]] std::optional<std::int64_t> problem() const;
    /// The message for a reader who counts these from `first`.
    [[nodiscard]] std::string message(int first) const;

private:
    friend class detail::Message;
    std::shared_ptr<const detail::Message> message_;
};

/// The problem or the options are malformed, contradictory or beyond a method's size limit.
class GPUTSP_API InvalidInput : public Error {
public:
    using Error::Error;
};

/// The search ended, by itself, at a time limit or by an interrupt, with no routes that keep the
/// constraints. The message says whether there might be some.
class GPUTSP_API NoSolution : public Error {
public:
    using Error::Error;
};

/// The CUDA backend was asked for and is absent, or a CUDA call failed.
class GPUTSP_API DeviceError : public Error {
public:
    using Error::Error;
};

/// The device has too little memory, even with the smallest batch.
class GPUTSP_API OutOfDeviceMemory : public DeviceError {
public:
    using DeviceError::DeviceError;
};

}  // namespace gputsp
