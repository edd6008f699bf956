// The neighbour query in the plane, with a city in each lane. Consecutive cities lie close
// together, so one walk of the tree serves them all, and nothing in it branches on a single city.
// The result is that of `NeighborQuery`.
#include "cpu/host_executor.hpp"
#include "cpu/widest.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/neighbors.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gputsp::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

class PackQuery {
    static constexpr int kMostLanes = 16;
    using Floats = hn::CappedTag<float, kMostLanes>;
    using Ints = hn::RebindToSigned<Floats>;
    using Reals = hn::Vec<Floats>;
    using Cities = hn::Vec<Ints>;
    using Mask = hn::Mask<Floats>;

public:
    [[nodiscard]] static int lanes() { return static_cast<int>(hn::Lanes(Floats())); }

    /// Spare lanes repeat the pack's last city.
    PackQuery(const NeighborTask<PlaneCost>& task, KdRange pack) : task_(task) {
        for (int lane = 0; lane < lanes(); ++lane) {
            cities_[lane] = std::min(pack.begin + lane, pack.end - 1);
            xs_[lane] = task.sites[cities_[lane]].at[0];
            ys_[lane] = task.sites[cities_[lane]].at[1];
        }
        for (Place* list : {nearest_, quadrants_[0], quadrants_[1], quadrants_[2], quadrants_[3]}) {
            for (int i = 0; i < (list == nearest_ ? Surroundings::kNearest : 2); ++i)
                list[i].set(hn::Set(Floats(), HUGE_VALF), hn::Set(Ints(), kNoCity));
        }
    }

    void search(KdRange root) {
        const City middle = cities_[lanes() / 2];
        const auto here = BoxOf<PlaneCost>::around(task_.sites[middle].at);
        KdWalk<BoxOf<PlaneCost>> walk(task_.boxes);
        scan(walk.descend(root, middle));
        while (!walk.is_done()) {
            const auto [range, box] = walk.pop();
            if (!may_improve(task_.boxes[box], range.begin)) continue;
            range.size() <= kLeafSize ? scan(range) : walk.split(range, here);
        }
    }

    [[nodiscard]] Surroundings result(int lane) const {
        Surroundings found;
        for (int i = 0; i < Surroundings::kNearest; ++i)
            found.nearest.items[i] = nearest_[i].ranked(lane);
        for (int i = 0; i < 8; ++i)
            found.quadrants[i / 2].items[i % 2] = quadrants_[i / 2][i % 2].ranked(lane);
        return found;
    }

private:
    /// One place of a shortlist, in each lane.
    struct Place {
        alignas(64) float squares[kMostLanes];
        alignas(64) City cities[kMostLanes];

        [[nodiscard]] Ranked ranked(int lane) const { return rank_by(squares[lane], cities[lane]); }

        HWY_INLINE void set(Reals square, Cities city) {
            hn::Store(square, Floats(), squares);
            hn::Store(city, Ints(), cities);
        }

        [[nodiscard]] HWY_INLINE Mask yields_to(Reals square, Cities city) const {
            const Reals held = hn::Load(Floats(), squares);
            const Mask is_lower = hn::RebindMask(Floats(), hn::Lt(city, hn::Load(Ints(), cities)));
            return hn::Or(hn::Lt(square, held), hn::And(hn::Eq(square, held), is_lower));
        }

        /// Keeps the lesser of what it holds and what is offered, and hands on the other.
        HWY_INLINE void offer(Reals& square, Cities& city) {
            const auto takes = hn::RebindMask(Ints(), yields_to(square, city));
            const Reals held_square = hn::Load(Floats(), squares);
            const Cities held_city = hn::Load(Ints(), cities);
            set(hn::Min(square, held_square), hn::IfThenElse(takes, city, held_city));
            square = hn::Max(square, held_square);
            city = hn::IfThenElse(takes, held_city, city);
        }
    };

    template <int Size>
    static HWY_INLINE void offer(Place (&list)[Size], Mask is_offered, Reals square, Cities city) {
        square = hn::IfThenElse(is_offered, square, hn::Set(Floats(), HUGE_VALF));
        for (Place& place : list) place.offer(square, city);
    }

    /// Whether a box, given by its sides' offsets from each city, reaches into the quadrant.
    [[nodiscard]] static HWY_INLINE Mask touches(int quadrant, Reals west, Reals east, Reals south,
                                                 Reals north) {
        const Reals zero = hn::Zero(Floats());
        if (quadrant == 0) return hn::And(hn::Gt(east, zero), hn::Ge(north, zero));
        if (quadrant == 1) return hn::And(hn::Le(west, zero), hn::Gt(north, zero));
        if (quadrant == 2) return hn::And(hn::Lt(west, zero), hn::Le(south, zero));
        return hn::And(hn::Ge(east, zero), hn::Lt(south, zero));
    }

    [[nodiscard]] static HWY_INLINE Reals offset(float at, const float* from) {
        return hn::Sub(hn::Set(Floats(), at), hn::Load(Floats(), from));
    }

    [[nodiscard]] static HWY_INLINE Reals square_of(Reals dx, Reals dy) {
        return hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy));
    }

    [[nodiscard]] HWY_INLINE bool may_improve(const BoxOf<PlaneCost>& box, City first) const {
        const Reals west = offset(box.low[0], xs_);
        const Reals east = offset(box.high[0], xs_);
        const Reals south = offset(box.low[1], ys_);
        const Reals north = offset(box.high[1], ys_);
        const Reals dx = hn::Max(hn::Max(west, hn::Neg(east)), hn::Zero(Floats()));
        const Reals dy = hn::Max(hn::Max(south, hn::Neg(north)), hn::Zero(Floats()));
        const Reals gap = square_of(dx, dy);
        const Cities city = hn::Set(Ints(), first);
        Mask may = nearest_[Surroundings::kNearest - 1].yields_to(gap, city);
        for (int quadrant = 0; quadrant < 4; ++quadrant) {
            may = hn::Or(may, hn::And(touches(quadrant, west, east, south, north),
                                      quadrants_[quadrant][1].yields_to(gap, city)));
        }
        return !hn::AllFalse(Floats(), may);
    }

    void scan(KdRange leaf) {
        for (City other = leaf.begin; other < leaf.end; ++other) {
            const Reals dx = offset(task_.sites[other].at[0], xs_);
            const Reals dy = offset(task_.sites[other].at[1], ys_);
            const Reals square = square_of(dx, dy);
            const Cities city = hn::Set(Ints(), other);
            offer(nearest_, hn::RebindMask(Floats(), hn::Ne(city, hn::Load(Ints(), cities_))),
                  square, city);
            const Mask is_apart = hn::Gt(square, hn::Zero(Floats()));
            for (int quadrant = 0; quadrant < 4; ++quadrant) {
                offer(quadrants_[quadrant], hn::And(is_apart, touches(quadrant, dx, dx, dy, dy)),
                      square, city);
            }
        }
    }

    alignas(64) float xs_[kMostLanes];
    alignas(64) float ys_[kMostLanes];
    alignas(64) City cities_[kMostLanes];
    Place nearest_[Surroundings::kNearest];
    Place quadrants_[4][2];
    const NeighborTask<PlaneCost>& task_;
};

void list_in_packs(const NeighborTask<PlaneCost>& task, KdRange cities) {
    for (City city = cities.begin; city < cities.end;) {
        const KdRange part = task.part_of(city);
        if (task.is_exhaustive(part)) {
            task.list(city++);
            continue;
        }
        const KdRange pack{city, std::min({city + PackQuery::lanes(), part.end, cities.end})};
        PackQuery query(task, pack);
        query.search(part);
        for (; city < pack.end; ++city) query.result(city - pack.begin).write(task.list_of(city));
    }
}

}  // namespace gputsp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gputsp::detail {

void HostExecutor::list_neighbors(const NeighborTask<PlaneCost>& task) {
    parallel_blocks(task.cities.size(), 256, [&](int begin, int end) {
        GPUTSP_WIDEST(list_in_packs)(task, {task.cities.begin + begin, task.cities.begin + end});
    });
}

void HostExecutor::list_neighbors(const NeighborTask<GeneralCost>& task) {
    for_each_heavy(task.cities.size(), [&](int i) { task.list(task.cities.begin + i); });
}

}  // namespace gputsp::detail
#endif
