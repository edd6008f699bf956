#include "model/matrix_store.hpp"

#include <malloc.h>

#include <algorithm>
#include <cassert>
#include <cstring>
#include <limits>
#include <new>
#include <numeric>
#include <tuple>

#include "base/pages.hpp"

namespace gputsp::detail {
namespace {

/// The bytes are copied, since one place may be read at one width and written at another.
template <class Entry>
void store(void* entries, std::int64_t index, double value) {
    constexpr double kMissing =
        std::is_integral_v<Entry> ? std::numeric_limits<Entry>::max() : HUGE_VAL;
    const auto entry = static_cast<Entry>(lesser(value, kMissing));
    std::memcpy(static_cast<Entry*>(entries) + index, &entry, sizeof entry);
}

int width_for(double value) {
    if (value == HUGE_VAL) return 2;
    return value >= UINT32_MAX || value != whole_part(value) ? 8 : value >= UINT16_MAX ? 4 : 2;
}

}  // namespace

MatrixStore::MatrixStore(const MatrixView& form)
    : view_{.count = form.count, .size = form.size, .is_directed = form.is_directed} {
    if (form.is_listed()) {
        offsets_.assign(form.offsets, form.offsets + form.size + 1);
        columns_.assign(form.columns, form.columns + form.count);
    }
    allocate();
}

MatrixStore::MatrixStore(int size, std::span<const Edge> links, std::span<const double> distances,
                         Direction direction)
    : view_{.size = size, .is_directed = direction == Direction::one_way}, offsets_(size + 1) {
    std::vector<std::tuple<City, City, double>> ways;
    ways.reserve(2 * links.size());
    for (std::size_t i = 0; i < links.size(); ++i) {
        const auto [a, b] = links[i];
        if (a == b) continue;
        ways.emplace_back(a, b, distances[i]);
        ways.emplace_back(b, a, view_.is_directed ? HUGE_VAL : distances[i]);
    }
    std::ranges::sort(ways);
    const auto ends = [](const auto& way) { return std::pair(std::get<0>(way), std::get<1>(way)); };
    ways.erase(std::ranges::unique(ways, {}, ends).begin(), ways.end());
    for (const auto& [from, to, distance] : ways) {
        ++offsets_[from + 1];
        columns_.push_back(to);
    }
    std::inclusive_scan(offsets_.begin(), offsets_.end(), offsets_.begin());
    view_.count = std::ssize(ways);
    allocate();
    for (std::int64_t i = 0; i < view_.count; ++i) set(i, std::get<2>(ways[i]));
}

void MatrixStore::allocate() {
    view_.width = 2;
    view_.offsets = offsets_.empty() ? nullptr : offsets_.data();
    view_.columns = columns_.empty() ? nullptr : columns_.data();
    hold(std::calloc(view_.bytes() + kPadding, 1));
}

void MatrixStore::hold(void* memory) {
    if (memory == nullptr) throw std::bad_alloc();
    std::ignore = memory_.release();
    memory_.reset(memory);
    view_.entries = memory;
    prefer_huge_pages(memory, malloc_usable_size(memory));
}

void MatrixStore::widen(int width) {
    assert(width > view_.width);
    hold(std::realloc(memory_.get(), view_.count * width + kPadding));
    const MatrixView narrow = view_;
    view_.width = width;
    for (std::int64_t i = view_.count; i-- > 0;) write(i, narrow.entry(i));
}

void MatrixStore::make_directed() {
    assert(!view_.is_listed());
    if (view_.is_directed) return;
    if (is_blank_) {
        *this = MatrixStore(
            MatrixView{.count = 2 * view_.count, .size = view_.size, .is_directed = true});
        return;
    }
    const std::size_t width = view_.width;
    hold(std::realloc(memory_.get(), 2 * view_.bytes() + kPadding));
    const MatrixView triangle = view_;
    view_.is_directed = true;
    view_.count *= 2;
    auto* const bytes = static_cast<std::byte*>(memory_.get());
    for (City row = view_.size - 1; row > 0; --row)
        std::memmove(bytes + view_.index_of(row, 0) * width,
                     bytes + triangle.index_of(row, 0) * width, row * width);
    // A band of rows at a time, so that the columns are read from the cache.
    constexpr int kBand = 32;
    for (City first = 0; first < view_.size; first += kBand) {
        for (City to = first + 1; to < view_.size; ++to) {
            for (City from = first; from < std::min(first + kBand, to); ++from)
                write(view_.index_of(from, to), view_.entry(view_.index_of(to, from)));
        }
    }
}

void MatrixStore::write(std::int64_t index, double value) {
    if (view_.width == 2) return store<std::uint16_t>(memory_.get(), index, value);
    if (view_.width == 4) return store<std::uint32_t>(memory_.get(), index, value);
    store<double>(memory_.get(), index, value);
}

void MatrixStore::set(std::int64_t index, double value) {
    assert(index >= 0 && index < view_.count && value >= 0);
    if (is_blank_) is_blank_ = false;  // Threads that set entries later only read it.
    if (const int width = width_for(value); width > view_.width) widen(width);
    write(index, value);
}

}  // namespace gputsp::detail
