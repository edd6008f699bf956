#pragma once

#include "base/buffer.hpp"
#include "cost/geometry.hpp"

namespace gputsp::detail {

/// A geometry whose arrays an executor can read. They are copied only if they lie elsewhere.
class StagedGeometry {
public:
    StagedGeometry(Memory& memory, const Geometry& geometry) : view_(geometry) {
        if (memory.is_on_device() && !geometry.on_device) copy_to(memory);
    }

    [[nodiscard]] const Geometry& view() const { return view_; }

private:
    void copy_to(Memory& memory) {
        const Geometry geometry = view_;
        const auto size = static_cast<std::size_t>(geometry.size);
        stage(memory, view_.points, 2 * size, points_);
        stage(memory, view_.z, size, z_);
        stage(memory, view_.groups, size, groups_);
        stage(memory, view_.rows, size, rows_);
        stage(memory, view_.exits, size, exits_);
        stage(memory, view_.matrix.offsets, geometry.matrix.size + 1, offsets_);
        stage(memory, view_.matrix.columns, geometry.matrix.count, columns_);
        stage(memory, view_.matrix.duals, 2 * static_cast<std::size_t>(geometry.matrix.size),
              duals_);
        // In words of 8 bytes, whose count fits a buffer; a `MatrixStore` has room for the last.
        const auto* words = static_cast<const std::uint64_t*>(geometry.matrix.entries);
        stage(memory, words, (geometry.matrix.bytes() + 7) / 8, matrix_);
        view_.matrix.entries = words;
        view_.on_device = true;
    }

    template <class T>
    static void stage(Memory& memory, const T*& array, std::size_t size, Buffer<T>& copy) {
        if (array == nullptr) return;
        copy = Buffer<T>::upload(memory, {array, size});
        array = copy.data();
    }

    Geometry view_;
    Buffer<double> points_, z_, duals_;
    Buffer<std::uint64_t> matrix_;
    Buffer<std::int32_t> groups_, rows_, offsets_, columns_;
    Buffer<std::uint8_t> exits_;
};

}  // namespace gputsp::detail
