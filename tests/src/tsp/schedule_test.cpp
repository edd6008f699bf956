// The schedule against a made-up machine, so that no tour is searched and nothing is timed.
#include "tsp/schedule.hpp"

#include <set>

#include "support/clock.hpp"
#include "support/instances.hpp"
#include "tsp/budget.hpp"
#include "tsp/make_round.hpp"

namespace gputsp::test {
namespace {

using detail::Goal;
using detail::Round;
using detail::RoundKind;
using detail::Situation;
using Rounds = std::vector<Round>;
namespace tuning = detail::tuning;

constexpr detail::BackendProfile kProcessor{.is_wide = false};
constexpr detail::BackendProfile kDevice{.is_wide = true};
constexpr Goal kFastGoal{.effort = Effort::fast};
constexpr Goal kUntilTheLimit{.open_ended = true};

Situation on_processor(const Goal& goal, int cities) { return {goal, cities, kProcessor, 2}; }

/// What rounds gain and take. The optimum is 1000, and kicks leave an excess that falls as their
/// cube root, as the schedule expects.
struct Machine {
    double limit = detail::Deadline::kNever;
    double seconds_per_member = 0.1;
    double seconds_per_kick = 1;  ///< For one kick for each city.
    double coarse_gain = 0;
    double left_by_evolution = 6;  ///< Over the population.

    double kicks = 0;
    double coarse_kicks = 0;  ///< For each city of the whole.
    double length = 1020;
    double elapsed = 0;

    Rounds play(const Situation& situation) {
        TestClock clock;
        const detail::Deadline deadline(limit, nullptr, clock);
        detail::Schedule schedule(situation, deadline, 1);
        Rounds rounds;
        while (!deadline.has_passed() && length > situation.goal.target.value_or(0) &&
               rounds.size() < 300) {
            const std::optional<Round> round = schedule.next(length);
            if (!round) break;
            clock.advance(run(rounds.emplace_back(*round)));
        }
        elapsed = deadline.elapsed();
        return rounds;
    }

    /// Returns its seconds.
    double run(const Round& round) {
        const double step = double{round.search.kicks_per_city} * round.search.replicas;
        const double excess = length - 1000;
        if (round.kind == RoundKind::coarse) {
            length -= coarse_gain;
            coarse_kicks += step / round.thinning;
        }
        if (round.kind == RoundKind::kicks) {
            length = 1000 + excess * std::cbrt((kicks + 0.01) / (kicks + 0.01 + step));
            kicks += step;
        }
        if (round.kind == RoundKind::evolution)
            length = 1000 + std::min(excess, 6 * left_by_evolution / round.search.population);
        return (step * seconds_per_kick + round.search.population * seconds_per_member) /
               round.thinning;
    }
};

/// A letter for each round: s, k, t for stretches, e, c or b.
std::string kinds_of(const Rounds& rounds) {
    std::string letters;
    for (const Round& round : rounds) letters += "sktecb"[static_cast<int>(round.kind)];
    return letters;
}

Rounds only(RoundKind kind, Rounds rounds) {
    std::erase_if(rounds, [&](const Round& round) { return round.kind != kind; });
    return rounds;
}

std::vector<int> populations_of(const Rounds& rounds) {
    std::vector<int> populations;
    for (const Round& round : only(RoundKind::evolution, rounds))
        populations.push_back(round.search.population);
    return populations;
}

auto go_like(const std::string& pattern) {
    return testing::ResultOf(kinds_of, testing::MatchesRegex(pattern));
}

TEST(Schedule, AnEffortWithoutEvolutionMakesItsKicksAndNoMore) {
    const Goal best_kicks{.effort = Effort::best, .solver = Solver::or_opt};
    for (const auto& [situation, kicks] :
         std::vector<std::pair<Situation, double>>{{on_processor(kFastGoal, 100), 0.25},
                                                   {on_processor(kFastGoal, 10'000), 0.1},
                                                   {on_processor({}, 50'000), 1},
                                                   {on_processor(best_kicks, 1'000'000), 8},
                                                   {{kFastGoal, 1'000'000, kDevice, 2}, 0.15},
                                                   {{{}, 50'000, kDevice, 2}, 2.6}}) {
        Machine machine;
        const Rounds rounds = machine.play(situation);
        EXPECT_THAT(rounds, go_like("sk[kc]*"));
        EXPECT_NEAR(machine.kicks + machine.coarse_kicks, kicks, 1e-5);
        std::set<std::uint64_t> seeds;
        for (const Round& round : rounds) {
            EXPECT_EQ(round.search.moves, detail::moves_of(situation.goal.solver));
            EXPECT_TRUE(seeds.insert(round.search.seed).second);
        }
    }
}

TEST(Schedule, OnAHugeProblemTheFastEffortOnlySearchesTheSeamsUnlessItHasALimit) {
    const Rounds rounds = Machine().play(on_processor(kFastGoal, 1'000'000));
    ASSERT_THAT(rounds, go_like("s"));
    EXPECT_EQ(rounds[0].regions, 250);
    const Rounds limited = Machine{.limit = 1}.play(
        on_processor({.effort = Effort::fast, .open_ended = true}, 1'000'000));
    EXPECT_THAT(limited, go_like("sk[kc]+"));
    EXPECT_LT(rounds[0].search.depth, limited[0].search.depth);
}

TEST(Schedule, TheFirstSearchShrinksToTheTimeLeftAndOnlyLinKernighanGetsAnAscent) {
    const auto plan = [](Solver solver, double seconds_left) {
        return detail::first_search(on_processor({.solver = solver, .open_ended = true}, 1'000'000),
                                    1, seconds_left);
    };
    EXPECT_GT(plan(Solver::automatic, 60).depth, plan(Solver::automatic, 2).depth);
    EXPECT_GT(plan(Solver::automatic, 60).ascent_steps, plan(Solver::automatic, 2).ascent_steps);
    EXPECT_EQ(plan(Solver::automatic, 0.5).moves, detail::Moves::none);
    EXPECT_EQ(plan(Solver::automatic, 0.5).ascent_steps, 0);
    EXPECT_EQ(plan(Solver::or_opt, 60).ascent_steps, 0);
}

/// What a solve's rounds add up to.
struct Spending {
    double kicks;
    int population, seam_depth, evolution_regions;
};

Spending spending_of(const Goal& goal, int cities) {
    const Situation situation = on_processor(goal, cities);
    const int population = detail::planned_population(situation);
    return {population > 0 ? 0 : detail::planned_kicks(situation) * cities, population,
            detail::seam_round(situation).search.depth, situation.evolution_regions()};
}

TEST(Schedule, AFewMoreCitiesChangeTheBudgetLittle) {
    for (const Goal& goal :
         {kFastGoal, Goal{}, Goal{Effort::best}, Goal{Effort::balanced, Solver::eax}}) {
        for (int cities = 1000; cities < 2'000'000; cities += cities / 200) {
            const Spending below = spending_of(goal, cities);
            const Spending above = spending_of(goal, cities + cities / 200);
            ASSERT_LE(below.seam_depth - above.seam_depth, 1) << cities;
            ASSERT_LE(above.evolution_regions, 2 * below.evolution_regions) << cities;
            if (below.population > 0 && above.population == 0) {
                ASSERT_LE(below.population, tuning::kLeastPopulation);  // No better than kicks.
                continue;
            }
            ASSERT_NEAR(above.population, below.population, 1 + below.population / 50.0) << cities;
            ASSERT_NEAR(above.kicks, below.kicks, 20 + below.kicks / 50) << cities;
        }
    }
}

TEST(Schedule, AsKicksAddUpTheirRoundsGetLongerTheirRegionsLargerAndTheirReachWider) {
    const Rounds rounds = only(
        RoundKind::kicks, Machine().play(on_processor(
                              {.effort = Effort::best, .solver = Solver::lin_kernighan}, 64'000)));
    std::vector<int> regions;
    for (const Round& round : rounds) {
        if (regions.empty() || regions.back() != round.regions) regions.push_back(round.regions);
        EXPECT_LE(round.search.kicks_per_city, 0.15F);
        EXPECT_EQ(round.search.replicas, 1);
    }
    EXPECT_THAT(regions, testing::ElementsAre(24, 8, 4));
    EXPECT_LT(5 * rounds[0].search.kicks_per_city, rounds[20].search.kicks_per_city);
    EXPECT_LT(rounds[0].search.reach, rounds[20].search.reach);
}

TEST(Schedule, OnTheProcessorASingleRegionHasReplicasAndEveryThirdRoundDropsBridges) {
    const Goal kicks{.solver = Solver::lin_kernighan};
    const Rounds processor = Machine().play(on_processor(kicks, 900));
    const Rounds device = Machine().play({kicks, 900, kDevice, 2});
    EXPECT_EQ(std::pair(processor[1].search.replicas, device[1].search.replicas), std::pair(2, 1));
    for (std::size_t i = 1; i < processor.size(); ++i)
        EXPECT_EQ(processor[i].drops_bridges, i % 3 == 0);
}

TEST(Schedule, CoarseRoundsAreTriedNowAndThenAndKeptUpWhileTheyPay) {
    const Goal kicks{.solver = Solver::lin_kernighan};
    Situation situation = on_processor(kicks, 20'000);
    EXPECT_THAT(Machine{.coarse_gain = 5}.play(situation), go_like("skck{9,}"));
    situation.layout = detail::Layout::other;
    const Rounds rounds = Machine().play(situation);
    EXPECT_THAT(rounds, go_like("skc(k{8}c)+k{0,8}"));
    EXPECT_EQ(rounds[2].thinning, tuning::kCoarseThinning);
    EXPECT_THAT(Machine{.coarse_gain = 5}.play(situation), go_like("s(kc)+k?"));
    EXPECT_THAT(Machine{.coarse_gain = 5}.play(on_processor(kicks, 1500)), go_like("sk+"));
}

TEST(Schedule, ScatteredGroupsAndATourOnCourseGetKicksInPlaceOfAnEvolution) {
    Situation situation = on_processor({}, 20'000);
    EXPECT_THAT(Machine().play(situation), go_like("se"));
    EXPECT_THAT(Machine().play(on_processor({.has_course = true}, 20'000)), go_like("s[kc]+"));
    situation.layout = detail::Layout::scattered_groups;
    EXPECT_THAT(Machine().play(situation), go_like("s(tk)+t?"));
}

TEST(Schedule, ItsRoundsHaveTasksForManyCoresWhateverTheThreads) {
    for (const int cities : {90'000, 1'000'000}) {
        const Situation situation = on_processor({}, cities);
        EXPECT_GE(detail::count_clusters(situation), 16);
        for (const Round& round : only(RoundKind::kicks, Machine().play(situation)))
            EXPECT_GE(round.regions, 32);
    }
}

TEST(Schedule, AnEffortWithEvolutionHasOneAndTheMoreEffortTheLargerItIs) {
    int before = 0;
    for (const Goal& goal : {Goal{Effort::fast, Solver::eax}, Goal{},
                             Goal{Effort::balanced, Solver::eax}, Goal{Effort::best}}) {
        const Rounds rounds = Machine().play(on_processor(goal, 5000));
        ASSERT_THAT(rounds, go_like("se"));
        EXPECT_EQ(rounds[1].regions, 1);
        EXPECT_GT(rounds[1].search.population, std::exchange(before, rounds[1].search.population));
    }
}

TEST(Schedule, AnEvolutionOfRegionsFollowsKicksAndIsFollowedByItsBand) {
    Machine machine;
    const Rounds rounds = machine.play(on_processor({Effort::best}, 100'000));
    ASSERT_THAT(rounds, go_like("s[kc]+eb"));
    EXPECT_GE(machine.kicks, tuning::kKicksBeforeRegions);
    const Round& evolution = rounds.end()[-2];
    const Round& band = rounds.back();
    EXPECT_EQ(std::pair(evolution.regions, band.regions), std::pair(4, 1));
    EXPECT_EQ(std::tie(band.borders.regions, band.borders.seed, band.search.population),
              std::tie(evolution.regions, evolution.search.seed, evolution.search.population));
    // The effort may have fewer kicks than that, or none.
    EXPECT_THAT(Machine().play(on_processor({Effort::fast, Solver::eax}, 100'000)),
                go_like("skeb"));
    EXPECT_THAT(Machine().play(on_processor({Effort::fast, Solver::eax}, 300'000)), go_like("seb"));
}

TEST(Schedule, InThreeAxesKicksStayNearAndEvolvingRegionsLarge) {
    Situation space = on_processor({Effort::best}, 100'000);
    space.has_three_axes = true;
    const Rounds rounds = Machine().play(space);
    const Rounds flat = Machine().play(on_processor({Effort::best}, 100'000));
    EXPECT_LT(only(RoundKind::kicks, rounds).back().search.reach,
              only(RoundKind::kicks, flat).front().search.reach);
    EXPECT_EQ(only(RoundKind::evolution, rounds).at(0).regions, 2);
}

TEST(Schedule, WithoutALimitNeitherTheClockNorTheThreadsMatter) {
    for (const Goal& goal : {Goal{Effort::best}, Goal{.open_ended = true, .target = 1000.5}}) {
        const Rounds quick = Machine().play({goal, 100'000, kProcessor, 64});
        const Rounds slow = Machine{.seconds_per_member = 1e4, .seconds_per_kick = 1e6}.play(
            {goal, 100'000, kProcessor, 1});
        EXPECT_EQ(kinds_of(quick), kinds_of(slow));
        EXPECT_EQ(populations_of(quick), populations_of(slow));
    }
}

TEST(Schedule, ALongLimitTimesASmallPopulationAndThenFitsOneLargeOneToTheMachine) {
    for (const double seconds_per_member : {0.1, 0.5}) {
        Machine machine{.limit = 60, .seconds_per_member = seconds_per_member};
        const Rounds rounds = machine.play(on_processor(kUntilTheLimit, 10'000));
        ASSERT_THAT(rounds, go_like("s[kc]+ee.*"));
        const Round large = only(RoundKind::evolution, rounds)[1];
        EXPECT_EQ(populations_of(rounds)[0], tuning::kLeastPopulation);
        EXPECT_NEAR(large.search.population * seconds_per_member / large.search.seconds, 0.8, 0.01);
        EXPECT_NEAR(large.search.seconds, 60 - 10 * seconds_per_member, 0.5);
        EXPECT_GE(machine.elapsed, 60);
    }
}

TEST(Schedule, AShorterLimitSkipsTheTimingAndAShortOneTheEvolution) {
    Situation situation = on_processor(kUntilTheLimit, 10'000);
    const Machine quick{.limit = 1.25, .seconds_per_member = 0.025, .seconds_per_kick = 0.25};
    const Rounds rounds = Machine(quick).play(situation);
    ASSERT_THAT(rounds, go_like("s[kc]+e[kc]+"));
    EXPECT_NEAR(populations_of(rounds)[0], 0.8 * quick.limit / quick.seconds_per_member, 2);
    EXPECT_THAT(Machine{.limit = 0.25}.play(situation), go_like("s[kc]+"));
    situation.is_two_node = true;
    const Rounds directed = Machine(quick).play(situation);
    ASSERT_THAT(directed, go_like("s[kc]+e+[kc]+"));
    EXPECT_LT(populations_of(directed)[0], tuning::kLeastPopulation);
    EXPECT_EQ(std::ranges::count_if(populations_of(directed),
                                    [](int size) { return size < tuning::kLeastPopulation; }),
              1);
    EXPECT_THAT(Machine{.limit = 0.5}.play(situation), go_like("s[kc]+"));
    EXPECT_THAT(Machine{.limit = 20}.play(
                    on_processor({.solver = Solver::lin_kernighan, .open_ended = true}, 10'000)),
                go_like("s[kc]+"));
}

TEST(Schedule, MemoryCapsThePopulationThatALimitAffords) {
    const auto largest = [](int cities) {
        return std::ranges::max(
            populations_of(Machine{.limit = 1e5}.play(on_processor(kUntilTheLimit, cities))));
    };
    EXPECT_EQ(largest(1000), tuning::kMostPopulation);
    EXPECT_EQ(largest(50'000), tuning::kMostGenes / 50'000);
}

TEST(Schedule, RegionsShareTheTimeByTheirTurnsAndLeaveSomeToTheBand) {
    for (const int threads : {1, 4, 16}) {
        const Rounds rounds = Machine{.limit = 1000, .seconds_per_kick = 1e-3}.play(
            {kUntilTheLimit, 200'000, kProcessor, threads});
        const Round evolution = only(RoundKind::evolution, rounds).at(0);
        const Round band = only(RoundKind::band, rounds).at(0);
        EXPECT_EQ(std::pair(evolution.regions, band.regions), std::pair(8, 2));
        EXPECT_NEAR(evolution.search.seconds * std::max(1, 8 / threads), 800, 0.1);
        EXPECT_NEAR(band.search.seconds * std::max(1, 2 / threads),
                    1000 - 0.1 * evolution.search.population, 0.1);
    }
}

TEST(Schedule, OnADeviceAllRegionsHaveAllTheTimeWhateverTheHostsThreads) {
    const auto play = [](int threads, double limit) {
        return Machine{.limit = limit, .seconds_per_kick = 1e-3}.play(
            {kUntilTheLimit, 200'000, kDevice, threads});
    };
    for (const int threads : {1, 4, 16}) {
        const Rounds rounds = play(threads, 1000);
        const Round evolution = only(RoundKind::evolution, rounds).at(0);
        EXPECT_NEAR(evolution.search.seconds, 800, 0.1);
        EXPECT_NEAR(only(RoundKind::band, rounds).at(0).search.seconds,
                    1000 - 0.1 * evolution.search.population, 0.1);
        EXPECT_THAT(populations_of(play(threads, 20)),
                    testing::AllOf(testing::Not(testing::IsEmpty()), populations_of(play(64, 20))));
    }
}

Rounds rounds_to(double target, Solver solver = Solver::automatic, Machine machine = {}) {
    Rounds rounds = machine.play(
        on_processor({.solver = solver, .open_ended = true, .target = target}, 10'000));
    EXPECT_LE(machine.length, target);
    return rounds;
}

TEST(Schedule, KicksGoToANearTargetAndEvolutionToAFarOneOrWhenItIsNamed) {
    EXPECT_THAT(rounds_to(1005), go_like("s[kc]+"));
    EXPECT_THAT(rounds_to(1005, Solver::eax), go_like("s[kc]+e"));
    const Rounds far = rounds_to(1001.6);
    ASSERT_THAT(far, go_like("s[kc]+e"));
    EXPECT_EQ(far.back().enough, 1001.6);
}

TEST(Schedule, AfterAMissKicksGetATurnAndThenThePopulationDoubles) {
    const Rounds rounds = rounds_to(1000.2);
    EXPECT_THAT(rounds, go_like("s[kc]+e([kc]{1,2}e)+[kc]*"));
    EXPECT_THAT(populations_of(rounds), testing::ElementsAre(30, 60, 120));
}

TEST(Schedule, ALooseTargetGetsASmallerFirstPopulation) {
    detail::Estimates estimates(on_processor({}, 10'000));
    estimates.excess = 3;
    EXPECT_LT(estimates.population_to_gain(1, 1000), estimates.population_to_gain(2.9, 1000));
    EXPECT_LT(estimates.population_to_gain(2.9, 200), estimates.population_to_gain(2.9, 1000));
}

TEST(Schedule, WhereKicksLeaveALargeExcessTheSameShareOfItGoesToAnEvolution) {
    EXPECT_THAT(rounds_to(1003.5), go_like("s[kc]+"));
    EXPECT_THAT(rounds_to(1010.5, Solver::automatic, {.length = 1060}), go_like("s[kc]+e"));
}

TEST(Schedule, AfterANarrowMissKicksFinishTheJob) {
    EXPECT_THAT(rounds_to(1000.95), go_like("s[kc]+e[kc]{2,}"));
}

TEST(Schedule, ADevicesFastEffortGoesOnOnlyWhileItsRoundsGainMuch) {
    const auto count_rounds = [](detail::BackendProfile backend, double gain) {
        const detail::Deadline never;
        detail::Schedule schedule({kFastGoal, 10'000, backend, 2}, never, 1);
        int rounds = 0;
        while (schedule.next(1000 * std::pow(1 - gain, rounds))) ++rounds;
        return rounds;
    };
    EXPECT_EQ(count_rounds(kDevice, 0.002), 4);
    EXPECT_GT(count_rounds(kDevice, 0.02), 4);
    EXPECT_EQ(count_rounds(kDevice, 0.02), count_rounds(kDevice, 0.5));  // The most kicks end both.
    EXPECT_EQ(count_rounds(kProcessor, 0.02), count_rounds(kProcessor, 0.002));
}

}  // namespace
}  // namespace gputsp::test
