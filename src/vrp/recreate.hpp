// The second half of an iteration: each customer goes back where it costs least. It is priced only
// beside its neighbours and after a few insertion positions, so the cost does not grow with the
// problem.
//
// Source: Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
// problems".
#pragma once

#include <array>
#include <bit>

#include "vrp/ruin.hpp"

namespace gputsp::detail {

class Recreator {
public:
    Recreator(Subproblem& subproblem, Trial& trial)
        : subproblem_(subproblem),
          network_(subproblem.network),
          trial_(trial),
          prices_(subproblem.prices),
          curvature_(prices_.softness > 0 ? 0.5 / prices_.softness : 0),
          goes_by_length_(!prices_.is_lenient && prices_.speed == 0 &&
                          std::ranges::all_of(subproblem.routes, [&](int route) {
                              const Segment& limit = network_.limit(route);
                              return limit.length == HUGE_VAL && limit.duration == HUGE_VAL;
                          })) {}

    /// Returns whether all found a place, for no more than the tolerance. Insertions only add, so a
    /// rebuild that is already too costly is given up; unless the ruin itself was, as it can be in
    /// a matrix.
    bool recreate(Removal& removal, double tolerance) {
        sort(removal);
        const double most = trial_.growth() > tolerance ? HUGE_VAL : tolerance;
        const auto place = [&](int customer) {
            const int from = best_place(customer, removal.positions, room_for(customer, tolerance));
            if (from >= 0) trial_.insert(from, customer);
            return from >= 0 && trial_.growth() <= most;
        };
        return std::ranges::all_of(removal.customers, place) && trial_.growth() <= tolerance;
    }

private:
    static constexpr int kNeighbors = 6;
    static constexpr int kPackedNeighbors = 4;
    /// A rare blink makes the greedy choice less than certain.
    static constexpr std::array<double, 64> kBlinks{HUGE_VAL};

    /// At random; by the distance from a depot or from the seed; or the heaviest first.
    void sort(Removal& removal) {
        std::vector<int>& customers = removal.customers;
        const int order = subproblem_.random.below(network_.is_packed() ? 12 : 8);
        if (order < 4 || order >= 8) subproblem_.random.shuffle(customers);
        if (order < 4) return;
        const int origin = order < 7 ? network_.start(trial_.changed()[0].route) : removal.seed;
        keys_.clear();
        for (const int customer : customers)
            keys_.push_back(order >= 8
                                ? -network_.visit(customer).load
                                : network_.distance(origin, customer) * (order == 6 ? 1 : -1));
        // Counting has no branch to mispredict.
        sorted_.resize(customers.size());
        for (std::size_t i = 0; i < keys_.size(); ++i) {
            std::size_t rank = 0;
            for (std::size_t j = 0; j < i; ++j) rank += keys_[j] <= keys_[i] ? 1 : 0;
            for (std::size_t j = i + 1; j < keys_.size(); ++j) rank += keys_[j] < keys_[i] ? 1 : 0;
            sorted_[rank] = customers[i];
        }
        customers.swap(sorted_);
    }

    /// What a route must have. Under a lenient penalty, what is left of the tolerance pays for
    /// some.
    [[nodiscard]] double room_for(int customer, double tolerance) const {
        const double demand = network_.visit(customer).load;
        if (!prices_.is_lenient) return demand;
        const double price = prices_.penalty * network_.fleet().excess_rates.load;
        return std::max(0.0, demand - std::max(0.0, tolerance - trial_.growth()) / price);
    }

    /// 1 or 0. It is as good as random, so places are sifted by adding it, with no branch.
    [[nodiscard]] int has_room(int node, double room) const {
        return trial_.account(trial_.node(node).route).room >= room ? 1 : 0;
    }

    /// The ranks of the nearest neighbours whose routes have room.
    [[nodiscard]] std::span<const int> sift_neighbors(int customer, double room) {
        const std::span<const int> neighbors = network_.neighbors(customer).nodes;
        const int wanted = network_.is_packed() ? kPackedNeighbors : kNeighbors;
        int count = 0;
        for (int rank = 0; rank < std::ssize(neighbors) && count < wanted; ++rank) {
            ranks_[count] = rank;
            count +=
                has_room(subproblem_.holds(neighbors[rank]) ? neighbors[rank] : customer, room);
        }
        return std::span(ranks_).first(count);
    }

    /// Those with room, and where routes are packed, the changed ones' legs from and to the depot.
    [[nodiscard]] std::span<const int> sift_positions(std::span<const int> positions, double room) {
        const auto changed =
            trial_.changed().first(network_.is_packed() ? trial_.changed().size() : 0);
        if (const std::size_t most = positions.size() + 2 * changed.size();
            positions_.size() < most)
            positions_.resize(most);
        int count = 0;
        for (const int position : positions) {
            positions_[count] = position;
            count += has_room(position, room);
        }
        for (const Trial::SavedRoute& saved : changed) {
            positions_[count] = network_.start(saved.route);
            positions_[count + 1] = trial_.node(network_.end(saved.route)).previous;
            count += 2 * has_room(positions_[count], room);
        }
        return std::span(positions_).first(count);
    }

    /// The node that the customer should follow, or -1.
    [[nodiscard]] int best_place(int customer, std::span<const int> positions, double room) {
        double least = HUGE_VAL;
        int best = -1;
        std::uint64_t chance = subproblem_.random.bits();
        const auto offer = [&](int from, double in, double out) {
            chance = std::rotr(chance, 6);
            const double price = price_of(from, customer, in, out) + kBlinks[chance & 63];
            best += (from - best) & -static_cast<int>(price < least);
            least = std::min(least, price);
        };
        const auto [neighbors, distances] = network_.neighbors(customer);
        const bool is_known = !network_.is_directed();
        for (const int rank : sift_neighbors(customer, room)) {
            const int node = neighbors[rank];
            const int previous = trial_.node(node).previous;
            offer(node, is_known ? distances[rank] : network_.distance(node, customer),
                  network_.distance(customer, trial_.node(node).next));
            offer(previous, network_.distance(previous, customer),
                  is_known ? distances[rank] : network_.distance(customer, node));
        }
        for (const int from : sift_positions(positions, room))
            offer(from, network_.distance(from, customer),
                  network_.distance(customer, trial_.node(from).next));
        return best;
    }

    [[nodiscard]] double price_of(int from, int customer, double in, double out) const {
        const LinkedRoutes::Node& node = trial_.node(from);
        const double detour = in + out - node.leg;
        if (goes_by_length_ && prices_.softness == 0) return detour;
        const Trial::Account& account = trial_.account(node.route);
        const auto soft_price = [&](double base, double rise) {
            return prices_.floor * base + account.slope * rise * (1 + rise * curvature_);
        };
        if (goes_by_length_) return soft_price(detour, detour);
        const Segment added = trial_.addition(from, customer, in, out);
        const double excess = network_.excess(node.route, trial_.total(node.route).segment + added);
        return soft_price(prices_.base(added), prices_.peak(added)) +
               prices_.penalty * (excess - account.excess);
    }

    Subproblem& subproblem_;
    const Network& network_;
    Trial& trial_;
    Prices prices_;
    double curvature_;
    bool goes_by_length_;  ///< Whether a place that has room is priced by its detour alone.
    std::vector<double> keys_;
    std::vector<int> sorted_;
    std::array<int, kNeighbors> ranks_{};
    std::vector<int> positions_;
};

}  // namespace gputsp::detail
