// The executor of the CPU backend; base/executor.hpp describes its primitives.
#pragma once

#include <string>

#include "base/deadline.hpp"
#include "base/parallel.hpp"
#include "candidates/neighbors.hpp"
#include "cluster/tasks.hpp"
#include "merge/tiles.hpp"
#include "routing/sweep.hpp"
#include "search/batch.hpp"

namespace gputsp::detail {

class HostExecutor final : public Memory {
public:
    static constexpr int kItemsBetweenChecks = 1 << 14;

    /// One that `is_wide` searches as a device does, and gives the same tours.
    explicit HostExecutor(bool is_wide = false) : is_wide_(is_wide) {}

    [[nodiscard]] bool is_wide() const { return is_wide_; }
    [[nodiscard]] static std::string device_name() { return {}; }
    [[nodiscard]] static double clock() { return kSteadyClock.seconds(); }

    [[nodiscard]] bool is_on_device() const override { return false; }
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

    /// The threads' memory is kept for the next call, so an executor takes one at a time.
    template <class Work>
        requires(!BriefWork<Work>)
    void for_each_team(int count, const Work& work, int first = 0) {
        const TeamBytes bytes = work.bytes();
        scratch_.resize(thread_count());
        parallel_tasks(count, [&](int team) {
            Buffer<std::byte>& memory = scratch_[thread_index()];
            const std::size_t total = bytes.small + bytes.hot + bytes.other;
            if (static_cast<std::size_t>(memory.size()) < total)
                memory = Buffer<std::byte>(*this, total);
            std::byte* const hot = memory.data() + bytes.small;
            work.template run<SoloTeam>(first + team, {memory.data(), hot, hot + bytes.hot});
        });
    }

    template <BriefWork Work>
    static void for_each_team(int count, const Work& work) {
        for_each_heavy(count, [&](int team) {
            alignas(64) std::byte small[Work::kSmallBytes + 1];
            work.template run<SoloTeam>(team, {small, nullptr, nullptr});
        });
    }

    /// A wide executor stands in for a small GPU. Otherwise one call takes all teams.
    template <class Work>
    [[nodiscard]] int resident_teams(const Work& /*work*/) const {
        return is_wide_ ? kSmallGpuTeams : INT32_MAX;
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
    static void ascend(const BatchTask<Cost>& task, const Deadline& deadline);
    template <class Cost>
    void improve(const BatchTask<Cost>& task, const Deadline& deadline);
    template <class Cost>
    void evolve(const BatchTask<Cost>& task, const Deadline& deadline, const AfterTurn& after_turn);
    template <class Model>
    void sweep_routes(const routing::SweepTask& task, const Deadline& deadline);
    static void score(const ScoreTask<PlaneCost>& task);
    static void score(const ScoreTask<GeneralCost>& task);
    static void assign(const AssignTask& task);
    static void pass_messages(const MessageTask& task);

private:
    static constexpr int kBlock = 2048;
    static constexpr int kSmallGpuTeams = 64;

    bool is_wide_;
    std::vector<Buffer<std::byte>> scratch_;
};

}  // namespace gputsp::detail
