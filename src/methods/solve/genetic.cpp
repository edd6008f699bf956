// A genetic algorithm. Eighty random routes are dealt into groups of eight; in each the best stays,
// and seven of its offspring replace the others. Offspring come from a flip, a slide, a swap or a
// crossover. The last two take a stretch from the group's second best.
//
// Invariant: every route is a permutation, since a stop that comes in is traded for the one it
// displaces.
// Source: Romanuke, "Deep clustering of the traveling salesman problem to parallelize its
// solution", and Hamdan, Bashir and Cheaitou, "A novel clustering method for breaking down the
// symmetric multiple traveling salesman problem".
#include "base/invariants.hpp"
#include "methods/solve/part.hpp"

namespace gputsp::detail {
namespace {

constexpr int kPopulation = 80;
constexpr int kGroup = 8;
constexpr int kGenerationsPerStop = 200;

/// Its first and last stops never move. A closed tour has its first stop at both ends.
struct Chromosome {
    std::vector<Local> stops;
    double length = 0;
};

class Breeder {
public:
    explicit Breeder(const Part& part)
        : size_(part.geometry.size), random_(part.seed), matrix_(size_ * size_), places_(size_) {
        const QuickDistance distance(part.geometry);
        for (int a = 0; a < size_; ++a) {
            for (int b = 0; b < size_; ++b) matrix_[a * size_ + b] = distance(a, b);
        }
        std::vector<int> stops = indices(size_);
        if (!part.is_path) stops.push_back(0);
        genes_ = static_cast<int>(stops.size()) - 2;
        for (int i = 0; i < kPopulation; ++i) {
            random_.shuffle(std::span(stops).subspan(1, genes_));
            population_.push_back({{stops.begin(), stops.end()}});
            population_.back().length = length_of(population_.back());
        }
    }

    [[nodiscard]] const Chromosome& best() const {
        return *std::ranges::min_element(population_, {}, &Chromosome::length);
    }

    void breed() {
        random_.shuffle(population_);
        for (auto group = population_.begin(); group != population_.end(); group += kGroup) {
            std::ranges::partial_sort(group, group + 2, group + kGroup, {}, &Chromosome::length);
            assert(is_close(group->length, length_of(*group), 0));
            // The second best is a donor, so it is replaced last.
            for (int child = kGroup - 1; child > 0; --child) {
                group[child] = group[0];
                const auto [low, high] =
                    std::minmax({1 + random_.below(genes_), 1 + random_.below(genes_)});
                if (child == kGroup - 1) {
                    take_stretch(group[child], group[1], low, low, high - low + 1);
                } else if (child == kGroup - 2) {
                    take_stretch(group[child], group[1], low, high,
                                 1 + random_.below(genes_ - high + 1));
                } else {
                    child % 2 == 1 ? flip(group[child], low, high) : slide(group[child], low, high);
                }
            }
        }
    }

private:
    [[nodiscard]] double leg(const Chromosome& route, int from) const {
        return matrix_[route.stops[from] * size_ + route.stops[from + 1]];
    }

    [[nodiscard]] double length_of(const Chromosome& route) const {
        double length = 0;
        for (int i = 0; i <= genes_; ++i) length += leg(route, i);
        return length;
    }

    void flip(Chromosome& route, int low, int high) const {
        const double before = leg(route, low - 1) + leg(route, high);
        std::reverse(route.stops.begin() + low, route.stops.begin() + high + 1);
        route.length += leg(route, low - 1) + leg(route, high) - before;
    }

    /// Moves the stop at one end of the stretch to its other end.
    void slide(Chromosome& route, int low, int high) {
        if (low == high) return;
        const bool forward = random_.below(2) == 0;
        const double before =
            leg(route, low - 1) + leg(route, high) + leg(route, forward ? low : high - 1);
        std::rotate(route.stops.begin() + low, route.stops.begin() + (forward ? low + 1 : high),
                    route.stops.begin() + high + 1);
        route.length +=
            leg(route, low - 1) + leg(route, high) + leg(route, forward ? high - 1 : low) - before;
    }

    /// The swap if `to` equals `from`, and otherwise the crossover.
    void take_stretch(Chromosome& route, const Chromosome& donor, int to, int from, int count) {
        for (int i = 1; i <= genes_; ++i) places_[route.stops[i]] = i;
        for (int i = 0; i < count; ++i) {
            const int source = places_[donor.stops[from + i]];
            std::swap(route.stops[source], route.stops[to + i]);
            places_[route.stops[source]] = source;
        }
        route.length = length_of(route);
    }

    int size_;
    int genes_ = 0;
    Random random_;
    std::vector<double> matrix_;
    std::vector<int> places_;
    std::vector<Chromosome> population_;
};

}  // namespace

std::vector<City> solve_by_genetic_algorithm(const Part& part) {
    Breeder breeder(part);
    const int generations = kGenerationsPerStop * part.geometry.size;
    double record = HUGE_VAL;
    for (int generation = 0, last_gain = 0;
         generation < std::min(generations, last_gain + generations / 10) &&
         !part.deadline.has_passed();
         ++generation) {
        breeder.breed();
        if (breeder.best().length < record * (1 - 1e-12))
            std::tie(record, last_gain) = std::pair(breeder.best().length, generation);
    }
    return {breeder.best().stops.begin(), breeder.best().stops.begin() + part.geometry.size};
}

}  // namespace gputsp::detail
