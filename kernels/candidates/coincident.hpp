// Stops at one and the same site. Only the first becomes a city, because many of them would fill
// every candidate list nearby; its copies follow it in the finished tour. A hash table finds them.
//
// Invariant: the lowest stop of a site stands for it, whichever thread claims the slot first. A
// stop with a fixed edge stands alone.
// Source: this library's own.
#pragma once

#include <bit>
#include <cstring>

#include "base/executor.hpp"
#include "base/random.hpp"
#include "cost/geometry.hpp"

namespace gputsp::detail {

template <class Site>
struct SiteBits {
    std::uint64_t words[sizeof(Site) / 8];

    GPUTSP_INLINE explicit SiteBits(const Site& site) { memcpy(words, &site, sizeof(Site)); }

    [[nodiscard]] GPUTSP_INLINE std::uint64_t hash() const {
        std::uint64_t hash = 0;
        for (const std::uint64_t word : words) hash = scramble(hash + word + kGoldenGamma);
        return hash;
    }

    [[nodiscard]] GPUTSP_INLINE bool equals(const SiteBits& other) const {
        bool same = true;
        for (unsigned i = 0; i < sizeof(Site) / 8; ++i) same &= words[i] == other.words[i];
        return same;
    }
};

/// For each stop, the first stop at its site. A stop with a fixed edge (`fixed` may be null)
/// stands for itself alone.
template <class Executor, class Site>
Buffer<City> first_at_each_site(Executor& executor, const Buffer<Site>& site_buffer,
                                const Link* fixed) {
    const int size = site_buffer.size();
    const Site* const sites = site_buffer.data();
    const auto capacity = std::bit_ceil(static_cast<unsigned>(size + size / 2 + 1));
    const Buffer<City> table_buffer = filled(executor, static_cast<int>(capacity), kNoCity);
    City* const table = table_buffer.data();
    Buffer<City> first_buffer(executor, size);
    City* const firsts = first_buffer.data();

    executor.for_each(size, [=] GPUTSP_HD(int stop) {
        firsts[stop] = kNoCity;
        if (fixed != nullptr && fixed[stop].to[0] != kNoCity) return;
        const SiteBits<Site> bits(sites[stop]);
        for (auto slot = static_cast<unsigned>(bits.hash());; ++slot) {
            slot &= capacity - 1;
            const City holder = atomic_claim(table[slot], kNoCity, stop);
            if (holder != kNoCity && !bits.equals(SiteBits<Site>(sites[holder]))) continue;
            if (holder > stop) atomic_min(table[slot], stop);
            firsts[stop] = static_cast<int>(slot);
            return;
        }
    });
    executor.for_each(size, [=] GPUTSP_HD(int stop) {
        firsts[stop] = firsts[stop] == kNoCity ? stop : table[firsts[stop]];
    });
    return first_buffer;
}

/// A stop's place and group as they were given, where a cost policy's site is rounded.
struct ExactSite {
    Vector3 at;
    City row;
    std::int32_t group;
};

/// As above, for the stops of a geometry in the executor's memory.
template <class Executor>
Buffer<City> first_at_each_site(Executor& executor, const Geometry& geometry, const Link* fixed) {
    const Buffer<ExactSite> buffer(executor, geometry.size);
    ExactSite* const sites = buffer.data();
    executor.for_each(geometry.size, [=] GPUTSP_HD(int stop) {
        // Adding zero turns -0 into 0.
        sites[stop] = {geometry.point(stop) + Vector3{},
                       geometry.metric == Metric::matrix ? geometry.row(stop) : 0,
                       geometry.group(stop)};
    });
    return first_at_each_site(executor, buffer, fixed);
}

/// The stops that did not become cities, listed by the city that stands for them. `stops` names
/// each city's own stop. Empty if there are none.
template <class Executor>
Ranges list_copies(Executor& executor, const Buffer<City>& first_buffer,
                   const Buffer<City>& stops) {
    if (stops.size() == first_buffer.size()) return {};
    const City* const firsts = first_buffer.data();
    const Buffer<City> copy_buffer = select(
        executor, first_buffer.size(), [=] GPUTSP_HD(int stop) { return firsts[stop] != stop; });
    const Buffer<City> city_buffer = inverse(executor, stops, first_buffer.size());
    const Buffer<City> owner_buffer(executor, copy_buffer.size());
    const City* const copies = copy_buffer.data();
    const City* const cities = city_buffer.data();
    City* const owners = owner_buffer.data();
    executor.for_each(copy_buffer.size(),
                      [=] GPUTSP_HD(int i) { owners[i] = cities[firsts[copies[i]]]; });
    Ranges by_city = executor.group(owners, copy_buffer.size(), stops.size());
    look_up(executor, by_city.items, copies);
    return by_city;
}

/// Writes the stops of a tour of cities, copies included.
template <class Executor>
void write_stops(Executor& executor, const Buffer<City>& tour_buffer, const City* stops,
                 const Ranges& copies, City* out) {
    const int size = tour_buffer.size();
    const City* const tour = tour_buffer.data();
    if (copies.items.empty()) {
        executor.for_each(size, [=] GPUTSP_HD(int i) { out[i] = stops[tour[i]]; });
        return;
    }
    const int* const offsets = copies.offsets.data();
    const City* const extras = copies.items.data();
    const Buffer<int> start_buffer(executor, size + 1);
    int* const starts = start_buffer.data();
    executor.for_each(
        size, [=] GPUTSP_HD(int i) { starts[i] = 1 + offsets[tour[i] + 1] - offsets[tour[i]]; });
    executor.scan(starts, size);
    executor.for_each(size, [=] GPUTSP_HD(int i) {
        City* next = out + starts[i];
        *next++ = stops[tour[i]];
        for (int copy = offsets[tour[i]]; copy < offsets[tour[i] + 1]; ++copy)
            *next++ = extras[copy];
    });
}

}  // namespace gputsp::detail
