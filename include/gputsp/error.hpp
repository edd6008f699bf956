#pragma once

#include <gputsp/export.hpp>
#include <stdexcept>

namespace gputsp {

/// The base of the library's exceptions. Exhausted host memory is `std::bad_alloc`.
class GPUTSP_API Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The problem or the options are malformed, contradictory or beyond a method's size limit.
/// Messages count stops, routes and problems from 0, as the arguments do.
class GPUTSP_API InvalidInput : public Error {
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
