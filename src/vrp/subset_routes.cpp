#include "vrp/subset_routes.hpp"

namespace gputsp::detail {

SubsetRoutes::SubsetRoutes(const FleetProblem& fleet, int type) : customers_(fleet.customers) {
    fleet.work.has_own_times() ? take_unbeaten(fleet, fleet.types[type])
                               : take_shortest(fleet, fleet.types[type]);
}

void SubsetRoutes::take_shortest(const FleetProblem& fleet, const VehicleType& type) {
    const SubsetPaths<double>& paths =
        paths_.emplace(static_cast<int>(customers_.size()), [&](std::size_t from, std::size_t to) {
            return fleet.geometry.distance(from < customers_.size() ? customers_[from] : type.start,
                                           to < customers_.size() ? customers_[to] : type.finish);
        });
    std::vector<Segment> visits(paths.all() + 1);
    for (Subset set = 1; set <= paths.all(); ++set) {
        visits[set] = visits[set & (set - 1)] + fleet.work.visit(customers_[std::countr_zero(set)]);
        segments_.push_back(visits[set] +
                            fleet.work.leg(type.start, type.finish, paths.price(set)));
        offsets_.push_back(static_cast<int>(segments_.size()));
    }
}

void SubsetRoutes::take_unbeaten(const FleetProblem& fleet, const VehicleType& type) {
    constexpr std::size_t kMostLabels = 1'500'000;
    const auto count = static_cast<int>(customers_.size());
    labels_ = {{{}, -1, -1}};
    std::vector<int> firsts{0, 1};  // The labels of each set lie together.
    std::vector<Label> ways;
    // The unbeaten ways through `set` and on to a stop, the shortest first.
    const auto extend = [&](Subset set, int last, City stop, const Segment& visit) {
        ways.clear();
        for (int label = firsts[set]; label < firsts[set + 1]; ++label) {
            const City from = set == 0 ? type.start : customers_[labels_[label].last];
            ways.push_back({labels_[label].segment + fleet.leg(from, stop) + visit, last, label});
        }
        std::ranges::sort(ways, {}, [](const Label& way) {
            return std::tuple(way.segment.length, way.segment.duration, way.before);
        });
        std::size_t kept = 1;
        for (const Label& way : std::span(ways).subspan(1)) {
            if (way.segment.duration < ways[kept - 1].segment.duration) ways[kept++] = way;
        }
        return std::span(ways).first(kept);
    };
    for (Subset set = 1; set < 1U << count; ++set) {
        for (Subset rest = set; rest != 0; rest &= rest - 1) {
            const int last = std::countr_zero(rest);
            const City stop = customers_[last];
            std::ranges::copy(extend(set ^ (1U << last), last, stop, fleet.work.visit(stop)),
                              std::back_inserter(labels_));
        }
        if (labels_.size() > kMostLabels) return segments_.clear();
        firsts.push_back(static_cast<int>(labels_.size()));
        for (const Label& way : extend(set, -1, type.finish, {})) {
            segments_.push_back(way.segment);
            last_labels_.push_back(way.before);
        }
        offsets_.push_back(static_cast<int>(segments_.size()));
    }
}

std::vector<City> SubsetRoutes::stops(Subset set, int choice) const {
    std::vector<City> stops;
    if (paths_) {
        stops = paths_->order(set);
    } else {
        for (int label = last_labels_[offsets_[set] + choice]; label > 0;
             label = labels_[label].before)
            stops.insert(stops.begin(), labels_[label].last);
    }
    for (City& stop : stops) stop = customers_[stop];
    return stops;
}

}  // namespace gputsp::detail
