// Weighted centroids that merge pair by pair. Each keeps a lower bound on the distance to its
// nearest neighbour, which is made exact only when it is the least, so a merge costs linear time.
//
// Invariant: of any two centroids, one has a bound of at most their distance.
// Source: the generic algorithm of Müllner, "Modern hierarchical, agglomerative clustering
// algorithms".
#pragma once

#include <utility>
#include <vector>

#include "base/deadline.hpp"
#include "base/lists.hpp"
#include "base/parallel.hpp"
#include "cost/metric.hpp"

namespace gputsp::detail {

class CentroidSet {
public:
    /// After the deadline, `closest_pair` may name any pair.
    CentroidSet(const std::vector<Vector3>& centroids, const std::vector<double>& weights,
                const Deadline& deadline)
        : slots_(indices(static_cast<int>(centroids.size()))) {
        for (const int id : slots_) items_.push_back({centroids[id], weights[id], id});
        parallel_for(
            count(),
            [&](int slot) {
                if (!deadline.has_passed()) find_nearest(items_[slot]);
            },
            64);
    }

    [[nodiscard]] int count() const { return static_cast<int>(items_.size()); }
    [[nodiscard]] double distance(int a, int b) const {
        return std::sqrt((items_[slots_[a]].at - items_[slots_[b]].at).squared_norm());
    }

    [[nodiscard]] int nearest_to(int id) { return find_nearest(items_[slots_[id]]); }

    /// There must be two.
    [[nodiscard]] std::pair<int, int> closest_pair() {
        while (true) {
            Item& item = *std::ranges::min_element(items_, {}, &Item::bound);
            if (item.nearest != kNoCity) return {item.id, item.nearest};
            find_nearest(item);
        }
    }

    /// The merged centroid keeps the id `kept`.
    void merge(int kept, int gone) {
        const Item absorbed = items_[slots_[gone]];
        items_[slots_[gone]] = items_.back();
        slots_[items_.back().id] = slots_[gone];
        items_.pop_back();
        Item& merged = items_[slots_[kept]];
        merged.weight += absorbed.weight;
        merged.at = merged.at + (absorbed.at - merged.at) * (absorbed.weight / merged.weight);
        for (Item& item : items_) {
            if (item.nearest == kept || item.nearest == gone) item.nearest = kNoCity;
        }
        // A pair that this brought closer is found from the merged side.
        find_nearest(merged);
    }

private:
    struct Item {
        Vector3 at;
        double weight;
        int id;
        int nearest = kNoCity;    ///< Set only while the bound is the distance to it.
        double bound = HUGE_VAL;  ///< What the deadline leaves unmeasured is never looked at again.
    };

    int find_nearest(Item& item) const {
        double least = HUGE_VAL;
        int nearest = kNoCity;
        for (const Item& other : items_) {
            const double squared = (other.at - item.at).squared_norm();
            if (squared < least && &other != &item)
                std::tie(least, nearest) = std::pair(squared, other.id);
        }
        item.bound = least;
        return item.nearest = nearest;
    }

    std::vector<Item> items_;
    std::vector<int> slots_;  ///< By id.
};

}  // namespace gputsp::detail
