// The coarse level. Regions cannot repair the long edges between dense patches, because the moves
// that would do so span the map. A coarse round keeps only the cities at and near long edges, with
// every stretch between them fixed, so that one region covers many times the area.
//
// Invariant: cities that are left out keep both of their edges.
// Source: this library's own.
#pragma once

#include "rounds/regions.hpp"

namespace gputsp::detail {

/// Moves all but about one in `thinning` of the positions to the region `leftover`.
template <class Executor, class Cost>
void thin_regions(Executor& executor, const TourView<Cost>& tour, int thinning, std::uint64_t seed,
                  int leftover, int* regions) {
    // A city matters as much as the longest edge at it, or at one of its nearest neighbours.
    const Buffer<float> longest_buffer(executor, tour.size);
    float* const longest = longest_buffer.data();
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        const City city = tour.cities[position];
        Weight most = 0;
        for (const int other : {tour.before(position), tour.after(position)}) {
            const City neighbor = tour.cities[other];
            if (Cost::is_anywhere(tour.sites[neighbor]) || Cost::is_anywhere(tour.sites[city]))
                most = kHugeWeight;
            if (!tour.is_fixed(city, neighbor)) most = greater(most, tour.weight(city, neighbor));
        }
        longest[city] = static_cast<float>(most);
    });
    const Buffer<float> rank_buffer(executor, tour.size);
    float* const ranks = rank_buffer.data();
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        const City city = tour.cities[position];
        float rank = longest[city];
        for (int i = 0; i < kCandidates; ++i) {
            const City candidate = tour.candidates[std::int64_t{kCandidates} * city + i];
            if (candidate == kNoCity || Cost::is_anywhere(tour.sites[candidate])) continue;
            rank = greater(rank, static_cast<float>(tour.weight(city, candidate)) / 2);
        }
        // Chance lets other cities in each time, and breaks ties.
        const auto chance = static_cast<float>(derive_seed(seed, position) >> 40) * 0x1p-24F;
        ranks[position] = rank * (1 + chance * chance * chance * chance * 3) + chance;
    });

    // A city whose neighbours stay out would have two fixed edges.
    float* const spread = longest;
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        spread[position] = greater(
            ranks[position], greater(ranks[tour.before(position)], ranks[tour.after(position)]));
    });

    // Bisection over the floats' bits finds the threshold without moving them to the host.
    const int wanted = tour.size / thinning;
    std::uint32_t low = 0;
    for (std::uint32_t bit = 1U << 30; bit >= 1U << 17; bit >>= 1) {
        const auto threshold = std::bit_cast<float>(low | bit);
        const int above = executor.sum(tour.size, 0, [=] GPUTSP_HD(int position) -> int {
            return spread[position] >= threshold ? 1 : 0;
        });
        if (above >= wanted) low |= bit;
    }
    const auto threshold = std::bit_cast<float>(low);
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        if (spread[position] < threshold) regions[position] = leftover;
    });
}

}  // namespace gputsp::detail
