// Each customer begins on a route of its own, and routes are joined end to end, the greatest saving
// first. No join saves more than either customer's round trip, so a front can move in from the
// farthest, and only the open ends behind it are paired. A route that has run out of neighbours
// thus meets those at the front, and fills up on its way home.
//
// Invariant: every route is within the limit.
// Source: Clarke and Wright, "Scheduling of vehicles from a central depot to a number of delivery
// points"; the front is this library's own.
#include "vrp/savings.hpp"

#include "base/disjoint_sets.hpp"
#include "geometry/neighbor_search.hpp"

namespace gputsp::detail {
namespace {

/// The front moves by so many customers, or by a share of the open ends, whose search it pays for.
constexpr int kLeastBand = 250;
constexpr int kPartners = 16;

/// Customers are numbered by their round trips, the longest first.
class Joiner {
public:
    Joiner(const FleetProblem& fleet, int type, const Segment& limit,
           std::span<const City> customers)
        : fleet_(fleet),
          type_(type),
          limit_(limit),
          is_reversible_(fleet.types[type].start == fleet.types[type].finish &&
                         !fleet.geometry.is_directed() && !fleet.work.has_own_times()),
          sets_(static_cast<int>(customers.size())) {
        std::vector<std::pair<double, City>> trips(customers.size());
        std::ranges::transform(customers, trips.begin(), [&](City stop) {
            return std::pair(-fleet.single_stop_route(type, stop).length, stop);
        });
        std::ranges::sort(trips);
        for (const auto& [negated, stop] : trips) {
            const auto own = static_cast<int>(customers_.size());
            customers_.push_back({stop, fleet.leg(fleet.types[type].start, stop),
                                  fleet.leg(stop, fleet.types[type].finish)});
            pieces_.push_back({own, own, 1, fleet.single_stop_route(type, stop)});
            lightest_ = std::min(lightest_, fleet.work.visit(stop).load);
        }
    }

    Routes run(const Deadline& deadline) {
        const auto count = static_cast<int>(customers_.size());
        std::vector<int> ends;
        for (int front = 0, joins = 1; (front < count || joins > 0) && !deadline.has_passed();) {
            std::erase_if(ends, [&](int customer) { return !is_open(customer); });
            const int band = std::max(kLeastBand, static_cast<int>(ends.size() / 3));
            for (int i = 0; i < band && front < count; ++i) ends.push_back(front++);
            const double level =
                front < count ? (customers_[front].out + customers_[front].home).length : 0;
            joins = 0;
            for (const Join& join : joins_among(ends, level, deadline))
                joins += try_join(join.from, join.to) ? 1 : 0;
        }
        if (deadline.was_noticed()) join_in_a_hurry();
        return routes();
    }

private:
    struct Customer {
        City stop;
        Segment out, home;  ///< The legs from the start and to the finish.
        std::array<int, 2> links{-1, -1};
    };

    struct Piece {
        int first, last, size;
        Segment segment;  ///< As a whole route.
    };

    struct Join {
        double cost;
        int from, to;

        friend auto operator<=>(const Join&, const Join&) = default;
    };

    [[nodiscard]] bool is_open(int customer) {
        const Piece& piece = pieces_[sets_.root_of(customer)];
        return customers_[customer].links[1] < 0 && piece.size < fleet_.most &&
               piece.segment.load + lightest_ <= limit_.load;
    }

    /// Those between neighbours that save at least `level`, the best first.
    [[nodiscard]] std::vector<Join> joins_among(std::span<const int> ends, double level,
                                                const Deadline& deadline) const {
        if (ends.size() < 2) return {};
        std::vector<City> stops(ends.size());
        std::ranges::transform(ends, stops.begin(), [&](int end) { return customers_[end].stop; });
        Stops own = Stops::select(fleet_.geometry, stops);
        own.groups.clear();
        const Lists nearest = NeighborSearch(own.view(), deadline).cheapest(kPartners, deadline);
        std::vector<Join> joins;
        const auto offer = [&](int from, int to) {
            const double cost =
                fleet_.geometry.distance(customers_[from].stop, customers_[to].stop) -
                customers_[from].home.length - customers_[to].out.length;
            if (-cost >= level) joins.push_back({cost, from, to});
        };
        for (int i = 0; i < nearest.count() && !deadline.was_noticed(); ++i) {
            for (const int other : nearest[i]) {
                offer(ends[i], ends[other]);
                if (!is_reversible_) offer(ends[other], ends[i]);
            }
        }
        std::ranges::sort(joins);
        return joins;
    }

    bool try_join(int from, int to) {
        const int head_root = sets_.root_of(from);
        const int tail_root = sets_.root_of(to);
        Piece head = pieces_[head_root];
        Piece tail = pieces_[tail_root];
        if (is_reversible_ && head.first == from) std::swap(head.first, head.last);
        if (is_reversible_ && tail.last == to) std::swap(tail.first, tail.last);
        if (head_root == tail_root || head.last != from || tail.first != to ||
            head.size + tail.size > fleet_.most)
            return false;
        const Segment segment = (head.segment - customers_[from].home) +
                                (tail.segment - customers_[to].out) +
                                fleet_.leg(customers_[from].stop, customers_[to].stop);
        if (!segment.is_within(limit_)) return false;
        sets_.attach(tail_root, head_root);
        pieces_[head_root] = {head.first, tail.last, head.size + tail.size, segment};
        for (const auto& [own, other] : {std::pair(from, to), std::pair(to, from)})
            customers_[own].links[customers_[own].links[0] < 0 ? 0 : 1] = other;
        return true;
    }

    /// Each piece follows the one before it, if it fits.
    void join_in_a_hurry() {
        int before = -1;
        for (int customer = 0; customer < std::ssize(customers_); ++customer) {
            if (sets_.root_of(customer) != customer) continue;
            if (before < 0 || !try_join(pieces_[before].last, pieces_[customer].first))
                before = customer;
        }
    }

    [[nodiscard]] Routes routes() {
        Routes routes;
        for (int root = 0; root < std::ssize(customers_); ++root) {
            if (sets_.root_of(root) != root) continue;
            Route& route = routes.emplace_back(Route{type_});
            for (int at = pieces_[root].first, before = -1; at >= 0;) {
                route.stops.push_back(customers_[at].stop);
                const auto [one, other] = customers_[at].links;
                before = std::exchange(at, one == before ? other : one);
            }
        }
        return routes;
    }

    const FleetProblem& fleet_;
    int type_;
    Segment limit_;
    bool is_reversible_;
    double lightest_ = HUGE_VAL;
    std::vector<Customer> customers_;
    std::vector<Piece> pieces_;  ///< By the root of their customers.
    DisjointSets sets_;
};

}  // namespace

Routes join_by_savings(const FleetProblem& fleet, int type, const Segment& limit,
                       std::span<const City> customers, const Deadline& deadline) {
    return Joiner(fleet, type, limit, customers).run(deadline);
}

}  // namespace gputsp::detail
