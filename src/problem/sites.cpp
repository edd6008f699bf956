#include "problem/sites.hpp"

#include <utility>

#include "base/lists.hpp"

namespace gputsp::detail {

Sites::Sites(std::vector<City> firsts) {
    if (firsts == indices(static_cast<int>(firsts.size()))) return;
    next_copy_.assign(firsts.size(), kNoCity);
    last_seen_ = next_copy_;
    firsts_ = std::move(firsts);
}

void Sites::collapse(std::vector<City>& stops) {
    if (!has_copies()) return;
    std::vector<City> kept;
    for (const City stop : stops) {
        next_copy_[stop] = kNoCity;
        const City before = std::exchange(last_seen_[firsts_[stop]], stop);
        if (before == kNoCity) {
            kept.push_back(stop);
        } else {
            next_copy_[before] = stop;
        }
    }
    for (const City stop : kept) last_seen_[firsts_[stop]] = kNoCity;
    stops = std::move(kept);
}

void Sites::expand(std::vector<City>& stops) const {
    if (!has_copies()) return;
    std::vector<City> all;
    for (const City stop : stops) {
        for (City copy = stop; copy != kNoCity; copy = next_copy_[copy]) all.push_back(copy);
    }
    stops = std::move(all);
}

}  // namespace gputsp::detail
