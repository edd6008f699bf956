// The neighbour query with a city in each lane. Consecutive cities lie close
// together, so one walk of the tree serves them all, and nothing in it branches on a single city.
// The result is that of `NeighborQuery`.
#include <bit>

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

#if HWY_TARGET == HWY_SCALAR

template <class Cost>
void list_in_packs(const NeighborTask<Cost>& task, KdRange cities) {
    for (City city = cities.begin; city < cities.end; ++city) task.list(city);
}

#else

template <class Cost>
class PackQuery {
    using Real = typename Cost::Real;
    static constexpr int kMostLanes = 16;
    using Floats = hn::CappedTag<float, kMostLanes>;
    using Ints = hn::RebindToSigned<Floats>;
    using Doubles = hn::Repartition<double, Floats>;
    using Reals = hn::Vec<Floats>;
    using Cities = hn::Vec<Ints>;
    using Mask = hn::Mask<Floats>;

public:
    [[nodiscard]] static int lanes() { return static_cast<int>(hn::Lanes(Floats())); }

    /// Spare lanes repeat the pack's last city.
    PackQuery(const NeighborTask<Cost>& task, KdRange pack) : task_(task) {
        for (int lane = 0; lane < lanes(); ++lane) {
            cities_[lane] = std::min(pack.begin + lane, pack.end - 1);
            const auto& site = task.sites[cities_[lane]];
            for (int axis = 0; axis < Cost::kAxes; ++axis) at_[axis][lane] = site.at[axis];
            const Compass compass(task.cost, site);
            compass_[0][lane] = static_cast<float>(compass.east);
            compass_[1][lane] = static_cast<float>(compass.north);
        }
        for (Place* list : {nearest_, quadrants_[0], quadrants_[1], quadrants_[2], quadrants_[3]}) {
            for (int i = 0; i < (list == nearest_ ? Surroundings::kNearest : 2); ++i)
                list[i].set(keys_of(bits_of(hn::Set(Floats(), HUGE_VALF)), kNoCity));
        }
    }

    void search(KdRange root) {
        const City middle = cities_[lanes() / 2];
        const auto here = BoxOf<Cost>::around(task_.sites[middle].at);
        KdWalk<BoxOf<Cost> > walk(task_.boxes);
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
    /// Each lane's `Ranked`, as a double, for which every processor has a minimum and a maximum.
    struct Keys {
        hn::Vec<Doubles> halves[2];
    };
    /// Keeps a key from being subnormal, which some callers' processors are set to read as 0.
    static constexpr std::int32_t kBias = 1 << 20;
    /// In place of a square's bits: it ranks after all that a list holds.
    static constexpr std::int32_t kNotOffered = 0x7FE00000;

    [[nodiscard]] static HWY_INLINE Cities bits_of(Reals square) {
        return hn::Add(hn::BitCast(Ints(), square), hn::Set(Ints(), kBias));
    }

    [[nodiscard]] static HWY_INLINE Keys keys_of(Cities bits, City city) {
        const Cities cities = hn::Set(Ints(), city);
        return {{hn::BitCast(Doubles(), hn::InterleaveLower(Ints(), cities, bits)),
                 hn::BitCast(Doubles(), hn::InterleaveUpper(Ints(), cities, bits))}};
    }

    [[nodiscard]] static HWY_INLINE Keys keys_where(Mask is_offered, Cities bits, City city) {
        return keys_of(
            hn::IfThenElse(hn::RebindMask(Ints(), is_offered), bits, hn::Set(Ints(), kNotOffered)),
            city);
    }

    /// One place of a shortlist, in each lane.
    struct Place {
        alignas(64) double keys[2][kMostLanes / 2];

        /// The halves take turns, two lanes at a time.
        [[nodiscard]] Ranked ranked(int lane) const {
            return std::bit_cast<Ranked>(keys[lane / 2 % 2][lane / 4 * 2 + lane % 2]) -
                   (Ranked{kBias} << 32);
        }

        HWY_INLINE void set(const Keys& given) {
            for (int half = 0; half < 2; ++half)
                hn::Store(given.halves[half], Doubles(), keys[half]);
        }

        [[nodiscard]] HWY_INLINE hn::Mask<Doubles> yields_to(const Keys& given) const {
            return hn::Or(hn::Lt(given.halves[0], hn::Load(Doubles(), keys[0])),
                          hn::Lt(given.halves[1], hn::Load(Doubles(), keys[1])));
        }

        /// Keeps the lesser of what it holds and what is offered, and hands on the other.
        HWY_INLINE void offer(Keys& given) {
            for (int half = 0; half < 2; ++half) {
                const auto held = hn::Load(Doubles(), keys[half]);
                hn::Store(hn::Min(held, given.halves[half]), Doubles(), keys[half]);
                given.halves[half] = hn::Max(held, given.halves[half]);
            }
        }
    };

    template <int Size>
    static HWY_INLINE void offer(Place (&list)[Size], Keys keys) {
        for (Place& place : list) place.offer(keys);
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

    [[nodiscard]] static HWY_INLINE Reals offset(double at, const double* from) {
        const auto half = [&](int first) {
            return hn::DemoteTo(hn::Half<Floats>(),
                                hn::Sub(hn::Set(Doubles(), at), hn::Load(Doubles(), from + first)));
        };
        return hn::Combine(Floats(), half(lanes() / 2), half(0));
    }

    /// A point as each city sees it.
    struct Offsets {
        Reals along[Cost::kAxes];

        [[nodiscard]] HWY_INLINE Reals square() const {
            Reals sum = hn::Mul(along[0], along[0]);
            for (int axis = 1; axis < Cost::kAxes; ++axis)
                sum = hn::Add(sum, hn::Mul(along[axis], along[axis]));
            return sum;
        }
    };

    template <class Coordinate>
    [[nodiscard]] HWY_INLINE Offsets offsets_to(const Coordinate* point) const {
        Offsets offsets;
        for (int axis = 0; axis < Cost::kAxes; ++axis)
            offsets.along[axis] = offset(static_cast<Real>(point[axis]), at_[axis]);
        return offsets;
    }

    /// The offset to each city's east (0) or north (1).
    [[nodiscard]] HWY_INLINE Reals towards(int heading, const Offsets& offsets) const {
        if constexpr (Cost::kAxes == 2) return offsets.along[heading];
        const Mask is_last = hn::Eq(hn::Load(Floats(), compass_[heading]), hn::Set(Floats(), 2));
        return hn::IfThenElse(is_last, offsets.along[Cost::kAxes - 1], offsets.along[heading]);
    }

    [[nodiscard]] HWY_INLINE bool may_improve(const BoxOf<Cost>& box, City first) const {
        const Offsets low = offsets_to(box.low);
        const Offsets high = offsets_to(box.high);
        Offsets apart;
        for (int axis = 0; axis < Cost::kAxes; ++axis) {
            apart.along[axis] =
                hn::Max(hn::Max(low.along[axis], hn::Neg(high.along[axis])), hn::Zero(Floats()));
        }
        const Cities gap = bits_of(apart.square());
        auto may = nearest_[Surroundings::kNearest - 1].yields_to(keys_of(gap, first));
        for (int quadrant = 0; quadrant < 4; ++quadrant) {
            may = hn::Or(may, quadrants_[quadrant][1].yields_to(
                                  keys_where(touches(quadrant, towards(0, low), towards(0, high),
                                                     towards(1, low), towards(1, high)),
                                             gap, first)));
        }
        return !hn::AllFalse(Doubles(), may);
    }

    void scan(KdRange leaf) {
        for (City other = leaf.begin; other < leaf.end; ++other) {
            const Offsets offsets = offsets_to(task_.sites[other].at);
            const Reals dx = towards(0, offsets);
            const Reals dy = towards(1, offsets);
            const Reals square = offsets.square();
            const Cities bits = bits_of(square);
            const auto is_other = hn::Ne(hn::Set(Ints(), other), hn::Load(Ints(), cities_));
            offer(nearest_, keys_where(hn::RebindMask(Floats(), is_other), bits, other));
            const Mask is_apart = hn::Gt(square, hn::Zero(Floats()));
            for (int quadrant = 0; quadrant < 4; ++quadrant) {
                offer(
                    quadrants_[quadrant],
                    keys_where(hn::And(is_apart, touches(quadrant, dx, dx, dy, dy)), bits, other));
            }
        }
    }

    alignas(64) Real at_[Cost::kAxes][kMostLanes];
    alignas(64) float compass_[2][kMostLanes];
    alignas(64) City cities_[kMostLanes];
    Place nearest_[Surroundings::kNearest];
    Place quadrants_[4][2];
    const NeighborTask<Cost>& task_;
};

template <class Cost>
void list_in_packs(const NeighborTask<Cost>& task, KdRange cities) {
    for (City city = cities.begin; city < cities.end;) {
        const KdRange part = task.part_of(city);
        if (task.is_exhaustive(part) || task.is_across) {
            task.list(city++);
            continue;
        }
        const KdRange pack{city, std::min({city + PackQuery<Cost>::lanes(), part.end, cities.end})};
        PackQuery<Cost> query(task, pack);
        query.search(part);
        for (; city < pack.end; ++city) query.result(city - pack.begin).write(task.list_of(city));
    }
}

#endif

}  // namespace gputsp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gputsp::detail {

namespace {

template <class Cost>
void list_all(const NeighborTask<Cost>& task) {
    parallel_blocks(task.cities.size(), lists_at_once(task.cost.is_geometric()),
                    [&](int begin, int end) {
                        GPUTSP_WIDEST(list_in_packs<Cost>)
                        (task, {task.cities.begin + begin, task.cities.begin + end});
                    });
}

}  // namespace

void HostExecutor::list_neighbors(const NeighborTask<PlaneCost>& task) { list_all(task); }
void HostExecutor::list_neighbors(const NeighborTask<GeneralCost>& task) { list_all(task); }

}  // namespace gputsp::detail
#endif
