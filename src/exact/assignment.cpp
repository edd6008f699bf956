// Every tour enters and leaves each stop once, so an amount taken off all links into a stop, or out
// of it, changes all tours alike. The duals of the assignment problem are the amounts that leave
// the useful links the cheapest, on a slope as on the flat. An auction finds them roughly: stops
// bid for their successors. Prices only rise, so a stop's few best links serve until the next best
// is reached.
//
// Invariant: no link's length is less than its two duals.
// Source: Bertsekas, "The auction algorithm: a distributed relaxation method for the assignment
// problem".
#include "exact/assignment.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/lists.hpp"
#include "base/median.hpp"
#include "base/parallel.hpp"

namespace gputsp::detail {
namespace {

/// The two least of some values, and where the first is.
struct TwoLeast {
    double first = HUGE_VAL, second = HUGE_VAL;
    City at = kNoCity;

    void offer(double value, City where) {
        second = std::min(second, std::max(first, value));
        if (value < first) std::tie(first, at) = std::pair(value, where);
    }

    /// Halfway between them, but no more than `reach` beyond the first. 0 if there is none.
    [[nodiscard]] double middle(double reach) const {
        return at == kNoCity ? 0 : std::min(std::midpoint(first, second), first + reach);
    }
};

class Auction {
public:
    Auction(const MatrixView& matrix, const Deadline& deadline)
        : matrix_(matrix), deadline_(deadline), prices_(matrix.size), rows_(matrix.size) {}

    RoughAssignment run() {
        for_each_stop([&](City stop) { shortlist(stop); });
        if (deadline_.was_noticed()) return {};
        const double gap = typical_gap();
        if (gap == 0) return {};
        sell_ever_finer(gap);

        // With every link a little dearer than nothing, they resemble distances on a map.
        const double least = gap / 2;
        // Where no assignment exists, some prices run away. A missing link must stay dear.
        const double most = 4 * matrix_.longest / (matrix_.has_missing ? matrix_.gap_factor() : 1);
        const double middle = median(prices_);
        for (double& price : prices_) price = std::clamp(price - middle, -most, most);
        std::vector<double> duals(2 * prices_.size());
        for_each_stop([&](City stop) {
            shortlist(stop);
            duals[2 * stop] = -prices_[stop];
            duals[2 * stop + 1] = best_of(stop).middle(least / 2) - least;
        });
        if (deadline_.was_noticed()) return {};
        // With few digits they add no rounding errors, which a search would take for gains.
        const double grain = std::ldexp(1.0, std::ilogb(gap) - 8);
        for (double& dual : duals) dual = grain * std::round(dual / grain);
        return {std::move(duals), std::move(holders_)};
    }

private:
    static constexpr int kListed = 24;

    struct Offer {
        double length;
        City to;
    };
    struct Row {
        std::vector<Offer> offers;
        double next_best = HUGE_VAL;  ///< With its price, no link beyond the offers costs less.
    };

    template <class Work>
    void for_each_stop(const Work& work) const {
        parallel_blocks(matrix_.size, 32, [&](int begin, int end) {
            if (deadline_.has_passed()) return;
            for (City stop = begin; stop < end; ++stop) work(stop);
        });
    }

    void shortlist(City stop) {
        Row& row = rows_[stop];
        const auto cost = [&](const Offer& offer) { return offer.length + prices_[offer.to]; };
        // The best links now cost no more than the dearest of the old ones.
        double limit = std::ssize(row.offers) < kListed
                           ? HUGE_VAL
                           : std::nextafter(cost(std::ranges::max(row.offers, {}, cost)), HUGE_VAL);
        row.offers.clear();
        const auto trim = [&] {
            std::ranges::nth_element(row.offers, row.offers.begin() + kListed, {}, cost);
            limit = cost(row.offers[kListed]);
            row.offers.resize(kListed);
        };
        matrix_.for_each_link(stop, [&](City to, double length) {
            if (length + prices_[to] >= limit) return;
            row.offers.push_back({length, to});
            if (std::ssize(row.offers) == 2 * kListed) trim();
        });
        if (std::ssize(row.offers) > kListed) trim();
        row.next_best = limit;
    }

    [[nodiscard]] TwoLeast best_of(City stop) const {
        TwoLeast best;
        for (const auto [length, to] : rows_[stop].offers) best.offer(length + prices_[to], to);
        return best;
    }

    /// How much more a stop's next link costs than the one before, among its first few.
    [[nodiscard]] double typical_gap() const {
        std::vector<double> gaps;
        for (const Row& row : rows_) {
            if (row.offers.size() < 2) continue;
            const auto [least, most] = std::ranges::minmax(row.offers, {}, &Offer::length);
            const double gap =
                (most.length - least.length) / static_cast<double>(row.offers.size());
            if (gap > 0) gaps.push_back(gap);
        }
        return 2 * median(std::move(gaps));
    }

    /// Where all links lean one way, the prices must form a long slope, which small steps climb
    /// only by reading each row many times. So the first step grows until its sale is quick.
    void sell_ever_finer(double gap) {
        constexpr int kReadingsInQuickSale = 4;
        double share = 4;
        while (!sell(share * gap, gap, share < 1024 ? kReadingsInQuickSale : INT32_MAX))
            share *= 16;
        while (share > 1.0 / 16) sell((share /= 4) * gap, gap, INT32_MAX);
    }

    /// Until each stop has a successor that is within `step` of its best. Missing links may allow
    /// no such end, so the bids are counted. Returns false if it would read the rows more often.
    bool sell(double step, double gap, std::int64_t most_readings) {
        constexpr int kMostBidsEach = 200;
        constexpr double kMostGapsInBid = 64;
        holders_.assign(matrix_.size, kNoCity);
        std::vector<City> bidders = indices(matrix_.size);
        std::int64_t rows_left = most_readings * matrix_.size;
        for (std::int64_t bids = 0;
             !bidders.empty() && bids < std::int64_t{kMostBidsEach} * matrix_.size; ++bids) {
            const City stop = bidders.back();
            bidders.pop_back();
            TwoLeast best = best_of(stop);
            if (best.first > rows_[stop].next_best) {
                if (deadline_.has_passed()) return true;
                if (--rows_left < 0) return false;
                shortlist(stop);
                best = best_of(stop);
            }
            if (best.at == kNoCity) continue;
            const double lead = std::min(best.second, rows_[stop].next_best) - best.first;
            prices_[best.at] += std::min(lead, kMostGapsInBid * gap) + step;
            if (const City loser = std::exchange(holders_[best.at], stop); loser != kNoCity)
                bidders.push_back(loser);
        }
        return true;
    }

    const MatrixView& matrix_;
    const Deadline& deadline_;
    std::vector<double> prices_;  ///< Of being a stop's predecessor.
    std::vector<City> holders_;
    std::vector<Row> rows_;
};

}  // namespace

RoughAssignment solve_assignment(const MatrixView& matrix, const Deadline& deadline) {
    return Auction(matrix, deadline).run();
}

}  // namespace gputsp::detail
