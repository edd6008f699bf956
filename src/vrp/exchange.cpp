// CROSS exchange. Where two routes pass close to each other, both can be cut and crossed over at
// little cost. Two such crossings exchange the segments between them, and one with the routes' ends
// swaps their tails. Segments along each route price an exchange in constant time.
//
// Invariant: a route takes part in one exchange a pass, so the prices stay true.
// Source: Taillard and others, "A tabu search heuristic for the vehicle routing problem with soft
// time windows".
#include <map>

#include "vrp/subproblem.hpp"

namespace gputsp::detail {
namespace {

constexpr std::size_t kContactNeighbors = 5;
constexpr int kMostPairings = 16;

/// The edge after position `first` of one route and after `second` of the other.
struct Crossing {
    int first, second;
};

/// Two routes, and whether a segment turns round on its way from one to the other.
using Contact = std::tuple<int, int, bool>;

/// The customers after position `begin`, up to and including position `end`.
struct Stretch {
    int route, begin, end;
};

struct Exchange {
    double growth;
    Stretch a, b;
    bool turned;
};

class Exchanger {
public:
    Exchanger(Subproblem& subproblem, std::span<int> positions)
        : subproblem_(subproblem),
          network_(subproblem.network),
          nodes_(subproblem.state.nodes),
          positions_(positions),
          sequences_(subproblem.state.routes.size()),
          sums_(sequences_.size()) {}

    void run() {
        for (const int route : subproblem_.routes) straighten(route);
        std::vector<Exchange> exchanges;
        for (const auto& [contact, crossings] : find_crossings())
            exchanges.push_back(best_exchange(contact, crossings));
        std::ranges::stable_sort(exchanges, {}, &Exchange::growth);
        std::vector<bool> changed(sequences_.size());
        for (const Exchange& exchange : exchanges) {
            if (changed[exchange.a.route] || changed[exchange.b.route] ||
                exchange.growth > subproblem_.draw_tolerance())
                continue;
            changed[exchange.a.route] = changed[exchange.b.route] = true;
            splice(exchange.a, exchange.b, exchange.turned);
            splice(exchange.b, exchange.a, exchange.turned);
        }
    }

private:
    [[nodiscard]] double distance(int a, int b) const { return network_.distance(a, b); }

    /// Makes the route's improving 2-opt moves, and records its positions and sums.
    void straighten(int route) {
        std::vector<int>& sequence = sequences_[route];
        subproblem_.state.list(network_, route, sequence);
        for (int i = 0; i < std::ssize(sequence); ++i) positions_[sequence[i]] = i;
        const auto try_reversal = [&](int low,
                                      int high) {  // Of the customers after `low`, up to `high`.
            const double saved = distance(sequence[low], sequence[low + 1]) +
                                 distance(sequence[high], sequence[high + 1]);
            if (high - low < 2 || distance(sequence[low], sequence[high]) +
                                          distance(sequence[low + 1], sequence[high + 1]) >=
                                      saved)
                return;
            std::reverse(sequence.begin() + low + 1, sequence.begin() + high + 1);
            for (int i = low + 1; i <= high; ++i) positions_[sequence[i]] = i;
        };
        for (int i = 1; i + 1 < std::ssize(sequence) && !network_.is_directed(); ++i) {
            const int customer = sequence[i];
            const double longer_leg =
                std::max(distance(sequence[i - 1], customer), distance(customer, sequence[i + 1]));
            const auto [neighbors, distances] = network_.neighbors(customer);
            for (std::size_t rank = 0; rank < neighbors.size() && distances[rank] < longer_leg;
                 ++rank) {
                const int other = neighbors[rank];
                for (int back = 0;
                     back < 2 && subproblem_.holds(other) && nodes_[other].route == route; ++back) {
                    const auto [low, high] = std::minmax(positions_[customer], positions_[other]);
                    try_reversal(low - back, high - back);
                }
            }
        }
        subproblem_.state.assign(network_, route, sequence);
        sums_[route].assign(1, {});
        for (const int node : std::span(sequence).first(sequence.size() - 1))
            sums_[route].push_back(sums_[route].back() +
                                   network_.step(node, nodes_[node].next, nodes_[node].leg));
    }

    [[nodiscard]] std::map<Contact, std::vector<Crossing>> find_crossings() const {
        std::map<Contact, std::vector<Crossing>> crossings;
        for (const int a : subproblem_.customers) {
            const auto [neighbors, distances] = network_.neighbors(a);
            for (std::size_t rank = 0; rank < std::min(neighbors.size(), kContactNeighbors);
                 ++rank) {
                const int b = neighbors[rank];
                const double apart = distances[rank];
                if (!subproblem_.holds(b) || nodes_[a].route == nodes_[b].route) continue;
                for (int way = 0; way < 4; ++way) {  // Which of its two edges each gives up.
                    const int back_a = way / 2;
                    const int back_b = way % 2;
                    const int other_a = back_a == 1 ? nodes_[a].previous : nodes_[a].next;
                    const int other_b = back_b == 1 ? nodes_[b].previous : nodes_[b].next;
                    const double saved = nodes_[back_a == 1 ? other_a : a].leg +
                                         nodes_[back_b == 1 ? other_b : b].leg;
                    const bool turns = back_a == back_b;
                    if (turns && network_.is_directed()) continue;
                    const double added =
                        !network_.is_directed() ? apart + distance(other_a, other_b)
                        : back_a == 0           ? distance(a, b) + distance(other_b, other_a)
                                                : distance(b, a) + distance(other_a, other_b);
                    if (added - saved > network_.spacing()) continue;
                    const auto [low, high] =
                        std::minmax({std::pair(nodes_[a].route, positions_[a] - back_a),
                                     std::pair(nodes_[b].route, positions_[b] - back_b)});
                    crossings[{low.first, high.first, turns}].push_back({low.second, high.second});
                }
            }
        }
        return crossings;
    }

    /// Of `own`'s route with `taken` in its place.
    [[nodiscard]] Segment segment_with(const Stretch& own, const Stretch& taken,
                                       bool turned) const {
        const std::vector<Segment>& sums = sums_[own.route];
        const int before = sequences_[own.route][own.begin];
        const int after = sequences_[own.route][own.end + 1];
        const Segment kept = sums[own.begin] + (sums.back() - sums[own.end + 1]);
        if (taken.begin == taken.end) return kept + network_.step(before, after);
        const std::vector<int>& source = sequences_[taken.route];
        const int first = source[turned ? taken.end : taken.begin + 1];
        const int last = source[turned ? taken.begin + 1 : taken.end];
        // The sums have the visit to each of the segment's nodes but its first.
        const Segment within = sums_[taken.route][taken.end] - sums_[taken.route][taken.begin + 1] +
                               network_.visit(source[taken.begin + 1]) - network_.visit(first);
        return kept + network_.step(before, first) + within + network_.step(last, after);
    }

    [[nodiscard]] double price(int route, const Segment& segment) const {
        return subproblem_.prices.of(segment, network_.excess(route, segment));
    }

    Exchange best_exchange(const Contact& contact, const std::vector<Crossing>& crossings) {
        const int a = std::get<0>(contact);
        const int b = std::get<1>(contact);
        const bool turned = std::get<2>(contact);
        const int size_a = subproblem_.state.routes[a].size;
        const int size_b = subproblem_.state.routes[b].size;
        const double before = price(a, sums_[a].back()) + price(b, sums_[b].back());
        Exchange best{HUGE_VAL, {a, 0, 0}, {b, 0, 0}, turned};
        const auto consider = [&](Crossing one, Crossing two) {
            const Stretch from_a{a, std::min(one.first, two.first), std::max(one.first, two.first)};
            const Stretch from_b{b, std::min(one.second, two.second),
                                 std::max(one.second, two.second)};
            const int shift = (from_b.end - from_b.begin) - (from_a.end - from_a.begin);
            if (!network_.allows_size(a, size_a + shift) ||
                !network_.allows_size(b, size_b - shift))
                return;
            // Exchanging nothing, or everything between like vehicles, changes nothing.
            const int moved = from_a.end - from_a.begin + from_b.end - from_b.begin;
            if (moved == 0 ||
                (moved == size_a + size_b && network_.type_of(a) == network_.type_of(b)))
                return;
            const double growth = price(a, segment_with(from_a, from_b, turned)) +
                                  price(b, segment_with(from_b, from_a, turned)) - before;
            if (growth < best.growth) best = {growth, from_a, from_b, turned};
        };
        const auto count = static_cast<int>(crossings.size());
        for (int i = 0; i < count; ++i) {
            consider(crossings[i], {0, turned ? size_b : 0});
            consider(crossings[i], {size_a, turned ? 0 : size_b});
            for (int j = 0; j < std::min(i, kMostPairings); ++j)
                consider(crossings[i],
                         crossings[i <= kMostPairings ? j : subproblem_.random.below(i)]);
        }
        return best;
    }

    void splice(const Stretch& own, const Stretch& taken, bool turned) {
        const std::vector<int>& source = sequences_[taken.route];
        std::vector<int> sequence = sequences_[own.route];
        const auto gap =
            sequence.erase(sequence.begin() + own.begin + 1, sequence.begin() + own.end + 1);
        const auto first =
            sequence.insert(gap, source.begin() + taken.begin + 1, source.begin() + taken.end + 1);
        if (turned) std::reverse(first, first + (taken.end - taken.begin));
        subproblem_.state.assign(network_, own.route, sequence);
        assert(is_close(segment_with(own, taken, turned),
                        subproblem_.state.routes[own.route].segment,
                        sums_[own.route].back() + sums_[taken.route].back()));
    }

    Subproblem& subproblem_;
    const Network& network_;
    const std::vector<LinkedRoutes::Node>& nodes_;
    std::span<int> positions_;
    std::vector<std::vector<int>> sequences_;
    std::vector<std::vector<Segment>> sums_;  ///< By route and position: up to and with that node.
};

}  // namespace

void exchange_segments(Subproblem& subproblem, std::span<int> positions) {
    Exchanger(subproblem, positions).run();
    assert(subproblem.is_sound());
}

}  // namespace gputsp::detail
