// Ruin and recreate by string removals. With one short string it is a relocation, and with two an
// exchange. A customer is priced only beside its neighbours and on a few edges that pass nearby, so
// an iteration's cost does not grow with the problem.
//
// Invariant: an iteration ends with every customer on a route and every route within its limits, or
// is undone.
// Source: Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
// problems".
#include <array>
#include <bit>

#include "fleet/district.hpp"

namespace gputsp::detail {
namespace {

constexpr int kMostStrings = 4;
constexpr int kSeedDraws = 4;
constexpr int kLongestString = 10;
constexpr int kInsertionNeighbors = 6;

class Rebuilder {
public:
    explicit Rebuilder(District& district)
        : district_(district),
          network_(district.network),
          nodes_(district.state.nodes),
          routes_(district.state.routes),
          excess_(routes_.size()) {
        for (const int route : district.routes) {
            weigh(route);
            passing_.insert(passing_.end(), {network_.start(route), network_.end(route)});
        }
        for (const int customer : district.customers) {
            const auto neighbors = network_.neighbors(customer);
            if (!neighbors.empty() &&
                nodes_[customer].leg > neighbors[neighbors.size() / 2].distance)
                passing_.push_back(customer);
        }
    }

    bool iterate() {
        const int seed = draw_seed();
        saved_nodes_.clear();
        saved_routes_.clear();
        removed_.clear();
        anchors_.clear();
        ruin(seed);
        if (district_.random.below(3) == 0) anchor_passing_edges(seed);
        sort_removed(seed);
        const double tolerance = district_.draw_tolerance();
        // Insertions only add, so a rebuild that is already too costly is given up.
        const auto place = [&](int customer) { return insert(customer) && growth() <= tolerance; };
        const auto is_large_enough = [&](const SavedRoute& saved) {
            return routes_[saved.route].size >= network_.fleet().least;
        };
        if (std::ranges::all_of(removed_, place) &&
            std::ranges::all_of(saved_routes_, is_large_enough))
            return true;
        for (; !saved_nodes_.empty(); saved_nodes_.pop_back())
            nodes_[saved_nodes_.back().first] = saved_nodes_.back().second;
        for (const SavedRoute& saved : saved_routes_) {
            routes_[saved.route] = {saved.length, saved.size};
            excess_[saved.route] = saved.excess;
        }
        return false;
    }

private:
    struct SavedRoute {
        int route, size;
        double length, excess;
    };

    /// Little is to be gained amid short edges, so the customer at the longest of a few is taken.
    int draw_seed() {
        const auto count = static_cast<int>(district_.customers.size());
        int longest = district_.customers[district_.random.below(count)];
        for (int draw = 1; draw < kSeedDraws; ++draw) {
            const int other = district_.customers[district_.random.below(count)];
            if (nodes_[other].leg > nodes_[longest].leg) longest = other;
        }
        const int next = nodes_[longest].next;
        return next < network_.customers() && district_.random.below(2) == 0 ? next : longest;
    }

    LinkedRoutes::Node& change(int node) {
        saved_nodes_.emplace_back(node, nodes_[node]);
        return nodes_[node];
    }

    void weigh(int route) {
        excess_[route] = district_.soft_maximum.softness > 0
                             ? district_.soft_maximum.excess(routes_[route].length)
                             : 0;
    }

    void grow(int route, double length, int size) {
        if (std::ranges::find(saved_routes_, route, &SavedRoute::route) == saved_routes_.end()) {
            saved_routes_.push_back(
                {route, routes_[route].size, routes_[route].length, excess_[route]});
        }
        routes_[route].length += length;
        routes_[route].size += size;
        weigh(route);
    }

    [[nodiscard]] double growth() const {
        const SoftMaximum& soft_maximum = district_.soft_maximum;
        double sum = 0;
        for (const SavedRoute& saved : saved_routes_) {
            sum += soft_maximum.floor * (routes_[saved.route].length - saved.length) +
                   soft_maximum.softness * (excess_[saved.route] - saved.excess);
        }
        return sum;
    }

    void remove_string(int customer) {
        const int route = nodes_[customer].route;
        const int length =
            1 + district_.random.below(std::min(kLongestString, routes_[route].size));
        for (int back = district_.random.below(length);
             back > 0 && nodes_[customer].previous < network_.customers(); --back)
            customer = nodes_[customer].previous;
        const int before = nodes_[customer].previous;
        double saved = nodes_[before].leg;
        int count = 0;
        for (; count < length && customer < network_.customers();
             ++count, customer = nodes_[customer].next) {
            saved += nodes_[customer].leg;
            change(customer).route = -1;
            removed_.push_back(customer);
        }
        change(before).next = customer;
        change(customer).previous = before;
        nodes_[before].leg = network_.distance(before, customer);
        grow(route, nodes_[before].leg - saved, -count);
        anchors_.push_back(before);
    }

    void ruin(int seed) {
        int strings = 1 + district_.random.below(kMostStrings);
        remove_string(seed);
        for (const Network::Neighbor& neighbor : network_.neighbors(seed)) {
            if (!district_.holds(neighbor.node) || nodes_[neighbor.node].route < 0) continue;
            if (--strings == 0) break;
            remove_string(neighbor.node);
        }
    }

    /// A route on its way to a far place passes customers that are neighbours of none of its own.
    void anchor_passing_edges(int seed) {
        constexpr int kMostTried = 64;
        constexpr int kKept = 3;
        std::array<std::pair<double, int>, kKept + 1> best;
        best.fill({HUGE_VAL, -1});
        const auto count = static_cast<int>(passing_.size());
        for (int i = 0; i < std::min(count, kMostTried); ++i) {
            int from = passing_[count <= kMostTried ? i : district_.random.below(count)];
            from = nodes_[from].next < 0 ? nodes_[from].previous : from;
            if (nodes_[from].route < 0) continue;
            // Chance lets every edge have its turn where there are few.
            const double detour = network_.distance(from, seed) +
                                  network_.distance(seed, nodes_[from].next) - nodes_[from].leg;
            best[kKept] = {detour + 2 * network_.spacing() * district_.random.unit(), from};
            for (int at = kKept; at > 0 && best[at] < best[at - 1]; --at)
                std::swap(best[at], best[at - 1]);
        }
        for (int i = 0; i < kKept && best[i].second >= 0; ++i) anchors_.push_back(best[i].second);
    }

    void sort_removed(int seed) {
        const int order = district_.random.below(8);
        if (order < 4) return district_.random.shuffle(removed_);
        const int origin = order < 7 ? network_.start(saved_routes_[0].route) : seed;
        keyed_.clear();
        for (const int customer : removed_)
            keyed_.emplace_back(network_.distance(origin, customer) * (order == 6 ? 1 : -1),
                                customer);
        std::ranges::sort(keyed_);
        std::ranges::transform(keyed_, removed_.begin(), &std::pair<double, int>::second);
    }

    bool insert(int customer) {
        const SoftMaximum& soft_maximum = district_.soft_maximum;
        const double curvature = soft_maximum.softness > 0 ? 0.5 / soft_maximum.softness : 0;
        double least = HUGE_VAL;
        int after = -1;
        std::uint64_t chance = district_.random.bits();
        const auto offer = [&](int from, double two_legs) {
            const int route = nodes_[from].route;
            const double detour = two_legs - nodes_[from].leg;
            const double price =
                detour * (soft_maximum.floor + excess_[route] * (1 + detour * curvature));
            if (price >= least || routes_[route].size >= network_.fleet().most) return;
            // A rare blink makes the greedy choice less than certain.
            chance = std::rotr(chance, 6);
            if ((chance & 63) != 0) std::tie(least, after) = std::pair(price, from);
        };
        int tried = 0;
        for (const auto& [node, distance] : network_.neighbors(customer)) {
            if (!district_.holds(node) || nodes_[node].route < 0) continue;
            const bool is_known = !network_.is_directed();
            offer(node, (is_known ? distance : network_.distance(node, customer)) +
                            network_.distance(customer, nodes_[node].next));
            offer(nodes_[node].previous, (is_known ? distance : network_.distance(customer, node)) +
                                             network_.distance(nodes_[node].previous, customer));
            if (++tried == kInsertionNeighbors) break;
        }
        for (const int from : anchors_) {
            if (nodes_[from].route >= 0)
                offer(from, network_.distance(from, customer) +
                                network_.distance(customer, nodes_[from].next));
        }
        if (after < 0) return false;

        const LinkedRoutes::Node old = change(after);
        change(old.next).previous = customer;
        nodes_[customer] = {old.next, after, old.route, network_.distance(customer, old.next)};
        nodes_[after].next = customer;
        nodes_[after].leg = network_.distance(after, customer);
        grow(old.route, nodes_[after].leg + nodes_[customer].leg - old.leg, 1);
        return true;
    }

    District& district_;
    const Network& network_;
    std::vector<LinkedRoutes::Node>& nodes_;
    std::vector<LinkedRoutes::Route>& routes_;
    std::vector<double> excess_;  ///< By route; see `SoftMaximum`.
    std::vector<int> passing_;    ///< The nodes at the depots and before long edges.
    std::vector<int> removed_;
    std::vector<int> anchors_;  ///< Nodes after which any removed customer is priced.
    std::vector<std::pair<double, int>> keyed_;
    std::vector<std::pair<int, LinkedRoutes::Node>> saved_nodes_;
    std::vector<SavedRoute> saved_routes_;
};

}  // namespace

void ruin_and_recreate(District& district, int count, const Deadline& deadline,
                       const std::function<void()>& accepted) {
    Rebuilder rebuilder(district);
    for (int i = 1; i <= count && (i % 256 != 0 || !deadline.has_passed()); ++i) {
        if (rebuilder.iterate()) accepted();
    }
    assert(district.is_sound());
}

}  // namespace gputsp::detail
