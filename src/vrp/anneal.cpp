// Ruin and recreate is sequential, so all width comes from many jobs: the chains, and each chain's
// subproblems. They make their sweeps in step, and between two sweeps the host sets their terms.
//
// Invariant: nothing but a time limit makes the result depend on the threads.
// Source: Aldous and Vazirani, "'Go with the winners' algorithms", for the meetings.
#include "vrp/anneal.hpp"

#include "vrp/chain.hpp"
#include "vrp/recombine.hpp"
#include "vrp/tuning.hpp"

namespace gputsp::detail {
namespace {

/// Up to here, copying the routes after every gain costs less than missing one.
constexpr int kLargestWatched = 200;

class Annealer {
public:
    Annealer(Sweeper& sweeper, std::span<const Plan* const> starts, const AnnealingRun& run)
        : sweeper_(sweeper), run_(run), random_(run.seed) {
        for (const Plan* start : starts) {
            const bool is_lenient = run.is_partly_lenient && chains_.size() % 2 == 1;
            chains_.emplace_back(network_, *start, run.heat, run.boldness, is_lenient);
        }
        if (network_.customers() <= kLargestWatched) seen_.resize(chains_.size());
    }

    Annealed run() {
        const Deadline& deadline = sweeper_.deadline();
        const routing::RoutingJob terms = size_of_sweep();
        const double begun = deadline.elapsed();
        int meetings = 0;
        sweeper_.forget_urgencies();
        double done = 0;
        for (; !deadline.has_passed() && !has_arrived(); done += terms.rounds * terms.iterations) {
            const double progress = run_.seconds == Deadline::kNever
                                        ? done / run_.iterations
                                        : (deadline.elapsed() - begun) / run_.seconds;
            if (!(progress < 1)) break;
            const auto due = static_cast<int>(progress * (run_.meetings + 1));
            if (std::exchange(meetings, due) < due) meet();
            sweep(terms, run_.only_serves ? 0 : progress);
            if (network_.fleet().offer && leader().record().violation == 0)
                network_.fleet().offer([&] { return routes_of(network_, leader().best()); });
        }
        std::vector<Plan> results;
        results.reserve(chains_.size());
        for (const Chain& chain : chains_) results.push_back(chain.best());
        return {std::move(results), done};
    }

private:
    [[nodiscard]] const Chain& leader() const {
        return *std::ranges::min_element(chains_, {}, &Chain::record);
    }

    [[nodiscard]] bool has_arrived() const {
        const Score& record = leader().record();
        return run_.only_serves ? record.violation == 0 : record.meets(std::max(run_.target, 0.0));
    }

    /// Subproblems must be drawn anew often. A whole problem needs the host only for its terms, so
    /// in a long run it has several rounds at once.
    [[nodiscard]] routing::RoutingJob size_of_sweep() const {
        constexpr double kLeastIterations = 32;
        constexpr double kEnoughSweeps = 500;
        constexpr double kLongestSweep = 8000;
        const double customers = network_.customers();
        const double iterations = std::max(
            kLeastIterations, network_.is_packed()
                                  ? std::min(tuning::kPackedSweep * customers, run_.iterations / 64)
                                  : std::min(customers / 2, run_.iterations / 16));
        const double sweep = std::min(kLongestSweep, run_.iterations / kEnoughSweeps);
        return {.rounds = run_.parts > 1 ? 1 : std::max(1, static_cast<int>(sweep / iterations)),
                .iterations = static_cast<int>(iterations)};
    }

    void sweep(const routing::RoutingJob& terms, double progress) {
        std::vector<Turn> turns;
        for (Chain& chain : chains_) {
            Plan* const best = seen_.empty() ? nullptr : &seen_[turns.size()];
            Turn& turn =
                turns.emplace_back(Turn{&chain.now, terms, run_.parts, run_.has_spares, best});
            chain.advance(progress, turn.terms);
            turn.terms.seed = random_.bits();
        }
        sweeper_.run(turns);
        for (std::size_t i = 0; i < chains_.size(); ++i) {
            chains_[i].keep_if_best(chains_[i].now);
            if (!seen_.empty()) chains_[i].keep_if_best(seen_[i]);
        }
    }

    void meet() {
        std::vector<std::pair<double, int>> ranks;
        ranks.reserve(chains_.size());
        for (const Chain& chain : chains_) ranks.emplace_back(chain.price(), ranks.size());
        std::ranges::sort(ranks);
        for (std::size_t i = 0; i < ranks.size() / 2; ++i) {
            Plan& loser = chains_[ranks[ranks.size() - 1 - i].second].now;
            loser = recombine(network_, chains_[ranks[i].second].now, loser);
        }
    }

    Sweeper& sweeper_;
    const NetworkTables& network_ = sweeper_.network();
    const AnnealingRun& run_;
    Random random_;
    std::vector<Chain> chains_;
    std::vector<Plan> seen_;  ///< By chain, the best of its last sweep. Empty for large problems.
};

}  // namespace

Annealed anneal(Sweeper& sweeper, std::span<const Plan* const> starts, const AnnealingRun& run) {
    return Annealer(sweeper, starts, run).run();
}

}  // namespace gputsp::detail
