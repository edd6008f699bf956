#pragma once

#include "vrp/draw_subproblems.hpp"

namespace gputsp::detail {

/// What one chain does in a sweep.
struct Turn {
    Plan* plan;  ///< It is replaced by the result.
    /// The terms of all its jobs. Its iterations are shared out among them.
    routing::RoutingJob terms{};
    int parts = 1;
    bool has_spares = true;  ///< Whether vehicles at home may set out.
    Plan* best = nullptr;    ///< If set, it gets the best routes that were seen on the way.
};

/// Turns plans into a backend's jobs, and their results back into plans.
class Sweeper {
public:
    Sweeper(ComputeBackend& backend, const NetworkTables& network, const Deadline& deadline);

    [[nodiscard]] const NetworkTables& network() const { return network_; }
    [[nodiscard]] const Deadline& deadline() const { return deadline_; }

    /// Runs all turns side by side. Turn i has the urgencies that turn i had last time.
    void run(std::span<const Turn> turns) { run(turns, deadline_, network_.view().style); }
    void run(std::span<const Turn> turns, const Deadline& deadline, const routing::Style& style);

    [[nodiscard]] Plan measure(const Routes& routes);

    void forget_urgencies();

private:
    void lay_out(std::span<const Turn> turns, std::span<const Subproblems> drawn);
    void fill(const routing::RoutingJob& job, const Plan& plan, std::span<const int> members,
              std::span<const int> spares);
    /// Calls `take` with each node of a member's requests that is on no route.
    template <class Take>
    void for_each_idle_node(const Plan& plan, int member, const Take& take) const;
    void read(std::span<const routing::RoutingJob> jobs, std::span<const int> items,
              std::span<const routing::RouteSummary> routes, Plan& plan) const;

    const NetworkTables& network_;
    const Deadline& deadline_;
    std::unique_ptr<routing::Router> router_;
    routing::Sweep sweep_;
    std::vector<int> first_jobs_;  ///< By turn.
};

}  // namespace gputsp::detail
