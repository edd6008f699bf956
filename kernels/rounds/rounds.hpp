// The two uses of one idea: make a batch of small tours, improve it, and merge the cycles. The
// first time the batch is the clusters; from then on it is each round's regions.
//
// Invariant: a round takes effect only if it leaves one tour, no longer and with no more penalties
// than before.
// Source: the three stages of "Solving traveling salesman problem via clustering and a new
// algorithm for merging tours" (anonymous); the rounds are this library's own.
#pragma once

#include <cassert>

#include "merge/merge_cycles.hpp"
#include "rounds/band.hpp"
#include "rounds/bridges.hpp"
#include "rounds/coarse.hpp"
#include "rounds/patches.hpp"
#include "rounds/round.hpp"
#include "rounds/state.hpp"
#include "rounds/stretches.hpp"

namespace gputsp::detail {

/// Offers the links of a round that is under way, which take time to make. It may be empty.
using LinksOffer = std::function<void(const std::function<Buffer<Link>()>&)>;

template <class Executor, class Cost>
void solve_clusters(Executor& executor, TourState<Cost>& state, int count, const SearchPlan& plan,
                    bool by_patches, const Deadline& deadline) {
    const int size = state.graph.size();
    const Buffer<int> leaf_buffer = assign_leaves(executor, state.graph, count, 0, false);
    const Buffer<int> label_buffer(executor, size);
    const int* const leaf_clusters = leaf_buffer.data();
    int* const labels = label_buffer.data();
    executor.for_each(size,
                      [=] GPUTSP_HD(int city) { labels[city] = leaf_clusters[city / kLeafSize]; });
    const int share = leaves_per_region(size, count);
    Ranges clusters = executor.group(labels, size, ceil_div(leaf_buffer.size(), share));
    const int largest = lesser(size, share * kLeafSize);
    if (by_patches && !deadline.has_passed())
        clusters = split_into_patches(executor, state.graph, std::move(clusters), largest);
    const Parts tours{clusters.offsets.data(), clusters.count(), largest};
    const Buffer<std::uint8_t> flags = filled(executor, size, std::uint8_t{kActive});
    const BatchResult result =
        improve_batch(executor, state.graph, clusters.items, flags.data(), tours, plan, deadline);
    const City* const cities = clusters.items.data();
    const std::uint8_t* const on_border = result.on_border.data();
    std::uint8_t* const dont_look = state.dont_look.data();
    const bool searched = plan.moves != Moves::none;
    executor.for_each(size, [=] GPUTSP_HD(int slot) {
        dont_look[cities[slot]] = searched && on_border[slot] == 0 ? 1 : 0;
    });

    state.cycles.items = reordered_slots(executor, result, tours, size);
    look_up(executor, state.cycles.items, cities);
    state.cycles.offsets = std::move(clusters.offsets);
}

/// The tour's positions, listed by region. A last list has those that take no part.
template <class Executor, class Cost>
Ranges cut_regions(Executor& executor, const TourState<Cost>& state, const Round& round) {
    const TourView<Cost> tour = state.view(state.cycles.items);
    const std::uint64_t seed = scramble(round.search.seed);
    if (round.kind == RoundKind::stretches)
        return cut_stretches(executor, tour, ceil_div(tour.size, round.regions), round.gap, seed);
    const Buffer<int> leaf_regions =
        assign_leaves(executor, state.graph, round.regions, seed, true);
    const Buffer<int> regions = assign_positions(executor, tour, leaf_regions.data(), seed);
    if (round.kind == RoundKind::band) {
        const Buffer<int> earlier = assign_leaves(executor, state.graph, round.borders.regions,
                                                  scramble(round.borders.seed), true);
        keep_band(executor, tour, earlier.data(), round.thinning, round.regions, regions.data());
    } else if (round.kind == RoundKind::coarse) {
        thin_regions(executor, tour, round.thinning, seed, round.regions, regions.data());
    }
    return executor.group(regions.data(), tour.size, round.regions + 1);
}

/// Improves the regions, and returns the links between the tour's positions. Returns nothing if the
/// round had to be given up.
template <class Executor, class Cost>
Buffer<Link> improve_regions(Executor& executor, TourState<Cost>& state, const Round& round,
                             const Deadline& deadline, const LinksOffer& offer) {
    const TourView<Cost> tour = state.view(state.cycles.items);
    const Ranges regions = cut_regions(executor, state, round);
    const int* const offsets = regions.offsets.data();
    const int count = regions.count() - 1;
    const int largest = longest_range(executor, offsets, count);
    // Lending and thinning are uneven. The next round draws other regions.
    if (largest > kLargestSmallTour || largest < 4) return {};

    assert(state.cycles.count() == 1 || deadline.is_overdue());
    const bool is_thinned = round.is_thinned();
    // A stretch of scattered groups has few of its cities' candidates.
    const bool is_alone =
        is_thinned || (round.kind == RoundKind::stretches && state.groups.are_scattered);
    std::uint8_t* const dont_look = state.dont_look.data();
    const Batch batch = gather_regions(executor, tour, regions.items.data(),
                                       is_thinned ? regions.offsets.download(count) : tour.size,
                                       {offsets, count, largest}, is_thinned ? nullptr : dont_look);
    const auto relink = [&](const Local* orders) {
        return relink_regions(executor, tour, regions.items.data(), batch, orders);
    };
    const auto offer_turn = [&](const Local* orders) { offer([&] { return relink(orders); }); };
    const BatchResult result =
        is_alone
            ? improve_alone(executor, tour.cost, tour.sites, batch, round.search, !is_thinned,
                            deadline)
            : improve_batch(executor, state.graph, batch.cities, batch.flags.data(), batch.tours,
                            round.search, deadline, offer ? offer_turn : AfterTurn());
    if (result.orders.empty() || deadline.is_overdue()) return {};

    Buffer<Link> link_buffer = relink(result.orders.data());
    const Link* const links = link_buffer.data();
    const int* const positions = regions.items.data();
    const std::uint8_t* const on_border = result.on_border.data();
    executor.for_each(batch.cities.size(), [=] GPUTSP_HD(int slot) {
        const int position = positions[slot];
        const bool changed = !links[position].has(tour.after(position)) ||
                             !links[position].has(tour.before(position));
        const bool saw_all = !is_alone && on_border[slot] == 0;
        std::uint8_t& bit = dont_look[tour.cities[position]];
        bit = saw_all || (bit != 0 && !changed) ? 1 : 0;
    });
    return link_buffer;
}

/// The merge of the cycles that link the tour's positions, unless it is longer than the tour.
template <class Executor, class Cost>
std::optional<std::pair<Ranges, TourWeight>> join_links(Executor& executor,
                                                        const TourState<Cost>& state,
                                                        Buffer<Link> links,
                                                        const Deadline& deadline) {
    if (links.empty()) return {};
    Ranges cycles = executor.trace(links.data(), links.size());
    links = {};
    look_up(executor, cycles.items, state.cycles.items.data());
    cycles = merge_cycles(executor, state.edges(state.fixed.data()), std::move(cycles), deadline);
    if (cycles.count() > 1) return {};
    assert(count_fixed_edges(executor, state.view(cycles.items)) ==
           count_fixed_edges(executor, state.view(state.cycles.items)));
    const TourWeight total = weigh(executor, state.view(cycles.items));
    if (total.penalties > state.total.penalties || total.weight > state.total.weight) return {};
    return std::pair(std::move(cycles), total);
}

template <class Executor, class Cost>
void run_round(Executor& executor, TourState<Cost>& state, const Round& round,
               const Deadline& deadline, const LinksOffer& offer) {
    const auto take = [&](Buffer<Link> links) {
        if (auto joined = join_links(executor, state, std::move(links), deadline))
            std::tie(state.cycles, state.total) = std::move(*joined);
    };
    const Buffer<City>& cities = state.cycles.items;
    if (round.drops_bridges) take(drop_bridges(executor, state.view(cities), cities));
    // Each region keeps the tour whole, but together they may split it.
    take(improve_regions(executor, state, round, deadline, offer));
}

}  // namespace gputsp::detail
