#include "problem/triangle.hpp"

#include <cstring>
#include <new>
#include <tuple>

namespace gputsp::detail {
namespace {

/// The bytes are copied, since one place may be read at one width and written at another.
template <class Entry>
void store(void* entries, std::int64_t index, double value) {
    const auto entry = static_cast<Entry>(value);
    std::memcpy(static_cast<Entry*>(entries) + index, &entry, sizeof entry);
}

}  // namespace

Triangle::Triangle(int size) : view_{.size = size, .width = 2} {
    hold(std::calloc(view_.bytes() + kPadding, 1));
}

void Triangle::hold(void* memory) {
    if (memory == nullptr) throw std::bad_alloc();
    std::ignore = memory_.release();
    memory_.reset(memory);
    view_.entries = memory;
}

void Triangle::widen(int width) {
    hold(std::realloc(memory_.get(), view_.count() * width + kPadding));
    const MatrixView narrow = view_;
    view_.width = width;
    for (std::int64_t i = view_.count(); i-- > 0;) write(i, narrow.entry(i));
}

void Triangle::write(std::int64_t index, double value) {
    if (view_.width == 2) return store<std::uint16_t>(memory_.get(), index, value);
    if (view_.width == 4) return store<std::uint32_t>(memory_.get(), index, value);
    store<double>(memory_.get(), index, value);
}

void Triangle::set(std::int64_t index, double value) {
    const int width = value > UINT32_MAX || value != whole_part(value) ? 8
                      : value > UINT16_MAX                             ? 4
                                                                       : 2;
    if (width > view_.width) widen(width);
    write(index, value);
}

}  // namespace gputsp::detail
