#pragma once

#include "base/lists.hpp"
#include "model/vehicles.hpp"

namespace gputsp::detail {

/// A time that is so many times a window's end still keeps it. It is finer than the limits' leeway,
/// since times may count from long ago.
inline constexpr double kWindowLeeway = 1 + 1e-11;

/// What a fleet's lists ask of each stop. The fleet must outlive it.
class Requests {
public:
    explicit Requests(const ProblemData& problem);

    /// In their order, and apart. A stop without any has one that is always open.
    [[nodiscard]] std::span<const TimeWindow> windows(City stop) const;

    [[nodiscard]] int load_kinds() const { return load_kinds_; }
    /// What comes from the route's start.
    [[nodiscard]] double demand(City stop, int kind) const;
    /// What comes aboard at the stop. It is negative where a shipment leaves.
    [[nodiscard]] double pickup(City stop, int kind) const;
    [[nodiscard]] double service(City stop) const { return amount(fleet_->service_times, stop); }

    /// The other stop of its shipment, or `kNoCity`.
    [[nodiscard]] City mate(City stop) const { return mates_.empty() ? kNoCity : mates_[stop]; }
    [[nodiscard]] bool is_delivery(City stop) const {
        return !mates_.empty() && is_delivery_[stop];
    }

    /// Those that it needs, ascending.
    [[nodiscard]] std::span<const int> skills(City stop) const {
        return skills_.count() == 0 ? std::span<const int>() : skills_[stop];
    }
    [[nodiscard]] bool has_skills(const VehicleType& type, City stop) const;

    /// These three are of the stop's whole request.
    [[nodiscard]] double prize(City stop) const { return of_request(fleet_->prizes, stop); }
    [[nodiscard]] double priority(City stop) const { return of_request(fleet_->priorities, stop); }
    [[nodiscard]] bool is_optional(City stop) const {
        return fleet_->are_stops_optional || prize(stop) > 0;
    }

    /// The stop's own part of what leaving it out costs.
    [[nodiscard]] double own_prize(City stop) const { return amount(fleet_->prizes, stop); }
    /// For an optional stop without a prize: a whole number, so that sums of them rank first by the
    /// priorities and then by the stops.
    [[nodiscard]] double own_worth(City stop) const {
        return prize(stop) > 0 ? 0 : amount(fleet_->priorities, stop) * size_ + 1;
    }

private:
    [[nodiscard]] static double amount(std::span<const double> amounts, City stop) {
        return amounts.empty() ? 0 : amounts[stop];
    }
    [[nodiscard]] double of_request(std::span<const double> amounts, City stop) const {
        return amount(amounts, stop) + (mate(stop) == kNoCity ? 0 : amount(amounts, mate(stop)));
    }

    void index_windows();

    const Fleet* fleet_;
    int size_;
    int load_kinds_;
    std::vector<TimeWindow> windows_;
    std::vector<int> first_windows_;
    std::vector<City> mates_;
    std::vector<bool> is_delivery_;
    Lists skills_;
};

}  // namespace gputsp::detail
