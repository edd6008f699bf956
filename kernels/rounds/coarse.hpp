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

    // The threshold is a sample's, and never comes to the host.
    const int samples = lesser(tour.size, 1024);
    const Buffer<float> sample_buffer(executor, samples + 1);
    float* const sample = sample_buffer.data();
    executor.for_each(samples, [=] GPUTSP_HD(int i) {
        sample[i] = spread[std::int64_t{i} * tour.size / samples];
    });
    executor.for_each(samples, [=] GPUTSP_HD(int own) {
        int above = 0;
        for (int i = 0; i < samples; ++i)
            above += (sample[i] > sample[own]) | ((sample[i] == sample[own]) & (i < own)) ? 1 : 0;
        if (above == (samples - 1) / thinning) sample[samples] = sample[own];
    });
    executor.for_each(tour.size, [=] GPUTSP_HD(int position) {
        if (spread[position] < sample[samples]) regions[position] = leftover;
    });
}

}  // namespace gputsp::detail
