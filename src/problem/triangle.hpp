// The storage of a symmetric matrix, in the least memory that rounds nothing.
#pragma once

#include <cstdlib>
#include <memory>

#include "cost/geometry.hpp"

namespace gputsp::detail {

class Triangle {
public:
    /// All entries are 0.
    explicit Triangle(int size);

    /// `value` is not negative. One that needs wider entries widens them all.
    void set(std::int64_t index, double value);

    /// Valid until the next `set`. Its `longest` is not known yet.
    [[nodiscard]] const MatrixView& view() const { return view_; }

private:
    /// Room to copy the entries in whole words.
    static constexpr int kPadding = 8;

    void hold(void* memory);
    void widen(int width);
    void write(std::int64_t index, double value);

    MatrixView view_;
    /// From malloc, which can grow a large block without a second one.
    std::unique_ptr<void, void (*)(void*)> memory_{nullptr, std::free};
};

}  // namespace gputsp::detail
