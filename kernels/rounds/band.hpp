// An edge across a border cannot change, so a thorough round leaves its faults along its borders. A
// band round keeps only the cities near those, with every stretch between them fixed.
//
// Invariant: cities outside the band keep both of their edges.
// Source: this library's own.
#pragma once

#include "rounds/regions.hpp"

namespace gputsp::detail {

/// Moves to the region `leftover` all positions but the one in `thinning` or so that are the fewest
/// candidate edges away from a border between `earlier_regions`, which are by leaf.
template <class Executor, class Cost>
void keep_band(Executor& executor, const TourView<Cost>& tour, const int* earlier_regions,
               int thinning, int leftover, int* regions) {
    constexpr int kWidest = 64;
    Buffer<std::uint8_t> band = filled(executor, tour.size, std::uint8_t{0});
    Buffer<std::uint8_t> wider(executor, tour.size);
    for (int width = 0, kept = 0; width < kWidest && kept < tour.size / thinning; ++width) {
        const std::uint8_t* const was_in = band.data();
        std::uint8_t* const is_in = wider.data();
        executor.for_each(tour.size, [=] GPUTSP_HD(int city) {
            bool near = was_in[city] != 0;
            for (int i = 0; i < kCandidates; ++i) {
                const City other = tour.candidates[std::int64_t{kCandidates} * city + i];
                if (other == kNoCity || Cost::is_anywhere(tour.sites[other])) continue;
                near |= was_in[other] != 0 ||
                        earlier_regions[other / kLeafSize] != earlier_regions[city / kLeafSize];
            }
            is_in[city] = near ? 1 : 0;
        });
        kept = executor.sum(tour.size, 0, [=] GPUTSP_HD(int city) -> int { return is_in[city]; });
        std::swap(band, wider);
    }
    const std::uint8_t* const is_in = band.data();
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        if (is_in[tour.cities[position]] == 0) regions[position] = leftover;
    });
}

}  // namespace gputsp::detail
