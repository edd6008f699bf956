// Makes a tour keep its rules. The fixed edges form pieces. Within each group the pieces are
// chained in the order in which the tour meets them, those with a fixed edge out of the group at
// the ends. The paths that this leaves are then chained in the same way.
//
// Invariant: it fails only if no tour keeps the rules.
// Source: this library's own.
#include "problem/repair.hpp"

#include <algorithm>
#include <gputsp/error.hpp>

#include "base/invariants.hpp"
#include "base/lists.hpp"

namespace gputsp::detail {
namespace {

class Repairer {
public:
    Repairer(const Cycle& cycle, std::span<const City> tour)
        : geometry_(cycle.geometry),
          links_(cycle.fixed.begin(), cycle.fixed.end()),
          tour_(tour.begin(), tour.end()) {
        links_.resize(tour.size(), Link{{kNoCity, kNoCity}});
        // Beginning within a stretch would tear it in two.
        const auto change = std::ranges::adjacent_find(
            tour_, [&](City a, City b) { return !is_inside(a, b) && !links_[a].has(b); });
        if (change != tour_.end()) std::ranges::rotate(tour_, change + 1);
    }

    std::vector<City> run() {
        std::vector<int> labels;
        labels.reserve(tour_.size());
        for (const City stop : tour_) labels.push_back(geometry_.group(stop) - kAnywhere);
        const Lists groups = Lists::by_label(labels, *std::ranges::max_element(labels) + 1);
        const bool is_one_group = groups.largest() == std::ssize(tour_);
        taken_.assign(tour_.size(), false);
        for (int group = 0; group < groups.count() && !is_one_group; ++group)
            chain_group(groups[group]);
        return chain_paths();
    }

private:
    struct Piece {
        City first, last;
    };

    [[nodiscard]] bool is_inside(City stop, City other) const {
        return other != kNoCity && geometry_.groups != nullptr &&
               geometry_.group(other) == geometry_.group(stop);
    }

    [[nodiscard]] int exits(City stop) const {
        return static_cast<int>(std::ranges::count_if(links_[stop].to, [&](City other) {
            return other != kNoCity && !is_inside(stop, other);
        }));
    }

    [[noreturn]] static void refuse(City stop) {
        throw invalid_input("the route's ends and fixed edges leave no way to visit the group of ",
                            the_stop(stop), " in one stretch");
    }

    Piece follow_piece(City first) {
        City last = first;
        for (City next = first; next != kNoCity;) {
            last = std::exchange(next, kNoCity);
            taken_[last] = true;
            for (const City other : links_[last].to) {
                if (is_inside(last, other) && !taken_[other]) next = other;
            }
        }
        return {first, last};
    }

    void chain_group(std::span<const int> positions) {
        std::vector<Piece> pieces;
        std::vector<Piece> ported;  // Each with its way out first.
        bool has_through_piece = false;
        for (const int position : positions) {
            const City stop = tour_[position];
            if (taken_[stop] ||
                (is_inside(stop, links_[stop].to[0]) && is_inside(stop, links_[stop].to[1])))
                continue;
            const Piece piece = follow_piece(stop);
            const int ways_out =
                exits(piece.first) + (piece.first == piece.last ? 0 : exits(piece.last));
            has_through_piece |= ways_out == 2;
            (ways_out == 0 ? pieces : ported)
                .push_back(ways_out == 0 || exits(piece.first) > 0
                               ? piece
                               : Piece{piece.last, piece.first});
        }
        if (ported.size() > 2 || (has_through_piece && pieces.size() + ported.size() > 1))
            refuse(ported[0].first);
        if (!ported.empty()) pieces.insert(pieces.begin(), ported[0]);
        if (ported.size() == 2) pieces.push_back({ported[1].last, ported[1].first});
        for (std::size_t i = 1; i < pieces.size(); ++i) {
            links_[pieces[i - 1].last].replace(kNoCity, pieces[i].first);
            links_[pieces[i].first].replace(kNoCity, pieces[i - 1].last);
        }
    }

    std::vector<City> chain_paths() {
        std::vector<City> repaired;
        repaired.reserve(tour_.size());
        taken_.assign(tour_.size(), false);
        const auto follow = [&](City stop, City previous) {
            while (stop != kNoCity && !taken_[stop]) {
                taken_[stop] = true;
                repaired.push_back(stop);
                previous = std::exchange(stop, links_[stop].after(previous));
            }
        };
        for (const City stop : tour_) {
            if (links_[stop].has(kNoCity)) follow(stop, kNoCity);
        }
        if (repaired.empty()) follow(tour_[0], links_[tour_[0]].to[0]);
        for (const City stop : tour_) {
            if (!taken_[stop] && geometry_.group(stop) != kAnywhere) refuse(stop);
        }
        return repaired;
    }

    const Geometry& geometry_;
    std::vector<Link> links_;
    std::vector<City> tour_;
    std::vector<bool> taken_;
};

}  // namespace

bool keeps_rules(const Cycle& cycle, std::span<const City> tour) {
    if (!has_rules(cycle)) return true;
    const Geometry& geometry = cycle.geometry;
    std::vector<bool> is_entered(tour.size() + 1);
    for (std::size_t i = 0; i < tour.size(); ++i) {
        const City before = tour[(i == 0 ? tour.size() : i) - 1];
        const City after = tour[i + 1 == tour.size() ? 0 : i + 1];
        const auto is_kept = [&](City other) {
            return other == kNoCity || other == before || other == after;
        };
        if (!cycle.fixed.empty() && !std::ranges::all_of(cycle.fixed[tour[i]].to, is_kept))
            return false;
        if (geometry.group(before) == geometry.group(tour[i])) continue;
        auto entered = is_entered[geometry.group(tour[i]) - kAnywhere];
        if (entered) return false;
        entered = true;
    }
    return true;
}

std::vector<City> repair(const Cycle& cycle, std::span<const City> tour) {
    assert(visits_each_once(tour, cycle.geometry.size));
    return Repairer(cycle, tour).run();
}

}  // namespace gputsp::detail
