// The executor of the CPU backend; base/executor.hpp describes its primitives.
#pragma once

#include <string>

#include "base/deadline.hpp"
#include "base/parallel.hpp"
#include "candidates/neighbors.hpp"
#include "cluster/tasks.hpp"
#include "merge/tiles.hpp"
#include "search/batch.hpp"

namespace gputsp::detail {

class HostExecutor final : public Memory {
public:
    static constexpr bool kOnDevice = false;
    static constexpr int kItemsBetweenChecks = 1 << 14;
    /// Such a region's search stays in a core's own cache.
    static constexpr int kRegionSize = 4000;

    [[nodiscard]] static std::string device_name() { return {}; }
    [[nodiscard]] static double clock() { return kSteadyClock.seconds(); }

    [[nodiscard]] void* allocate(std::size_t bytes) override;
    void release(void* data, std::size_t bytes) noexcept override;
    void copy_in(void* target, const void* source, std::size_t bytes) override;
    void copy_out(void* target, const void* source, std::size_t bytes) override;

    template <class Body>
    static void for_each(int count, const Body& body) {
        parallel_for(count, body, kBlock);
    }

    template <class Body>
    static void for_each_heavy(int count, const Body& body) {
        parallel_for(count, body, std::clamp(count / 64, 1, 256));
    }

    /// The blocks are fixed, so a sum of doubles does not depend on the number of threads.
    template <class T, class Term>
    [[nodiscard]] static T sum(int count, T zero, const Term& term) {
        std::vector<T> partial(ceil_div(count, kBlock), zero);
        parallel_blocks(count, kBlock, [&](int begin, int end) {
            T total = zero;
            for (int i = begin; i < end; ++i) total = total + term(i);
            partial[begin / kBlock] = total;
        });
        for (const T& part : partial) zero = zero + part;
        return zero;
    }

    static void wait() {}
    static int scan(int* values, int count);
    [[nodiscard]] Ranges group(const int* keys, int count, int buckets);
    [[nodiscard]] Ranges trace(const Link* links, int count);

    template <class Real, int Axes>
    static void kd_order(const KdTask<Real, Axes>& task, const Deadline& deadline);
    static void list_neighbors(const NeighborTask<PlaneCost>& task);
    static void list_neighbors(const NeighborTask<GeneralCost>& task);
    template <class Cost>
    void improve(const BatchTask<Cost>& task, const Deadline& deadline);
    static void score(const ScoreTask<PlaneCost>& task);
    static void score(const ScoreTask<GeneralCost>& task);
    static void assign(const AssignTask& task);
    static void pass_messages(const MessageTask& task);

private:
    static constexpr int kBlock = 8192;
};

}  // namespace gputsp::detail
