#include "model/requests.hpp"

namespace gputsp::detail {
namespace {

/// The indices of the items, by their stops.
template <class Item>
Lists by_stop(const std::vector<Item>& items, int size) {
    std::vector<int> stops(items.size());
    std::ranges::transform(items, stops.begin(), &Item::stop);
    return Lists::by_label(stops, size);
}

}  // namespace

Requests::Requests(const ProblemData& problem)
    : fleet_(&problem.fleet),
      size_(problem.size()),
      load_kinds_(
          static_cast<int>(std::max(1 + fleet_->more_demands.size(), fleet_->pickups.size()))) {
    if (!fleet_->windows.empty()) index_windows();
    if (!fleet_->shipments.empty()) {
        mates_.assign(size_, kNoCity);
        is_delivery_.resize(size_);
    }
    for (const auto [pickup, delivery] : fleet_->shipments) {
        mates_[pickup] = delivery;
        mates_[delivery] = pickup;
        is_delivery_[delivery] = true;
    }
    if (fleet_->skills.empty()) return;
    skills_ = by_stop(fleet_->skills, size_);
    for (int& item : skills_.items) item = fleet_->skills[item].skill;
    for (City stop = 0; stop < size_; ++stop) std::ranges::sort(skills_[stop]);
}

void Requests::index_windows() {
    const std::vector<StopWindow>& given = fleet_->windows;
    Lists lists = by_stop(given, size_);
    for (City stop = 0; stop < size_; ++stop) {
        first_windows_.push_back(static_cast<int>(windows_.size()));
        std::ranges::sort(lists[stop], {}, [&](int index) { return given[index].earliest; });
        for (const int index : lists[stop]) {
            const StopWindow& own = given[index];
            if (std::ssize(windows_) > first_windows_.back() &&
                own.earliest <= windows_.back().latest) {
                windows_.back().latest = std::max(windows_.back().latest, own.latest);
            } else {
                windows_.push_back({own.earliest, own.latest});
            }
        }
        if (lists[stop].empty()) windows_.emplace_back();
    }
    first_windows_.push_back(static_cast<int>(windows_.size()));
}

std::span<const TimeWindow> Requests::windows(City stop) const {
    static constexpr TimeWindow kAlways;
    if (windows_.empty()) return {&kAlways, 1};
    return std::span(windows_).subspan(first_windows_[stop],
                                       first_windows_[stop + 1] - first_windows_[stop]);
}

double Requests::demand(City stop, int kind) const {
    if (is_delivery(stop) || kind > std::ssize(fleet_->more_demands)) return 0;
    return amount(kind == 0 ? fleet_->demands : fleet_->more_demands[kind - 1], stop);
}

double Requests::pickup(City stop, int kind) const {
    if (kind >= std::ssize(fleet_->pickups)) return 0;
    return is_delivery(stop) ? -amount(fleet_->pickups[kind], mate(stop))
                             : amount(fleet_->pickups[kind], stop);
}

bool Requests::has_skills(const VehicleType& type, City stop) const {
    return std::ranges::all_of(skills(stop), [&](int skill) {
        return std::ranges::find(type.terms->skills, skill) != type.terms->skills.end();
    });
}

}  // namespace gputsp::detail
