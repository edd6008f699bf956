#include "check/unserved.hpp"

#include "check/timetable.hpp"
#include "model/depots.hpp"

namespace gputsp::detail {
namespace {

/// In the order in which they are tested. The vehicle that gets the farthest gives the reason.
enum class Obstacle { skill, load, link, length, window, shift, driver_break, duration, none };

constexpr std::array kReasons{"no vehicle has its skills",
                              "it is too heavy for every vehicle that could serve it",
                              "it has no direct link with a depot, and no route leads through it",
                              "it is too far for the maximum length",
                              "no vehicle reaches it within its time window",
                              "no vehicle can serve it within its shift",
                              "it leaves no time for the driver's break",
                              "it takes longer than the maximum duration"};

class Explainer {
public:
    explicit Explainer(const ProblemData& problem)
        : requests_(problem),
          types_(vehicle_types(problem)),
          stops_(with_depots(problem.geometry(), added_depots_of(problem))),
          work_(problem.fleet) {}

    [[nodiscard]] std::string reason(City stop) const {
        std::vector<City> request{stop};
        if (const City mate = requests_.mate(stop); mate != kNoCity)
            request.insert(requests_.is_delivery(stop) ? request.begin() : request.end(), mate);
        Obstacle farthest = Obstacle::skill;
        for (const VehicleType& type : types_)
            farthest = std::max(farthest, obstacle(type, request));
        if (farthest != Obstacle::none) return kReasons[static_cast<std::size_t>(farthest)];
        return requests_.prize(stop) > 0
                   ? "no route has room and time for it at less than its prize"
                   : "no route has room and time left for it";
    }

private:
    [[nodiscard]] Obstacle obstacle(const VehicleType& type, std::span<const City> request) const {
        if (!requests_.has_skills(type, request.front()) ||
            !requests_.has_skills(type, request.back()))
            return Obstacle::skill;
        for (int kind = 0; kind < requests_.load_kinds(); ++kind) {
            if (std::max(requests_.demand(request[0], kind), requests_.pickup(request[0], kind)) >
                type.capacity(kind) * kLeeway)
                return Obstacle::load;
        }
        double length = 0;
        std::vector<double> legs;
        for (std::size_t i = 0; i <= request.size(); ++i) {
            const City from = i == 0 ? type.start : request[i - 1];
            const City to = i < request.size() ? request[i] : type.finish;
            const Segment leg =
                to == kNoCity ? Segment{} : work_.leg(from, to, stops_.view().distance(from, to));
            length += leg.length;
            legs.push_back(leg.duration);
        }
        if (length >= stops_.matrix.missing) return Obstacle::link;
        if (length > type.limit.length * kLeeway) return Obstacle::length;
        const Timetable table = find_timetable(requests_, type, request, legs);
        if (table.late)
            return *table.late > std::ssize(request) ? Obstacle::shift : Obstacle::window;
        if (table.misses_break) return Obstacle::driver_break;
        return table.duration() > type.limit.duration * kLeeway ? Obstacle::duration
                                                                : Obstacle::none;
    }

    Requests requests_;
    std::vector<VehicleType> types_;
    Stops stops_;
    Workload work_;
};

}  // namespace

std::vector<City> stops_left_out(const ProblemData& problem,
                                 const std::vector<std::vector<int>>& routes) {
    std::vector<bool> is_served(problem.size());
    for (const std::vector<int>& route : routes) {
        for (const int stop : route) {
            if (stop < problem.size()) is_served[stop] = true;
        }
    }
    std::vector<City> stops = customers_of(problem.fleet, problem.size());
    std::erase_if(stops, [&](City stop) { return is_served[stop]; });
    return stops;
}

std::vector<Unserved> explain_unserved(const ProblemData& problem, std::span<const City> stops) {
    if (stops.empty()) return {};
    const Explainer explainer(problem);
    std::vector<Unserved> unserved;
    for (const City stop : stops) unserved.push_back({stop, explainer.reason(stop)});
    return unserved;
}

}  // namespace gputsp::detail
