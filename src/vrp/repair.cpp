// Simulated annealing of the violation itself. A penalty that only rises leaves a search stuck
// where every move would break another limit first. Here the temperature is a share of the least
// violation so far, so such moves are made, and the cost only breaks ties.
//
// Source: this library's own.
#include "vrp/repair.hpp"

#include "vrp/tuning.hpp"

namespace gputsp::detail {
namespace {

constexpr int kChains = 2;
constexpr int kRounds = 8;
constexpr int kCycle = 100;  ///< The sweeps after which it is hot again.
constexpr double kPenalty = 10;

}  // namespace

Plan repair(Sweeper& sweeper, const Plan& plan, Allowance allowance, std::uint64_t seed) {
    const NetworkTables& network = sweeper.network();
    const Deadline& deadline = sweeper.deadline();
    const double end = deadline.elapsed() + allowance.seconds;
    // A missing link's length counts too. The two must be alike, so it weighs twice the penalty.
    const double penalty = network.fleet().geometry.matrix.has_missing
                               ? static_cast<double>(network.view().ruler.missing_link)
                               : network.prohibitive() * kPenalty;
    std::vector<Plan> plans(kChains, plan);
    std::vector<Plan> seen(kChains);
    std::vector<Turn> turns;
    turns.reserve(kChains);
    for (int chain = 0; chain < kChains; ++chain) {
        turns.push_back({.plan = &plans[chain],
                         .terms = {.rounds = kRounds,
                                   .iterations = std::max(32, network.customers()),
                                   .prices = {.penalty = penalty,
                                              .shortage = penalty,
                                              .absence = 4 * penalty,
                                              .is_lenient = true}},
                         .parts = ceil_div(network.customers(), tuning::kCachedPart),
                         .best = &seen[chain]});
    }
    const routing::Style style{.is_packed = true,
                               .is_reckless = true,
                               .mean_removed = tuning::kRepairRemoved,
                               .neighbors = network.view().degree};
    const double each =
        static_cast<double>(turns[0].terms.rounds) * turns[0].terms.iterations * kChains / 2;
    Plan best = plan;
    Score record = score_of(network, plan);
    Random random(seed);
    for (int sweep = 0;
         record.violation > 0 && !deadline.has_passed() && deadline.elapsed() < end &&
         (allowance.seconds != Deadline::kNever || sweep * each < allowance.iterations);
         ++sweep) {
        const double unit = record.violation < 1 ? record.violation : 2;
        for (int chain = 0; chain < kChains; ++chain) {
            const double progress = static_cast<double>(sweep % kCycle) / kCycle;
            turns[chain].terms.temperature =
                penalty * unit * tuning::kRepairHeat * std::pow(tuning::kRepairCooling, progress);
            turns[chain].terms.seed = random.bits();
        }
        sweeper.forget_urgencies();
        sweeper.run(turns, deadline, style);
        for (const Plan& own : seen) {
            if (const Score score = score_of(network, own); is_better(score, record))
                std::tie(record, best) = std::tie(score, own);
        }
    }
    return best;
}

}  // namespace gputsp::detail
