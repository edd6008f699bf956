// GA-EAX. Each generation crosses every tour with the next in a random order, and the best
// offspring replaces its first parent.
//
// Invariant: all pairs of a generation see the population as it was at its start, so they run in
// parallel and the result does not depend on the threads. It is never longer than the tour given.
// Source: Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
// traveling salesman problem".
#include "eax/evolve.hpp"

#include <memory>

#include "base/parallel.hpp"
#include "eax/crossover.hpp"
#include "search/job.hpp"

namespace gputsp::detail {
namespace {

/// Want of time makes no population smaller than this.
constexpr int kSmallestPopulation = 5;
/// Making the population is a quarter of the work or more, so it ends at that share of the time.
constexpr double kMakingShare = 0.25;
/// It is first halved at this share, and again whenever half of the rest is gone.
constexpr double kFirstHalvingShare = 0.75;
/// A stage has converged when its best tour is this many generations old, or a tenth of them all,
constexpr int kLeastStagnation = 30;
/// or when no tour at all has changed for this many.
constexpr int kMostIdleGenerations = 10;

template <class Cost>
class Evolution {
public:
    Evolution(Memory& memory, const BatchTask<Cost>& task, int job, const Deadline& deadline)
        : memory_(memory),
          task_(task),
          deadline_(deadline),
          begin_(task.offsets[job]),
          size_(task.offsets[job + 1] - begin_),
          seed_(derive_seed(task.plan.seed, job)),
          searcher_(*this, true),
          given_(Individual::of(searcher_.tour)),
          crossovers_(thread_count()) {}

    void run() {
        make_population();
        if (!deadline_.has_passed()) {
            EdgeCounts counts(population_);
            CrossoverPlan plan{.slack = typical_edge() / 8, .counts = &counts};
            for (const ESet e_set : {ESet::single, ESet::block}) {
                plan.e_set = e_set;
                while (!evolve(plan, counts)) {
                    halve_population();
                    counts = EdgeCounts(population_);
                }
            }
        }
        const Individual result = combine_best();
        assert(result.length <= given_.length);
        std::ranges::copy(result.order, task_.orders + begin_);
    }

private:
    /// A tour with the memory to search it.
    struct Searcher {
        Searcher(const Evolution& owner, bool mark_borders)
            : bytes(owner.memory_, Scratch<Cost>::hot_bytes(owner.size_) +
                                       Scratch<Cost>::other_bytes(owner.size_)),
              scratch(bytes.data(), bytes.data() + Scratch<Cost>::hot_bytes(owner.size_),
                      owner.size_),
              tour(owner.task_.cost, scratch, owner.size_) {
            load_nodes<SoloTeam>(owner.task_, owner.begin_, owner.size_, mark_borders,
                                 scratch.nodes);
            for (int city = 0; city < owner.size_; ++city) scratch.nodes[city].flags |= kActive;
            tour.assign([](int position) { return position; });
        }

        Buffer<std::byte> bytes;
        Scratch<Cost> scratch;
        SmallTour<Cost, SoloTeam> tour;
    };

    /// Whether this share of the evolution's time is gone.
    [[nodiscard]] bool is_past(double share) const {
        return deadline_.elapsed() - begun_ > share * task_.plan.seconds;
    }

    /// A population that is cut off before it converges has gained little, so a late one shrinks.
    void halve_population() {
        std::ranges::stable_sort(population_, {}, &Individual::length);
        population_.resize(population_.size() / 2);
        next_halving_ = (next_halving_ + 1) / 2;
    }

    [[nodiscard]] Weight typical_edge() const {
        std::vector<Weight> edges(size_);
        for (int position = 0; position < size_; ++position)
            edges[position] = searcher_.tour.edge(position);
        std::ranges::nth_element(edges, edges.begin() + size_ / 2);
        return std::max<Weight>(1, edges[size_ / 2]);
    }

    Crossover<Cost>& crossover() {
        auto& own = crossovers_[thread_index()];
        if (!own) own = std::make_unique<Crossover<Cost>>(searcher_.tour);
        return *own;
    }

    /// Local optima of greedy tours under random weights, so that they differ everywhere.
    void make_population() {
        population_.resize(task_.plan.population);
        std::vector<std::unique_ptr<Searcher>> searchers(thread_count());
        const SearchPlan plan{.depth = kMostSteps};
        parallel_tasks(task_.plan.population, [&](int member) {
            if (deadline_.has_passed() || (member >= kSmallestPopulation && is_past(kMakingShare)))
                return;
            auto& searcher = searchers[thread_index()];
            if (!searcher) searcher = std::make_unique<Searcher>(*this, false);
            GreedyTour<Cost, SoloTeam>(searcher->tour, searcher->scratch,
                                       derive_seed(seed_, member))
                .build();
            IteratedSearch<Cost, SoloTeam>(searcher->tour, searcher->scratch, plan, 0).run([&] {
                return deadline_.has_passed();
            });
            population_[member] = Individual::of(searcher->tour);
        });
        std::erase_if(population_, [](const Individual& member) { return member.order.empty(); });
    }

    [[nodiscard]] Weight shortest() const {
        return std::ranges::min_element(population_, {}, &Individual::length)->length;
    }

    /// Returns false if it is time to halve the population first.
    bool evolve(const CrossoverPlan& plan, EdgeCounts& counts) {
        const auto count = static_cast<int>(population_.size());
        std::vector<int> ring = indices(count);
        std::vector<Change> changes(count);
        Weight best = shortest();
        int idle = 0;
        for (int generation = 0, last_gain = 0;
             generation - last_gain < std::max(kLeastStagnation, generation / 10) &&
             idle < kMostIdleGenerations;
             ++generation) {
            if (deadline_.has_passed() || given_.length - best >= task_.plan.enough_gain) break;
            if (count >= 2 * kSmallestPopulation && is_past(next_halving_)) return false;
            seed_ = derive_seed(seed_, generation);
            Random(seed_).shuffle(ring);
            parallel_tasks(count, [&](int i) {
                changes[ring[i]].gain = 0;
                if (deadline_.has_passed()) return;
                crossover().cross(population_[ring[i]], population_[ring[(i + 1) % count]], plan,
                                  Random(derive_seed(seed_, i)), changes[ring[i]]);
            });
            ++idle;
            for (int member = 0; member < count; ++member) {
                if (changes[member].gain == 0) continue;
                counts.record(population_[member], changes[member]);
                idle = 0;
            }
            parallel_tasks(count, [&](int member) {
                if (changes[member].gain > 0)
                    crossover().apply(population_[member], changes[member]);
            });
            if (shortest() < best) std::tie(best, last_gain) = std::pair(shortest(), generation);
        }
        return true;
    }

    /// The best tour, with whatever the given one and the others still do better.
    Individual combine_best() {
        // A member's faults would stay in it, so one look at the end finds them.
        assert(std::ranges::all_of(population_, [&](const Individual& member) {
            return member.is_sound(searcher_.tour);
        }));
        population_.push_back(given_);
        std::ranges::stable_sort(population_, {}, &Individual::length);
        Individual best = population_[0];
        CrossoverPlan plan{.slack = typical_edge()};
        Change change;
        for (const Individual* donor : {&given_, &population_[1 % population_.size()]}) {
            for (const ESet e_set : {ESet::single, ESet::block}) {
                plan.e_set = e_set;
                plan.offspring = e_set == ESet::single ? 200 : 30;
                for (int misses = 0; misses < 3 && !deadline_.is_overdue();) {
                    crossover().cross(best, *donor, plan, Random(seed_ = scramble(seed_ + 1)),
                                      change);
                    misses = change.gain > 0 ? 0 : misses + 1;
                    if (change.gain > 0) crossover().apply(best, change);
                }
            }
        }
        assert(best.is_sound(searcher_.tour));
        return best;
    }

    Memory& memory_;
    const BatchTask<Cost>& task_;
    const Deadline& deadline_;
    double begun_ = deadline_.elapsed();
    double next_halving_ = kFirstHalvingShare;
    int begin_;
    int size_;
    std::uint64_t seed_;
    Searcher searcher_;
    Individual given_;
    std::vector<Individual> population_;
    std::vector<std::unique_ptr<Crossover<Cost>>> crossovers_;
};

}  // namespace

template <class Cost>
void evolve_job(Memory& memory, const BatchTask<Cost>& task, int job, const Deadline& deadline) {
    if (task.offsets[job + 1] - task.offsets[job] < 5) return skip_job<SoloTeam>(task, job);
    Evolution<Cost>(memory, task, job, deadline).run();
}

template void evolve_job(Memory&, const BatchTask<PlaneCost>&, int, const Deadline&);
template void evolve_job(Memory&, const BatchTask<GeneralCost>&, int, const Deadline&);

}  // namespace gputsp::detail
