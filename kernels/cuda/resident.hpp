// A caller's points in the device's memory, turned into cycles for the engine and back into routes.
// It needs no CUDA header.
#pragma once

#include <gputsp/device.hpp>

#include "search/batch.hpp"

namespace gputsp::detail {

/// Each problem's cycle is its start, its other stops, its end and, for a path, a free end.
class ResidentProblems {
public:
    virtual ~ResidentProblems() = default;

    /// The points of the smallest problem, and of the largest.
    [[nodiscard]] virtual std::pair<int, int> size_range() const = 0;
    /// Copies the points. The shape must fit every problem. Throws `InvalidInput` for a coordinate
    /// out of range.
    [[nodiscard]] virtual Problems gather() = 0;
    /// Writes each route in the order of `cycles` or, if that is shorter, in its own. Returns the
    /// sum of the exact lengths. `lengths` may be null. Throws `Error` unless each route has each
    /// stop once, and the shape's ends.
    virtual double write(const City* cycles, int* routes, double* lengths) = 0;
};

class DeviceExecutor;

/// Throws `InvalidInput` for faulty offsets. Unless it `is_batch`, errors name no problem.
[[nodiscard]] std::unique_ptr<ResidentProblems> make_resident(DeviceExecutor& executor,
                                                              const DeviceBatch& batch,
                                                              bool is_batch);

}  // namespace gputsp::detail
