#include "tsp/reduce/conditioning.hpp"
#include "base/median.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "base/lists.hpp"

namespace gputsp::detail {
namespace {

/// Below this, the weights' scale would overflow, or the squares of distances vanish.
constexpr double kTiny = 0x1p-400;
/// Stops times the knee, in spanning edges. A tour's 61 bits then leave such an edge 15 or more.
constexpr double kKneeTimesStops = 0x1p36;
constexpr double kLeastKnee = 1024;
/// Beyond this, a sum of missing links could overflow.
constexpr double kVast = 0x1p900;
/// An offset counts if it is so many times what varies.
constexpr double kOffsetFactor = 1024;

/// The longest edge of a minimum spanning tree, which every tour must match. The largest entry is
/// left out, since it may stand for "no link".
double spanning_edge(const Geometry& geometry) {
    std::vector<std::pair<double, City>> outside;
    for (City stop = 1; stop < geometry.size; ++stop) outside.emplace_back(HUGE_VAL, stop);
    double longest = 0;
    for (City newest = 0; !outside.empty();) {
        for (auto& [reach, stop] : outside)
            reach = std::min(reach, geometry.distance(newest, stop));
        const auto nearest = std::ranges::min_element(outside);
        if (nearest->first < geometry.matrix.longest) longest = std::max(longest, nearest->first);
        newest = nearest->second;
        outside.erase(nearest);
    }
    return longest;
}

/// For lists, whose stops may be too many for a spanning tree of all pairs.
double median_link(const MatrixView& matrix) {
    std::vector<double> lengths;
    for (std::int64_t i = 0; i < matrix.count; ++i) {
        if (matrix.entry(i) < matrix.longest) lengths.push_back(matrix.entry(i));
    }
    return median(std::move(lengths));
}

Stops with_priced_gaps(Stops stops) {
    MatrixView& matrix = stops.matrix;
    matrix.missing = matrix.longest = matrix.longest > 0 ? matrix.gap_factor() * matrix.longest : 1;
    return stops;
}

/// Makes it about 1; a subnormal number is made whole instead, so that proofs stay exact.
int exponent_for(double typical) {
    if (typical == 0 || typical >= kTiny) return 0;
    return typical < DBL_MIN ? -std::ilogb(DBL_TRUE_MIN) : -std::ilogb(typical);
}

}  // namespace

std::shared_ptr<const Conditioning> Conditioning::of(const Stops& stops, bool may_shift) {
    Conditioning plan;
    if (stops.metric == Metric::matrix) {
        plan.fit_matrix(stops, may_shift);
        if (plan.offset_ != 0 || plan.knee_ != HUGE_VAL || plan.exponent_ != 0)
            plan.copy_matrix(stops);
        if (stops.matrix.has_missing)
            plan.stops_ =
                std::make_shared<const Stops>(with_priced_gaps(plan.stops_ ? *plan.stops_ : stops));
        if (!plan.stops_) return nullptr;
    } else {
        const Geometry geometry = stops.view();
        plan.origin_ = geometry.point(0);
        double widest = 0;
        for (City stop = 1; stop < geometry.size && widest < kTiny; ++stop) {
            const Vector3 apart = geometry.point(stop) - plan.origin_;
            widest = std::max({widest, std::abs(apart.x), std::abs(apart.y), std::abs(apart.z)});
        }
        plan.exponent_ = exponent_for(widest);
        if (is_rounded(stops.metric) || is_spherical(stops.metric) || plan.exponent_ == 0)
            return nullptr;
        plan.copy_points(stops);
    }
    return std::make_shared<const Conditioning>(std::move(plan));
}

void Conditioning::fit_matrix(const Stops& stops, bool may_shift) {
    const MatrixView matrix = stops.matrix;
    if (matrix.longest == 0) return;
    const double least = matrix.shortest;
    const double least_positive = stops.shortest_positive;
    // Of the entries that are less than twice the least. Most matrices soon show a wide one.
    double spread = 0;
    for (std::int64_t i = 0; i < matrix.count && spread < least / kOffsetFactor; ++i) {
        const double entry = matrix.entry(i);
        spread = std::max(spread, entry < 2 * least ? entry - least : 0);
    }
    // Missing links take their own share of the digits.
    const double knee_factor = std::max(
        kLeastKnee, kKneeTimesStops / matrix.size / (matrix.has_missing ? matrix.size : 1));
    const bool is_vast = matrix.has_missing && matrix.longest > kVast;
    const bool may_have_offset = may_shift && spread > 0 && spread < least / kOffsetFactor;
    if (!may_have_offset && !is_vast && least_positive >= kTiny &&
        matrix.longest <= least_positive * knee_factor)
        return;

    double typical = std::max(
        matrix.is_listed() ? median_link(matrix) : spanning_edge(stops.view()), least_positive);
    if (may_have_offset && typical < 2 * least)
        std::tie(offset_, typical) = std::pair(least, spread);
    exponent_ = is_vast && typical > 1 / kTiny ? std::ilogb(kTiny) : exponent_for(typical);
    if (matrix.longest - offset_ > typical * knee_factor) knee_ = typical * std::floor(knee_factor);
}

void Conditioning::copy_matrix(const Stops& stops) {
    const MatrixView matrix = stops.matrix;
    MatrixStore copy(matrix);
    double longest_kept = 0;
    bool has_one_huge_value = true;
    for (std::int64_t i = 0; i < matrix.count; ++i) {
        const double entry = matrix.entry(i);
        copy.set(i, entry == HUGE_VAL ? entry : convert(entry));
        if (entry == HUGE_VAL) continue;
        const bool is_kept = entry - offset_ <= knee_;
        if (is_kept) longest_kept = std::max(longest_kept, entry - offset_);
        has_one_huge_value &= is_kept || entry == matrix.longest;
    }
    // Then tours rank by their number of huge edges first, here as there.
    const bool keeps_ranks = has_one_huge_value && longest_kept * matrix.size < knee_;
    if (!keeps_ranks) proven_below_ = std::ldexp(knee_, exponent_);
    stops_ = std::make_shared<const Stops>(Stops::of(std::move(copy)));
}

void Conditioning::copy_points(const Stops& stops) {
    Stops copy = stops;
    for (Point& at : copy.points)
        at = {std::ldexp(at.x - origin_.x, exponent_), std::ldexp(at.y - origin_.y, exponent_)};
    for (double& height : copy.z) height = std::ldexp(height - origin_.z, exponent_);
    stops_ = std::make_shared<const Stops>(std::move(copy));
    // Subnormal distances are rounded, and the copy's are not.
    rounding_ = DBL_TRUE_MIN;
    if (exponent_ > -std::ilogb(DBL_MIN)) proven_below_ = 0;
}

double Conditioning::convert(double length, int edges) const {
    const double own = std::max(0.0, std::fma(-offset_, edges, length));
    if (own <= knee_) return std::ldexp(own, exponent_);
    // A whole factor keeps whole distances whole.
    return std::ldexp(knee_, exponent_) * std::floor(1 + std::log(own) - std::log(knee_));
}

Fleet Conditioning::convert(Fleet fleet) const {
    for (Depot& depot : fleet.depots) {
        if (depot.max_length) depot.max_length = std::ldexp(*depot.max_length, exponent_);
        depot.fixed_cost = std::ldexp(depot.fixed_cost, exponent_);
        depot.duration_cost = std::ldexp(depot.duration_cost, exponent_);
        depot.at = {std::ldexp(depot.at.x - origin_.x, exponent_),
                    std::ldexp(depot.at.y - origin_.y, exponent_)};
    }
    for (double& prize : fleet.prizes) prize = std::ldexp(prize, exponent_);
    if (!fleet.durations) fleet.speed = std::ldexp(fleet.speed.value_or(1), exponent_);
    return fleet;
}

double Conditioning::restore(double length, int edges) const {
    return std::max(0.0, std::fma(offset_ - rounding_, edges, std::ldexp(length, -exponent_)));
}

Point Conditioning::restore(Point at) const {
    return {origin_.x + std::ldexp(at.x, -exponent_), origin_.y + std::ldexp(at.y, -exponent_)};
}

}  // namespace gputsp::detail
