// Reads a caller's points in the device's memory, and writes the routes there.
#include "cuda/resident.hpp"
#include "cuda/teams.cuh"
#include "search/check_orders.hpp"

namespace gputsp::detail {
namespace resident {

/// Where each problem's points and its cycle lie.
struct Layout {
    const int* offsets;  ///< Of the cycles.
    int count;
    int free_ends;   ///< Of each: 1 for a path.
    int start, end;  ///< -1 for none.

    [[nodiscard]] __device__ int tour_of(int slot) const { return range_of(offsets, count, slot); }
    [[nodiscard]] __device__ int first_point(int tour) const {
        return offsets[tour] - tour * free_ends;
    }
    [[nodiscard]] __device__ int points(int tour) const {
        return offsets[tour + 1] - offsets[tour] - free_ends;
    }

    /// The stop at a place of a cycle. The free end lies where the first stop does.
    [[nodiscard]] __device__ int stop_at(int tour, int place) const {
        const int size = points(tour);
        place = place == size ? 0 : place;
        if (place == 0 && start >= 0) return start;
        if (place == size - 1 && end >= 0) return end;
        int stop = place - (start >= 0 ? 1 : 0);
        for (const int taken : {lesser(start, end), greater(start, end)})
            stop += taken >= 0 && stop >= taken ? 1 : 0;
        return stop;
    }
};

/// What the offsets say.
struct Sizes {
    int least, most;
    int first_error;  ///< The first problem that is empty or does not begin where it should.

    friend GPUTSP_HD Sizes operator+(Sizes a, Sizes b) {
        return {lesser(a.least, b.least), greater(a.most, b.most),
                lesser(a.first_error, b.first_error)};
    }
};

/// The length of the order that was found, and of the stops' own order.
struct alignas(16) Lengths {
    double found, own;

    friend GPUTSP_HD Lengths operator+(Lengths a, Lengths b) {
        return {a.found + b.found, a.own + b.own};
    }
    /// The same tour sums to another last digit from another stop, and that is no gain.
    [[nodiscard]] GPUTSP_HD bool keeps_own() const { return own <= found * (1 + 1e-13); }
    [[nodiscard]] GPUTSP_HD double least() const { return keeps_own() ? own : found; }
};

/// For each problem of a batch: sums its legs.
struct Measuring {
    const int* offsets;
    const Lengths* legs;
    Lengths* totals;

    [[nodiscard]] static TeamBytes bytes() { return {}; }

    template <class Team>
    __device__ void run(int tour, TeamMemory) const {
        const Lengths* const own_legs = legs + offsets[tour];
        const int size = offsets[tour + 1] - offsets[tour];
        const Lengths total{sum_of<Team>(size, [&](int i) { return own_legs[i].found; }),
                            sum_of<Team>(size, [&](int i) { return own_legs[i].own; })};
        once<Team>([&] { totals[tour] = total; });
    }
};

/// Reads a problem's route off its cycle. That begins at the anchor, which is the first stop, or
/// next to it, if it is the free end.
struct Reader {
    Layout layout;
    const City* cycles;
    const int* anchors;  ///< By problem: the anchor's place in the cycle.

    /// Where the route's i-th stop lies in the problem's own order.
    [[nodiscard]] __device__ int place_of(int tour, int i) const {
        const int begin = layout.offsets[tour];
        const int size = layout.offsets[tour + 1] - begin;
        const auto ahead = [&](int steps) {
            return cycles[begin + (anchors[tour] + steps + size) % size] - begin;
        };
        const bool is_backwards =
            layout.free_ends == 1 &&
            (layout.start >= 0 ? ahead(1) != 0 : layout.end >= 0 && ahead(-1) != size - 2);
        return ahead((is_backwards ? -1 : 1) * (layout.free_ends + i));
    }
};

class Points final : public ResidentProblems {
public:
    Points(DeviceExecutor& executor, const DeviceBatch& batch, bool is_batch)
        : executor_(executor),
          batch_(batch),
          is_batch_(is_batch),
          offsets_(executor, batch.count + 1) {
        lay_out();
    }

    [[nodiscard]] std::pair<int, int> size_range() const override {
        return {sizes_.least, sizes_.most};
    }

    [[nodiscard]] Problems gather() override {
        const auto size = static_cast<std::size_t>(geometry_.size);
        const bool has_ends = layout_.free_ends == 1 && (layout_.start >= 0 || layout_.end >= 0);
        points_ = {executor_, 2 * size};
        z_ = {executor_, batch_.axes == 3 ? size : 0};
        groups_ = {executor_, layout_.free_ends * size};
        fixed_after_ = {executor_, has_ends ? size : 0};
        geometry_.points = points_.data();
        geometry_.z = z_.data();
        geometry_.groups = groups_.data();
        if (const auto* narrow = std::get_if<const float*>(&batch_.points)) {
            copy_points(*narrow);
        } else {
            copy_points(std::get<const double*>(batch_.points));
        }
        check_range();
        return {geometry_,
                {offsets_.data(), batch_.count, sizes_.most + layout_.free_ends},
                fixed_after_.data()};
    }

    double write(const City* cycles, int* routes, double* lengths) override {
        // The cycles' items are about to be used as indices.
        check_orders({cycles, layout_.offsets, layout_.count, geometry_.size, false});
        const double length = write_routes(cycles, routes, lengths);
        check_routes(routes);
        return length;
    }

    // nvcc wants the functions that hold its lambdas to be public, and not virtual.

    void lay_out() {
        const Shape& shape = batch_.shape;
        const int count = batch_.count;
        const int* const given = std::holds_alternative<int>(batch_.sizes)
                                     ? nullptr
                                     : std::get<const int*>(batch_.sizes);
        const int each = given == nullptr ? std::get<int>(batch_.sizes) : 0;
        const int free_ends = shape.open ? 1 : 0;
        sizes_ = {each, each, INT32_MAX};
        std::int64_t total = std::int64_t{each} * count;
        if (given != nullptr) {
            sizes_ = executor_.sum(
                count, Sizes{INT32_MAX, 0, INT32_MAX}, [=] GPUTSP_HD(int tour) -> Sizes {
                    const bool is_sound = given[tour + 1] > given[tour] &&
                                          (tour == 0 ? given[0] == 0 : given[tour] > 0);
                    const int size = is_sound ? given[tour + 1] - given[tour] : 0;
                    return {size, size, is_sound ? INT32_MAX : tour};
                });
            if (sizes_.first_error != INT32_MAX)
                throw invalid_input(the_problem(sizes_.first_error),
                                    " has no points; the offsets must rise from 0");
            int last = 0;
            executor_.copy_out(&last, given + count, sizeof last);
            total = last;
        }
        constexpr int kMostPoints = 200'000'000;
        if (total > kMostPoints)
            throw InvalidInput(text("a batch has at most ", kMostPoints, " points, not ", total));
        int* const offsets = offsets_.data();
        executor_.for_each(count + 1, [=] __device__(int tour) {
            offsets[tour] = (given != nullptr ? given[tour] : tour * each) + tour * free_ends;
        });
        layout_ = {offsets, count, free_ends, shape.start.value_or(-1), shape.end.value_or(-1)};
        geometry_ = {.metric = batch_.metric,
                     .size = static_cast<int>(total) + count * free_ends,
                     .on_device = true};
    }

    template <class Real>
    void copy_points(const Real* given) {
        const Layout layout = layout_;
        const int axes = batch_.axes;
        double* const points = points_.data();
        double* const z = z_.data();
        std::int32_t* const groups = groups_.data();
        std::uint8_t* const fixed_after = fixed_after_.data();
        executor_.for_each(geometry_.size, [=] __device__(int slot) {
            const int tour = layout.tour_of(slot);
            const int place = slot - layout.offsets[tour];
            const int size = layout.points(tour);
            const Real* const at = given + std::int64_t{axes} * (layout.first_point(tour) +
                                                                 layout.stop_at(tour, place));
            points[2 * std::int64_t{slot}] = at[0];
            points[2 * std::int64_t{slot} + 1] = at[1];
            if (z != nullptr) z[slot] = at[2];
            if (groups != nullptr) groups[slot] = place == size ? kAnywhere : 0;
            if (fixed_after != nullptr)
                fixed_after[slot] =
                    (place == size && layout.start >= 0) || (place == size - 1 && layout.end >= 0)
                        ? 1
                        : 0;
        });
    }

    void check_range() {
        const Layout layout = layout_;
        const Geometry geometry = geometry_;
        const Buffer<std::int64_t> error_buffer = filled(executor_, 1, std::int64_t{INT64_MAX});
        std::int64_t* const first_error = error_buffer.data();
        executor_.for_each(geometry.size, [=] __device__(int slot) {
            if (geometry.is_in_range(slot)) return;
            const int tour = layout.tour_of(slot);
            atomic_min(*first_error, std::int64_t{tour} << 32 |
                                         layout.stop_at(tour, slot - layout.offsets[tour]));
        });
        const std::int64_t error = error_buffer.download(0);
        if (error == INT64_MAX) return;
        const InvalidInput cause = bad_coordinates(static_cast<City>(error), geometry.metric);
        throw is_batch_ ? invalid_input(the_problem(error >> 32), ": ", cause) : cause;
    }

    /// It reads what the caller will, with none of the code that wrote that.
    void check_routes(const int* routes) {
        const Layout layout = layout_;
        const Buffer<int> first_buffer(executor_, layout.count + 1);
        int* const firsts = first_buffer.data();
        executor_.for_each(layout.count + 1,
                           [=] __device__(int tour) { firsts[tour] = layout.first_point(tour); });
        check_orders({routes, firsts, layout.count,
                      geometry_.size - layout.count * layout.free_ends, true, layout.start,
                      layout.end});
    }

    /// A warp sums each problem of a batch, and the whole device a single one.
    Buffer<Lengths> sum_legs(const Lengths* legs) {
        if (layout_.count == 1) {
            const Lengths total =
                executor_.sum(geometry_.size, Lengths{0, 0}, ItemOf<Lengths>{legs});
            return filled(executor_, 1, total);
        }
        Buffer<Lengths> totals(executor_, layout_.count);
        executor_.for_each_team(layout_.count, Measuring{layout_.offsets, legs, totals.data()});
        return totals;
    }

    double write_routes(const City* cycles, int* routes, double* lengths) {
        const Layout layout = layout_;
        const Geometry geometry = geometry_;
        const Buffer<Lengths> leg_buffer(executor_, geometry.size);
        const Buffer<int> anchor_buffer(executor_, layout.count);
        Lengths* const legs = leg_buffer.data();
        int* const anchors = anchor_buffer.data();
        executor_.for_each(geometry.size, [=] __device__(int slot) {
            const int tour = layout.tour_of(slot);
            const int begin = layout.offsets[tour];
            const int last = layout.offsets[tour + 1] - 1;
            const int next = slot == last ? begin : slot + 1;
            legs[slot] = {geometry.distance(cycles[slot], cycles[next]),
                          geometry.distance(slot, next)};
            if (cycles[slot] == (layout.free_ends == 1 ? last : begin))
                anchors[tour] = slot - begin;
        });
        const Buffer<Lengths> total_buffer = sum_legs(legs);
        const Lengths* const totals = total_buffer.data();
        const Reader reader{layout, cycles, anchors};
        executor_.for_each(geometry.size, [=] __device__(int slot) {
            const int tour = layout.tour_of(slot);
            const int i = slot - layout.offsets[tour];
            const Lengths total = totals[tour];
            if (i == 0 && lengths != nullptr) lengths[tour] = total.least();
            if (i == layout.points(tour)) return;
            routes[layout.first_point(tour) + i] =
                layout.stop_at(tour, total.keeps_own() ? i : reader.place_of(tour, i));
        });
        return executor_.sum(layout.count, 0.0,
                             [=] GPUTSP_HD(int tour) -> double { return totals[tour].least(); });
    }

private:
    void check_orders(const Orders& orders) {
        const std::optional<int> problem = first_invalid_order(executor_, orders);
        if (!problem) return;
        throw Error(text("internal fault, please report it: the route of problem ", *problem,
                         " misses a stop or one of its ends"));
    }

    DeviceExecutor& executor_;
    DeviceBatch batch_;
    bool is_batch_;
    Buffer<int> offsets_;
    Sizes sizes_{};
    Layout layout_{};
    Geometry geometry_;
    Buffer<double> points_, z_;
    Buffer<std::int32_t> groups_;
    Buffer<std::uint8_t> fixed_after_;
};

}  // namespace resident

std::unique_ptr<ResidentProblems> make_resident(DeviceExecutor& executor, const DeviceBatch& batch,
                                                bool is_batch) {
    return std::make_unique<resident::Points>(executor, batch, is_batch);
}

}  // namespace gputsp::detail
