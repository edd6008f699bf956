// Where a stop has only a few links, hardly any move keeps to them. This backtracks instead: one
// vehicle after the other follows the links, to the stop with the fewest other ways in first. It
// turns back once a stop has no way in or out left, or the vehicles left cannot take the rest. One
// early mistake can cost all the time, so it begins anew ever more rarely.
//
// Source: Warnsdorff's rule for knight's tours; Gomes, Selman and Kautz, "Boosting combinatorial
// search through randomization".
#include "vrp/follow_links.hpp"

namespace gputsp::detail {
namespace {

constexpr std::size_t kMostCustomers = 1000;
constexpr std::size_t kMostLinksForEach = 32;
constexpr int kFirstSteps = 2000;
constexpr int kMostSteps = 4'000'000;

class LinkFollower {
public:
    explicit LinkFollower(const FleetProblem& fleet)
        : fleet_(fleet),
          is_waiting_(fleet.geometry.size),
          links_from_(is_waiting_.size()),
          links_into_(is_waiting_.size()),
          least_(is_waiting_.size()),
          ways_in_(is_waiting_.size()),
          ways_out_(is_waiting_.size()) {
        std::vector<City> stops = fleet.customers;
        for (int type = 0; type < std::ssize(fleet.types); ++type) {
            vehicles_.insert(vehicles_.end(),
                             std::min(fleet.most_routes(), fleet.types[type].count), type);
            stops.insert(stops.end(), {fleet.types[type].start, fleet.types[type].finish});
        }
        std::ranges::sort(stops);
        stops.erase(std::ranges::unique(stops).begin(), stops.end());
        for (const City to : fleet.customers) {
            least_[to] = {HUGE_VAL, 0, HUGE_VAL};
            for (const City from : stops) {
                if (from != to && !fleet.is_free_end(from) && is_link(from, to)) add_link(from, to);
            }
            least_[to] += fleet.work.visit(to);
            is_waiting_[to] = true;
            need_ += least_[to];
        }
        for (const City from : fleet.customers)
            ways_out_[from] = static_cast<int>(std::ranges::count_if(
                stops, [&](City to) { return to != from && is_link(from, to); }));
    }

    Routes run(const Deadline& deadline, Random random) {
        if (links_ > kMostLinksForEach * fleet_.customers.size()) return {};
        for (int steps = kFirstSteps; steps <= kMostSteps && !deadline.has_passed();
             steps += steps / 2) {
            steps_left_ = steps;
            if (set_out(0, fleet_.customers.size(), need_)) return routes_;
            if (steps_left_ >= 0) break;  // It has tried everything.
            random.shuffle(vehicles_);
            for (std::vector<City>& links : links_from_) random.shuffle(links);
        }
        return {};
    }

private:
    [[nodiscard]] bool is_link(City from, City to) const {
        return fleet_.geometry.distance(from, to) < fleet_.geometry.matrix.missing;
    }

    void add_link(City from, City to) {
        const Segment leg = fleet_.leg(from, to);
        least_[to] = {std::min(least_[to].length, leg.length), 0,
                      std::min(least_[to].duration, leg.duration)};
        links_from_[from].push_back(to);
        links_into_[to].push_back(from);
        ++ways_in_[to];
        ++links_;
    }

    /// With this vehicle and those after it, for so many stops that need at least so much.
    bool set_out(std::size_t vehicle, std::size_t waiting, const Segment& need) {
        if (vehicle == vehicles_.size() || --steps_left_ < 0)
            return vehicle == vehicles_.size() && waiting == 0;
        Segment room;
        for (const int type : std::span(vehicles_).subspan(vehicle))
            room += fleet_.types[type].limit;
        if (waiting > 0 && !need.is_within(room)) return false;
        const VehicleType& type = fleet_.types[vehicles_[vehicle]];
        routes_.push_back({vehicles_[vehicle]});
        if (go_on(vehicle, type.start, {}, waiting, need)) return true;
        routes_.pop_back();
        return type.may_stay_home && set_out(vehicle + 1, waiting, need);
    }

    /// Adds `change` to the ways of the waiting stops among these. Returns whether each has one.
    bool count_ways(std::span<const City> stops, std::span<int> ways, int change) const {
        bool have_ways = true;
        for (const City stop : stops) have_ways &= (ways[stop] += change) > 0 || !is_waiting_[stop];
        return have_ways;
    }

    bool go_on(std::size_t vehicle, City at, const Segment& so_far, std::size_t waiting,
               const Segment& need) {
        if (--steps_left_ < 0) return false;
        const VehicleType& type = fleet_.types[vehicles_[vehicle]];
        const auto size = std::ssize(routes_.back().stops);
        std::vector<City> choices;
        std::ranges::copy_if(links_from_[at], std::back_inserter(choices),
                             [&](City to) { return is_waiting_[to] && size < fleet_.most; });
        std::ranges::stable_sort(choices, {}, [&](City to) { return ways_in_[to]; });
        // A depot may be left again, but a stop is no way into any other after this.
        const std::span<const City> left = size > 0 ? links_from_[at] : std::span<const City>();
        const bool can_end = count_ways(left, ways_in_, -1);
        for (const City to : std::span(choices).first(can_end ? choices.size() : 1)) {
            const Segment further = so_far + fleet_.leg(at, to) + fleet_.work.visit(to);
            if (!further.is_within(type.limit)) continue;
            is_waiting_[to] = false;
            routes_.back().stops.push_back(to);
            if (count_ways(links_into_[to], ways_out_, -1) &&
                go_on(vehicle, to, further, waiting - 1, need - least_[to]))
                return true;
            count_ways(links_into_[to], ways_out_, 1);
            routes_.back().stops.pop_back();
            is_waiting_[to] = true;
        }
        if (can_end && size >= fleet_.least && is_link(at, type.finish) &&
            (so_far + fleet_.leg(at, type.finish)).is_within(type.limit) &&
            set_out(vehicle + 1, waiting, need))
            return true;
        count_ways(left, ways_in_, 1);
        return false;
    }

    const FleetProblem& fleet_;
    std::vector<int> vehicles_;  ///< Their types, in the order in which they set out.
    // These are by stop.
    std::vector<bool> is_waiting_;
    std::vector<std::vector<City>> links_from_, links_into_;  ///< Only those into customers.
    std::vector<Segment> least_;           ///< What its visit and the way in take.
    std::vector<int> ways_in_, ways_out_;  ///< The links that are still of use.
    Segment need_;
    std::size_t links_ = 0;
    int steps_left_ = 0;
    Routes routes_;
};

}  // namespace

Routes follow_links(const FleetProblem& fleet, const Deadline& deadline, std::uint64_t seed) {
    // It recurses once for each stop and each vehicle.
    std::size_t vehicles = 0;
    for (const VehicleType& type : fleet.types)
        vehicles += std::min(fleet.most_routes(), type.count);
    if (std::max(fleet.customers.size(), vehicles) > kMostCustomers) return {};
    return LinkFollower(fleet).run(deadline, Random(seed));
}

}  // namespace gputsp::detail
