// A batch: many small tours as flat arrays, ready for a device.
#pragma once

#include "candidates/list.hpp"
#include "cost/policies.hpp"
#include "search/plan.hpp"

namespace gputsp::detail {

// The flags of a slot, which is one city's place in a batch.
inline constexpr std::uint8_t kFixedEdge = 1;  ///< The edge to the next slot must stay.
inline constexpr std::uint8_t kDetour = 2;  ///< That edge stands for a stretch outside the batch.
inline constexpr std::uint8_t kActive = 4;  ///< Its don't-look bit is clear: a search starts here.

/// Asks an executor to improve each tour of a batch by itself.
template <class Cost>
struct BatchTask {
    Cost cost;
    const typename Cost::Site* sites;  ///< By city.
    const City* candidates;            ///< By city. Those outside a tour are ignored.
    const int* slots;                  ///< By city.
    const City* cities;                ///< By slot.
    const std::uint8_t* flags;         ///< By slot.
    const int* offsets;                ///< Each tour's slots.
    int count;
    int size;     ///< The number of slots.
    int largest;  ///< No tour is longer.
    SearchPlan plan;

    /// For each replica, `size` results: each tour's slots in their new order, counted from its
    /// first.
    Local* orders;
    /// By slot: whether the city's surroundings were partly outside its tour.
    std::uint8_t* on_border;

    [[nodiscard]] GPUTSP_INLINE int jobs() const { return count * plan.replicas; }
};

}  // namespace gputsp::detail
