// The transportation problem by successive shortest paths. Every item starts with its cheapest
// label, and the excess then moves along cheapest chains of reassignments. The graph's nodes are
// only the labels: an arc's cost is the least for which some item can make that step.
//
// Invariant: with the prices, no reassignment has a negative cost, so the labels are the cheapest
// for their sizes.
// Source: Ahuja, Magnanti and Orlin, "Network flows: theory, algorithms, and applications".
#include "methods/cluster/transport.hpp"

#include <cassert>
#include <cmath>
#include <queue>

#include "base/lists.hpp"

namespace gputsp::detail {
namespace {

class Transport {
public:
    Transport(int size, int count, const std::function<double(int, int)>& cost)
        : count_(count), cost_(cost), labels_(size), sizes_(count), prices_(count) {
        for (int item = 0; item < size; ++item) {
            for (int label = 1; label < count; ++label) {
                if (cost(item, label) < cost(item, labels_[item])) labels_[item] = label;
            }
            ++sizes_[labels_[item]];
        }
    }

    /// Moves items from labels with more than their limit to labels with fewer, until one kind runs
    /// out.
    void level(const std::vector<int>& limits, const Deadline& deadline) {
        while (!std::ranges::equal(sizes_, limits, std::less_equal{}) &&
               !std::ranges::equal(sizes_, limits, std::greater_equal{}) &&
               !deadline.has_passed()) {
            if (steps_.empty()) {
                steps_.resize(static_cast<std::size_t>(count_) * count_);
                for (int item = 0; item < std::ssize(labels_); ++item) offer(item);
            }
            shift_one(limits);
        }
    }

    [[nodiscard]] std::vector<int> take_labels() { return std::move(labels_); }

private:
    using Step = std::pair<double, int>;  // What the move costs, and the item.
    using Steps = std::priority_queue<Step, std::vector<Step>, std::greater<>>;

    void offer(int item) {
        const int from = labels_[item];
        for (int to = 0; to < count_; ++to) {
            if (to != from)
                steps_[from * count_ + to].emplace(cost_(item, to) - cost_(item, from), item);
        }
    }

    /// Dijkstra's algorithm, on costs that the prices keep from being negative.
    void shift_one(const std::vector<int>& limits) {
        std::vector<double> reach(count_);
        std::vector<int> arriving(count_, -1);
        std::vector<int> open = indices(count_);
        for (const int label : open) reach[label] = sizes_[label] > limits[label] ? 0 : HUGE_VAL;
        int from = 0;
        while (true) {
            from = std::ranges::min(open, {}, [&](int label) { return reach[label]; });
            if (sizes_[from] < limits[from]) break;
            std::erase(open, from);
            for (const int to : open) {
                Steps& steps = steps_[from * count_ + to];
                while (labels_[steps.top().second] != from) steps.pop();
                const double length =
                    reach[from] + std::max(0.0, steps.top().first + prices_[from] - prices_[to]);
                if (length < reach[to])
                    std::tie(reach[to], arriving[to]) = std::pair(length, steps.top().second);
            }
        }
        for (int label = 0; label < count_; ++label)
            prices_[label] += std::min(reach[label], reach[from]);
        ++sizes_[from];
        for (int item = arriving[from]; item >= 0; item = arriving[from]) {
            std::swap(from, labels_[item]);
            offer(item);
        }
        --sizes_[from];
    }

    int count_;
    const std::function<double(int, int)>& cost_;
    std::vector<int> labels_, sizes_;
    std::vector<double> prices_;
    std::vector<Steps>
        steps_;  ///< For each pair of labels. Items that have left are dropped lazily.
};

}  // namespace

std::vector<int> assign_within_limits(int size, const Limits& limits,
                                      const std::function<double(int, int)>& cost,
                                      const Deadline& deadline) {
    Transport transport(size, limits.count(), cost);
    // Its heaps hold each item once for each label.
    constexpr double kMostHeapItems = 2e7;
    if (static_cast<double>(size) * limits.count() <= kMostHeapItems) {
        transport.level(limits.most, deadline);
        transport.level(limits.least, deadline);
    }
    std::vector<int> labels = transport.take_labels();
    enforce_limits(labels, limits);
    return labels;
}

void enforce_limits(std::vector<int>& labels, const Limits& limits) {
    const int count = limits.count();
    std::vector<int> sizes(count);
    for (const int label : labels) ++sizes[label];
    for (const std::vector<int>& limit : {limits.most, limits.least}) {
        int taker = 0;
        for (int& label : labels) {
            while (taker < count && sizes[taker] >= limit[taker]) ++taker;
            if (taker == count || sizes[label] <= limit[label]) continue;
            --sizes[label];
            ++sizes[label = taker];
        }
    }
    assert(std::ranges::equal(sizes, limits.most, std::less_equal{}) &&
           std::ranges::equal(sizes, limits.least, std::greater_equal{}));
}

}  // namespace gputsp::detail
