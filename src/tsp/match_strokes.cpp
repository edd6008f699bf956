// The travel between one-way strokes is nearly that of the cheapest matching of exits to entries,
// since its cycles lie through one another and join for little. Where strokes flow one way, many
// links must be far longer than any candidate, so a search does poorly.
//
// The exits and the entries are halved side by side, which carries the flow. Each pass then cuts
// the map in a new direction, and solves the assignment problem of the links in each cell.
//
// Invariant: each loose exit has one loose entry.
// Source: Karp, "A patching algorithm for the nonsymmetric traveling-salesman problem"; the halving
// is from Ajtai, Komlós and Tusnády, "On optimal matchings".
#include "tsp/match_strokes.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "cost/box.hpp"
#include "exact/dense_assignment.hpp"
#include "tsp/tuning.hpp"

namespace gputsp::detail {
namespace {

struct Spot {
    std::array<double, 3> at;
    int index;
};
using Spots = std::span<Spot>;

/// Sorts both into cells for `solve`, by the same cuts. `others` may be empty.
template <class Solve>
void for_each_cell(Spots spots, Spots others, int size, const Solve& solve) {
    if (std::ssize(spots) <= size) {
        for (const Spots side : {spots, others}) std::ranges::sort(side, {}, &Spot::index);
        return solve(spots, others);
    }
    auto box = Box<double, 3>::empty();
    for (const Spot& spot : spots) box.include(Box<double, 3>::around(spot.at.data()));
    const int axis = box.widest_axis();
    const int cut = ceil_div(static_cast<int>(spots.size()), size) / 2 * size;
    const int other_cut = others.empty() ? 0 : cut;
    const auto key = [&](const Spot& spot) { return std::pair(spot.at[axis], spot.index); };
    std::ranges::nth_element(spots, spots.begin() + cut, {}, key);
    std::ranges::nth_element(others, others.begin() + other_cut, {}, key);
    parallel_tasks(2, [&](int side) {
        side == 0 ? for_each_cell(spots.first(cut), others.first(other_cut), size, solve)
                  : for_each_cell(spots.subspan(cut), others.subspan(other_cut), size, solve);
    });
}

class Matching {
public:
    Matching(const Job& job, const Cycle& cycle)
        : job_(job), geometry_(cycle.geometry), links_(cycle.fixed.begin(), cycle.fixed.end()) {
        link_free_end();
        for (City stop = 0; stop < geometry_.size; ++stop) {
            if (links_[stop].has(kNoCity))
                (geometry_.is_exit(stop) ? exits_ : entries_).push_back(stop);
        }
        assert(exits_.size() == entries_.size());
    }

    void begin(int cell_size) {
        const std::vector<City> entries = entries_;
        std::vector<Spot> from = spots_of(exits_, 0);
        std::vector<Spot> to = spots_of(entries, 0);
        for_each_cell(from, to, cell_size, [&](Spots cell, Spots others) {
            for (std::size_t i = 0; i < cell.size(); ++i)
                entries_[cell[i].index] = entries[others[i].index];
            rematch(cell);
        });
    }

    void pass(int number) {
        const double turn = Random(derive_seed(job_.seed, number)).unit();
        std::vector<Spot> spots = spots_of(number % 2 == 0 ? entries_ : exits_, turn);
        for_each_cell(spots, {}, kLargestAssignment, [&](Spots cell, Spots) { rematch(cell); });
    }

    Lists take_cycles() {
        for (std::size_t i = 0; i < exits_.size(); ++i) link(exits_[i], entries_[i]);
        Lists cycles;
        std::vector<bool> is_traced(geometry_.size);
        for (City stop : entries_) {
            if (is_traced[stop]) continue;
            for (City previous = links_[stop].to[1]; !is_traced[stop];) {
                is_traced[cycles.items.emplace_back(stop)] = true;
                previous = std::exchange(stop, links_[stop].after(previous));
            }
            cycles.close();
        }
        return cycles;
    }

private:
    void link(City a, City b) {
        links_[a].replace(kNoCity, b);
        links_[b].replace(kNoCity, a);
    }

    /// A path's free end takes any loose ends that it lacks. The search finds better ones.
    void link_free_end() {
        const City end = geometry_.size - 1;
        for (const bool wants_exit : {false, true}) {
            const auto is_wanted = [&](City stop) {
                return stop != kNoCity && geometry_.is_exit(stop) == wants_exit;
            };
            if (geometry_.group(end) != kAnywhere || std::ranges::any_of(links_[end].to, is_wanted))
                continue;
            // It must not close its own chain, which has no loose end to begin a cycle at.
            const City own = far_end_of_chain(end);
            City stop = 0;
            while (!is_wanted(stop) || !links_[stop].has(kNoCity) || stop == own) ++stop;
            link(end, stop);
        }
    }

    [[nodiscard]] City far_end_of_chain(City stop) const {
        for (City previous = kNoCity; links_[stop].after(previous) != kNoCity;)
            previous = std::exchange(stop, links_[stop].after(previous));
        return stop;
    }

    /// `turn` is the tangent of the angle by which the cuts are turned.
    [[nodiscard]] std::vector<Spot> spots_of(std::span<const City> stops, double turn) const {
        std::vector<Spot> spots(stops.size());
        parallel_for(static_cast<int>(stops.size()), [&](int i) {
            const auto [x, y, z] = geometry_.place(stops[i]);
            spots[i] = {{x - turn * y, turn * x + y, z}, i};
        });
        return spots;
    }

    /// Gives the exits of the cell's links the cheapest choice among their entries.
    void rematch(Spots cell) {
        if (job_.deadline.has_passed()) return;
        const auto size = static_cast<int>(cell.size());
        std::vector<City> stops;
        for (const auto* side : {&exits_, &entries_}) {
            for (const Spot& spot : cell) stops.push_back((*side)[spot.index]);
        }
        std::vector<Vector3> points(stops.size());
        std::ranges::transform(stops, points.begin(),
                               [&](City stop) { return geometry_.point(stop); });
        std::vector<double> lengths(size * size);
        for (int row = 0; row < size; ++row) {
            for (int column = 0; column < size; ++column)
                lengths[row * size + column] =
                    exact_distance(geometry_.metric, points[row], points[size + column]);
        }
        const double longest = std::ranges::max(lengths);
        std::vector<std::int32_t> costs(lengths.size());
        for (std::size_t i = 0; i < costs.size() && longest > 0; ++i)
            costs[i] = static_cast<std::int32_t>(lengths[i] / longest * kMostAssignmentCost / 4);
        // A short stroke would be linked to itself, which no tour can have.
        for (int row = 0; row < size; ++row) {
            const auto own = std::find(stops.begin() + size, stops.end(), links_[stops[row]].to[0]);
            if (own != stops.end())
                costs[row * size + (own - stops.begin() - size)] = kMostAssignmentCost;
        }
        const std::vector<int> columns = assign_rows(costs, size);
        for (int row = 0; row < size; ++row) entries_[cell[row].index] = stops[size + columns[row]];
    }

    const Job& job_;
    const Geometry& geometry_;
    std::vector<Link> links_;
    std::vector<City> exits_, entries_;  ///< The loose ones, each beside its match.
};

}  // namespace

bool can_match_strokes(const Cycle& cycle) {
    const Geometry& geometry = cycle.geometry;
    if (!geometry.is_two_node() || geometry.metric == Metric::matrix) return false;
    int loose = 0;
    for (City stop = 0; stop < geometry.size; ++stop) {
        if (geometry.group(stop) > 0) return false;
        loose += cycle.fixed[stop].has(kNoCity) ? 1 : 0;
    }
    return loose > kLargestAssignment;
}

Lists match_strokes(const Job& job, const Cycle& cycle, int passes, bool is_hurried) {
    Matching matching(job, cycle);
    matching.begin(is_hurried ? tuning::kHurriedMatchingCell.over(cycle.geometry.size)
                              : kLargestAssignment);
    const Deadline share = job.deadline.portion(tuning::kMatchingTimeShare);
    for (int pass = 0; pass < passes && !share.has_passed(); ++pass) matching.pass(pass);
    return matching.take_cycles();
}

}  // namespace gputsp::detail
