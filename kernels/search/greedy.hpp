// The greedy matching tour: take the shortest edge that closes no cycle and makes no fork, until
// one path is left. Nothing is sorted. Each open city names its best partner, and an edge is taken
// when the partner has nothing shorter. The candidate lists serve until they run out; then the few
// ends left see all.
//
// Invariant: the edges taken form paths, the fixed edges among them, and each end knows the other.
// Source: Bentley, "Fast algorithms for geometric traveling salesman problems".
#pragma once

#include "base/random.hpp"
#include "candidates/kd_tree.hpp"
#include "search/small_tour.hpp"

namespace gputsp::detail {

template <class Cost, class Team>
class GreedyTour {
public:
    /// A `noise_seed` other than 0 stretches each edge at random, for tours that differ.
    GPUTSP_HD GreedyTour(SmallTour<Cost, Team>& tour, const Scratch<Cost>& scratch,
                         std::uint64_t noise_seed = 0)
        : tour_(tour),
          noise_seed_(noise_seed),
          size_(tour.size()),
          links_(scratch.spare),
          other_end_(links_ + 2 * size_),
          partner_(other_end_ + size_),
          open_(partner_ + size_),
          price_(reinterpret_cast<Value*>(scratch.saved.weights)),
          claims_(reinterpret_cast<int*>(scratch.saved.order)),
          blocks_(reinterpret_cast<Block*>(scratch.tour.order)) {}

    /// It keeps the fixed edges, and at random this share of the others that the given order has.
    GPUTSP_HD void build(float kept_share = 0, bool has_whole_groups = false) {
        share<Team>(size_, [&](int city) {
            links_[2 * city] = links_[2 * city + 1] = kNoLocal;
            other_end_[city] = static_cast<Local>(city);
            if constexpr (Team::kSize > 1) claims_[city] = 0;
        });
        const int fixed_count = compact<Team>(size_, open_, [&](int city, Local& item) {
            item = static_cast<Local>(city);
            return (tour_.node(city).flags & kFixedEdge) != 0 ||
                   (kept_share > 0 && chance_of(city, city) < kept_share);
        });
        once<Team>([&] {
            for (int i = 0; i < fixed_count; ++i) {
                if (may_link(open_[i], tour_.after(open_[i])))
                    link(open_[i], tour_.after(open_[i]));
            }
        });
        match(Sight::own_candidates);
        if (has_whole_groups) {  // Many groups leave many ends, and seeing all is quadratic.
            match(Sight::own_group);
            match(Sight::candidates);
        }
        match(Sight::all);

        Local* const order = partner_;
        once<Team>([&] {
            int city = 0;
            while (!is_open(city)) ++city;
            for (int position = 0, previous = kNoLocal; position < size_; ++position) {
                order[position] = static_cast<Local>(city);
                const int following =
                    links_[2 * city] == previous ? links_[2 * city + 1] : links_[2 * city];
                previous = city;
                city = following;
            }
        });
        tour_.assign([&](int position) { return order[position]; });
    }

private:
    using Value = typename Cost::Value;

    /// Some neighbours in the list of ends. One thread would spend a tenth of a quick solve on
    /// looking at all.
    struct Block {
        BoxOf<Cost> box;
        Value least_potential;
    };
    static constexpr int kBlock = 16;
    static constexpr bool kIsBoxed = Team::kSize == 1;

    /// Whom an open city may link to. Edges between groups come late, or they would cut a group's
    /// own edges off. A path's free end comes last, and takes the place of the longest edge.
    enum class Sight { own_candidates, own_group, candidates, all };

    [[nodiscard]] GPUTSP_INLINE bool is_open(int city) const {
        return links_[2 * city + 1] == kNoLocal;
    }
    [[nodiscard]] GPUTSP_INLINE bool may_link(int city, int other) const {
        return is_open(other) && other != other_end_[city] && other != city;
    }

    GPUTSP_INLINE void link(int a, int b) {
        links_[2 * a + (links_[2 * a] == kNoLocal ? 0 : 1)] = static_cast<Local>(b);
        links_[2 * b + (links_[2 * b] == kNoLocal ? 0 : 1)] = static_cast<Local>(a);
        const Local end_a = other_end_[a];
        const Local end_b = other_end_[b];
        other_end_[end_a] = end_b;
        other_end_[end_b] = end_a;
    }

    /// From 0 up to 1.
    [[nodiscard]] GPUTSP_INLINE float chance_of(int a, int b) const {
        const std::uint64_t edge = (std::uint64_t{1} << 16) * lesser(a, b) + greater(a, b);
        return static_cast<float>(scramble(noise_seed_ + edge) >> 40) * 0x1p-24F;
    }

    [[nodiscard]] GPUTSP_INLINE Value stretched(int a, int b, Value weight) const {
        if (noise_seed_ == 0 || weight == -Cost::kFixed) return weight;
        const Value length = tour_.length_in(a, b, weight);
        return weight + static_cast<Value>(static_cast<float>(length) * chance_of(a, b) * noise_);
    }

    struct Partner {
        int city = kNoLocal;
        Value price = 0;

        GPUTSP_INLINE void offer(int asker, int other, Value weight) {
            // Among equals, cities must pair off, or all would name the same one pass after pass.
            if (city == kNoLocal || weight < price ||
                (weight == price && (asker ^ other) < (asker ^ city)))
                *this = {other, weight};
        }
    };

    [[nodiscard]] GPUTSP_INLINE bool is_free_end(int city) const {
        return Cost::is_anywhere(tour_.node(city).site);
    }
    [[nodiscard]] GPUTSP_INLINE bool share_group(int a, int b) const {
        return tour_.cost().penalty_of(tour_.node(a).site, tour_.node(b).site) == 0;
    }

    GPUTSP_INLINE void consider(int city, int other, Value weight, Partner& best) const {
        // Noise only lengthens an edge.
        if ((best.city == kNoLocal || weight <= best.price) && may_link(city, other) &&
            !tour_.cost().is_wrong_way(tour_.node(city).site, tour_.node(other).site))
            best.offer(city, other, stretched(city, other, weight));
    }

    [[nodiscard]] GPUTSP_INLINE Partner best_candidate(int city, Sight sight) const {
        Partner best;
        const Node<Cost>& node = tour_.node(city);
        for (int i = 0; i < node.degree && !is_free_end(city); ++i) {
            const int other = node.neighbors[i];
            if (best.city != kNoLocal && node.weights[i] >= best.price) break;
            if (!is_free_end(other) && (sight == Sight::candidates || share_group(city, other)))
                consider(city, other, node.weights[i], best);
        }
        return best;
    }

    /// The ends of a group stand side by side in the list, which is read as a ring.
    [[nodiscard]] GPUTSP_INLINE Partner best_end_in_group(int index, int open_count) const {
        Partner best;
        const int city = open_[index];
        int unseen = is_free_end(city) ? 0 : open_count - 1;
        for (const int step : {1, open_count - 1}) {
            for (int i = index; unseen > 0; --unseen) {
                i += i + step < open_count ? step : step - open_count;
                if (!share_group(city, open_[i])) break;
                if (!is_free_end(open_[i]))
                    consider(city, open_[i], tour_.weight(city, open_[i]), best);
            }
        }
        return best;
    }

    /// Blocks of ends whose box is too far are passed over.
    [[nodiscard]] GPUTSP_INLINE Partner best_end(int index, int open_count) const {
        Partner best;
        const int city = open_[index];
        const int blocks = ceil_div(open_count, kBlock);
        const auto here = BoxOf<Cost>::around(tour_.node(city).site.at);
        for (int turn = 0, block = index / kBlock; turn < blocks;
             ++turn, block = block + 1 == blocks ? 0 : block + 1) {
            if (kIsBoxed && blocks > 2 && best.city != kNoLocal) {
                const auto least = static_cast<Value>(
                    tour_.cost().at_least(sqrtf(here.squared_gap(blocks_[block].box)))
                    << tour_.cost().room.spare_bits);
                if (least + tour_.node(city).potential + blocks_[block].least_potential >
                    best.price)
                    continue;
            }
            for (int i = block * kBlock; i < lesser(open_count, (block + 1) * kBlock); ++i) {
                const int other = open_[i];
                const bool is_last = is_free_end(city) || is_free_end(other);
                consider(city, other, is_last ? -Cost::kFixed : tour_.weight(city, other), best);
            }
        }
        return best;
    }

    GPUTSP_INLINE void box_ends(int open_count) {
        for (int i = 0; i < open_count; ++i) {
            const Node<Cost>& node = tour_.node(open_[i]);
            Block& block = blocks_[i / kBlock];
            if (i % kBlock == 0) block = {BoxOf<Cost>::empty(), node.potential};
            block.box.include(BoxOf<Cost>::around(node.site.at));
            block.least_potential = lesser(block.least_potential, node.potential);
        }
    }

    GPUTSP_INLINE void choose_partner(int index, Sight sight, int open_count) {
        const int city = open_[index];
        if (partner_[city] != kNoLocal && may_link(city, partner_[city])) return;
        const Partner best = sight == Sight::all         ? best_end(index, open_count)
                             : sight == Sight::own_group ? best_end_in_group(index, open_count)
                                                         : best_candidate(city, sight);
        partner_[city] = static_cast<Local>(best.city);
        price_[city] = best.price;
    }

    [[nodiscard]] GPUTSP_INLINE bool is_wanted(int city) const {
        const int partner = partner_[city];
        if (partner == kNoLocal) return false;
        if (partner_[partner] == kNoLocal) return true;
        // The slack spares a pass per edge where gaps grow slowly along a line.
        const Value slack =
            tour_.without_potentials(partner, partner_[partner], price_[partner]) / 32;
        return price_[city] <= price_[partner] + slack;
    }

    /// Whether no member of lower rank wants to link the city's path or its partner's. The members
    /// for which that holds can link at once, with the result that one thread would have.
    [[nodiscard]] GPUTSP_INLINE bool has_turn(int city, bool wants) {
        if constexpr (Team::kSize > 1) {
            const auto claim_on = [&](int end) -> int& {
                return claims_[lesser<int>(end, other_end_[end])];
            };
            // Each turn's claims are lower than the last's, so none needs clearing.
            least_claim_ -= Team::kSize;
            const int own = least_claim_ + Team::rank();
            if (wants) {
                atomic_min(claim_on(city), own);
                atomic_min(claim_on(partner_[city]), own);
            }
            Team::sync();
            wants = wants && claim_on(city) == own && claim_on(partner_[city]) == own;
            Team::sync();
        }
        return wants;
    }

    /// Links what can be linked, drops the cities that are done, and returns how many are left.
    GPUTSP_INLINE int link_partners(int open_count) {
        for (int first = 0; first < open_count; first += Team::kSize) {
            const int city = open_[lesser(first + Team::rank(), open_count - 1)];
            bool wants = first + Team::rank() < open_count && is_wanted(city);
            while (Team::any(wants = wants && is_open(city) && may_link(city, partner_[city]))) {
                if (has_turn(city, wants)) {
                    link(city, partner_[city]);
                    wants = false;
                }
                Team::sync();
            }
        }
        return compact<Team>(open_count, open_, [&](int i, Local& city) {
            city = open_[i];
            return partner_[city] != kNoLocal && is_open(city);
        });
    }

    GPUTSP_HD void match(Sight sight) {
        int open_count = compact<Team>(size_, open_, [&](int city, Local& item) {
            partner_[city] = kNoLocal;
            item = static_cast<Local>(city);
            return is_open(city);
        });
        while (open_count > 0) {
            if (kIsBoxed && sight == Sight::all && open_count > 2 * kBlock) box_ends(open_count);
            share<Team>(open_count, [&](int i) { choose_partner(i, sight, open_count); });
            open_count = link_partners(open_count);
        }
    }

    SmallTour<Cost, Team>& tour_;
    std::uint64_t noise_seed_;
    int size_;
    /// The most that an edge is stretched by. Small tours need more, or they would be alike.
    float noise_ = sqrtf(sqrtf(2000.0F / static_cast<float>(size_)));
    Local* links_;      ///< Two for each city.
    Local* other_end_;  ///< Of the path that an open city ends.
    Local* partner_;
    Local* open_;
    Value* price_;  ///< Of the edge to the partner.
    int* claims_;   ///< By the lower end of a path.
    int least_claim_ = 0;
    Block* blocks_;
};

}  // namespace gputsp::detail
