#include "tsp/decompose.hpp"

#include "base/invariants.hpp"
#include "exact/held_karp.hpp"
#include "exact/subsets.hpp"
#include "tsp/first_tour.hpp"
#include "tsp/reduce/repair.hpp"
#include "tsp/schedule.hpp"

namespace gputsp::detail {

bool is_tiny(const Job& job, const Cycle& cycle, const Goal& goal) {
    const int size = count_free_edges(cycle);
    return size <= kLargestTiny ||
           (size <= tuning::kLargestQuickOptimum[static_cast<std::size_t>(goal.effort)] &&
            !job.deadline.has_passed());
}

std::vector<City> shorter_of(const Geometry& geometry, std::vector<City> tour,
                             std::span<const City> rival) {
    if (rival.empty()) return tour;
    if (!tour.empty() && route_length(geometry, tour) <= route_length(geometry, rival)) return tour;
    return {rival.begin(), rival.end()};
}

Decomposition::Decomposition(const Job& job, const Cycle& cycle, const Goal& goal)
    : job_(job), cycle_(cycle), goal_(goal) {
    job.begin("candidates");
    workspace_ = job.backend.open(cycle.geometry, cycle.fixed, job.deadline);
}

void Decomposition::build() {
    job_.begin("solve");
    goal_.has_course = make_first_tour(job_, cycle_, goal_, *workspace_);
    if (has_constraints(cycle_) && !cycle_.geometry.on_device) {
        const std::vector<City> tour = workspace_->tour();
        if (!meets_constraints(cycle_, tour)) workspace_->load(repair(cycle_, tour));
    }
    assert(cycle_.geometry.on_device || meets_constraints(cycle_, workspace_->tour()));
    if (job_.monitor != nullptr && job_.monitor->is_watched()) job_.report(workspace_->estimate());
}

void Decomposition::replace_tour(std::span<const City> tour) {
    workspace_->load(tour);
    goal_.has_course = false;
}

bool Decomposition::has_reached_target() const {
    return goal_.target && workspace_->estimate() <= *goal_.target * (1 + tuning::kTargetMargin) &&
           meets_target(workspace_->exact_length(), goal_.target);
}

void Decomposition::choose_candidates() {
    if (goal_.candidates != Candidates::alpha || workspace_->cities() <= kLargestTiny ||
        job_.deadline.has_passed())
        return;
    job_.begin("candidates");
    const std::vector<City> stops = workspace_->stops_of_cities();
    const Stops cities = Stops::select(cycle_.geometry, stops);
    // Other fixed edges are left out: they only make a few candidates useless.
    std::vector<Link> pairs(cycle_.is_paired ? stops.size() : 0, Link{{kNoCity, kNoCity}});
    std::vector<City> city_of(pairs.empty() ? 0 : cycle_.geometry.size + 1, kNoCity);
    for (City city = 0; city < std::ssize(pairs); ++city) city_of[stops[city]] = city;
    for (City city = 0; city < std::ssize(pairs); ++city)
        pairs[city].to[0] = city_of[stops[city] ^ 1];
    const std::vector<City> candidates = Ascent({cities.view(), pairs}, tuning::kAlphaStepShare,
                                                job_.deadline.portion(tuning::kAlphaTimeShare))
                                             .alpha_nearest(kCandidates);
    if (!candidates.empty()) workspace_->set_candidates(candidates);
}

void Decomposition::refine() {
    if (workspace_->cities() < 4) return;
    const auto offer_tour = [&] {
        if (job_.offer) job_.offer([&] { return workspace_->tour(); });
    };
    offer_tour();
    choose_candidates();
    job_.begin("refine");
    Schedule schedule(situation_of(job_, cycle_, goal_, *workspace_), job_.deadline, job_.seed);
    while (!has_reached_target()) {
        std::optional<Round> round = schedule.next(workspace_->estimate());
        if (!round || job_.deadline.has_passed()) return;
        if (round->enough > 0) round->enough += workspace_->estimate() - workspace_->exact_length();
        workspace_->refine(*round, job_.offer);
        has_whole_round_ |= !job_.deadline.was_noticed();
        job_.report(workspace_->estimate());
        offer_tour();
    }
}

namespace {

/// For a time limit that has cut the first tour short: the quickest good one, if that takes only a
/// moment. Otherwise empty. The many tours within a larger solve would add up to more than a
/// moment.
std::vector<City> late_first_tour(const Job& job, const Cycle& cycle) {
    if (job.monitor == nullptr || job.deadline.is_interrupted() ||
        cycle.geometry.metric == Metric::matrix || cycle.geometry.size > tuning::kLargestLateTour)
        return {};
    const Deadline unlimited = job.deadline.without_limit();
    const Job own{job.host, job.host, unlimited, job.seed};
    Decomposition decomposition(own, cycle, {.effort = Effort::fast, .is_late = true});
    decomposition.build();
    decomposition.refine();
    return decomposition.workspace().tour();
}

}  // namespace

std::vector<City> find_tour(const Job& job, const Cycle& cycle, const Goal& goal,
                            std::span<const City> initial) {
    if (goal.has_course) return refine_tour(job, cycle, goal, initial);
    if (is_tiny(job, cycle, goal)) return solve_by_subsets(cycle);
    assert(initial.empty() || visits_each_once(initial, cycle.geometry.size));
    Decomposition decomposition(job, cycle, goal);
    Workspace& workspace = decomposition.workspace();
    // Refinement is slow to untangle a poor tour, and the first tour is quick, so both compete.
    decomposition.build();
    const double given = initial.empty() ? HUGE_VAL : route_length(cycle.geometry, initial);
    if (!job.deadline.was_noticed()) {
        if (given <= workspace.estimate()) decomposition.replace_tour(initial);
        decomposition.refine();
    }
    if (decomposition.is_unfinished()) {
        return shorter_of(cycle.geometry,
                          shorter_of(cycle.geometry, workspace.tour(), late_first_tour(job, cycle)),
                          initial);
    }
    // Coincident stops were put side by side, and rounding can make that a little longer. A far
    // longer rival is not worth measuring again.
    if (given > 2 * workspace.estimate()) return workspace.tour();
    return shorter_of(cycle.geometry, workspace.tour(), initial);
}

std::vector<City> refine_tour(const Job& job, const Cycle& cycle, const Goal& goal,
                              std::span<const City> tour) {
    if (is_tiny(job, cycle, goal)) return solve_by_subsets(cycle);
    assert(visits_each_once(tour, cycle.geometry.size));
    assert(meets_constraints(cycle, tour));
    if (job.deadline.has_passed()) return {tour.begin(), tour.end()};
    Decomposition decomposition(job, cycle, goal);
    decomposition.workspace().load(tour);
    decomposition.refine();
    return shorter_of(cycle.geometry, decomposition.workspace().tour(), tour);
}

}  // namespace gputsp::detail
