// Partition crossover, which combines the replicas of a search. Where two tours differ, the
// differing edges fall into connected components, and either tour's version of a component leaves
// every city with two edges. The shorter tour takes each shorter component of the other's that
// keeps it in one piece.
//
// Invariant: shared edges stay, so fixed ones do, and the result is no longer than any replica.
// Source: Whitley, Hains and Howe, "Tunneling between optima: partition crossover for the traveling
// salesman problem".
#pragma once

#include "base/executor.hpp"
#include "base/invariants.hpp"
#include "search/batch.hpp"

namespace gputsp::detail {

template <class Cost>
class PartitionCrossover {
public:
    /// `links` has room for two items per slot of the batch, and `marks` too.
    GPUTSP_HD PartitionCrossover(const BatchTask<Cost>& task, int index, Link* links, int* marks)
        : task_(task),
          begin_(task.offsets[index]),
          size_(task.offsets[index + 1] - begin_),
          kept_(links + 2 * begin_),
          offered_(kept_ + size_),
          visited_(marks + 2 * begin_),
          component_(visited_ + size_) {}

    /// Leaves the result as the first replica's order.
    GPUTSP_HD void run() {
        if (size_ < 4) return;
        Weight kept_weight = read(0, kept_);
        for (int replica = 1; replica < task_.plan.replicas; ++replica) {
            const Weight offered_weight = read(replica, offered_);
            if (offered_weight < kept_weight) {
                exchange(kept_, offered_);
                kept_weight = offered_weight;
            }
            for (int city = 0; city < size_; ++city) visited_[city] = 0;
            for (int city = 0; city < size_; ++city) {
                if (visited_[city] == 0) kept_weight -= take_component(city);
            }
        }
        for (int position = 0, city = 0, previous = kept_[0].to[0]; position < size_; ++position) {
            task_.orders[begin_ + position] = static_cast<Local>(city);
            const int following = kept_[city].after(previous);
            previous = city;
            city = following;
        }
        assert(is_one_cycle() && read(0, offered_) == kept_weight);
    }

private:
    [[nodiscard]] GPUTSP_INLINE Weight weight(int a, int b) const {
        return task_.cost(task_.sites[task_.cities[begin_ + a]],
                          task_.sites[task_.cities[begin_ + b]]);
    }

    GPUTSP_HD Weight read(int replica, Link* links) const {
        const Local* const order = task_.orders + std::int64_t{replica} * task_.size + begin_;
        Weight total = 0;
        for (int position = 0, previous = order[size_ - 1]; position < size_;
             previous = order[position++]) {
            links[order[position]].to[0] = previous;
            links[previous].to[1] = order[position];
            total += weight(previous, order[position]);
        }
        return total;
    }

    [[nodiscard]] GPUTSP_HD bool is_one_cycle() const {
        int length = 1;
        for (int previous = 0, city = kept_[0].to[0]; city != 0; ++length) {
            const int following = kept_[city].after(previous);
            previous = city;
            city = following;
        }
        return length == size_;
    }

    /// Takes the component around `seed` if that pays, and returns the gain.
    GPUTSP_HD Weight take_component(int seed) {
        int count = 0;
        visited_[seed] = 1;
        component_[count++] = seed;
        Weight twice_gain = 0;
        for (int i = 0; i < count; ++i) {
            const int city = component_[i];
            for (int edge = 0; edge < 4; ++edge) {
                const bool is_kept = edge < 2;
                const int other = (is_kept ? kept_ : offered_)[city].to[edge % 2];
                if ((is_kept ? offered_ : kept_)[city].has(other)) continue;
                twice_gain += is_kept ? weight(city, other) : -weight(city, other);
                if (visited_[other] == 0) component_[count++] = other;
                visited_[other] = 1;
            }
        }
        if (twice_gain <= 0) return 0;
        for (int i = 0; i < count; ++i) exchange(kept_[component_[i]], offered_[component_[i]]);
        if (is_one_cycle()) return twice_gain / 2;
        for (int i = 0; i < count; ++i) exchange(kept_[component_[i]], offered_[component_[i]]);
        return 0;
    }

    const BatchTask<Cost>& task_;
    int begin_;
    int size_;
    Link* kept_;
    Link* offered_;
    int* visited_;
    int* component_;
};

template <class Executor, class Cost>
void combine_replicas(Executor& executor, const BatchTask<Cost>& task) {
    if (task.plan.replicas == 1) return;
    const Buffer<Link> link_buffer(executor, 2 * static_cast<std::size_t>(task.size));
    const Buffer<int> mark_buffer(executor, 2 * static_cast<std::size_t>(task.size));
    Link* const links = link_buffer.data();
    int* const marks = mark_buffer.data();
    executor.for_each_heavy(task.count, [=] GPUTSP_HD(int index) {
        PartitionCrossover<Cost>(task, index, links, marks).run();
    });
}

}  // namespace gputsp::detail
