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

template <class Entry>
constexpr Entry kMissingEntry = std::is_integral_v<Entry> ? std::numeric_limits<Entry>::max()
                                                          : std::numeric_limits<Entry>::infinity();

/// The bytes are copied, since one place may be read at one width and written at another.
template <class Entry>
void store(void* entries, std::int64_t index, double value) {
    const auto entry = static_cast<Entry>(lesser<double>(value, kMissingEntry<Entry>));
    std::memcpy(static_cast<Entry*>(entries) + index, &entry, sizeof entry);
}

void with_entry_type(int width, const auto& work) {
    if (width == 2) return work(std::uint16_t{});
    if (width == 4) return work(std::uint32_t{});
    work(double{});
}

int width_for(double value) {
    if (value == HUGE_VAL) return 2;
    return value >= UINT32_MAX || value != whole_part(value) ? 8 : value >= UINT16_MAX ? 4 : 2;
}

/// In the entries' own type, so that the compiler can use vectors.
template <class Entry>
EntryRange range_of(std::span<const Entry> entries) {
    constexpr Entry kMissing = kMissingEntry<Entry>;
    Entry shortest = kMissing;
    Entry positive = kMissing;
    Entry longest = 0;
    Entry largest = 0;
    for (const Entry entry : entries) {
        shortest = lesser(shortest, entry);
        positive = lesser(positive, entry > 0 ? entry : kMissing);
        longest = greater(longest, entry < kMissing ? entry : Entry{0});
        largest = greater(largest, entry);
    }
    const auto real = [](Entry entry) { return entry == kMissing ? HUGE_VAL : entry; };
    return {real(shortest), real(positive), real(longest), largest == kMissing};
}

}  // namespace

EntryRange range_of_entries(const MatrixView& matrix) {
    constexpr std::int64_t kBlock = 1 << 18;
    std::vector<EntryRange> parts((matrix.count + kBlock - 1) / kBlock);
    parallel_tasks(static_cast<int>(parts.size()), [&](int part) {
        with_entry_type(matrix.width, [&]<class Entry>(Entry) {
            const std::int64_t first = part * kBlock;
            parts[part] =
                range_of<Entry>({static_cast<const Entry*>(matrix.entries) + first,
                                 static_cast<std::size_t>(std::min(kBlock, matrix.count - first))});
        });
    });
    EntryRange all;
    for (const EntryRange& part : parts) {
        all = {std::min(all.shortest, part.shortest),
               std::min(all.shortest_positive, part.shortest_positive),
               std::max(all.longest, part.longest), all.has_missing || part.has_missing};
    }
    return all;
}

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

void MatrixStore::allocate(int width) {
    memory_.reset();
    view_.width = width;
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
    if (is_blank_) return allocate(width);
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
    with_entry_type(view_.width,
                    [&]<class Entry>(Entry) { store<Entry>(memory_.get(), index, value); });
}

void MatrixStore::set(std::int64_t index, double value) {
    assert(index >= 0 && index < view_.count && value >= 0);
    if (const int width = width_for(value); width > view_.width) widen(width);
    if (is_blank_) is_blank_ = false;  // Threads that set entries later only read it.
    write(index, value);
}

void MatrixStore::widen_for(std::span<const double> values) {
    // Most calls find the entries wide enough, and this way to see that has no branch.
    const double limit = view_.width == 2 ? UINT16_MAX : INT32_MAX;
    int odd = 0;
    for (const double value : values)
        odd |= static_cast<std::int32_t>(lesser(value, limit - 1)) != value ? 1 : 0;
    if (odd == 0) return;
    int width = view_.width;
    for (std::size_t i = 0; i < values.size() && width < 8; ++i)
        width = std::max(width, width_for(values[i]));
    if (width > view_.width) widen(width);
}

void MatrixStore::set_line(City stop, City first, std::span<const double> values, bool leads_in) {
    if (is_blank_) is_blank_ = false;
    with_entry_type(view_.width, [&, view = view_, entries = memory_.get()]<class Entry>(Entry) {
        for (City other = first; const double value : values) {
            if (other != stop)
                store<Entry>(entries,
                             leads_in ? view.index_of(other, stop) : view.index_of(stop, other),
                             value);
            ++other;
        }
    });
}

}  // namespace gputsp::detail
