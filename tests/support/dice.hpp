// Small random problems. Each rule is spelt out again here, apart from the library.
#pragma once

#include <cmath>
#include <set>

#include "support/instances.hpp"

namespace gputsp::test {

inline constexpr double kNone = HUGE_VAL;

struct RouteConstraints {
    Shape shape;
    std::vector<int> groups;
    std::vector<Edge> fixed;

    Problem on(Problem problem) const {
        return problem.set_shape(shape).set_groups(groups).set_fixed_edges(fixed);
    }

    [[nodiscard]] bool allow(const Route& route, bool wraps, bool is_directed) const {
        const auto size = static_cast<int>(route.size());
        if (shape.open && (route[0] != shape.start.value_or(route[0]) ||
                           route.back() != shape.end.value_or(route.back())))
            return false;
        const auto leads = [&](int from, int to) {
            const auto next = std::ranges::find(route, from) + 1;
            return next == route.end() ? wraps && route[0] == to : *next == to;
        };
        for (const auto [a, b] : fixed) {
            if (!leads(a, b) && (is_directed || !leads(b, a))) return false;
        }
        if (groups.empty()) return true;
        int stretches = wraps ? 0 : 1;
        for (int i = 0; i < size - (wraps ? 0 : 1); ++i)
            stretches += groups[route[i]] != groups[route[(i + 1) % size]] ? 1 : 0;
        return stretches <= std::ssize(std::set(groups.begin(), groups.end()));
    }
};

struct Distances {
    int size;
    bool is_directed;
    std::vector<double> cells;

    [[nodiscard]] double at(int from, int to) const {
        return from == to ? 0 : cells[from * size + to];
    }

    [[nodiscard]] double length(const Route& route, bool open) const {
        double sum = open ? 0 : at(route.back(), route[0]);
        for (std::size_t i = 1; i < route.size(); ++i) sum += at(route[i - 1], route[i]);
        return sum;
    }

    [[nodiscard]] Problem as_matrix() const {
        DistanceMatrix matrix(size);
        for (int i = 0; i < size * size; ++i) {
            is_directed ? matrix.set_from(i / size, i % size, cells[i])
                        : matrix.set_between(i / size, i % size, cells[i]);
        }
        return Problem::from_distances(std::move(matrix));
    }

    [[nodiscard]] Problem as_links() const {
        std::vector<Edge> links;
        std::vector<double> lengths;
        for (int i = 0; i < size * size; ++i) {
            if (cells[i] == kNone) continue;
            links.push_back({i / size, i % size});
            lengths.push_back(cells[i]);
        }
        return Problem::from_edges(size, links, lengths,
                                   is_directed ? Direction::one_way : Direction::both_ways);
    }
};

class Dice {
public:
    explicit Dice(unsigned seed) : random_(seed) {}

    int below(int bound) { return static_cast<int>(random_() % bound); }

    Route order(int size) {
        Route route = identity(size);
        for (int i = 1; i < size; ++i) std::swap(route[i], route[below(i + 1)]);
        return route;
    }

    /// The links of `kept`, a closed route, are there.
    Distances distances(int size, int missing_percent, const Route& kept = {}) {
        Distances drawn{size, missing_percent == 0 || below(3) > 0,
                        std::vector<double>(size * size)};
        const double unit = std::array{1.0, 0.37, 1e5}[below(3)];
        const auto put = [&](int from, int to, bool is_missing) {
            drawn.cells[from * size + to] = is_missing ? kNone : below(100) * unit;
            if (!drawn.is_directed) drawn.cells[to * size + from] = drawn.cells[from * size + to];
        };
        for (int i = 0; i < size * size; ++i) put(i / size, i % size, below(100) < missing_percent);
        for (std::size_t i = 0; i < kept.size(); ++i) put(kept[i], kept[(i + 1) % size], false);
        return drawn;
    }

    /// Those that the route keeps.
    RouteConstraints rules_of(const Route& route) {
        const auto size = static_cast<int>(route.size());
        RouteConstraints rules{
            {.open = below(2) == 0}, std::vector<int>(below(3) == 0 ? size : 0), {}};
        if (below(2) == 0) rules.shape.start = route[0];
        if (rules.shape.open && below(2) == 0) rules.shape.end = route.back();
        for (std::size_t i = 1; i < rules.groups.size(); ++i)
            rules.groups[route[i]] =
                rules.groups[route[i - 1]] + (below(1 + size / 3) == 0 ? 1 : 0);
        for (int left = size > 1 && below(3) == 0 ? below(4) : 0; left > 0; --left) {
            const int place = below(size - 1);
            rules.fixed.push_back({route[place], route[place + 1]});
        }
        return rules;
    }

    /// They may contradict each other.
    RouteConstraints any_rules(int size) {
        RouteConstraints rules = rules_of(order(size));
        if (size > 1 && below(4) == 0) {
            const Route other = order(size);
            rules.fixed.push_back({other[0], other[1]});
        }
        return rules;
    }

private:
    std::mt19937 random_;
};

template <class Length>
double least_over_orders(int size, const Length& length) {
    double least = kNone;
    Route route = identity(size);
    do {
        least = std::min(least, length(route));
    } while (std::ranges::next_permutation(route).found);
    return least;
}

template <class Work>
std::optional<Solution> attempt(const Work& work) {
    try {
        return work();
    } catch (const InvalidInput&) {
        return std::nullopt;
    } catch (const NoSolution&) {
        return std::nullopt;
    }
}

}  // namespace gputsp::test
