#include "model/sites.hpp"

#include <utility>

#include "base/lists.hpp"

namespace gputsp::detail {

Sites::Sites(std::vector<City> firsts) {
    if (firsts == indices(static_cast<int>(firsts.size()))) return;
    next_copy_.assign(firsts.size(), kNoCity);
    last_seen_ = next_copy_;
    is_shared_.resize(firsts.size());
    for (City stop = 0; stop < std::ssize(firsts); ++stop) {
        if (firsts[stop] != stop) is_shared_[stop] = is_shared_[firsts[stop]] = true;
    }
    firsts_ = std::move(firsts);
}

std::vector<int> Sites::number(std::span<const City> stops) const {
    std::vector<int> numbers(stops.size());
    std::ranges::transform(stops, numbers.begin(), [&](City stop) { return site_of(stop); });
    renumber(numbers);
    return numbers;
}

void Sites::collapse(std::vector<City>& stops) {
    if (!has_copies()) return;
    std::vector<City> kept;
    for (const City stop : stops) {
        City before = kNoCity;
        if (is_shared_[stop]) {
            next_copy_[stop] = kNoCity;
            before = std::exchange(last_seen_[firsts_[stop]], stop);
        }
        if (before == kNoCity) {
            kept.push_back(stop);
        } else {
            next_copy_[before] = stop;
        }
    }
    for (const City stop : kept) {
        if (is_shared_[stop]) last_seen_[firsts_[stop]] = kNoCity;
    }
    stops = std::move(kept);
}

void Sites::expand(std::vector<City>& stops) const {
    if (!has_copies()) return;
    std::vector<City> all;
    for (const City stop : stops) {
        for (City copy = stop; copy != kNoCity;
             copy = is_shared_[stop] ? next_copy_[copy] : kNoCity)
            all.push_back(copy);
    }
    stops = std::move(all);
}

}  // namespace gputsp::detail
