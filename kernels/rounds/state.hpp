// What a workspace holds, and how stops get in and out of it.
#pragma once

#include "base/invariants.hpp"
#include "candidates/coincident.hpp"
#include "candidates/groups.hpp"
#include "merge/tiles.hpp"
#include "rounds/regions.hpp"

namespace gputsp::detail {

/// A tour's weight, and the part of it that is penalties for edges between groups.
struct TourWeight {
    Weight weight = 0;
    Weight penalties = 0;
    Weight duals = 0;  ///< What the weight leaves out.

    friend GPUTSP_HD TourWeight operator+(TourWeight a, TourWeight b) {
        return {a.weight + b.weight, a.penalties + b.penalties, a.duals + b.duals};
    }
};

template <class Cost>
struct TourState {
    Graph<Cost> graph;  ///< Its sources are the stops.
    Ranges copies{};
    Buffer<Link> fixed{};  ///< By city; empty if no edge is fixed.
    Ranges cycles;         ///< Read end to end, they are the tour.
    /// By city, its don't-look bit: a search from it has seen all of its surroundings, and found
    /// nothing. The bits last from round to round, so a round searches only the last one's seams.
    Buffer<std::uint8_t> dont_look;
    TourWeight total{};
    Groups groups{};
    bool has_many_fixed = false;
    bool joins_by_candidates = false;

    [[nodiscard]] TourView<Cost> view(const Buffer<City>& cities) const {
        return {graph.cost,   graph.sites.data(), graph.candidates.data(),
                fixed.data(), cities.data(),      cities.size()};
    }
    [[nodiscard]] CycleEdges<Cost> edges(const Link* fixed_edges) const {
        return {graph.cost,         graph.sites.data(),
                fixed_edges,        nullptr,
                JoinRule::exchange, joins_by_candidates ? graph.candidates.data() : nullptr};
    }
};

template <class Executor, class Cost>
TourWeight weigh(Executor& executor, const TourView<Cost>& tour) {
    return executor.sum(tour.size, TourWeight{}, [=] GPUTSP_HD(int position) -> TourWeight {
        const auto& from = tour.sites[tour.cities[position]];
        const auto& to = tour.sites[tour.cities[tour.after(position)]];
        return {tour.cost(from, to), tour.cost.penalty_of(from, to),
                static_cast<Weight>(tour.cost.dual_of(from, to) * tour.cost.scale)};
    });
}

/// For assertions.
template <class Executor, class Cost>
int count_fixed_edges(Executor& executor, const TourView<Cost>& tour) {
    return executor.sum(tour.size, 0, [=] GPUTSP_HD(int position) -> int {
        return tour.is_fixed(tour.cities[position], tour.cities[tour.after(position)]) ? 1 : 0;
    });
}

/// The cities of a geometry in the executor's memory. Their spatial order is the first tour.
template <class Executor, class Cost>
TourState<Cost> make_state(Executor& executor, const Cost& cost, const Geometry& geometry,
                           std::span<const Link> fixed, const Deadline& deadline) {
    assert(fixed.empty() || std::ssize(fixed) == geometry.size);
    TourState<Cost> state;
    const auto fixed_buffer = Buffer<Link>::upload(executor, fixed);
    const Link* const fixed_by_stop = fixed_buffer.data();
    {
        const auto sites = make_sites(executor, cost, geometry);
        const Buffer<City> first_buffer = deadline.has_passed()
                                              ? sequence(executor, geometry.size)
                                              : first_at_each_site(executor, sites, fixed_by_stop);
        const City* const firsts = first_buffer.data();
        const Buffer<City> stops =
            select(executor, geometry.size, [=] GPUTSP_HD(int i) { return firsts[i] == i; });
        const Buffer<int> whole = sequence(executor, 2, stops.size());
        state.graph = build_graph(executor, cost, sites.data(), stops,
                                  {whole.data(), 1, stops.size()}, deadline);
        state.groups = add_group_candidates(executor, state.graph, deadline);
        const int groups = state.groups.count;
        // Small groups may join well only where no candidate leads. Large ones may lie all through
        // one another, and then the merge's boxes bound as little as they do in space.
        constexpr int kLargeGroup = 100;
        state.joins_by_candidates =
            groups > 1 ? state.graph.size() / groups >= kLargeGroup || state.groups.are_scattered
                       : geometry.z != nullptr || geometry.metric == Metric::matrix;
        look_up(executor, state.graph.sources, stops.data());
        state.copies = list_copies(executor, first_buffer, state.graph.sources);
    }
    const int size = state.graph.size();
    if (!fixed.empty()) {
        constexpr int kManyFixedOneIn = 8;
        // A fixed edge may be long, and then its tile's box meets many others.
        constexpr int kMostFixedForTiles = 500;
        const auto fixed_stops =
            std::ranges::count_if(fixed, [](Link link) { return link.to[0] != kNoCity; });
        state.has_many_fixed = fixed_stops > size / kManyFixedOneIn;
        state.joins_by_candidates |= state.has_many_fixed || fixed_stops > kMostFixedForTiles;
        const Buffer<City> city_buffer = inverse(executor, state.graph.sources, geometry.size);
        state.fixed = Buffer<Link>(executor, size);
        Link* const links = state.fixed.data();
        const City* const cities = city_buffer.data();
        const City* const stops = state.graph.sources.data();
        executor.for_each(size, [=] GPUTSP_HD(int city) {
            for (int side = 0; side < 2; ++side) {
                const City other = fixed_by_stop[stops[city]].to[side];
                links[city].to[side] = other == kNoCity ? kNoCity : cities[other];
            }
        });
    }
    if (deadline.was_noticed()) state.joins_by_candidates = false;  // They are not all listed.
    state.cycles = {sequence(executor, size), sequence(executor, 2, size)};
    state.dont_look = filled(executor, size, std::uint8_t{0});
    return state;
}

template <class Executor, class Cost>
void load_stops(Executor& executor, TourState<Cost>& state, std::span<const City> stops) {
    assert(visits_each_once(stops, static_cast<int>(stops.size())));
    const auto given_buffer = Buffer<City>::upload(executor, stops);
    look_up(executor, given_buffer,
            inverse(executor, state.graph.sources, given_buffer.size()).data());
    const City* const given = given_buffer.data();
    state.cycles.items =
        select(executor, given_buffer.size(), [=] GPUTSP_HD(int i) { return given[i] != kNoCity; });
    look_up(executor, state.cycles.items, given);
    state.cycles.offsets = sequence(executor, 2, state.graph.size());
    state.dont_look = filled(executor, state.graph.size(), std::uint8_t{0});
}

template <class Executor>
double measure_stops(Executor& executor, const Geometry& geometry, const City* stops) {
    return executor.sum(geometry.size, 0.0, [=] GPUTSP_HD(int i) -> double {
        return geometry.distance(stops[i], stops[i + 1 == geometry.size ? 0 : i + 1]);
    });
}

}  // namespace gputsp::detail
