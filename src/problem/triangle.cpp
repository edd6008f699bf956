#include "problem/triangle.hpp"

#include <cstring>
#include <new>
#include <tuple>

namespace gputsp::detail {

Triangle::Triangle(int size) : view_{.size = size, .is_narrow = true} {
    hold(std::calloc(view_.count() + 1, sizeof(std::uint32_t)));
}

void Triangle::hold(void* memory) {
    if (memory == nullptr) throw std::bad_alloc();
    std::ignore = memory_.release();
    memory_.reset(memory);
    view_.entries = memory;
}

void Triangle::widen() {
    hold(std::realloc(memory_.get(), (view_.count() + 1) * sizeof(double)));
    auto* const bytes = static_cast<std::byte*>(memory_.get());
    for (std::int64_t i = view_.count(); i-- > 0;) {
        std::uint32_t narrow = 0;
        std::memcpy(&narrow, bytes + i * sizeof narrow, sizeof narrow);
        const double wide = narrow;
        std::memcpy(bytes + i * sizeof wide, &wide, sizeof wide);
    }
    view_.is_narrow = false;
}

void Triangle::set(std::int64_t index, double value) {
    if (view_.is_narrow && (value > UINT32_MAX || value != static_cast<std::uint32_t>(value)))
        widen();
    if (view_.is_narrow) {
        static_cast<std::uint32_t*>(memory_.get())[index] = static_cast<std::uint32_t>(value);
    } else {
        static_cast<double*>(memory_.get())[index] = value;
    }
}

}  // namespace gputsp::detail
