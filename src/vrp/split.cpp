// Route first, cluster second: the best places to cut one sequence of customers into routes.
//
// Invariant: every piece is within the fleet's counts of stops, and leaves the rest able to be.
// Source: Beasley, "Route first - cluster second methods for vehicle routing"; the multiplier is
// from Aggarwal, Schieber and Tokuyama, "Finding a minimum-weight k-link path in graphs with the
// concave Monge property and applications".
#include "vrp/split.hpp"

#include <algorithm>
#include <deque>
#include <numeric>

#include "base/parallel.hpp"

namespace gputsp::detail {
namespace {

/// Cuts where `wish(begin, piece)` says, or as near to it as the counts of stops allow.
template <class Wish>
std::vector<int> cut_within_counts(const FleetProblem& fleet, int size, int pieces,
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
    [[nodiscard]] double length(std::span<const int> cuts) const {
        double total = 0;
        for (std::size_t i = 1; i < cuts.size(); ++i) total += length(cuts[i - 1], cuts[i]);
        return total;
    }
};

/// Bisection on the longest piece.
std::vector<int> shortest_longest(const FleetProblem& fleet, const Pieces& tour, int pieces) {
    // A matrix may break the triangle inequality, and then a piece can shrink as it goes on.
    std::vector<double> least_closing(tour.size());
    std::inclusive_scan(tour.closing.rbegin(), tour.closing.rend(), least_closing.rbegin(),
                        [](double a, double b) { return std::min(a, b); });
    const auto cut_at = [&](double limit) {
        return cut_within_counts(fleet, tour.size(), pieces, [&](int begin, int) {
            const double room = limit - tour.opening[begin];
            const auto last = static_cast<int>(
                std::upper_bound(least_closing.begin() + begin + 1, least_closing.end(), room) -
                least_closing.begin());
            // An earlier end may leave the next piece a better start.
            constexpr int kLookBack = 64;
            int best = last;
            for (int end = std::max(begin + 1, last - kLookBack); end < last && last < tour.size();
                 ++end) {
                if (tour.closing[end - 1] <= room && tour.opening[end] < tour.opening[best])
                    best = end;
            }
            return best;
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

/// The cuts into any number of pieces that cost least, if each piece pays `multiplier`. It is a
/// dynamic program, with a sliding minimum over where the last piece begins.
std::vector<int> cheapest_cuts(const FleetProblem& fleet, const Pieces& tour, double multiplier) {
    std::vector<double> totals(tour.size() + 1, HUGE_VAL);
    std::vector<int> begins(tour.size() + 1);
    totals[0] = 0;
    const auto value = [&](int begin) { return totals[begin] + tour.opening[begin]; };
    std::deque<int> window;
    for (int end = fleet.least; end <= tour.size(); ++end) {
        while (!window.empty() && value(window.back()) >= value(end - fleet.least))
            window.pop_back();
        window.push_back(end - fleet.least);
        if (end - window.front() > fleet.most) window.pop_front();
        begins[end] = window.front();
        totals[end] = value(window.front()) + tour.closing[end - 1] + multiplier;
    }
    std::vector<int> cuts{tour.size()};
    while (cuts.back() > 0) cuts.push_back(begins[cuts.back()]);
    std::ranges::reverse(cuts);
    return cuts;
}

/// So many pieces: the first from `many` and the last from `few`, which change over where one of
/// `many` lies within one of `few`. If both are best under one multiplier, so is the result.
std::vector<int> change_over(const std::vector<int>& few, std::vector<int> many, int pieces) {
    const auto ahead = pieces + 1 - std::ssize(few);
    std::ptrdiff_t piece = 0;
    while (many[piece + ahead + 1] > few[piece + 1]) ++piece;
    many.resize(piece + ahead + 1);
    many.insert(many.end(), few.begin() + piece + 1, few.end());
    return many;
}

/// Closes in on the multiplier at which the wanted number of pieces is best, from both sides.
std::vector<int> shortest_total(const FleetProblem& fleet, const Pieces& tour, int pieces,
                                const Deadline& deadline) {
    const auto any_cuts = [&](int count) {
        return cut_within_counts(fleet, tour.size(), count, [](int begin, int) { return begin; });
    };
    std::vector<int> few = any_cuts(ceil_div(tour.size(), fleet.most));
    std::vector<int> many = any_cuts(tour.size() / fleet.least);
    constexpr int kMostMultipliers = 60;  // About ten do, unless rounding keeps them going.
    for (int step = 0; step < kMostMultipliers && !deadline.is_overdue(); ++step) {
        const double multiplier = (tour.length(few) - tour.length(many)) /
                                  std::max(1.0, static_cast<double>(many.size() - few.size()));
        const auto price = [&](const std::vector<int>& cuts) {
            return tour.length(cuts) + multiplier * static_cast<double>(cuts.size());
        };
        std::vector<int> cuts = cheapest_cuts(fleet, tour, multiplier);
        if (std::ssize(cuts) == pieces + 1) return cuts;
        if (price(cuts) >= std::min(price(few), price(many))) break;
        (std::ssize(cuts) <= pieces ? few : many) = std::move(cuts);
    }
    return change_over(few, std::move(many), pieces);
}

}  // namespace

std::vector<int> split_evenly(const FleetProblem& fleet, std::span<const double> sums, int pieces) {
    return cut_within_counts(fleet, static_cast<int>(sums.size()) - 1, pieces, [&](int, int piece) {
        return std::ranges::lower_bound(sums, sums.back() * piece / pieces) - sums.begin();
    });
}

std::vector<int> split_tour(const FleetProblem& fleet, int type, std::span<const City> tour,
                            int pieces, const Deadline& deadline) {
    const Geometry& geometry = fleet.geometry;
    Pieces lengths{std::vector<double>(tour.size()), std::vector<double>(tour.size())};
    std::vector<double> along(tour.size());
    const City start = fleet.types[type].start;
    const City finish = fleet.types[type].finish;
    // Where durations are balanced, a service counts as the length that takes as long.
    const bool counts_service =
        fleet.objective == Objective::min_max_duration && !fleet.work.has_own_times();
    parallel_for(lengths.size(), [&](int i) {
        fetch_ahead(geometry, tour, i);
        const double service =
            counts_service ? fleet.work.visit(tour[i]).duration / fleet.work.pace() : 0;
        along[i] = geometry.distance(tour[std::max(0, i - 1)], tour[i]) + service;
        const double out = geometry.distance(start, tour[i]);
        lengths.opening[i] = out + service;
        lengths.closing[i] =
            finish != start || geometry.is_directed() ? geometry.distance(tour[i], finish) : out;
    });
    std::inclusive_scan(along.begin(), along.end(), along.begin());
    for (std::size_t i = 0; i < tour.size(); ++i) {
        lengths.opening[i] -= along[i];
        lengths.closing[i] += along[i];
    }
    if (fleet.balances()) return shortest_longest(fleet, lengths, pieces);
    return shortest_total(fleet, lengths, pieces, deadline);
}

}  // namespace gputsp::detail
