// GA-EAX on an executor. The members are local optima of greedy tours under random weights, which
// the batch search makes as replicas. Then generations follow until every population has converged.
//
// Invariant: a tour is never longer than the one given. Only a time limit makes the clock matter.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#pragma once

#include "base/executor.hpp"
#include "base/throttle.hpp"
#include "base/tuned.hpp"
#include "eax/founding.hpp"
#include "eax/generation.hpp"
#include "search/load_node.hpp"

namespace gputsp::detail {

namespace evolution_tuning {

GPUTSP_TUNED(Regime, kRegime, 24, 12, 16, 6, 3, 3);
/// A device waits for each generation's slowest team, so it has short ones, and few that are idle.
GPUTSP_TUNED(Regime, kDeviceRegime, 16, 6, 4, 4, 2, 1);

/// A device shares a pair's offspring among teams until it has so many: first among litters, and
/// then among territories. Each team copies the first parent.
GPUTSP_TUNED(int, kTeamsWanted, 2048);
GPUTSP_TUNED(int, kMostLitters, 4);
/// The CPU shares a small population's pairs only among territories, which cost two cores nothing,
/// since each has fewer offspring and the generations are fewer.
GPUTSP_TUNED(int, kHostTeamsWanted, 64);
GPUTSP_TUNED(int, kTerritorySingles, 18);
/// In smaller ones the changes collide, and the choice among offspring is poor.
GPUTSP_TUNED(int, kLeastTerritory, 700);

}  // namespace evolution_tuning

/// The evolution of a batch's tours from `first` on, all in step.
template <class Executor, class Cost>
class Evolution {
public:
    Evolution(Executor& executor, const BatchTask<Cost>& batch, int first, int count,
              const Deadline& deadline)
        : executor_(executor), deadline_(deadline), batch_(batch) {
        BatchTask<Cost>& task = all_.task = batch;
        int ends[2] = {0, batch.size};
        if (count < batch.count) {
            executor.copy_out(&ends[0], batch.offsets + first, sizeof(int));
            executor.copy_out(&ends[1], batch.offsets + first + count, sizeof(int));
        }
        task.offsets += first;
        task.count = count;
        task.first_slot = ends[0];
        task.size = ends[1] - ends[0];
        task.largest = lesser(task.largest, task.size);
    }

    void run() {
        using namespace evolution_tuning;
        if (all_.task.size == 0) return;
        const int tours = all_.task.count;
        make_members();
        all_.living = all_.given();
        all_.regime = executor_.is_wide() ? kDeviceRegime : kRegime;
        const int teams_of_pair = (executor_.is_wide() ? kTeamsWanted : kHostTeamsWanted) /
                                  (batch_.count * greater(1, all_.living));
        all_.litters = std::clamp(teams_of_pair, 1, executor_.is_wide() ? kMostLitters : 1);
        all_.territories =
            greater(1, lesser(teams_of_pair / all_.litters, batch_.largest / kLeastTerritory));
        if (!executor_.is_wide() && all_.territories > 1) all_.regime.singles = kTerritorySingles;
        allocate();
        load();
        executor_.for_each_team(tours * (all_.given() + 1), Completing<Cost>{all_});
        executor_.for_each_team(tours, Founding<Cost>{all_});
        if (all_.living > 1) evolve();
        executor_.for_each_team(tours, Harvesting<Cost>{all_, batch_.orders});
    }

    // nvcc wants the functions that hold its lambdas to be public.

    /// The cities, and the tours that were given.
    void load() {
        Populations<Cost> all = all_;
        // Crossovers take the policy's own weights.
        all.task.potentials = nullptr;
        all.task.cost.room = {};
        executor_.for_each(nodes_.size(), [=] GPUTSP_HD(int i) {
            const auto tour = static_cast<int>(i / all.stride());
            const auto city = static_cast<int>(i % all.stride());
            const BatchJob job = all.task.job(tour);
            if (city >= job.size) return;
            load_node(all.task, job, city, all.nodes[i]);
            all.task.order_of(tour, all.given())[city] = static_cast<Local>(city);
        });
    }

    void count_edges() {
        const Populations<Cost> all = all_;
        executor_.for_each_heavy(nodes_.size(), [=] GPUTSP_HD(int i) {
            const auto tour = static_cast<int>(i / all.stride());
            const auto city = static_cast<int>(i % all.stride());
            if (city >= all.cities(tour).size) return;
            const EdgeCounts<Cost> counts = all.counts_of(tour);
            for (int slot = 0; slot < counts.kSlots; ++slot)
                counts.counts[city * counts.kSlots + slot] = 0;
            for (int rank = 0; rank < all.living; ++rank) {
                for (const int other :
                     all.member(tour, all.ranking_of(tour)[rank]).links[city].to) {
                    if (city < other) ++counts.count_of(city, other);
                }
            }
        });
    }

    [[nodiscard]] bool is_done() {
        const Progression* const progressions = all_.progressions;
        return executor_.sum(all_.task.count, 0, [=] GPUTSP_HD(int tour) -> int {
            return progressions[tour].stage == Stage::done ? 0 : 1;
        }) == 0;
    }

private:
    /// Want of time makes no population smaller than this.
    static constexpr int kSmallestPopulation = 5;
    /// Directed tours that pass a place in opposite directions share no edge there, and cannot be
    /// crossed. So each member begins with this share of the given tour, which lends it a
    /// direction.
    static constexpr float kDirectedKeptShare = 0.18F;
    /// Making the population is up to half of the work, so it ends at that share of the time.
    static constexpr double kMakingShare = 0.5;
    /// It is first halved at this share, and again whenever half of the rest is gone.
    static constexpr double kFirstHalvingShare = 0.75;
    /// What a warp takes to cross a pair, for the throttle: at least, and for each city.
    static constexpr double kLeastCrossingInstructions = 100'000;
    static constexpr double kCrossingInstructions = 50;

    [[nodiscard]] double seconds_until(double share) const {
        return share * batch_.plan.seconds - (deadline_.elapsed() - begun_);
    }

    /// Under a time limit the smallest population goes first, and tells how many more fit.
    void make_members() {
        BatchTask<Cost>& task = all_.task;
        const int wanted = batch_.plan.population;
        orders_ = {executor_, static_cast<std::size_t>(wanted + 1) * task.size};
        task.orders = orders_.data();
        task.plan.replicas = 0;
        for (int count = batch_.plan.is_timed() ? lesser(wanted, int{kSmallestPopulation}) : wanted;
             count > 0 && !deadline_.has_passed();) {
            BatchTask<Cost> making = task;
            making.orders += std::int64_t{all_.given()} * task.size;
            making.plan = SearchPlan{.construct = true,
                                     .depth = task.plan.depth,
                                     .kicks_per_city = task.plan.kicks_per_city,
                                     .replicas = count,
                                     .is_diverse = true,
                                     .has_whole_groups = true,
                                     .kept_share = task.cost.is_two_node() ? kDirectedKeptShare : 0,
                                     .seed = derive_seed(task.plan.seed, all_.given())};
            executor_.improve(making, deadline_);
            executor_.wait();
            task.plan.replicas += count;
            const double each = (deadline_.elapsed() - begun_) / all_.given();
            count = static_cast<int>(std::clamp(seconds_until(kMakingShare) / greater(each, 1e-9),
                                                0.0, 1.0 * (wanted - all_.given())));
        }
    }

    template <class T>
    T* keep(Buffer<T>& buffer, std::int64_t size) {
        buffer = {executor_, static_cast<std::size_t>(size)};
        return buffer.data();
    }

    void allocate() {
        const std::int64_t tours = all_.task.count;
        const std::int64_t members = tours * (all_.given() + 1);
        all_.nodes = keep(nodes_, tours * all_.stride());
        all_.links = keep(links_, members * all_.stride());
        all_.positions = keep(positions_, members * all_.stride());
        all_.lengths = keep(lengths_, members);
        all_.ranking = keep(ranking_, members);
        all_.counts = keep(counts_, tours * all_.stride() * EdgeCounts<Cost>::kSlots);
        all_.changes = keep(changes_, tours * all_.teams());
        all_.change_edges =
            keep(change_edges_, tours * all_.teams() * Change::most_edges(all_.task.largest));
        all_.progressions = keep(progressions_, tours);
        terms_ = Buffer<std::int64_t>::upload(executor_, entropy_terms(all_.living));
        all_.entropy_terms = terms_.data();
    }

    void evolve() {
        const int tours = all_.task.count;
        // A wait costs a device as much as a small generation does.
        const int between_waits = executor_.is_wide() ? 4 : 1;
        double halving_share = kFirstHalvingShare;
        Throttle throttle(executor_);
        const double instructions =
            kLeastCrossingInstructions + kCrossingInstructions * all_.task.largest;
        if (deadline_.is_overdue()) return;
        count_edges();
        for (int generation = 0;; ++generation) {
            if (generation % between_waits == 0 && is_done()) return;
            // A population that is cut off before it converges has gained little, so a late one
            // shrinks.
            if (all_.living >= 2 * kSmallestPopulation && seconds_until(halving_share) < 0 &&
                !deadline_.has_passed()) {
                executor_.for_each_team(tours, Ranking<Cost>{all_});
                all_.living /= 2;
                halving_share = (halving_share + 1) / 2;
                count_edges();
            }
            const int teams = tours * all_.teams();
            if (throttle.for_each_team(teams, Crossing<Cost>{all_, generation}, instructions,
                                       [&] { return deadline_.is_overdue(); }) < teams)
                return;
            executor_.for_each_team(tours * all_.living, Replacing<Cost>{all_});
            executor_.for_each_team(tours, Judging<Cost>{all_, deadline_.has_passed()});
        }
    }

    Executor& executor_;
    const Deadline& deadline_;
    const BatchTask<Cost>& batch_;
    double begun_ = deadline_.elapsed();
    Populations<Cost> all_{};
    Buffer<Local> orders_, positions_;
    Buffer<Node<Cost>> nodes_;
    Buffer<LocalLink> links_;
    Buffer<Weight> lengths_;
    Buffer<int> ranking_, counts_;
    Buffer<std::int64_t> terms_;
    Buffer<Change> changes_;
    Buffer<NewEdge> change_edges_;
    Buffer<Progression> progressions_;
};

/// Evolves the batch's tours from `first` on, as many at a time as is good for the memory.
template <class Executor, class Cost>
void evolve_tours(Executor& executor, const BatchTask<Cost>& batch, int first, int count,
                  const Deadline& deadline) {
    constexpr int kMostGenesInWave = 1 << 26;
    in_waves(count, kMostGenesInWave / batch.plan.population / greater(1, batch.largest),
             [&](int done, int wave) {
                 BatchTask<Cost> timed = batch;
                 if (batch.plan.is_timed()) timed.plan.seconds *= 1.0 * wave / count;
                 Evolution<Executor, Cost>(executor, timed, first + done, wave, deadline).run();
             });
}

}  // namespace gputsp::detail
