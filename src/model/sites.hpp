// Coincident stops, for every method that runs on lists of stops. Many at one site would fill the
// candidate lists nearby, so one stands for them all, and the others follow it afterwards.
#pragma once

#include <span>
#include <vector>

#include "base/portable.hpp"

namespace gputsp::detail {

class Sites {
public:
    Sites() = default;
    /// From `ComputeBackend::first_at_each_site`.
    explicit Sites(std::vector<City> firsts);

    [[nodiscard]] bool has_copies() const { return !firsts_.empty(); }
    /// The lowest stop at the same site, which names the site.
    [[nodiscard]] City site_of(City stop) const { return has_copies() ? firsts_[stop] : stop; }

    /// A number for the site of each of `stops`, counted in the order in which they come.
    [[nodiscard]] std::vector<int> number(std::span<const City> stops) const;

    /// Leaves of `stops` the first that is listed at each site.
    void collapse(std::vector<City>& stops);

    /// Puts after each stop those that `collapse` last took out for it.
    void expand(std::vector<City>& stops) const;

private:
    // By stop; all are empty if no two coincide.
    std::vector<City> firsts_;
    std::vector<bool> is_shared_;  ///< Small enough for the cache, where most stops are alone.
    std::vector<City> next_copy_;
    std::vector<City> last_seen_;  ///< By site, during `collapse`.
};

}  // namespace gputsp::detail
