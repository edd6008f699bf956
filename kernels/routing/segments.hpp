// The segments of several constraints as one; see constraint.hpp. Each function is a fold over
// them.
#pragma once

#include "routing/constraint.hpp"

namespace gputsp::detail::routing {

template <class... Constraints>
struct Sums {
    static constexpr int kCount = sizeof...(Constraints);

    Amount amounts[kCount];

    [[nodiscard]] GPUTSP_INLINE static Sums of_stop(const Network& network, int node) {
        return {{Constraints::of_stop(network, node)...}};
    }
    [[nodiscard]] GPUTSP_INLINE static Sums of_leg(Leg leg) {
        return {{Constraints::of_leg(leg)...}};
    }
    /// What the stop that has these amounts adds to the vehicle's route.
    [[nodiscard]] GPUTSP_INLINE Sums on(const Network& network, const Vehicle& vehicle) const {
        return {{Constraints::of_visit(get<Constraints>(), network, vehicle)...}};
    }

    template <class Wanted>
    [[nodiscard]] GPUTSP_INLINE Amount get() const {
        constexpr int kIndex = index_of<Wanted>();
        return amounts[kIndex];
    }

    friend GPUTSP_INLINE Sums operator+(const Sums& a, const Sums& b) {
        return {{a.get<Constraints>() + b.get<Constraints>()...}};
    }
    friend GPUTSP_INLINE Sums operator-(const Sums& a, const Sums& b) {
        return {{a.get<Constraints>() - b.get<Constraints>()...}};
    }
    friend bool operator==(const Sums&, const Sums&) = default;

    /// Completes what the ordered constraints say of the route.
    [[nodiscard]] GPUTSP_INLINE Assessment assess(const Vehicle& vehicle, Assessment route) const {
        (Constraints::assess(get<Constraints>(), vehicle, route), ...);
        return route;
    }

private:
    template <class Wanted>
    GPUTSP_HD static constexpr int index_of() {
        int index = 0;
        static_cast<void>(((std::is_same_v<Wanted, Constraints> || (++index, false)) || ...));
        return index;
    }
};

/// Whether a route's assessment may depend on the leg at which its head and its tail are joined.
/// The best over all legs is then the true one.
template <class Constraint>
concept DependsOnCut = Constraint::kDependsOnCut;

template <class... Constraints>
struct Ordered : Constraints... {
    static constexpr bool kIsEmpty = sizeof...(Constraints) == 0;
    static constexpr bool kNeedsEveryCut = (DependsOnCut<Constraints> || ...);

    [[nodiscard]] GPUTSP_INLINE static Ordered at_stop([[maybe_unused]] const Network& network,
                                                       [[maybe_unused]] int node) {
        return {Constraints::at_stop(network, node)...};
    }
    [[nodiscard]] GPUTSP_INLINE static Ordered at_start([[maybe_unused]] const Vehicle& vehicle) {
        return {Constraints::at_start(vehicle)...};
    }
    [[nodiscard]] GPUTSP_INLINE static Ordered at_finish([[maybe_unused]] const Vehicle& vehicle) {
        return {Constraints::at_finish(vehicle)...};
    }

    /// This segment, the leg, and then the tail.
    [[nodiscard]] GPUTSP_INLINE Ordered then(Leg leg, const Ordered& tail,
                                             const Vehicle& vehicle) const {
        return {Constraints::join(*this, leg, tail, vehicle)...};
    }

    [[nodiscard]] GPUTSP_INLINE Assessment assess(const Vehicle& vehicle) const {
        Assessment route;
        (Constraints::assess(vehicle, route), ...);
        return route;
    }

    [[nodiscard]] GPUTSP_INLINE bool is_lost(const Vehicle& vehicle) const {
        return (Constraints::is_lost(vehicle) || ...);
    }
};

}  // namespace gputsp::detail::routing
