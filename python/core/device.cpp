// A GPU for Python: a context whose stream is known, so that it can be ordered after an array's
// producer, and memory for results that stay on the device.
#include "cuda/device.hpp"

#include "convert.hpp"
#include "gather.hpp"
#include "task.hpp"

namespace gputsp::python {
namespace {

using detail::check;
using detail::DeviceScope;
using Address = std::uintptr_t;

template <class Pointer>
Pointer pointer_to(Address address) {
    return reinterpret_cast<Pointer>(address);  // NOLINT(performance-no-int-to-ptr)
}

/// The device that has this memory.
int device_of(Address address) {
    std::ignore = detail::current_device();
    cudaPointerAttributes attributes{};
    check(cudaPointerGetAttributes(&attributes, pointer_to<void*>(address)), "locating an array");
    if (attributes.type == cudaMemoryTypeUnregistered)
        throw InvalidInput("the array claims to be on a GPU, but CUDA does not know its memory");
    return attributes.device;
}

/// Memory that outlives its context. Neither making nor freeing it waits for other work, where the
/// device has memory pools.
class Block {
public:
    Block(int device, std::size_t bytes)
        : device_(device), is_pooled_(detail::has_memory_pools(device)) {
        const DeviceScope scope(device);
        const detail::OwnStream stream = detail::make_stream();
        bytes = std::max<std::size_t>(1, bytes);
        check(is_pooled_ ? cudaMallocAsync(&data_, bytes, stream.get()) : cudaMalloc(&data_, bytes),
              "allocating an array");
        check(cudaStreamSynchronize(stream.get()), "allocating an array");
    }
    Block(const Block&) = delete;
    Block& operator=(const Block&) = delete;
    ~Block() {
        const Unlocked unlocked;
        try {
            const DeviceScope scope(device_);
            // Other libraries may still have work on it queued, on any stream.
            const detail::OwnStream stream = detail::make_stream();
            detail::follow_device(stream.get());
            if (is_pooled_) {
                check(cudaFreeAsync(data_, stream.get()), "freeing an array");
            } else {
                check(cudaStreamSynchronize(stream.get()), "waiting for an array's users");
                check(cudaFree(data_), "freeing an array");
            }
        } catch (const DeviceError&) {  // NOLINT(bugprone-empty-catch): CUDA has ended already.
        }
    }

    [[nodiscard]] Address address() const { return reinterpret_cast<Address>(data_); }

    void download(std::size_t offset, const nb::ndarray<nb::c_contig, nb::device::cpu>& to) const {
        const DeviceScope scope(device_);
        check(cudaMemcpy(to.data(), pointer_to<void*>(address() + offset), to.nbytes(),
                         cudaMemcpyDeviceToHost),
              "copying an array to the host");
    }

    /// Complete on return.
    void copy_from(Address source, std::size_t bytes) {
        const DeviceScope scope(device_);
        check(cudaMemcpy(data_, pointer_to<void*>(source), bytes, cudaMemcpyDeviceToDevice),
              "copying an array");
        check(cudaStreamSynchronize(nullptr), "waiting for a copy");
    }

    /// An object with `__dlpack__`, of doubles or of 32-bit whole numbers.
    [[nodiscard]] auto exported(std::size_t offset, const std::vector<std::size_t>& shape,
                                bool is_real) const {
        return nb::ndarray<nb::array_api>(pointer_to<void*>(address() + offset), shape.size(),
                                          shape.data(), nb::find(this), nullptr,
                                          is_real ? nb::dtype<double>() : nb::dtype<int>(),
                                          nb::device::cuda::value, device_);
    }

private:
    int device_;
    bool is_pooled_;
    void* data_ = nullptr;
};

/// Tells the consumer of a DLPack capsule that nothing else has its items. Before DLPack 1.0 there
/// is no flag for that, and nanobind never sets it.
void mark_as_copy(const nb::object& capsule) {
    struct VersionedHead {
        std::uint32_t major, minor;
        void* manager;
        void (*deleter)(void*);
        std::uint64_t flags;
    };
    constexpr std::uint64_t kIsCopied = 2;
    constexpr const char* kName = "dltensor_versioned";
    if (PyCapsule_IsValid(capsule.ptr(), kName) == 0) return;
    static_cast<VersionedHead*>(PyCapsule_GetPointer(capsule.ptr(), kName))->flags |= kIsCopied;
}

class Gpu {
public:
    Gpu(std::optional<int> device, std::optional<Address> stream)
        : device_(device ? *device : detail::current_device()) {
        detail::check_device(device_);
        const DeviceScope scope(device_);
        const std::shared_ptr<CUstream_st> own = stream ? nullptr : detail::make_stream();
        stream_ = stream ? pointer_to<Stream>(*stream) : own.get();
        // The deleter holds the stream, which must outlive the context.
        context_ = {new Context({.device = device_, .stream = stream_}),
                    [own](const Context* context) { delete context; }};
    }

    [[nodiscard]] int device() const { return device_; }
    [[nodiscard]] Address stream() const { return reinterpret_cast<Address>(stream_); }
    void serve(Settings& settings) const { settings.context = context_; }

    /// Calls a function while this device is the current one.
    [[nodiscard]] nb::object call(const nb::callable& function) const {
        const DeviceScope scope(device_);
        return function();
    }

    /// Orders this stream after what is queued on another, or with none, on the whole device.
    void follow(std::optional<Address> producer) const {
        const DeviceScope scope(device_);
        producer ? detail::follow_stream(stream_, pointer_to<Stream>(*producer))
                 : detail::follow_device(stream_);
    }

    void synchronize() const {
        const DeviceScope scope(device_);
        check(cudaStreamSynchronize(stream_), "waiting for the stream");
    }

    void upload(const Array<int, 1>& from, Address to) const {
        const DeviceScope scope(device_);
        check(cudaMemcpyAsync(pointer_to<void*>(to), from.data(), from.nbytes(),
                              cudaMemcpyHostToDevice, stream_),
              "copying the offsets");
        synchronize();
    }

    void gather(Address from, const std::string& kind, int item_bytes,
                const std::vector<std::int64_t>& shape, const std::vector<std::int64_t>& strides,
                Address to) const {
        const DeviceScope scope(device_);
        python::gather({pointer_to<const char*>(from),
                        kind.at(0),
                        item_bytes,
                        {shape.at(0), shape.at(1), shape.at(2)},
                        {strides.at(0), strides.at(1), strides.at(2)}},
                       pointer_to<double*>(to), stream_);
    }

private:
    int device_;
    Stream stream_ = nullptr;
    std::shared_ptr<Context> context_;
};

/// The points' address, whether they are doubles, and their axes.
using Points = std::tuple<Address, bool, int>;

DeviceProblem problem_at(const Points& points, int size, const nb::dict& constraints) {
    const auto [address, is_double, axes] = points;
    const auto given = FromPython::from<BatchShape>(constraints);
    DeviceProblem problem{pointer_to<const float*>(address), size, given.metric, axes,
                          given.asked.batch_shape(size)};
    if (is_double) problem.points = pointer_to<const double*>(address);
    return problem;
}

Task solve_one(const Points& points, int size, const nb::dict& constraints, Address tour,
               const Settings& settings) {
    return {settings,
            [problem = problem_at(points, size, constraints), tour](const Options& options) {
                return solve_on_device(problem, pointer_to<int*>(tour), options);
            }};
}

/// `offsets` is 0 if each problem has `size` points.
Task solve_many(const Points& points, int count, int size, Address offsets,
                const nb::dict& constraints, std::pair<Address, Address> results,
                const Settings& settings) {
    const DeviceProblem each = problem_at(points, size, constraints);
    DeviceBatch batch{each.points, count, size, each.metric, each.axes, each.shape};
    if (offsets != 0) batch.sizes = pointer_to<const int*>(offsets);
    return {settings, [=](const Options& options) {
                return solve_batch_on_device(batch, pointer_to<int*>(results.first),
                                             pointer_to<double*>(results.second), options);
            }};
}

}  // namespace

void bind_device(nb::module_& module) {
    module.attr("has_cuda") = true;
    module.def("device_of", device_of);
    module.def("mark_as_copy", mark_as_copy);
    module.def("solve_on_device", solve_one);
    module.def("solve_batch_on_device", solve_many);
    nb::class_<Block>(module, "Block")
        .def(nb::init<int, std::size_t>(), WithoutLock())
        .def("address", &Block::address)
        .def("download", &Block::download, WithoutLock())
        .def("copy_from", &Block::copy_from, WithoutLock())
        .def("exported", &Block::exported);
    nb::class_<Gpu>(module, "Gpu")
        .def(nb::init<std::optional<int>, std::optional<Address>>(), nb::arg().none(),
             nb::arg().none())
        .def("device", &Gpu::device)
        .def("stream", &Gpu::stream)
        .def("serve", &Gpu::serve)
        .def("call", &Gpu::call)
        .def("follow", &Gpu::follow, nb::arg().none(), WithoutLock())
        .def("synchronize", &Gpu::synchronize, WithoutLock())
        .def("upload", &Gpu::upload, WithoutLock())
        .def("gather", &Gpu::gather);
}

}  // namespace gputsp::python
