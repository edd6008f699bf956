// Under min-max the soft maximum hardens as the temperature falls. The last part runs cold under a
// nearly hard maximum, where the routes that are not the longest have only their own lengths to
// lose. A lenient chain lets a few routes break their limits, for a penalty that follows how many
// do, and ever fewer as it goes on.
//
// Source: the temperatures of Christiaens and Vanden Berghe, "Slack induction by string removals
// for vehicle routing problems"; the penalty's control of Vidal, "Hybrid genetic search for the
// CVRP: open-source implementation and SWAP* neighborhood"; the soft maximum is this library's own.
#include "vrp/chain.hpp"

#include "vrp/tuning.hpp"

namespace gputsp::detail {
namespace {

constexpr double kMostRugged = 5;
/// Penalties, in mean routes for a whole limit's excess: at first, at least, and one that forbids.
constexpr double kFirstPenalty = 3;
constexpr double kLeastPenalty = 0.6;
constexpr double kStrictPenalty = 1e15;
/// The share of the routes that may break a limit at first, and of the run by which none may.
constexpr double kMostInfeasible = 0.15;
constexpr double kLenientShare = 0.6;

/// The legs between customers.
struct Legs {
    double mean = 0;
    /// 1 where the stops are spread evenly, and more where the length lies in edges between
    /// clusters.
    double ruggedness = 1;

    Legs(const routing::Network& network, const Lists& routes, double unit) {
        double count = 0;
        double sum = 0;
        double squares = 0;
        for (int route = 0; route < routes.count(); ++route) {
            const std::span<const int> stops = routes[route];
            for (std::size_t i = 1; i < stops.size(); ++i) {
                const auto leg = static_cast<double>(
                    network.ruler.length(network.sites[stops[i - 1]], network.sites[stops[i]]));
                ++count;
                sum += leg / unit;
                squares += std::pow(leg / unit, 2);
            }
        }
        if (sum == 0) return;
        mean = sum / count * unit;
        ruggedness = std::clamp(squares / sum / 2, 1.0, kMostRugged);
    }
};

/// A vehicle that has yet to set out breaks no limit.
double count_infeasible(const Plan& plan) {
    return static_cast<double>(
        std::ranges::count_if(plan.routes, [](const routing::RouteSummary& route) {
            return route.assessment.violation > 0 && route.size > 0;
        }));
}

}  // namespace

Chain::Chain(const NetworkTables& network, const Plan& start, double heat, double boldness,
             bool is_lenient)
    : now(start),
      network_(network),
      best_(start),
      record_(score_of(network, start)),
      penalty_(kFirstPenalty) {
    double length = 0;
    double duration = 0;
    double cost = 0;
    for (const routing::RouteSummary& route : start.routes) {
        length += static_cast<double>(route.assessment.length);
        cost += route.size > 0 ? route.cost - network.surcharge() : 0;
        duration += static_cast<double>(route.assessment.duration);
    }
    if (length == 0)
        length = network.prohibitive();  // There may still be loads and times to share.
    mean_route_ = std::max(length, cost) / std::max(1, start.stops.count());
    if (network.fleet().objective == Objective::min_max_duration && duration > 0)
        prices_.speed = length / duration;
    prices_.is_lenient = (network.fleet().has_limits && is_lenient) || count_infeasible(start) > 0;
    if (count_missing(network, start) > 0) prices_.absence = network.prohibitive();
    prices_.shortage = network.prohibitive();
    const double spacing = network.view().spacing;
    unit_ = std::max(spacing, 0.1 * length / (network.customers() + 2 * start.stops.count()));
    const Legs legs(network.view(), start.stops, unit_);
    // The ways to a far depot are long, but say nothing of the moves.
    if (network.is_packed() && spacing > 0) unit_ = std::clamp(legs.mean, spacing, 3 * spacing);
    reach_ = std::pow(legs.ruggedness, boldness);
    hottest_ = reach_ * heat;
}

void Chain::advance(double progress, routing::RoutingJob& terms) {
    const bool is_cold = progress > 1 - kColdShare;
    if (is_cold && last_progress_ <= 1 - kColdShare) now = best_;
    if (network_.fleet().balances()) harden_maximum(progress);
    set_penalty(progress);
    last_progress_ = progress;
    const double coldest = std::clamp(0.02, hottest_ * tuning::kCooling, hottest_ / 4);
    terms.temperature = is_cold ? 0 : unit_ * hottest_ * std::pow(coldest / hottest_, progress);
    terms.prices = prices_;
}

void Chain::keep_if_best(const Plan& plan) {
    if (const Score score = score_of(network_, plan); is_better(score, record_))
        std::tie(record_, best_) = std::tie(score, plan);
}

double Chain::price() const {
    const Score score = score_of(network_, now);
    const double beyond_cost = prices_.penalty * score.violation +
                               network_.prohibitive() * score.forgone +
                               network_.surcharge() * score.vehicles;
    return score.objective + network_.units().cost.restore(beyond_cost);
}

void Chain::harden_maximum(double progress) {
    double highest = 0;
    for (const routing::RouteSummary& route : now.routes)
        highest = std::max(highest, prices_.peak(route.assessment));
    prices_.level = highest;
    prices_.is_led_by_peak = network_.fleet().work.has_own_times() && progress <= 1 - kColdShare;
    if (progress > 1 - kColdShare) {
        prices_.floor = 1e-3;
        prices_.softness = std::min(unit_ * 0.02, highest * 1e-4);
        return;
    }
    const double slack = reach_ * reach_;
    const double widest = slack * std::min(highest * 0.03, unit_ * 20);
    const double narrowest = std::min(widest / 10, slack * unit_ * 0.5);
    prices_.floor = 0.1 * (1 - progress) + 0.01;
    prices_.softness = widest > 0 ? widest * std::pow(narrowest / widest, progress) : 0;
}

void Chain::set_penalty(double progress) {
    if (prices_.is_lenient) {
        const double infeasible = count_infeasible(now);
        const double allowed = kMostInfeasible * now.stops.count() * (1 - progress / kLenientShare);
        // However few the sweeps, the penalty can run through its range in good time.
        const double step =
            std::exp(std::max(0.05, std::log(kStrictPenalty) * (progress - last_progress_)));
        penalty_ =
            std::clamp(infeasible > std::max(0.0, allowed) ? penalty_ * step : penalty_ / step,
                       kLeastPenalty, kStrictPenalty);
        prices_.is_lenient = infeasible > 0 || progress < kLenientShare;
    }
    prices_.penalty = mean_route_ * (prices_.is_lenient ? penalty_ : kStrictPenalty);
}

}  // namespace gputsp::detail
