// Route first, cluster second: the best places to cut one sequence of customers into routes.
//
// Invariant: every piece is within the fleet's limits, and leaves the rest able to be.
// Source: Beasley, "Route first - cluster second methods for vehicle routing".
#include "fleet/split.hpp"

#include <deque>

namespace gputsp::detail {
namespace {

/// Cuts where `wish(begin, piece)` says, or as near to it as the limits allow.
template <class Wish>
std::vector<int> cut_within_limits(const FleetProblem& fleet, int size, int pieces,
                                   const Wish& wish) {
    std::vector<int> cuts{0};
    for (std::int64_t left = pieces - 1; left >= 0; --left) {
        const std::int64_t begin = cuts.back();
        const std::int64_t end = wish(cuts.back(), static_cast<int>(pieces - left));
        cuts.push_back(static_cast<int>(
            std::clamp(end, std::max(begin + fleet.least, size - left * fleet.most),
                       std::min(begin + fleet.most, size - left * fleet.least))));
    }
    return cuts;
}

/// A piece from `begin` up to `end` is `opening[begin] + closing[end - 1]` long.
struct Pieces {
    std::vector<double> opening, closing;

    [[nodiscard]] int size() const { return static_cast<int>(opening.size()); }
    [[nodiscard]] double length(int begin, int end) const {
        return opening[begin] + closing[end - 1];
    }
};

/// Bisection on the longest piece.
std::vector<int> shortest_longest(const FleetProblem& fleet, const Pieces& tour, int pieces) {
    const auto cut_at = [&](double limit) {
        return cut_within_limits(fleet, tour.size(), pieces, [&](int begin, int) {
            int end = begin + 1;
            while (end < tour.size() && end - begin < fleet.most &&
                   tour.length(begin, end + 1) <= limit)
                ++end;
            return end;
        });
    };
    double low = 0;
    double high = tour.length(0, tour.size());
    for (int step = 0; step < 30; ++step) {
        const double limit = (low + high) / 2;
        (tour.length(cut_at(limit)[pieces - 1], tour.size()) <= limit ? high : low) = limit;
    }
    return cut_at(high);
}

/// With no limits in force, the cuts do not affect each other.
std::vector<int> cheapest_cuts(const Pieces& tour, int pieces) {
    std::vector<int> cuts = indices(tour.size());
    std::ranges::stable_sort(std::span(cuts).subspan(1), {},
                             [&](int cut) { return tour.closing[cut - 1] + tour.opening[cut]; });
    cuts.resize(pieces);
    cuts.push_back(tour.size());
    std::ranges::sort(cuts);
    return cuts;
}

/// A dynamic program over the pieces, with a sliding minimum over where the last one begins.
std::vector<int> shortest_total(const FleetProblem& fleet, const Pieces& tour, int pieces) {
    const int size = tour.size();
    std::vector<double> totals(size + 1, HUGE_VAL);
    totals[0] = 0;
    std::vector<std::vector<int>> begins(pieces, std::vector<int>(size + 1));
    for (std::vector<int>& begin_of : begins) {
        const std::vector<double> before =
            std::exchange(totals, std::vector<double>(size + 1, HUGE_VAL));
        const auto value = [&](int begin) { return before[begin] + tour.opening[begin]; };
        std::deque<int> window;
        for (int end = fleet.least; end <= size; ++end) {
            while (!window.empty() && value(window.back()) >= value(end - fleet.least))
                window.pop_back();
            window.push_back(end - fleet.least);
            if (end - window.front() > fleet.most) window.pop_front();
            begin_of[end] = window.front();
            totals[end] = value(window.front()) + tour.closing[end - 1];
        }
    }
    std::vector<int> cuts(pieces + 1, size);
    for (int piece = pieces; piece-- > 0;) cuts[piece] = begins[piece][cuts[piece + 1]];
    return cuts;
}

}  // namespace

std::vector<int> split_evenly(const FleetProblem& fleet, std::span<const double> sums, int pieces) {
    return cut_within_limits(fleet, static_cast<int>(sums.size()) - 1, pieces, [&](int, int piece) {
        return std::ranges::lower_bound(sums, sums.back() * piece / pieces) - sums.begin();
    });
}

std::vector<int> split_tour(const FleetProblem& fleet, int salesman, std::span<const City> tour,
                            int pieces) {
    const Geometry& geometry = fleet.geometry;
    Pieces lengths;
    double along = 0;
    for (std::size_t i = 0; i < tour.size(); ++i) {
        along += i == 0 ? 0 : geometry.distance(tour[i - 1], tour[i]);
        lengths.opening.push_back(geometry.distance(fleet.depots[salesman], tour[i]) - along);
        lengths.closing.push_back(along + geometry.distance(tour[i], fleet.route_end(salesman)));
    }
    if (fleet.objective == Objective::min_max) return shortest_longest(fleet, lengths, pieces);
    if (fleet.least == 1 && fleet.most >= lengths.size()) return cheapest_cuts(lengths, pieces);
    constexpr double kMostCells = 2e7;
    if (static_cast<double>(pieces) * lengths.size() <= kMostCells)
        return shortest_total(fleet, lengths, pieces);
    return cut_within_limits(fleet, lengths.size(), pieces,
                             [&](int begin, int) { return std::int64_t{begin} + fleet.most; });
}

}  // namespace gputsp::detail
