// Affinity propagation's message passing. A row is swept twice while it is in cache, so each
// matrix crosses the memory bus once an iteration.
#include "cpu/host_executor.hpp"
#include "cpu/widest.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/messages.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gputsp::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void pass_row(const MessageTask& task, int row, float* band_support, float* similarities) {
    const hn::CappedTag<float, Cloud::kPadding> d;
    const auto lanes = static_cast<int>(hn::Lanes(d));
    float* const responsibilities =
        task.responsibilities + static_cast<std::size_t>(row) * task.stride;
    float* const availabilities = task.availabilities + static_cast<std::size_t>(row) * task.stride;
    const auto zero = hn::Zero(d);
    const auto kept = hn::Set(d, task.damping);
    const auto fresh = hn::Set(d, 1 - task.damping);
    const auto own_column = hn::Set(d, static_cast<float>(row));
    const auto columns = hn::Set(d, static_cast<float>(task.size));
    const auto nothing = hn::Set(d, -1e30F);
    const auto step = hn::Set(d, static_cast<float>(lanes));
    const auto preference = hn::Set(d, task.preferences[row]);
    const auto x = hn::Set(d, task.points.axes[0][row]);
    const auto y = hn::Set(d, task.points.axes[1][row]);
    const auto z = hn::Set(d, task.points.axes[2][row]);
    const auto tiny = hn::Set(d, kLeastMessage);

    auto first = nothing;
    auto second = nothing;
    auto column = hn::Iota(d, 0.0F);
    for (int k = 0; k < task.size; k += lanes, column = hn::Add(column, step)) {
        const auto diagonal = hn::Eq(column, own_column);
        const auto dx = hn::Sub(hn::LoadU(d, task.points.axes[0] + k), x);
        const auto dy = hn::Sub(hn::LoadU(d, task.points.axes[1] + k), y);
        const auto dz = hn::Sub(hn::LoadU(d, task.points.axes[2] + k), z);
        const auto squared = hn::Add(hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)), hn::Mul(dz, dz));
        const auto similarity =
            hn::IfThenElse(hn::Lt(column, columns),
                           hn::IfThenElse(diagonal, preference, hn::Neg(squared)), nothing);
        hn::StoreU(similarity, d, similarities + k);

        const auto r = hn::LoadU(d, responsibilities + k);
        const auto others =
            hn::Sub(hn::LoadU(d, task.support + k), hn::IfThenElse(diagonal, r, hn::Max(r, zero)));
        const auto update = hn::IfThenElse(diagonal, others, hn::Min(others, zero));
        auto a = hn::Add(hn::Mul(kept, hn::LoadU(d, availabilities + k)), hn::Mul(fresh, update));
        a = hn::IfThenZeroElse(hn::Lt(hn::Abs(a), tiny), a);
        hn::StoreU(a, d, availabilities + k);
        const auto appeal = hn::Add(a, similarity);
        second = hn::Max(second, hn::Min(first, appeal));
        first = hn::Max(first, appeal);
    }
    const auto best = hn::MaxOfLanes(d, first);
    const auto is_best = hn::Eq(first, best);
    const auto runner_up = hn::CountTrue(d, is_best) > 1
                               ? best
                               : hn::MaxOfLanes(d, hn::IfThenElse(is_best, second, first));

    column = hn::Iota(d, 0.0F);
    for (int k = 0; k < task.size; k += lanes, column = hn::Add(column, step)) {
        const auto similarity = hn::LoadU(d, similarities + k);
        const auto rival = hn::IfThenElse(
            hn::Eq(hn::Add(hn::LoadU(d, availabilities + k), similarity), best), runner_up, best);
        auto r = hn::Add(hn::Mul(kept, hn::LoadU(d, responsibilities + k)),
                         hn::Mul(fresh, hn::Sub(similarity, rival)));
        r = hn::IfThenZeroElse(hn::Lt(hn::Abs(r), tiny), r);
        hn::StoreU(r, d, responsibilities + k);
        const auto given = hn::IfThenElse(hn::Eq(column, own_column), r, hn::Max(r, zero));
        hn::StoreU(hn::Add(hn::LoadU(d, band_support + k), given), d, band_support + k);
    }
}

}  // namespace gputsp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gputsp::detail {

void HostExecutor::pass_messages(const MessageTask& task) {
    parallel_blocks(task.size, kAffinityBand, [&](int begin, int end) {
        float* const band_support =
            task.band_support + static_cast<std::size_t>(begin / kAffinityBand) * task.stride;
        std::fill_n(band_support, task.stride, 0.0F);
        std::vector<float> similarities(task.stride);
        for (int row = begin; row < end; ++row)
            GPUTSP_WIDEST(pass_row)(task, row, band_support, similarities.data());
    });
}

}  // namespace gputsp::detail
#endif
