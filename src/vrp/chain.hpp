#pragma once

#include "vrp/plan.hpp"

namespace gputsp::detail {

/// One line of simulated annealing: its routes, its best ones, and the terms of its next sweep.
class Chain {
public:
    /// The share of a run that is spent cold at its end, from the best routes.
    static constexpr double kColdShare = 0.04;

    /// `heat` is the first temperature, in edges. From 0 to 1, `boldness` says how far that and the
    /// leeway of the longest route rise to where the long edges between clusters can move. A chain
    /// that `is_lenient` may break limits on the way, even if its routes keep them at first.
    Chain(const NetworkTables& network, const Plan& start, double heat, double boldness,
          bool is_lenient);

    /// Sets the temperature and the prices for this share of the run.
    void advance(double progress, routing::RoutingJob& terms);

    void keep_if_best(const Plan& plan);

    [[nodiscard]] const Plan& best() const { return best_; }
    [[nodiscard]] const Score& record() const { return record_; }
    /// Of the routes in hand, with their violation at its present penalty.
    [[nodiscard]] double price() const;

    Plan now;

private:
    void harden_maximum(double progress);
    void set_penalty(double progress);

    const NetworkTables& network_;
    Plan best_;
    Score record_;
    routing::Prices prices_;
    double unit_;   ///< Of the temperature.
    double reach_;  ///< What boldness makes of it.
    double hottest_;
    double mean_route_;
    double penalty_;  ///< In mean routes.
    double last_progress_ = 0;
};

}  // namespace gputsp::detail
