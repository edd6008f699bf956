// A job's own copy of what it reads of the network, so that all of it lies close together. Its
// items are the nodes from 0 on, and each route then has two more, its start and its finish.
#pragma once

#include "base/team.hpp"
#include "routing/sweep.hpp"

namespace gputsp::detail::routing {

template <class Model>
class Subproblem {
public:
    using Sums = typename Model::Sums;
    using Ordered = typename Model::Ordered;

    GPUTSP_INLINE Subproblem(Arena& memory, const SweepTask& task, const RoutingJob& job)
        : task_(task),
          stops_(job.items),
          routes_(job.routes),
          first_item_(job.first_item),
          first_node_(job.first_node),
          degree_(task.network.degree),
          originals_(memory.take<int>(stops_)),
          sites_(memory.take<Site>(nodes())),
          amounts_(memory.take<Sums>(nodes())),
          segments_(memory.take<Ordered>(Model::kIsOrdered ? nodes() : 0)),
          neighbors_(memory.take<int>(job.rounds > 0 ? stops_ * degree_ : 0)) {}

    template <class Team>
    GPUTSP_INLINE void load(const RoutingJob& job) {
        share<Team>(stops_, [&](int node) {
            const int original = originals_[node] = task_.items[first_item_ + node];
            sites_[node] = network().sites[original];
            amounts_[node] = Sums::of_stop(network(), original);
            if constexpr (Model::kIsOrdered)
                segments_[node] = Ordered::at_stop(network(), original);
            for (int rank = 0; rank < (job.rounds > 0 ? degree_ : 0); ++rank) {
                const int other = own(network().neighbors[std::int64_t{original} * degree_ + rank]);
                neighbors_[node * degree_ + rank] = other >= 0 && other < stops_ ? other : node;
            }
        });
        share<Team>(routes_, [&](int route) {
            const Vehicle& vehicle = network().vehicles[task_.routes[job.first_route + route].type];
            sites_[start(route)] = vehicle.start;
            sites_[finish(route)] = vehicle.finish;
            amounts_[start(route)] = amounts_[finish(route)] = {};
            if constexpr (Model::kIsOrdered) {
                segments_[start(route)] = Ordered::at_start(vehicle);
                segments_[finish(route)] = Ordered::at_finish(vehicle);
            }
        });
    }

    [[nodiscard]] GPUTSP_INLINE const Network& network() const { return task_.network; }
    [[nodiscard]] GPUTSP_INLINE int stops() const { return stops_; }
    [[nodiscard]] GPUTSP_INLINE int routes() const { return routes_; }
    [[nodiscard]] GPUTSP_INLINE int nodes() const { return stops_ + 2 * routes_; }
    [[nodiscard]] GPUTSP_INLINE int start(int route) const { return stops_ + 2 * route; }
    [[nodiscard]] GPUTSP_INLINE int finish(int route) const { return start(route) + 1; }
    [[nodiscard]] GPUTSP_INLINE bool is_stop(int node) const { return node < stops_; }

    /// The network's number of a stop.
    [[nodiscard]] GPUTSP_INLINE int original(int node) const { return originals_[node]; }
    [[nodiscard]] GPUTSP_INLINE const Site& site(int node) const { return sites_[node]; }
    [[nodiscard]] GPUTSP_INLINE const Ordered& segment(int node) const { return segments_[node]; }
    [[nodiscard]] GPUTSP_INLINE const Sums& amounts(int node) const { return amounts_[node]; }
    [[nodiscard]] GPUTSP_INLINE Sums visit(int node, const Vehicle& vehicle) const {
        return amounts_[node].on(network(), vehicle);
    }

    [[nodiscard]] GPUTSP_INLINE int degree() const { return degree_; }
    /// The stop itself stands in for a neighbour that another job has.
    [[nodiscard]] GPUTSP_INLINE int neighbor(int node, int rank) const {
        return neighbors_[node * degree_ + rank];
    }

    [[nodiscard]] GPUTSP_INLINE Amount length(int from, int to) const {
        return network().ruler.length(sites_[from], sites_[to]);
    }
    /// Of which one end at least is a stop.
    [[nodiscard]] GPUTSP_INLINE Leg leg(int from, int to) const {
        return network().ruler.leg(sites_[from], sites_[to]);
    }
    [[nodiscard]] GPUTSP_INLINE Leg leg(int from, int to, Amount known_length) const {
        return network().ruler.leg(sites_[from], sites_[to], known_length);
    }
    /// A vehicle without stops goes nowhere.
    [[nodiscard]] GPUTSP_INLINE Leg any_leg(int from, int to) const {
        return is_stop(lesser(from, to)) ? leg(from, to) : Leg{};
    }

    [[nodiscard]] GPUTSP_INLINE Role role(int node) const {
        if (!Model::kHasRoles || network().roles.empty()) return {node};
        const Role& role = network().roles[original(node)];
        const auto own_or_none = [&](int other) { return other == kNoNode ? other : own(other); };
        return {own(role.lead), own_or_none(role.delivery), own_or_none(role.alternative),
                role.is_delivery};
    }
    [[nodiscard]] GPUTSP_INLINE double prize(int lead) const {
        return network().prizes.or_default(original(lead));
    }
    [[nodiscard]] GPUTSP_INLINE float& urgency(int lead) const {
        return task_.urgencies[first_node_ + original(lead)];
    }

private:
    [[nodiscard]] GPUTSP_INLINE int own(int original) const {
        return task_.slots[first_node_ + original] - first_item_;
    }

    const SweepTask& task_;
    int stops_, routes_, first_item_;
    std::int64_t first_node_;
    int degree_;
    int* originals_;
    Site* sites_;
    Sums* amounts_;
    Ordered* segments_;
    int* neighbors_;
};

}  // namespace gputsp::detail::routing
