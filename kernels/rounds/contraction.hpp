// Where cities lie in towns, along roads or many to a building, a search of their near neighbours
// cannot mend the long edges between those. So each small neighbourhood contracts to one of its
// cities. These representatives lie far more evenly, and their tour sets the course of the whole.
//
// Invariant: a city's representative lies in its own block of the k-d order.
// Source: the levels are as in Walshaw, "A multilevel approach to the travelling salesman problem".
// Contraction by distance is this library's own.
#pragma once

#include <cfloat>
#include <numeric>

#include "base/tuned.hpp"
#include "rounds/state.hpp"

namespace gputsp::detail {

namespace contraction_tuning {

/// A sample is some runs of neighbours. Contraction pays where the two greatest clearances of each
/// make up more than this share of all. That is 0.19 among uniform cities, or where their density
/// changes slowly, and 0.26 or more in towns.
inline constexpr int kRun = 64;
GPUTSP_TUNED(double, kLeastShareOfGreatest, 0.24);
/// A longer edge than so many radii leads from one patch to another.
GPUTSP_TUNED(double, kGapInRadii, 4);

}  // namespace contraction_tuning

/// A block is a small subtree of the cities' k-d tree. Its cities take turns, in an order that
/// spreads the early ones over all of it.
template <class Cost>
struct Blocks {
    static constexpr int kBits = 7;
    static constexpr int kSize = 1 << kBits;

    Cost cost;
    const typename Cost::Site* sites;
    int size;

    /// From a turn to a place in the block, and back.
    [[nodiscard]] GPUTSP_INLINE static int reversed(int index) {
        index = (index & 0x0F) << 4 | (index & 0xF0) >> 4;
        index = (index & 0x33) << 2 | (index & 0xCC) >> 2;
        return ((index & 0x55) << 1 | (index & 0xAA) >> 1) >> (8 - kBits);
    }

    [[nodiscard]] GPUTSP_INLINE KdRange block_of(City city) const {
        KdRange block{0, size};
        while (block.size() > kSize) {
            const int cut = block.cut(kLeafSize);
            (city < cut ? block.end : block.begin) = cut;
        }
        return block;
    }

    /// A path's free end is near to nothing here.
    [[nodiscard]] GPUTSP_INLINE float apart(City a, City b) const {
        if (Cost::is_anywhere(sites[a]) || Cost::is_anywhere(sites[b])) return FLT_MAX;
        return static_cast<float>(cost(sites[a], sites[b]));
    }

    /// How far the nearest city with an earlier turn is, or any of those within `enough`.
    [[nodiscard]] GPUTSP_HD float clearance(City city, float enough = 0) const {
        const KdRange block = block_of(city);
        float least = FLT_MAX;
        for (int turn = reversed(city - block.begin) - 1; turn >= 0 && least > enough; --turn) {
            const City other = block.begin + reversed(turn);
            if (other < block.end) least = lesser(least, apart(city, other));
        }
        return least;
    }
};

/// The clearance beyond which a city is a representative: so many times the mean, but enough to
/// leave a third of the cities at most. Nothing if they lie evenly.
///
/// Clearances add up to about the length of a tour, so they tell how much of it is long edges.
template <class Executor, class Cost>
std::optional<float> choose_radius(Executor& executor, const Blocks<Cost>& blocks,
                                   double clearances) {
    using namespace contraction_tuning;
    constexpr int kMostSamples = 8192;
    constexpr int kOutlierOneIn = 512;
    const int samples = lesser(blocks.size, kMostSamples);
    const Buffer<float> buffer(executor, samples);
    float* const sample = buffer.data();
    executor.for_each_heavy(samples, [=] GPUTSP_HD(int i) {
        // A run has early and late turns alike.
        const auto first = static_cast<int>(std::int64_t{i - i % kRun} * blocks.size / samples);
        sample[i] = blocks.clearance(first + i % kRun);
    });
    std::vector<float> runs = buffer.download();
    std::ranges::replace(runs, FLT_MAX, 0.0F);
    std::vector<float> ranked = runs;
    const auto least_of_greatest = [&](int one_in) {
        const auto place = ranked.end() - 1 - std::ssize(ranked) / one_in;
        std::ranges::nth_element(ranked, place);
        return *place;
    };
    // A few far outliers say nothing of the rest.
    const float most = least_of_greatest(kOutlierOneIn);
    for (float& one : runs) one = std::min(one, most);
    const double total = std::accumulate(runs.begin(), runs.end(), 0.0);
    double greatest = 0;
    for (auto run = runs.begin(); runs.end() - run >= kRun; run += kRun) {
        std::partial_sort(run, run + 2, run + kRun, std::greater());
        greatest += run[0] + run[1];
    }
    if (greatest <= kLeastShareOfGreatest * total) return std::nullopt;
    return std::max(static_cast<float>(clearances * total / samples), least_of_greatest(3));
}

/// A level that waits for the tour of its representatives.
template <class Cost>
struct Contraction {
    TourState<Cost> fine;
    float radius;
    Buffer<City>
        owners;  ///< By its city: the nearest representative, as a city of their own graph.
};

/// Replaces the state by that of its representatives, if that pays and the deadline allows.
template <class Executor, class Cost>
std::optional<Contraction<Cost>> contract_cities(Executor& executor, TourState<Cost>& state,
                                                 double clearances, const Deadline& deadline) {
    const int size = state.graph.size();
    const Blocks<Cost> blocks{state.graph.cost, state.graph.sites.data(), size};
    const std::optional<float> chosen = choose_radius(executor, blocks, clearances);
    if (!chosen) return {};
    const float radius = *chosen;
    const Buffer<City> kept = select(executor, size, [=] GPUTSP_HD(int city) {
        return blocks.clearance(city, radius) > radius;
    });
    const int count = kept.size();
    if (count > size / 2) return {};
    const Buffer<int> whole = sequence(executor, 2, count);
    TourState<Cost> coarse{.graph = build_graph(executor, blocks.cost, blocks.sites, kept,
                                                {whole.data(), 1, count}, deadline),
                           .cycles = {sequence(executor, count), sequence(executor, 2, count)},
                           .dont_look = filled(executor, count, std::uint8_t{0}),
                           .joins_by_candidates = state.joins_by_candidates};
    if (deadline.was_noticed()) return {};

    Buffer<City> owner_buffer(executor, size);
    City* const owners = owner_buffer.data();
    const City* const representatives = kept.data();
    executor.for_each(size, [=] GPUTSP_HD(int city) {
        const KdRange block = blocks.block_of(city);
        float least = HUGE_VALF;
        for (int i = range_of(representatives, count, block.begin);
             i < count && representatives[i] < block.end; ++i) {
            const float apart =
                representatives[i] == city ? -1 : blocks.apart(city, representatives[i]);
            if (apart < least) owners[city] = i;
            least = lesser(least, apart);
        }
    });
    look_up(executor, owner_buffer, inverse(executor, coarse.graph.sources, count).data());
    return Contraction<Cost>{std::exchange(state, std::move(coarse)), radius,
                             std::move(owner_buffer)};
}

/// Gives the state its cities back, each where its representative stands in the tour.
template <class Executor, class Cost>
void expand_cities(Executor& executor, TourState<Cost>& state, Contraction<Cost> level) {
    const int count = state.graph.size();
    look_up(executor, level.owners, inverse(executor, state.cycles.items, count).data());
    Ranges cells = executor.group(level.owners.data(), level.owners.size(), count);
    const TourView<Cost> coarse = state.view(state.cycles.items);
    const auto* const sites = level.fine.graph.sites.data();
    const int* const offsets = cells.offsets.data();
    City* const cities = cells.items.data();
    // The cities that are nearest to the neighbours in the tour come first and last. Beside a
    // path's free end comes the one farthest from the other neighbour.
    executor.for_each(count, [=] GPUTSP_HD(int cell) {
        const auto bring = [&](int neighbor, int opposite, int place, int first) {
            const bool is_end = Cost::is_anywhere(coarse.sites[coarse.cities[neighbor]]);
            const auto& site = coarse.sites[coarse.cities[is_end ? opposite : neighbor]];
            const auto rank = [&](int i) {
                return (is_end ? -1 : 1) * coarse.cost(site, sites[cities[i]]);
            };
            for (int i = first; i < offsets[cell + 1]; ++i) {
                if (rank(i) < rank(place)) exchange(cities[i], cities[place]);
            }
        };
        bring(coarse.before(cell), coarse.after(cell), offsets[cell], offsets[cell]);
        bring(coarse.after(cell), coarse.before(cell), offsets[cell + 1] - 1, offsets[cell] + 1);
    });
    level.fine.cycles.items = std::move(cells.items);
    state = std::move(level.fine);
}

}  // namespace gputsp::detail
