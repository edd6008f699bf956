// k-means assignment: a vector of points against one center at a time.
#include "cpu/host_executor.hpp"
#include "cpu/widest.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/assign.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gputsp::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void assign_tile(const AssignTask& task, int tile) {
    const hn::CappedTag<float, Cloud::kPadding> floats;
    const hn::RebindToSigned<decltype(floats)> ints;
    const int end = std::min(task.size, (tile + 1) * kAssignTile);
    for (int i = tile * kAssignTile; i < end; i += static_cast<int>(hn::Lanes(floats))) {
        const auto x = hn::LoadU(floats, task.points.axes[0] + i);
        const auto y = hn::LoadU(floats, task.points.axes[1] + i);
        const auto z = hn::LoadU(floats, task.points.axes[2] + i);
        auto least = hn::Set(floats, HUGE_VALF);
        auto label = hn::Zero(ints);
        for (int item = task.list_offsets[tile]; item < task.list_offsets[tile + 1]; ++item) {
            const int center = task.lists[item];
            const auto dx = hn::Sub(hn::Set(floats, task.centers.axes[0][center]), x);
            const auto dy = hn::Sub(hn::Set(floats, task.centers.axes[1][center]), y);
            const auto dz = hn::Sub(hn::Set(floats, task.centers.axes[2][center]), z);
            const auto squared =
                hn::Add(hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)), hn::Mul(dz, dz));
            label = hn::IfThenElse(hn::RebindMask(ints, hn::Lt(squared, least)),
                                   hn::Set(ints, center), label);
            least = hn::Min(least, squared);
        }
        hn::StoreU(label, ints, task.labels + i);
    }
}

}  // namespace gputsp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gputsp::detail {

void HostExecutor::assign(const AssignTask& task) {
    for_each_heavy(ceil_div(task.size, kAssignTile),
                   [&](int tile) { GPUTSP_WIDEST(assign_tile)(task, tile); });
}

}  // namespace gputsp::detail
#endif
