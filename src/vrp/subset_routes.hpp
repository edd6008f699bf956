// The best routes of one start and finish through every set of a few customers. Where a leg's time
// follows from its length, that is the shortest. Otherwise it is each order that no other beats in
// both.
//
// Source: Held and Karp, "A dynamic programming approach to sequencing problems".
#pragma once

#include "exact/subset_paths.hpp"
#include "vrp/fleet_problem.hpp"

namespace gputsp::detail {

class SubsetRoutes {
public:
    /// With durations of their own, all orders of so many customers may be needed, and do fit.
    static constexpr int kAlwaysComplete = 9;

    SubsetRoutes(const FleetProblem& fleet, int type);

    /// False if the orders were too many to keep. Nothing else may then be called.
    [[nodiscard]] bool is_complete() const { return !segments_.empty(); }

    /// Of the routes through a set that is not empty.
    [[nodiscard]] std::span<const Segment> segments(Subset set) const {
        return std::span(segments_).subspan(offsets_[set], offsets_[set + 1] - offsets_[set]);
    }

    /// The one that has this position among them.
    [[nodiscard]] std::vector<City> stops(Subset set, int choice) const;

private:
    /// A way from the start.
    struct Label {
        Segment segment;
        int last;    ///< A customer's position; -1 at the start and at the finish.
        int before;  ///< The label that it extends, or -1.
    };

    void take_shortest(const FleetProblem& fleet, const VehicleType& type);
    void take_unbeaten(const FleetProblem& fleet, const VehicleType& type);

    std::span<const City> customers_;
    std::vector<Segment> segments_;
    std::vector<int> offsets_{0, 0};  ///< By set.
    std::optional<SubsetPaths<double>> paths_;
    std::vector<Label> labels_;
    std::vector<int> last_labels_;  ///< Beside `segments_`.
};

}  // namespace gputsp::detail
