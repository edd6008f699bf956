// Makes a tour meet its constraints. The fixed edges form pieces. Within each group the pieces are
// chained in the order in which the tour meets them, those with a fixed edge out of the group at
// the ends. The paths that this leaves are then chained in the same way. One-way pieces keep their
// direction.
//
// Invariant: it fails only if no tour meets the constraints.
// Source: this library's own.
#include "tsp/reduce/repair.hpp"

#include <algorithm>
#include <gputsp/error.hpp>
#include <optional>

#include "base/invariants.hpp"
#include "base/lists.hpp"
#include "base/parallel.hpp"
#include "tsp/reduce/pairs.hpp"

namespace gputsp::detail {
namespace {

/// The tour's stops by group, with the groups in the order in which the tour meets them.
Lists by_group(const Cycle& cycle, std::vector<City> tour) {
    const Geometry& geometry = cycle.geometry;
    if (geometry.is_two_node()) run_forwards(tour);
    // Beginning within a stretch would tear it in two.
    const auto change = std::ranges::adjacent_find(tour, [&](City a, City b) {
        return (geometry.groups == nullptr || geometry.group(a) != geometry.group(b)) &&
               (cycle.fixed.empty() || !cycle.fixed[a].has(b));
    });
    if (change != tour.end()) std::ranges::rotate(tour, change + 1);
    std::vector<int> labels(tour.size());
    parallel_for(geometry.size, [&](int i) { labels[i] = geometry.group(tour[i]) - kAnywhere; });
    const int count = renumber(labels);
    Lists groups = Lists::by_label(labels, count);
    parallel_for(geometry.size, [&](int i) { groups.items[i] = tour[groups.items[i]]; });
    return groups;
}

/// It names the stops by their places in the lists of `by_group`, so it reads its arrays in order.
class Repairer {
public:
    Repairer(const Cycle& cycle, std::span<const City> tour)
        : cycle_(cycle),
          geometry_(cycle.geometry),
          groups_(by_group(cycle, {tour.begin(), tour.end()})),
          links_(tour.size(), Link{{kNoCity, kNoCity}}) {
        if (cycle.fixed.empty()) return;
        std::vector<int> places(tour.size());
        parallel_for(geometry_.size, [&](int place) { places[groups_.items[place]] = place; });
        for (City stop = 0; stop < geometry_.size; ++stop) {
            for (int side = 0; side < 2; ++side) {
                if (const City other = cycle.fixed[stop].to[side]; other != kNoCity)
                    links_[places[stop]].to[side] = places[other];
            }
        }
    }

    std::vector<City> run() {
        taken_.assign(links_.size(), false);
        for (group_ = 0; group_ < groups_.count() && groups_.count() > 1; ++group_) chain_group();
        return chain_paths();
    }

private:
    struct Piece {
        City first, last;
    };

    [[nodiscard]] bool is_inside(City stop) const {
        return stop >= groups_.offsets[group_] && stop < groups_.offsets[group_ + 1];
    }

    [[nodiscard]] int exits(City stop) const {
        return static_cast<int>(std::ranges::count_if(
            links_[stop].to, [&](City other) { return other != kNoCity && !is_inside(other); }));
    }

    /// Whether a piece or a path that ends here may be read from here.
    [[nodiscard]] bool may_begin(City stop) const {
        const auto is_exit = [&](City place) {
            return place != kNoCity && geometry_.is_exit(groups_.items[place]);
        };
        if (geometry_.group(groups_.items[stop]) != kAnywhere) return !is_exit(stop);
        return std::ranges::none_of(links_[stop].to, is_exit);
    }

    [[noreturn]] void refuse(City stop) const {
        throw invalid_input("the route's ends and fixed edges leave no way to visit the group of ",
                            cycle_.mention(groups_.items[stop]), " in one stretch");
    }

    Piece follow_piece(City first) {
        City last = first;
        for (City next = first; next != kNoCity;) {
            last = std::exchange(next, kNoCity);
            taken_[last] = true;
            for (const City other : links_[last].to) {
                if (is_inside(other) && !taken_[other]) next = other;
            }
        }
        return {first, last};
    }

    void chain_group() {
        std::vector<Piece> pieces;
        std::optional<Piece> leading;   // Its first stop has a way out,
        std::optional<Piece> trailing;  // and this one's last.
        City through = kNoCity;
        for (City stop = groups_.offsets[group_]; is_inside(stop); ++stop) {
            if (taken_[stop] || !may_begin(stop) ||
                (is_inside(links_[stop].to[0]) && is_inside(links_[stop].to[1])))
                continue;
            Piece piece = follow_piece(stop);
            const bool opens = exits(piece.first) > 0;
            const int ways_out =
                exits(piece.first) + (piece.first == piece.last ? 0 : exits(piece.last));
            if (ways_out == 2) through = stop;
            if (ways_out == 0) {
                pieces.push_back(piece);
                continue;
            }
            const bool leads = geometry_.is_two_node() ? opens : !leading;
            if (leads != opens) std::swap(piece.first, piece.last);
            if (std::exchange(leads ? leading : trailing, piece)) refuse(stop);
        }
        if (leading) pieces.insert(pieces.begin(), *leading);
        if (trailing) pieces.push_back(*trailing);
        if (through != kNoCity && pieces.size() > 1) refuse(through);
        for (std::size_t i = 1; i < pieces.size(); ++i) {
            links_[pieces[i - 1].last].replace(kNoCity, pieces[i].first);
            links_[pieces[i].first].replace(kNoCity, pieces[i - 1].last);
        }
    }

    std::vector<City> chain_paths() {
        std::vector<City> repaired;
        repaired.reserve(geometry_.size);
        taken_.assign(geometry_.size, false);
        const auto follow = [&](City stop, City previous) {
            while (stop != kNoCity && !taken_[stop]) {
                taken_[stop] = true;
                repaired.push_back(groups_.items[stop]);
                previous = std::exchange(stop, links_[stop].after(previous));
            }
        };
        for (City stop = 0; stop < geometry_.size; ++stop) {
            if (links_[stop].has(kNoCity) && may_begin(stop)) follow(stop, kNoCity);
        }
        if (repaired.empty()) follow(0, links_[0].to[0]);
        for (City stop = 0; stop < geometry_.size; ++stop) {
            if (!taken_[stop] && geometry_.group(groups_.items[stop]) != kAnywhere) refuse(stop);
        }
        return repaired;
    }

    const Cycle& cycle_;
    const Geometry& geometry_;
    Lists groups_;
    int group_ = 0;  ///< The one being chained.
    std::vector<Link> links_;
    std::vector<bool> taken_;
};

}  // namespace

bool meets_constraints(const Cycle& cycle, std::span<const City> tour) {
    if (!has_constraints(cycle)) return true;
    const Geometry& geometry = cycle.geometry;
    std::vector<bool> is_entered(tour.size() + 1);
    for (std::size_t i = 0; i < tour.size(); ++i) {
        fetch_ahead(geometry, tour, i);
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

std::vector<City> own_order(const Cycle& cycle) {
    std::vector<City> order = indices(cycle.geometry.size);
    if (!meets_constraints(cycle, order)) order.clear();
    return order;
}

std::vector<City> repair(const Cycle& cycle, std::span<const City> tour) {
    assert(visits_each_once(tour, cycle.geometry.size));
    return Repairer(cycle, tour).run();
}

}  // namespace gputsp::detail
