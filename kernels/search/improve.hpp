// Runs a batch on an executor.
#pragma once

#include "candidates/graph.hpp"
#include "candidates/groups.hpp"
#include "search/batch.hpp"

namespace gputsp::detail {

struct Batch {
    Buffer<City> cities;  ///< By slot.
    Buffer<std::uint8_t> flags;
    Parts tours;
};

struct BatchResult {
    Buffer<Local> orders;  ///< See `BatchTask`; the first replica's hold the result.
    Buffer<std::uint8_t> on_border;
};

/// Improves tours of the graph's cities, with the graph's candidates and potentials.
template <class Executor, class Cost>
BatchResult improve_batch(Executor& executor, Graph<Cost>& graph, const Buffer<City>& cities,
                          const std::uint8_t* flags, Parts tours, const SearchPlan& plan,
                          const Deadline& deadline, const AfterTurn& after_turn = {}) {
    const auto size = static_cast<std::size_t>(cities.size());
    const Buffer<int> slots = inverse(executor, cities, graph.size());
    BatchResult result{{executor, size * plan.replicas}, {executor, size}};
    if (plan.ascent_steps > 0 && graph.potentials.empty())
        graph.potentials = filled(executor, graph.size(), 0.0F);
    const BatchTask<Cost> task{graph.cost,
                               graph.sites.data(),
                               graph.candidates.data(),
                               graph.potentials.data(),
                               slots.data(),
                               cities.data(),
                               flags,
                               tours.offsets,
                               tours.count,
                               cities.size(),
                               tours.largest,
                               plan,
                               result.orders.data(),
                               result.on_border.data()};
    if (plan.ascent_steps > 0) executor.ascend(task, deadline);
    plan.population == 0 ? executor.improve(task, deadline)
                         : executor.evolve(task, deadline, after_turn);
    return result;
}

/// Improves tours of `sites[batch.cities[slot]]`, each with candidates from among its own cities.
/// Those `by_groups` are as groups.hpp makes them. Returns nothing if the deadline came before the
/// candidates were found.
template <class Executor, class Cost>
BatchResult improve_alone(Executor& executor, const Cost& cost, const typename Cost::Site* sites,
                          const Batch& batch, const SearchPlan& plan, bool by_groups,
                          const Deadline& deadline) {
    Graph<Cost> graph = build_graph(executor, cost, sites, batch.cities, batch.tours, deadline);
    if (by_groups) add_group_candidates(executor, graph, deadline);
    if (deadline.was_noticed()) return {};
    return improve_batch(executor, graph, inverse(executor, graph.sources, graph.size()),
                         batch.flags.data(), batch.tours, plan, deadline);
}

/// The slots of all tours in their new order.
template <class Executor>
Buffer<int> reordered_slots(Executor& executor, const BatchResult& result, Parts tours, int size) {
    Buffer<int> buffer(executor, size);
    int* const slots = buffer.data();
    const Local* const orders = result.orders.data();
    executor.for_each(size, [=] GPUTSP_HD(int slot) {
        slots[slot] = tours.offsets[range_of(tours.offsets, tours.count, slot)] + orders[slot];
    });
    return buffer;
}

/// The batch's flags once its slots are in that order, which must keep the fixed edges.
template <class Executor>
Buffer<std::uint8_t> reordered_flags(Executor& executor, const Batch& batch,
                                     const Buffer<int>& slot_buffer) {
    Buffer<std::uint8_t> buffer(executor, slot_buffer.size());
    const Parts tours = batch.tours;
    const int* const slots = slot_buffer.data();
    const std::uint8_t* const old_flags = batch.flags.data();
    std::uint8_t* const flags = buffer.data();
    executor.for_each(slot_buffer.size(), [=] GPUTSP_HD(int slot) {
        const int* const ends = tours.offsets + range_of(tours.offsets, tours.count, slot);
        const auto after = [=](int some) { return some + 1 == ends[1] ? ends[0] : some + 1; };
        const auto fixes = [=](int from, int to) {
            return after(from) == to ? old_flags[from] & kFixedEdge : 0;
        };
        const int own = slots[slot];
        const int next = slots[after(slot)];
        flags[slot] = static_cast<std::uint8_t>(kActive | fixes(own, next) | fixes(next, own));
    });
    return buffer;
}

/// As `improve_alone`, and returns the slots in their new order. An evolution may follow a greedy
/// tour. Its cities are then numbered along that, so that neighbours lie together in memory.
template <class Executor, class Cost>
Buffer<int> solve_alone(Executor& executor, const Cost& cost, const typename Cost::Site* sites,
                        const Batch& batch, SearchPlan plan, const Deadline& deadline) {
    Graph<Cost> graph = build_graph(executor, cost, sites, batch.cities, batch.tours, deadline);
    if (deadline.was_noticed()) return sequence(executor, graph.size());
    const auto run = [&](const Buffer<City>& cities, const std::uint8_t* flags) {
        return reordered_slots(
            executor, improve_batch(executor, graph, cities, flags, batch.tours, plan, deadline),
            batch.tours, graph.size());
    };
    const Buffer<City> cities = inverse(executor, graph.sources, graph.size());
    const int population = plan.construct ? std::exchange(plan.population, 0) : 0;
    Buffer<int> built = run(cities, batch.flags.data());
    if (population == 0 || deadline.has_passed()) return built;

    const Buffer<std::uint8_t> flags = reordered_flags(executor, batch, built);
    const Buffer<City> along = sequence(executor, graph.size());
    look_up(executor, along, built.data());
    look_up(executor, along, cities.data());
    plan.construct = false;
    plan.ascent_steps = 0;
    plan.population = population;
    Buffer<int> evolved = run(along, flags.data());
    look_up(executor, evolved, built.data());
    return evolved;
}

}  // namespace gputsp::detail
