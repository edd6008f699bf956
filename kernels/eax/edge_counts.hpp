// The population's diversity, as the entropy of its edges. A change is priced from the counts of
// the few edges that it touches.
//
// Invariant: the counts are those of the population, as long as each change is recorded before it
// is applied.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include <cmath>

#include "eax/individual.hpp"

namespace gputsp::detail {

/// How many tours of the population have each edge. Only edges in use take memory.
class EdgeCounts {
public:
    explicit EdgeCounts(const std::vector<Individual>& population)
        : counts_(population[0].size()), terms_(population.size() + 2) {
        for (std::size_t count = 1; count < terms_.size(); ++count) {
            const double share =
                static_cast<double>(count) / static_cast<double>(population.size());
            terms_[count] = -share * std::log(share);
        }
        for (const Individual& individual : population) {
            for (int city = 0; city < individual.size(); ++city) {
                for (const int other : individual.links[city].to) {
                    if (city < other) add(city, other, 1);
                }
            }
        }
    }

    /// How much of the population's edge entropy is lost if the change replaces its parent.
    [[nodiscard]] double entropy_loss(const Individual& parent, const Change& change) const {
        double loss = 0;
        for_each_edge(parent, change, [&](int city, int other, int step) {
            const auto found = std::ranges::find(counts_[city], other, &Count::other);
            const int count = found == counts_[city].end() ? 0 : found->count;
            loss += terms_[count] - terms_[count + step];
        });
        return loss;
    }

    void record(const Individual& parent, const Change& change) {
        for_each_edge(parent, change,
                      [&](int city, int other, int step) { add(city, other, step); });
    }

private:
    struct Count {
        Local other;
        std::int16_t count;
    };

    template <class Visitor>
    static void for_each_edge(const Individual& parent, const Change& change,
                              const Visitor& visit) {
        for (const auto& [city, link] : change.entries) {
            const LocalLink old = parent.links[city];
            for (int side = 0; side < 2; ++side) {
                if (city < old.to[side] && !link.has(old.to[side])) visit(city, old.to[side], -1);
                if (city < link.to[side] && !old.has(link.to[side])) visit(city, link.to[side], 1);
            }
        }
    }

    void add(int city, int other, int step) {
        std::vector<Count>& counts = counts_[city];
        const auto found = std::ranges::find(counts, other, &Count::other);
        if (found == counts.end()) {
            counts.push_back({static_cast<Local>(other), 1});
            return;
        }
        found->count += step;
        if (found->count == 0) counts.erase(found);
    }

    std::vector<std::vector<Count>> counts_;  ///< By an edge's lower city.
    std::vector<double> terms_;               ///< An edge's part of the entropy, by its count.
};

}  // namespace gputsp::detail
