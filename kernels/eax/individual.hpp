#pragma once

#include <algorithm>
#include <cstdlib>
#include <utility>
#include <vector>

#include "search/small_tour.hpp"

namespace gputsp::detail {

/// A city's two neighbours, the lower first, so that equal links have equal bits.
struct alignas(4) LocalLink {
    Local to[2];

    bool operator==(const LocalLink&) const = default;
    [[nodiscard]] static LocalLink of(int a, int b) {
        return {{static_cast<Local>(std::min(a, b)), static_cast<Local>(std::max(a, b))}};
    }
    [[nodiscard]] bool has(int city) const { return (to[0] == city) | (to[1] == city); }
    [[nodiscard]] int other_than(int city) const { return to[0] ^ to[1] ^ city; }
    void replace(int old_city, int new_city) { *this = of(other_than(old_city), new_city); }
};

/// An offspring, as the links in which it differs from its first parent.
struct Change {
    struct Entry {
        Local city;
        LocalLink link;
    };
    std::vector<Entry> entries;
    Weight gain = 0;
};

/// A tour of the population.
struct Individual {
    std::vector<LocalLink> links;
    std::vector<Local> order;
    std::vector<Local> position;
    Weight length = 0;

    [[nodiscard]] int size() const { return static_cast<int>(order.size()); }

    template <class Cost>
    [[nodiscard]] static Individual of(const SmallTour<Cost, SoloTeam>& tour) {
        Individual individual;
        for (int i = 0; i < tour.size(); ++i) {
            individual.links.push_back(LocalLink::of(tour.previous(i), tour.next(i)));
            individual.order.push_back(static_cast<Local>(tour.city_at(i)));
            individual.position.push_back(static_cast<Local>(tour.position(i)));
            individual.length += tour.edge(i) == Cost::kFixed ? 0 : tour.edge(i);
        }
        return individual;
    }

    /// Whether it is one tour with all fixed edges, and has its length. For assertions.
    template <class Cost>
    [[nodiscard]] bool is_sound(const SmallTour<Cost, SoloTeam>& cities) const {
        Weight total = 0;
        for (int city = 0; city < size(); ++city) {
            const int next = order[cities.after(position[city])];
            const int previous = order[cities.before(position[city])];
            const int mate = cities.after(city);
            if (order[position[city]] != city || links[city] != LocalLink::of(previous, next) ||
                (cities.is_fixed(city, mate) && !links[city].has(mate)))
                return false;
            total += cities.is_fixed(city, next) ? 0 : cities.weight(city, next);
        }
        return total == length;
    }

    /// The old order is copied in runs between the changed cities, which is several times as fast
    /// as following the links. `spare` and `changed` are working memory.
    void apply(const Change& change, std::vector<Local>& spare, std::vector<int>& changed) {
        changed.assign({0, size() - 1});
        for (const auto& [city, link] : change.entries) {
            links[city] = link;
            changed.push_back(position[city]);
        }
        std::ranges::sort(changed);
        spare.resize(order.size());
        int previous = links[order[0]].to[0];
        for (int written = 0, city = order[0]; written < size();) {
            const int following = links[city].other_than(previous);
            const int from = position[city];
            const int to = position[following];
            spare[written++] = static_cast<Local>(city);
            previous = std::exchange(city, following);
            if (written == size() || std::abs(to - from) != 1) continue;
            const int end = to > from ? *std::ranges::lower_bound(changed, to)
                                      : *(std::ranges::upper_bound(changed, to) - 1);
            if (to > from) {
                std::copy(order.begin() + to, order.begin() + end, spare.begin() + written);
            } else {
                std::reverse_copy(order.begin() + end + 1, order.begin() + from,
                                  spare.begin() + written);
            }
            written += std::abs(end - to);
            previous = spare[written - 1];
            city = order[end];
        }
        order.swap(spare);
        for (int i = 0; i < size(); ++i) position[order[i]] = static_cast<Local>(i);
        length -= change.gain;
    }
};

}  // namespace gputsp::detail
