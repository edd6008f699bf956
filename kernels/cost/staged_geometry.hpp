#pragma once

#include "base/buffer.hpp"
#include "cost/geometry.hpp"

namespace gputsp::detail {

/// A geometry whose arrays an executor can read. They are copied only if they lie elsewhere.
class StagedGeometry {
public:
    template <class Executor>
    StagedGeometry(Executor& executor, const Geometry& geometry) : view_(geometry) {
        if (Executor::kOnDevice == geometry.on_device) return;
        const auto size = static_cast<std::size_t>(geometry.size);
        const auto rows = static_cast<std::size_t>(geometry.matrix_size);
        stage(executor, view_.points, 2 * size, points_);
        stage(executor, view_.heights, size, heights_);
        stage(executor, view_.groups, size, groups_);
        stage(executor, view_.rows, size, rows_);
        stage(executor, view_.matrix, rows * (rows - 1) / 2, matrix_);
        view_.on_device = true;
    }

    [[nodiscard]] const Geometry& view() const { return view_; }

private:
    template <class T>
    static void stage(Memory& memory, const T*& array, std::size_t size, Buffer<T>& copy) {
        if (array == nullptr) return;
        copy = Buffer<T>::upload(memory, {array, size});
        array = copy.data();
    }

    Geometry view_;
    Buffer<double> points_, heights_, matrix_;
    Buffer<std::int32_t> groups_, rows_;
};

}  // namespace gputsp::detail
