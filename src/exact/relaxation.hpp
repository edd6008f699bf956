// The linear relaxation, on Clp: a variable for each edge in use, two edges at each stop, each
// group a path, and the cuts found so far.
//
// Invariant: bounds are recomputed from the duals, so they hold however inexactly Clp solves.
// Source: Padberg and Rinaldi, "A branch-and-cut algorithm for the resolution of large-scale
// symmetric traveling salesman problems".
#pragma once

#include "exact/cuts.hpp"
#include "exact/linear_program.hpp"
#include "tsp/reduce/cycle_problem.hpp"

namespace gputsp::detail {

class Relaxation {
public:
    /// Costs are the cycle's distances, up to `longest`, times `scale`. Clp aborts on huge ones.
    Relaxation(const Cycle& cycle, double longest, double scale);

    struct Priced {
        Edge edge;
        double reduced_cost;
    };

    [[nodiscard]] int edge_count() const { return static_cast<int>(edges_.size()); }
    void add_edges(std::span<const Edge> edges);
    /// Returns how many were new.
    int add_cuts(std::vector<Cut> cuts);
    /// Drops the cuts that have long been slack.
    void drop_idle_cuts();
    /// Drops the edges that no solution of less than `ceiling` uses.
    void drop_costly_edges(double ceiling);

    /// Holds an edge at 0 or 1 until `free_edges`.
    void hold(int edge, bool value);
    void free_edges();

    enum class Outcome { solved, infeasible, stopped };
    [[nodiscard]] Outcome solve(const Deadline& deadline);

    /// The objective after a few pivots with an edge held. The solution is then stale.
    [[nodiscard]] double probe(int edge, bool value);

    [[nodiscard]] std::span<const double> values() const;
    [[nodiscard]] std::vector<Arc> support() const;

    /// A bound on the edges in use, computed from the duals alone. It holds however inexact they
    /// are.
    [[nodiscard]] double bound() const;

    /// The edges not in use whose reduced cost is below `limit`, the least first. The bound plus
    /// the negative ones among them holds for the complete graph.
    [[nodiscard]] std::vector<Priced> price(double limit) const;

private:
    struct Row {
        Cut cut;
        int idle = 0;
    };
    struct Duals;

    void limit(int edge, double least, double most);
    [[nodiscard]] int first_cut_row() const;
    [[nodiscard]] double cost_of(Edge edge) const;
    [[nodiscard]] int group_row(Edge edge) const;
    [[nodiscard]] Duals duals() const;
    [[nodiscard]] std::vector<double> reduced_costs() const;
    [[nodiscard]] bool is_fixed(Edge edge) const {
        return !cycle_.fixed.empty() && cycle_.fixed[edge.a].has(edge.b);
    }

    Cycle cycle_;
    double longest_, scale_;
    int group_rows_ = 0;
    LinearProgram program_;
    std::vector<Edge> edges_;
    std::vector<Row> rows_;
    std::vector<int> held_;
};

}  // namespace gputsp::detail
