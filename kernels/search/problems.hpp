// Independent problems that lie end to end, and the kernels that pack them into one batch.
#pragma once

#include "candidates/coincident.hpp"
#include "cost/box.hpp"
#include "search/improve.hpp"

namespace gputsp::detail {

/// The stops of each problem near the origin and, if unrounded, at one scale, so that single
/// precision serves all problems alike.
class CommonFrame {
public:
    template <class Executor>
    CommonFrame(Executor& executor, const Problems& problems) : view_(problems.geometry) {
        if (!is_spherical(view_.metric)) move_stops(executor, problems);
    }

    [[nodiscard]] const Geometry& view() const { return view_; }

    /// Public for nvcc, as every function with a kernel's lambda must be.
    template <class Executor>
    void move_stops(Executor& executor, const Problems& problems) {
        const Geometry given = problems.geometry;
        const Parts tours = problems.tours;
        const Buffer<Frame> frame_buffer(executor, tours.count);
        Frame* const frames = frame_buffer.data();
        executor.for_each_heavy(tours.count, [=] GPUTSP_HD(int tour) {
            frames[tour] = frame_of(given, tours.offsets[tour], tours.offsets[tour + 1]);
        });
        points_ = {executor, 2 * static_cast<std::size_t>(given.size)};
        z_ = {executor, given.z != nullptr ? static_cast<std::size_t>(given.size) : 0};
        double* const points = points_.data();
        double* const z = z_.data();
        executor.for_each(given.size, [=] GPUTSP_HD(int stop) {
            const Frame frame = frames[range_of(tours.offsets, tours.count, stop)];
            const Vector3 at = (given.point(stop) - frame.origin) * frame.root * frame.root;
            points[2 * std::int64_t{stop}] = at.x;
            points[2 * std::int64_t{stop} + 1] = at.y;
            if (z != nullptr) z[stop] = at.z;
        });
        view_.points = points;
        view_.z = z;
    }

    struct Frame {
        Vector3 origin;
        double
            root;  ///< Of the scale, which itself could overflow. A power of two loses no digits.
    };

    [[nodiscard]] GPUTSP_HD static Frame frame_of(const Geometry& geometry, int begin, int end) {
        if (is_rounded(geometry.metric)) return {geometry.point(begin), 1};
        auto box = Box<double, 3>::empty();
        for (int stop = begin; stop < end; ++stop) box.include(box_of(geometry.point(stop)));
        const Vector3 low{box.low[0], box.low[1], box.low[2]};
        const Vector3 extent = Vector3{box.high[0], box.high[1], box.high[2]} - low;
        int exponent = 0;
        frexp(greater(extent.x, greater(extent.y, extent.z)), &exponent);
        return {low + extent * 0.5, ldexp(1.0, -(exponent >> 1))};
    }

private:
    Geometry view_;
    Buffer<double> points_, z_;
};

/// For each stop, the first of its problem at its site.
template <class Executor>
Buffer<City> first_at_each_site(Executor& executor, const Problems& problems) {
    const int size = problems.geometry.size;
    const Buffer<ExactSite> site_buffer(executor, size);
    const Buffer<Link> link_buffer(executor, problems.fixed_after != nullptr ? size : 0);
    ExactSite* const sites = site_buffer.data();
    Link* const fixed = link_buffer.data();
    executor.for_each(size, [=] GPUTSP_HD(int stop) {
        const int* const offsets = problems.tours.offsets;
        const int tour = range_of(offsets, problems.tours.count, stop);
        sites[stop] = {problems.geometry.point(stop) + Vector3{}, tour,
                       problems.geometry.group(stop)};
        if (fixed == nullptr) return;
        const int before = (stop == offsets[tour] ? offsets[tour + 1] : stop) - 1;
        const bool has_any = (problems.fixed_after[stop] | problems.fixed_after[before]) != 0;
        fixed[stop] = {{has_any ? stop : kNoCity, kNoCity}};
    });
    return first_at_each_site(executor, site_buffer, fixed);
}

/// A batch with one stop of each site, and what turns its tours into those of all stops.
struct PackedProblems {
    Buffer<int> offsets;
    Batch batch;
    Ranges copies;  ///< By slot.
};

template <class Executor>
PackedProblems pack_problems(Executor& executor, const Problems& problems) {
    const Buffer<City> first_buffer = first_at_each_site(executor, problems);
    const City* const firsts = first_buffer.data();
    Buffer<City> city_buffer = select(executor, first_buffer.size(),
                                      [=] GPUTSP_HD(int stop) { return firsts[stop] == stop; });
    const int size = city_buffer.size();
    Buffer<int> offset_buffer(executor, problems.tours.count + 1);
    Buffer<std::uint8_t> flag_buffer(executor, size);
    const City* const cities = city_buffer.data();
    int* const offsets = offset_buffer.data();
    std::uint8_t* const flags = flag_buffer.data();
    // A problem's first stop is the first at its site.
    executor.for_each(problems.tours.count + 1, [=] GPUTSP_HD(int tour) {
        offsets[tour] = tour == problems.tours.count
                            ? size
                            : range_of(cities, size, problems.tours.offsets[tour]);
    });
    executor.for_each(size, [=] GPUTSP_HD(int slot) {
        const bool is_fixed =
            problems.fixed_after != nullptr && problems.fixed_after[cities[slot]] != 0;
        flags[slot] = kActive | (is_fixed ? kFixedEdge : 0);
    });
    Ranges copies = list_copies(executor, first_buffer, city_buffer);
    const Parts tours{offsets, problems.tours.count, problems.tours.largest};
    return {std::move(offset_buffer),
            {std::move(city_buffer), std::move(flag_buffer), tours},
            std::move(copies)};
}

}  // namespace gputsp::detail
