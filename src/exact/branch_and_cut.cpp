// Branch and cut. The heuristic's tour is nearly always optimal, so the work is the proof. At the
// root, edges enter by pricing until the bound holds for the complete graph; then all that could be
// in a shorter tour enter at once, and the branches need no pricing.
//
// Invariant: every shorter tour lies in an open branch, and is no shorter than its bound.
// Source: Padberg and Rinaldi, "A branch-and-cut algorithm for the resolution of large-scale
// symmetric traveling salesman problems".
#include "exact/branch_and_cut.hpp"

#include <queue>
#include <set>

#include "exact/held_karp.hpp"
#include "exact/relaxation.hpp"
#include "model/targets.hpp"
#include "tsp/reduce/repair.hpp"

namespace gputsp::detail {
namespace {

class BranchAndCut {
public:
    BranchAndCut(const Cycle& cycle, std::vector<City> tour, const Deadline& deadline)
        : cycle_(cycle),
          size_(cycle.geometry.size),
          deadline_(deadline),
          tour_(std::move(tour)),
          length_(route_length(cycle.geometry, tour_)),
          is_whole_(has_whole_distances(cycle.geometry)),
          scale_(std::ldexp(
              1.0, std::min(1000, 8 - std::ilogb(length_ /
                                                 size_)))),  // Where Clp's tolerances are at home.
          relaxation_(cycle, 2 * length_, scale_) {}

    Proof run(std::optional<double> target) {
        std::priority_queue<Branch> open;
        double bound = 0;
        if (!solve_root(bound)) return result(bound);
        for (open.push({bound, {}}); !open.empty() && open.top().bound < ceiling();) {
            if (deadline_.has_passed() || meets_target(length_, target))
                return result(open.top().bound);
            const Branch branch = open.top();
            open.pop();
            for (Branch& child : explore(branch)) open.push(std::move(child));
        }
        return result(HUGE_VAL);
    }

private:
    using Outcome = Relaxation::Outcome;
    static constexpr double kFraction = 1e-6;
    /// Beyond this, the rounding errors of a bound could hide a difference of 1.
    static constexpr double kLongestProven = 1e11;

    struct Branch {
        double bound;
        std::vector<std::pair<int, bool>> held;

        bool operator<(const Branch& other) const { return bound > other.bound; }
    };

    /// A bound from here up leaves no room for a shorter tour. Unrounded lengths count as equal
    /// within one part in a billion. Whole ones that are too long to tell apart prune so too.
    [[nodiscard]] double ceiling() const {
        return (is_whole_ && length_ < kLongestProven ? length_ - 0.999 : length_ * (1 - 1e-9)) *
               scale_;
    }

    Proof result(double bound) {
        bound = std::min({bound, unproven_, ceiling()});
        const bool optimal = bound == ceiling() && !(is_whole_ && length_ >= kLongestProven);
        const double length = bound / scale_ * (1 - 1e-11);
        return {std::move(tour_),
                optimal     ? length_
                : is_whole_ ? std::ceil(length)
                            : length,
                optimal};
    }

    /// Adds cuts until none is left that matters. `bound` only rises.
    Outcome tighten(int patience, double& bound) {
        for (int weak_rounds = 0;;) {
            if (const Outcome outcome = relaxation_.solve(deadline_); outcome != Outcome::solved)
                return outcome;
            const double before = std::exchange(bound, std::max(bound, relaxation_.bound()));
            if (bound >= ceiling()) return Outcome::solved;
            weak_rounds = bound - before < (ceiling() - bound) / 100 ? weak_rounds + 1 : 0;
            const std::vector<Arc> support = relaxation_.support();
            std::vector<Cut> cuts = find_subtour_cuts(size_, support, deadline_);
            if (cuts.empty() && weak_rounds < patience)
                cuts = find_comb_cuts(size_, support, deadline_);
            if (deadline_.was_noticed()) return Outcome::stopped;
            if (cuts.empty()) return Outcome::solved;
            relaxation_.drop_idle_cuts();
            if (relaxation_.add_cuts(std::move(cuts)) == 0) return relaxation_.solve(deadline_);
        }
    }

    void add_first_edges() {
        const Lists nearest = NeighborSearch(cycle_.geometry).cheapest(6, Deadline());
        std::set<std::pair<City, City>> pairs;
        for (int i = 0; i < size_; ++i) {
            pairs.insert(std::minmax(tour_[i], tour_[(i + 1) % size_]));
            for (const City other : nearest[i]) pairs.insert(std::minmax(i, other));
        }
        std::vector<Edge> edges;
        edges.reserve(pairs.size());
        for (const auto& [a, b] : pairs) edges.push_back({a, b});
        relaxation_.add_edges(edges);
    }

    void admit(std::span<const Relaxation::Priced> priced) {
        std::vector<Edge> edges;
        for (const Relaxation::Priced& item : priced) edges.push_back(item.edge);
        relaxation_.add_edges(edges);
    }

    /// Returns whether branching is called for.
    bool solve_root(double& bound) {
        add_first_edges();
        while (true) {
            double own = 0;
            if (tighten(10, own) != Outcome::solved) return false;
            const std::vector<Relaxation::Priced> negative = relaxation_.price(0);
            double valid = relaxation_.bound();
            for (const Relaxation::Priced& item : negative) valid += item.reduced_cost;
            bound = std::max(bound, valid);
            if (bound >= ceiling()) return false;
            if (negative.empty()) break;
            admit(std::span(negative).first(std::min<std::size_t>(negative.size(), size_)));
        }
        const std::vector<Relaxation::Priced> possible =
            relaxation_.price(ceiling() - relaxation_.bound());
        relaxation_.drop_costly_edges(ceiling());
        admit(possible);
        return true;
    }

    void take_tour() {
        std::vector<Link> links(size_, Link{{kNoCity, kNoCity}});
        for (const Arc& arc : relaxation_.support()) {
            if (arc.value < 0.5) continue;
            links[arc.a].replace(kNoCity, arc.b);
            links[arc.b].replace(kNoCity, arc.a);
        }
        std::vector<City> tour = repair({cycle_.geometry, links}, tour_);
        if (const double length = route_length(cycle_.geometry, tour); length < length_)
            std::tie(length_, tour_) = std::pair(length, std::move(tour));
    }

    /// Strong branching: of the most fractional edges, the one that raises both bounds most.
    int choose_edge(std::vector<int> fractional, double bound) {
        constexpr std::size_t kProbes = 6;
        const auto values = relaxation_.values();
        std::ranges::stable_sort(fractional, {},
                                 [&](int edge) { return std::abs(values[edge] - 0.5); });
        fractional.resize(std::min(fractional.size(), kProbes));
        std::pair<double, int> best{-1, 0};
        for (const int edge : fractional) {
            const auto rise = [&](bool value) {
                return std::clamp(relaxation_.probe(edge, value) - bound, 1e-6,
                                  ceiling() - bound + 1e-6);
            };
            if (!deadline_.has_passed() || best.first < 0)
                best = std::max(best, {rise(false) * rise(true), edge});
        }
        return best.second;
    }

    std::vector<Branch> explore(Branch branch) {
        relaxation_.free_edges();
        for (const auto& [edge, value] : branch.held) relaxation_.hold(edge, value);
        const Outcome outcome = tighten(2, branch.bound);
        if (outcome == Outcome::stopped) return {branch};
        if (outcome == Outcome::infeasible || branch.bound >= ceiling()) return {};
        std::vector<int> fractional = indices(relaxation_.edge_count());
        std::erase_if(fractional, [values = relaxation_.values()](int edge) {
            return std::abs(values[edge] - 0.5) > 0.5 - kFraction;
        });
        if (fractional.empty()) {
            take_tour();
            unproven_ = std::min(unproven_, branch.bound);
            return {};
        }
        branch.held.emplace_back(choose_edge(std::move(fractional), branch.bound), false);
        std::vector<Branch> children(2, branch);
        children[1].held.back().second = true;
        return children;
    }

    Cycle cycle_;
    int size_;
    const Deadline& deadline_;
    std::vector<City> tour_;
    double length_;
    bool is_whole_;
    double scale_;
    Relaxation relaxation_;
    /// The least bound of a branch that ended in a tour. Clp's tolerances can leave it below that
    /// tour.
    double unproven_ = HUGE_VAL;
};

}  // namespace

Proof branch_and_cut(const Cycle& cycle, std::vector<City> tour, std::optional<double> target,
                     const Deadline& deadline) {
    Proof proof{std::move(tour)};
    // The costs' scale comes from the first tour, and is too coarse for one that is far shorter.
    for (double before = HUGE_VAL; !proof.optimal;) {
        const double length = route_length(cycle.geometry, proof.tour);
        if (length > std::exchange(before, length) / 2) break;
        proof = length == 0 ? Proof{proof.tour, 0, true}
                            : BranchAndCut(cycle, proof.tour, deadline).run(target);
    }
    return proof;
}

}  // namespace gputsp::detail
