// The map is cut into a share for each rank, which solves it as an ordinary problem. Then the cuts
// are mended from the innermost outwards: a band along each is one more ordinary problem, and those
// of one depth are solved side by side. All ranks take these steps together.
//
// Invariant: no rank holds more than its share and one band. Whatever routes a step has so far,
// merging the later bands makes them one tour; that is a checkpoint.
// Source: the recursive halving and joining of Karp, "Probabilistic analysis of partitioning
// algorithms for the traveling-salesman problem in the plane"; the bands are this library's own.
#include <gputsp/mpi.hpp>

#include "base/pace.hpp"
#include "base/random.hpp"
#include "distributed/band_step.hpp"
#include "distributed/own_step.hpp"
#include "distributed/plan.hpp"
#include "distributed/positions.hpp"
#include "distributed/request.hpp"
#include "distributed/worker.hpp"

namespace gputsp {
namespace detail {
namespace {

/// For a rank that has no cut at some depth.
class IdleStep final : public Step {
public:
    explicit IdleStep(Paths paths) : paths_(std::move(paths)) {}
    [[nodiscard]] Paths paths_with(std::span<const int> /*route*/) const override { return paths_; }

private:
    Paths paths_;
};

/// What a rank tells the others while it works. Each member is a sum over the ranks.
struct News {
    int working, interrupted;
    int without_length, without_route;
    int checkpoint_due;
    std::int64_t improvements;
    double growth;  ///< Of the tour's length, in this step.

    friend News operator+(const News& a, const News& b) {
        return {a.working + b.working,
                a.interrupted + b.interrupted,
                a.without_length + b.without_length,
                a.without_route + b.without_route,
                a.checkpoint_due + b.checkpoint_due,
                a.improvements + b.improvements,
                a.growth + b.growth};
    }
};

/// Takes the problem's memory.
std::vector<Stop> number_stops(const Ranks& all, DistributedProblem problem) {
    std::vector<Stop> stops(problem.points.size());
    const std::int64_t first = all.offsets(std::ssize(stops))[all.rank()];
    for (std::int64_t i = 0; i < std::ssize(stops); ++i)
        stops[i] = {{problem.points[i].x, problem.points[i].y,
                     problem.heights.empty() ? 0 : problem.heights[i]},
                    first + i,
                    0};
    return stops;
}

class Conductor {
public:
    Conductor(Ranks all, DistributedProblem problem, DistributedOptions options)
        : all_(std::move(all)),
          first_number_(problem.first_number),
          request_(std::move(options)),
          options_(own_options(all_, request_)),
          plan_{check_request(all_, problem, request_, options_, report_), all_.size(),
                options_.effort, options_.time_limit.has_value()},
          pace_(request_.improvement_seconds),
          share_(take_share(number_stops(all_, std::move(problem)))) {
        book("cut");
        closing_seconds_ = elapsed();
    }

    DistributedSolution run() {
        Paths paths = solve_step(0, OwnStep(share_, take_initial(), PortMaker(0, all_.rank())));
        for (int step = 1; step < plan_.steps(); ++step)
            paths = solve_step(step, *band_of(step, std::move(paths), !is_interrupted_));
        const double length = measure_paths(all_, plan_.space, share_, paths);
        DistributedSolution solution = length <= initial_length_
                                           ? solution_of(positions_of(all_, paths), length)
                                           : solution_of(initial_positions_, initial_length_);
        book("list");
        solution.report = std::move(report_);
        solution.report.stopped = is_interrupted_                 ? Stopped::interrupted
                                  : all_.sum(steps_at_limit_) > 0 ? Stopped::time_limit
                                                                  : Stopped::finished;
        return solution;
    }

private:
    [[nodiscard]] double elapsed() const { return kSteadyClock.seconds() - begun_; }

    /// Gives a stage the time since the last call.
    void book(std::string_view stage) {
        auto found = std::ranges::find(report_.stages, stage, &StageTime::name);
        if (found == report_.stages.end())
            found = report_.stages.insert(found, {std::string(stage)});
        const double before = std::exchange(report_.seconds, elapsed());
        found->seconds += report_.seconds - before;
    }

    Share take_share(std::vector<Stop> stops) {
        const bool has_initial = all_.sum(request_.initial_piece.size()) > 0;
        if (has_initial)
            take_positions(all_, std::exchange(request_.initial_piece, {}), first_number_, stops);
        cuts_ = cut_map(all_, plan_.space, stops);
        if (has_initial) {
            std::ranges::sort(stops, {}, &Stop::position);
            initial_positions_.resize(stops.size());
            std::ranges::transform(stops, initial_positions_.begin(), &Stop::position);
            initial_paths_ = paths_along(plan_.space, stops);
        }
        return {plan_.space, stops};
    }

    /// The paths to go on from, if there are any that are worth it.
    std::optional<Paths> take_initial() {
        std::optional<Paths> paths = std::exchange(initial_paths_, {});
        if (!paths) return std::nullopt;
        initial_length_ = measure_paths(all_, plan_.space, share_, *paths);
        if (request_.on_improvement) deliver(solution_of(initial_positions_, initial_length_));
        if (all_.sum(static_cast<double>(paths->ports.size())) > plan_.most_paths())
            return std::nullopt;
        length_ = initial_length_;
        return paths;
    }

    [[nodiscard]] std::unique_ptr<Step> band_of(int step, Paths paths, bool is_searched) const {
        if (plan_.depth_of(step) >= std::ssize(cuts_)) {
            all_.agree([] {});
            return std::make_unique<IdleStep>(std::move(paths));
        }
        const RankCut& cut = cuts_[plan_.depth_of(step)];
        const std::int64_t near =
            is_searched ? plan_.near_to_search(cut.stops) : plan_.near_to_merge(cut.stops);
        auto band =
            std::make_unique<BandStep>(cut, plan_.space, share_, paths, near, step, all_.rank());
        all_.agree([&] { band->merge(plan_.space, options_.threads); });
        return band;
    }

    [[nodiscard]] Options options_for(int step) const {
        Options own = options_;
        own.seed = derive_seed(own.seed, std::int64_t{step} * all_.size() + all_.rank());
        if (own.time_limit)
            own.time_limit = std::max(0.0, *own.time_limit - elapsed() - closing_seconds_) *
                             plan_.time_share(step);
        return own;
    }

    Paths solve_step(int index, const Step& step) {
        if (is_interrupted_) return step.paths_with(step.given);
        const char* const stage = index == 0 ? "solve" : "bands";
        Worker worker(step, options_for(index), request_.on_improvement != nullptr);
        News news{};
        std::int64_t improvements_saved = -1;
        do {
            news = hear_news(step, worker, stage, news);
            is_interrupted_ |= news.interrupted > 0;
            if (is_interrupted_) worker.stop();
            const bool is_last = news.working == 0 && index + 1 == plan_.steps();
            if (news.checkpoint_due > 0 && news.without_route == 0 && !is_interrupted_ &&
                !is_last &&
                std::exchange(improvements_saved, news.improvements) != news.improvements)
                make_checkpoint(index, step, worker);
        } while (news.working > 0);
        length_ += news.growth;
        const std::optional<Report>& own = worker.report();
        steps_at_limit_ += own && own->stopped == Stopped::time_limit ? 1 : 0;
        if (own && index == 0)
            std::tie(report_.backend, report_.device, report_.fallback) =
                std::tie(own->backend, own->device, own->fallback);
        Paths paths = step.paths_with(worker.route());
        book(stage);
        return paths;
    }

    /// Reports the last news, and waits a moment for the next.
    News hear_news(const Step& step, Worker& worker, std::string_view stage,
                   const News& last) const {
        constexpr double kMoment = 0.05;
        bool is_done = false;
        all_.agree([&] {
            if (request_.on_progress)
                request_.on_progress(
                    {stage, last.without_length > 0 ? 0 : length_ + last.growth, elapsed()});
            is_done = worker.wait(kMoment);
        });
        const auto count = [](bool holds) { return holds ? 1 : 0; };
        const bool begins_afresh = !is_done && step.given.empty();
        return all_.sum(News{count(!is_done),
                             count(request_.interrupt != nullptr && *request_.interrupt),
                             count(begins_afresh && worker.length() == 0),
                             count(begins_afresh && worker.improvements() == 0),
                             count(request_.on_improvement && elapsed() >= pace_.due()),
                             worker.improvements(), worker.length() - step.former_length});
    }

    void make_checkpoint(int index, const Step& step, Worker& worker) {
        const double begun = elapsed();
        Paths paths = step.paths_with(worker.route());
        for (int later = index + 1; later < plan_.steps(); ++later) {
            const std::unique_ptr<Step> band = band_of(later, std::move(paths), false);
            paths = band->paths_with(band->given);
        }
        if (const double length = measure_paths(all_, plan_.space, share_, paths);
            length < saved_length_)
            deliver(solution_of(positions_of(all_, paths), length));
        pace_.note(begun, elapsed());
    }

    void deliver(const DistributedSolution& checkpoint) {
        saved_length_ = checkpoint.length;
        all_.agree([&] { request_.on_improvement(checkpoint); });
    }

    [[nodiscard]] DistributedSolution solution_of(std::span<const std::int64_t> positions,
                                                  double length) const {
        DistributedSolution solution{list_tour(all_, plan_.space, share_, positions),
                                     plan_.space.stops, length};
        for (std::int64_t& stop : solution.piece) stop += first_number_;
        return solution;
    }

    double begun_ = kSteadyClock.seconds();
    Ranks all_;
    std::int64_t first_number_;
    DistributedOptions request_;
    Options options_;
    Report report_;
    StepPlan plan_;
    Pace pace_;
    std::vector<RankCut> cuts_;
    std::vector<std::int64_t> initial_positions_;
    std::optional<Paths> initial_paths_;
    Share share_;
    double initial_length_ = HUGE_VAL;
    double saved_length_ = HUGE_VAL;
    double length_ = 0;  ///< Of all paths before this step.
    /// Listing the tour takes about as long as cutting the map did.
    double closing_seconds_ = 0;
    int steps_at_limit_ = 0;
    bool is_interrupted_ = false;
};

}  // namespace
}  // namespace detail

DistributedSolution solve_distributed(MPI_Comm communicator, DistributedProblem problem,
                                      DistributedOptions options) {
    int has_begun = 0;
    int has_ended = 0;
    int is_between_groups = 0;
    MPI_Initialized(&has_begun);
    MPI_Finalized(&has_ended);
    if (has_begun == 0 || has_ended != 0) throw InvalidInput("MPI is not initialised");
    detail::check_threading();
    if (communicator == MPI_COMM_NULL ||
        MPI_Comm_test_inter(communicator, &is_between_groups) != MPI_SUCCESS ||
        is_between_groups != 0)
        throw InvalidInput("the communicator is null, or one between two groups");
    std::exception_ptr error;
    {
        // All ranks have an `Error`, so they can still free their communicators together.
        const detail::Ranks all(communicator);
        try {
            return detail::Conductor(all, std::move(problem), std::move(options)).run();
        } catch (const Error&) {
            error = std::current_exception();
        }
    }
    std::rethrow_exception(error);
}

}  // namespace gputsp
