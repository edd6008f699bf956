// Simulated annealing over the moves between routes. Under min-max the soft maximum hardens as the
// temperature falls. The last part runs cold under a nearly hard maximum, where the routes that are
// not the longest have only their own lengths to lose. A lenient annealing run lets a few routes
// break their limits, for a penalty that follows how many do, and ever fewer as it goes on.
//
// Invariant: no two subproblems share a route, so they change side by side. The best routes seen
// are kept apart. Source: the acceptance rule and the temperature schedule of Christiaens and
// Vanden Berghe, "Slack induction by string removals for vehicle routing problems"; the penalty's
// control of Vidal, "Hybrid genetic search for the CVRP: open-source implementation and SWAP*
// neighborhood"; the soft maximum is this library's own.
#include "vrp/anneal.hpp"

#include <cfloat>

#include "base/parallel.hpp"
#include "vrp/subproblem.hpp"

namespace gputsp::detail {
namespace {

constexpr double kColdShare = 0.04;
constexpr double kMostRugged = 5;
/// Up to here, copying the routes after every gain costs less than missing one.
constexpr int kLargestWatched = 200;
/// Penalties, in mean routes for a whole limit's excess: at first, at least, and one that forbids.
constexpr double kFirstPenalty = 3;
constexpr double kLeastPenalty = 0.6;
constexpr double kStrictPenalty = 1e15;
/// The share of the routes that may break a limit at first, and of the annealing run by which none
/// may.
constexpr double kMostInfeasible = 0.15;
constexpr double kLenientShare = 0.6;

/// The legs between customers.
struct Legs {
    double mean = 0;
    /// 1 where the stops are spread evenly, and more where the length lies in edges between
    /// clusters.
    double ruggedness = 1;

    Legs(const Network& network, const LinkedRoutes& state, double unit) {
        double count = 0;
        double sum = 0;
        double squares = 0;
        for (const LinkedRoutes::Node& node : std::span(state.nodes).first(network.customers())) {
            if (!network.is_customer(node.next)) continue;
            ++count;
            sum += node.leg / unit;
            squares += std::pow(node.leg / unit, 2);
        }
        if (sum == 0) return;
        mean = sum / count * unit;
        ruggedness = std::clamp(squares / sum / 2, 1.0, kMostRugged);
    }
};

class Annealer {
public:
    Annealer(const Network& network, const Routes& routes, const AnnealingRun& annealing,
             const Deadline& deadline)
        : network_(network),
          fleet_(network.fleet()),
          annealing_(annealing),
          deadline_(deadline),
          state_(network, routes),
          best_(state_),
          record_(state_.score(network)),
          random_(annealing.seed),
          positions_(network.nodes()),
          subproblem_of_(network.customers()) {
        Segment sum;
        for (const LinkedRoutes::Total& route : state_.routes) sum += route.segment;
        if (sum.length == 0) sum.length = 1;  // There may still be loads and durations to share.
        mean_route_ = sum.length / static_cast<double>(routes.size());
        if (fleet_.objective == Objective::min_max_duration && sum.duration > 0)
            prices_.speed = sum.length / sum.duration;
        prices_.is_lenient = fleet_.has_limits && (annealing.is_lenient || record_.violation > 0);
        unit_ = std::max(network.spacing(), 0.1 * sum.length / network.nodes());
        const Legs legs(network, state_, unit_);
        // The ways to a far depot are long, but say nothing of the moves.
        if (network.is_packed() && network.spacing() > 0)
            unit_ = std::clamp(legs.mean, network.spacing(), 3 * network.spacing());
        reach_ = std::pow(legs.ruggedness, annealing.boldness);
    }

    Routes run() {
        const int customers = network_.customers();
        const double hottest = reach_ * annealing_.temperature;
        const double coldest = std::clamp(0.02, hottest * 0.06, hottest / 4);
        const double sweep = std::max(
            32.0, network_.is_packed() ? std::min(2.0 * customers, annealing_.iterations / 64)
                                       : std::min(customers / 2.0, annealing_.iterations / 16));
        const double begun = deadline_.elapsed();
        bool is_cold = false;
        for (double done = 0;
             !deadline_.has_passed() && !record_.meets(std::max(annealing_.target, 0.0));
             done += sweep) {
            const double progress = annealing_.seconds == Deadline::kNever
                                        ? done / annealing_.iterations
                                        : (deadline_.elapsed() - begun) / annealing_.seconds;
            if (!(progress < 1)) break;
            if (progress > 1 - kColdShare && !std::exchange(is_cold, true)) state_ = best_;
            if (fleet_.balances()) harden_maximum(progress);
            set_penalty(progress);
            sweep_subproblems(
                sweep, is_cold ? 0 : unit_ * hottest * std::pow(coldest / hottest, progress));
            keep_if_best();
            if (annealing_.makes_offers && record_.violation == 0)
                fleet_.offer([&] { return best_.to_routes(network_); });
        }
        return best_.to_routes(network_);
    }

private:
    void keep_if_best() {
        if (const Score score = state_.score(network_); is_better(score, record_))
            std::tie(record_, best_) = std::tie(score, state_);
    }

    void harden_maximum(double progress) {
        double highest = 0;
        for (const LinkedRoutes::Total& route : state_.routes)
            highest = std::max(highest, prices_.peak(route.segment));
        prices_.level = highest;
        prices_.is_led_by_peak = fleet_.work.has_own_times() && progress <= 1 - kColdShare;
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

    void set_penalty(double progress) {
        if (prices_.is_lenient) {
            int used = 0;
            int infeasible = 0;
            for (int route = 0; route < network_.routes(); ++route) {
                used += state_.routes[route].size > 0 ? 1 : 0;
                infeasible += state_.routes[route].segment.is_within(network_.limit(route)) ? 0 : 1;
            }
            const double allowed = kMostInfeasible * used * (1 - progress / kLenientShare);
            // However few the sweeps, the penalty can run through its range in good time.
            const double step =
                std::exp(std::max(0.05, std::log(kStrictPenalty) * (progress - last_progress_)));
            penalty_ =
                std::clamp(infeasible > std::max(0.0, allowed) ? penalty_ * step : penalty_ / step,
                           kLeastPenalty, kStrictPenalty);
            prices_.is_lenient = infeasible > 0 || progress < kLenientShare;
            last_progress_ = progress;
        }
        prices_.penalty =
            std::min(mean_route_ * (prices_.is_lenient ? penalty_ : kStrictPenalty), DBL_MAX);
    }

    void sweep_subproblems(double iterations, double temperature) {
        const int customers = network_.customers();
        const Lists routes =
            draw_subproblems(network_, state_, annealing_.largest_subproblem, random_);
        std::vector<int> labels(network_.routes());
        for (int index = 0; index < routes.count(); ++index) {
            for (const int route : routes[index]) labels[route] = index;
        }
        for (int customer = 0; customer < customers; ++customer)
            subproblem_of_[customer] = labels[state_.nodes[customer].route];
        const Lists members = Lists::by_label(subproblem_of_, routes.count());
        const std::function<void()> on_change = [&] {
            if (customers <= kLargestWatched && routes.count() == 1) keep_if_best();
        };
        const std::uint64_t seed = random_.bits();
        parallel_tasks(routes.count(), [&](int index) {
            Subproblem subproblem{network_,       state_,         routes[index],
                                  members[index], subproblem_of_, index,
                                  prices_,        temperature,    Random(derive_seed(seed, index))};
            const double share = static_cast<double>(members.size_of(index)) / customers;
            ruin_and_recreate(subproblem, static_cast<int>(iterations * share), deadline_,
                              on_change);
            // Few exchanges keep the limits of packed routes, and a pass costs as much as the
            // sweep.
            if (!network_.is_packed() && !deadline_.has_passed())
                return exchange_segments(subproblem, positions_);
            for (const int route : subproblem.routes) state_.measure_anew(network_, route);
        });
    }

    const Network& network_;
    const FleetProblem& fleet_;
    const AnnealingRun& annealing_;
    const Deadline& deadline_;
    LinkedRoutes state_, best_;
    Score record_;
    Random random_;
    Prices prices_;
    double unit_;  ///< Of the temperature.
    double reach_;
    double mean_route_;
    double penalty_ = kFirstPenalty;
    double last_progress_ = 0;
    std::vector<int> positions_;
    std::vector<int> subproblem_of_;
};

}  // namespace

Routes anneal(const Network& network, const Routes& routes, const AnnealingRun& annealing,
              const Deadline& deadline) {
    return Annealer(network, routes, annealing, deadline).run();
}

}  // namespace gputsp::detail
