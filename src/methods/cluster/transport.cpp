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
#include <map>
#include <numeric>
#include <queue>

#include "base/lists.hpp"
#include "base/parallel.hpp"

namespace gputsp::detail {
namespace {

class Transport {
public:
    Transport(std::vector<int>& labels, int count, const AssignmentCost& cost)
        : cost_(cost),
          labels_(labels),
          members_(Lists::by_label(labels, count)),

          sizes_(count),
          prices_(count),
          steps_(count),
          is_open_(count) {
        for (const int label : labels) ++sizes_[label];
    }

    /// Moves items from labels with more than their limit to labels with fewer, until one kind runs
    /// out.
    void level(const std::vector<int>& limits, const Deadline& deadline) {
        // Where every excess must go, their order does not matter, and one at a time is far
        // quicker.
        const bool must_all_go =
            std::accumulate(limits.begin(), limits.end(), std::int64_t{0}) >= std::ssize(labels_);
        while (!std::ranges::equal(sizes_, limits, std::greater_equal{}) &&
               !deadline.has_passed()) {
            std::vector<int> sources = indices(count());
            std::erase_if(sources, [&](int label) { return sizes_[label] <= limits[label]; });
            if (sources.empty()) return;
            if (must_all_go) sources.erase(sources.begin() + 1, sources.end());
            shift_one(sources, limits, deadline);
        }
    }

private:
    using Step = std::pair<double, int>;  // What the move costs, and the item.
    using Steps = std::priority_queue<Step, std::vector<Step>, std::greater<>>;

    /// Each item is offered to its cheapest labels only, or the heaps would hold items times
    /// labels.
    static constexpr int kChoices = 24;

    [[nodiscard]] int count() const { return static_cast<int>(sizes_.size()); }

    template <class Filter>
    void offer(int item, const Filter& is_wanted) {
        const int from = labels_[item];
        std::vector<std::pair<double, int>> offers;
        for (int to = 0; to < count(); ++to) {
            if (to != from && is_wanted(to)) offers.emplace_back(cost_(item, to), to);
        }
        const auto last = offers.begin() + std::min<std::ptrdiff_t>(kChoices, std::ssize(offers));
        std::ranges::nth_element(offers, last);
        const double own = cost_(item, from);
        for (const auto& [cost, to] : std::span(offers.begin(), last))
            steps_[from][to].emplace(cost - own, item);
    }

    /// A label's items are offered when a search first comes to it.
    void open(int label, const Deadline& deadline) {
        if (is_open_[label]) return;
        is_open_[label] = true;
        for (const int item : members_[label]) {
            if (!deadline.has_passed()) offer(item, [](int) { return true; });
        }
    }

    /// For when the labels that were reached have no room, and no item of theirs knows another.
    void widen(const std::vector<double>& reach, const Deadline& deadline) {
        for (int item = 0; item < std::ssize(labels_); ++item) {
            if (reach[labels_[item]] < HUGE_VAL && !deadline.has_passed())
                offer(item, [&](int label) { return reach[label] == HUGE_VAL; });
        }
    }

    /// Dijkstra's algorithm, on costs that the prices keep from being negative.
    void shift_one(const std::vector<int>& sources, const std::vector<int>& limits,
                   const Deadline& deadline) {
        std::vector<double> reach(count(), HUGE_VAL);
        std::vector<int> arriving(count(), -1);
        Steps pending;  // Of labels.
        for (const int label : sources) pending.emplace(reach[label] = 0, label);
        while (!pending.empty()) {
            const auto [so_far, from] = pending.top();
            pending.pop();
            if (so_far > reach[from]) continue;
            if (sizes_[from] < limits[from]) return shift_along(from, reach, arriving);
            open(from, deadline);
            for (auto& [to, steps] : steps_[from]) {
                while (!steps.empty() && labels_[steps.top().second] != from) steps.pop();
                if (steps.empty()) continue;
                const double length =
                    so_far + std::max(0.0, steps.top().first + prices_[from] - prices_[to]);
                if (length >= reach[to]) continue;
                pending.emplace(reach[to] = length, to);
                arriving[to] = steps.top().second;
            }
        }
        widen(reach, deadline);
    }

    void shift_along(int end, const std::vector<double>& reach, const std::vector<int>& arriving) {
        for (int label = 0; label < count(); ++label)
            prices_[label] += std::min(reach[label], reach[end]);
        ++sizes_[end];
        for (int item = arriving[end]; item >= 0; item = arriving[end]) {
            std::swap(end, labels_[item]);
            offer(item, [](int) { return true; });
        }
        --sizes_[end];
    }

    const AssignmentCost& cost_;
    std::vector<int>& labels_;
    Lists members_;  ///< As they were at first.
    std::vector<int> sizes_;
    std::vector<double> prices_;
    /// From each label to others. Items that have left are dropped lazily.
    std::vector<std::map<int, Steps>> steps_;
    std::vector<bool> is_open_;
};

}  // namespace

std::vector<int> assign_within_limits(int size, const Limits& limits, const AssignmentCost& cost,
                                      const Deadline& deadline) {
    std::vector<int> labels(size);
    parallel_blocks(size, 256, [&](int begin, int end) {
        if (deadline.is_overdue()) return;
        for (int item = begin; item < end; ++item) {
            std::pair best(cost(item, 0), 0);
            for (int label = 1; label < limits.count(); ++label)
                best = std::min(best, {cost(item, label), label});
            labels[item] = best.second;
        }
    });
    move_within_limits(labels, limits, cost, deadline);
    return labels;
}

void move_within_limits(std::vector<int>& labels, const Limits& limits, const AssignmentCost& cost,
                        const Deadline& deadline) {
    Transport transport(labels, limits.count(), cost);
    transport.level(limits.most, deadline);
    transport.level(limits.least, deadline);
    enforce_limits(labels, limits);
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
