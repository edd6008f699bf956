// What the parts of gputsp._core share. python/gputsp turns arrays of any kind into plain ones, and
// the library has the defaults and the checks.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>
#include <unistd.h>

#include <algorithm>
#include <gputsp/gputsp.hpp>

#include "io/input.hpp"

namespace gputsp::python {

namespace nb = nanobind;

template <class T, int Axes>
using Array = nb::ndarray<const T, nb::ndim<Axes>, nb::c_contig, nb::device::cpu>;

struct Problems {
    std::vector<Problem> members;
};

/// Releases the interpreter's lock for its lifetime.
class Unlocked {
public:
    Unlocked() = default;
    Unlocked(const Unlocked&) = delete;
    Unlocked& operator=(const Unlocked&) = delete;

    /// At its exit Python ends a daemon thread that asks for the lock, by unwinding, which would
    /// abort the process here. Such a thread waits for the exit instead.
    ~Unlocked() {
        try {
            PyEval_RestoreThread(state_);
        } catch (...) {
            for (;;) pause();
        }
    }

private:
    PyThreadState* state_ = PyEval_SaveThread();
};

using WithoutLock = nb::call_guard<Unlocked>;

/// A NumPy array that takes over the items. `columns` is 0 for one axis.
template <class T>
[[nodiscard]] nb::object to_numpy(std::vector<T> items, std::size_t columns = 0) {
    items.reserve(1);  // An empty array needs an address too.
    auto* const held = new std::vector<T>(std::move(items));
    const nb::capsule owner(held, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
    const std::size_t shape[] = {held->size() / std::max<std::size_t>(1, columns), columns};
    return nb::ndarray<nb::numpy, T>(held->data(), columns == 0 ? 1 : 2, shape, owner).cast();
}

template <class T>
[[nodiscard]] std::vector<T> to_vector(const Array<T, 1>& array) {
    return {array.data(), array.data() + array.size()};
}

[[nodiscard]] nb::object to_numpy(std::span<const Point> points);
[[nodiscard]] std::vector<Point> to_points(const Array<double, 2>& rows);

[[nodiscard]] std::vector<std::string> to_paths(const std::vector<nb::bytes>& names);

/// Text for Python, whatever bytes a file or its name brought into it.
[[nodiscard]] nb::str to_str(std::string_view bytes);

void bind_problems(nb::module_& module);
void bind_tasks(nb::module_& module);
void bind_results(nb::module_& module);
void bind_device(nb::module_& module);

}  // namespace gputsp::python
