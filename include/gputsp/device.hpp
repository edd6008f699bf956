// How the library uses a GPU. This header needs no CUDA header.
#pragma once

#include <cstddef>
#include <gputsp/export.hpp>
#include <gputsp/metric.hpp>
#include <gputsp/shape.hpp>
#include <memory>
#include <optional>
#include <variant>

struct CUstream_st;  // NOLINT(readability-identifier-naming): CUDA's own name

namespace gputsp {

/// The same type as `cudaStream_t`.
using Stream = CUstream_st*;

/// How many GPUs there are; 0 without a driver, or in a build without CUDA.
[[nodiscard]] GPUTSP_API int device_count();

/// A source of device memory, ordered on a stream as `cudaMallocAsync` and `cudaFreeAsync` are.
class GPUTSP_API DeviceAllocator {
public:
    virtual ~DeviceAllocator() = default;
    /// Memory on the current device, aligned to 256 bytes. When there is none left, it returns null
    /// or throws `std::bad_alloc`.
    [[nodiscard]] virtual void* allocate(std::size_t bytes, Stream stream) = 0;
    /// Takes back what `allocate` returned for the same `bytes`, once the stream has come this far.
    virtual void deallocate(void* data, std::size_t bytes, Stream stream) noexcept = 0;
};

/// What a `Context` uses.
struct DeviceSetup {
    /// Unset, the device that is current when the context is made.
    std::optional<int> device{};
    /// A stream of that device, which must outlive the context. Unset, the context makes its own,
    /// which does not wait for the default stream.
    std::optional<Stream> stream{};
    /// Null, a memory pool of the context's own, or `cudaMalloc` on a device that has none.
    std::shared_ptr<DeviceAllocator> allocator{};
};

namespace detail {
struct ContextData;
}

/// A device, a stream and memory that last from call to call; pass it in `Options::context`. It
/// keeps the memory that a call used, so the same call again allocates nothing. It serves one call
/// at a time and refuses a second; different contexts work concurrently. Every call leaves the
/// caller's current device as it was. Streams and memory must be those of the device's primary
/// context, as the CUDA runtime's are.
class GPUTSP_API Context {
public:
    /// Throws `DeviceError` if there is no such device, no driver or no CUDA in this build.
    explicit Context(const DeviceSetup& setup = {});
    /// A context that was moved from is refused by every call until it is assigned to.
    Context(Context&& other) noexcept;
    Context& operator=(Context&& other) noexcept;
    ~Context();

private:
    friend struct detail::ContextData;
    std::unique_ptr<detail::ContextData> data_;
};

/// Points in memory that the context's device can reach: its own, managed or pinned.
struct DeviceProblem {
    /// x, y, x, y and so on, with the same limits as a `Problem`'s.
    std::variant<const float*, const double*> points{};
    int size = 0;                       ///< The number of points.
    Metric metric = Metric::euclidean;  ///< Any but `Metric::matrix`.
    int axes = 2;                       ///< With 3, the points are x, y, z, x, y, z and so on.
    Shape shape{};                      ///< As `Problem::set_shape` takes it.
};

/// Independent problems whose points lie end to end, in such memory. Each has from 1 to 65,000.
/// All get the search that suits their mean size, so give very different sizes a call each.
struct DeviceBatch {
    std::variant<const float*, const double*> points{};  ///< As a `DeviceProblem`'s.
    int count = 0;                                       ///< The number of problems.
    /// The number of points in each; or, in such memory, `count` + 1 offsets in points, from 0.
    std::variant<int, const int*> sizes{};
    Metric metric = Metric::euclidean;  ///< Of all problems.
    int axes = 2;                       ///< The coordinates of each stop, 2 or 3.
    Shape shape{};                      ///< Of every route. Its stops count within each problem.
};

}  // namespace gputsp
