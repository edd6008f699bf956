// Names every public declaration of 0.1.0. Aggregates are filled by position and read by name,
// which pins the order of their members and leaves room for new ones at the end.
#include <cstdio>
#include <gputsp/device.hpp>
#include <gputsp/error.hpp>
#include <gputsp/export.hpp>
#include <gputsp/gputsp.hpp>
#include <gputsp/metric.hpp>
#include <gputsp/options.hpp>
#include <gputsp/problem.hpp>
#include <gputsp/solution.hpp>
#include <gputsp/solve.hpp>
#include <source_location>
#include <type_traits>

namespace {

using namespace gputsp;
using Routes = std::vector<std::vector<int>>;

void require(bool holds, std::source_location place = std::source_location::current()) {
    if (!holds) throw std::logic_error("line " + std::to_string(place.line()) + " does not hold");
}

template <class... Enum>
constexpr bool count_from_zero(Enum... values) {
    int expected = 0;
    return ((static_cast<int>(values) == expected++) && ...);
}

static_assert(count_from_zero(Metric::euclidean, Metric::haversine, Metric::tsplib_euc,
                              Metric::tsplib_ceil, Metric::tsplib_man, Metric::tsplib_max,
                              Metric::tsplib_att, Metric::tsplib_geo, Metric::tsplib_geom,
                              Metric::matrix));
static_assert(count_from_zero(Effort::fast, Effort::balanced, Effort::best));
static_assert(count_from_zero(Backend::automatic, Backend::cpu, Backend::cuda));
static_assert(count_from_zero(ClusterMethod::automatic, ClusterMethod::kmeans,
                              ClusterMethod::affinity, ClusterMethod::bisect,
                              ClusterMethod::lattice, ClusterMethod::hierarchical,
                              ClusterMethod::factor, ClusterMethod::none));
static_assert(count_from_zero(Seeding::plus_plus, Seeding::random));
static_assert(count_from_zero(Linkage::single, Linkage::complete, Linkage::average,
                              Linkage::centroid));
static_assert(count_from_zero(Solver::automatic, Solver::nearest_neighbor,
                              Solver::nearest_insertion, Solver::two_opt, Solver::or_opt,
                              Solver::three_opt, Solver::lin_kernighan, Solver::genetic,
                              Solver::eax, Solver::exact));
static_assert(count_from_zero(Candidates::quadrant, Candidates::alpha));
static_assert(count_from_zero(Merge::automatic, Merge::sigal, Merge::mid_edge, Merge::centroid,
                              Merge::serpentine, Merge::centroid_tour));
static_assert(count_from_zero(MergeOrder::parallel, MergeOrder::sequential, MergeOrder::closest));
static_assert(count_from_zero(Objective::min_sum, Objective::min_max));
static_assert(count_from_zero(DepotSite::stop, DepotSite::mean, DepotSite::centers));
static_assert(count_from_zero(Stopped::finished, Stopped::time_limit, Stopped::target,
                              Stopped::interrupted));

/// Whether the members have these types, one for one.
template <class... Types, class Owner, class... Members>
constexpr bool are(Members Owner::*... /*members*/) {
    return (std::is_same_v<Types, Members> && ...);
}

using Int = std::optional<int>;
using Real = std::optional<double>;

static_assert(are<double, double>(&Point::x, &Point::y));
static_assert(are<int, int>(&Edge::a, &Edge::b));
static_assert(are<bool, Int, Int>(&Shape::open, &Shape::start, &Shape::end));
static_assert(are<DepotSite, int, int>(&Depot::site, &Depot::stop, &Depot::salesmen));
static_assert(are<std::vector<Depot>, Objective, int, Int>(&Fleet::depots, &Fleet::objective,
                                                           &Fleet::min_stops, &Fleet::max_stops));
static_assert(are<ClusterMethod, Int, std::optional<Seeding>, Int, Int, std::optional<Linkage>,
                  Real, Real, Real, Int>(&ClusterOptions::method, &ClusterOptions::count,
                                         &ClusterOptions::seeding, &ClusterOptions::restarts,
                                         &ClusterOptions::max_iterations, &ClusterOptions::linkage,
                                         &ClusterOptions::distance, &ClusterOptions::damping,
                                         &ClusterOptions::preference, &ClusterOptions::max_size));
static_assert(are<std::string_view, double, double>(&Progress::stage, &Progress::length,
                                                    &Progress::seconds));
static_assert(are<Effort, Real, Real, Routes, bool>(&Options::effort, &Options::time_limit,
                                                    &Options::target_length,
                                                    &Options::initial_routes,
                                                    &Options::compute_lower_bound));
static_assert(are<Backend, Context*, int, std::uint64_t, std::function<void(const Progress&)>,
                  const std::atomic<bool>*>(&Options::backend, &Options::context, &Options::threads,
                                            &Options::seed, &Options::on_progress,
                                            &Options::interrupt));
static_assert(are<ClusterOptions, Solver, Int, Merge, std::optional<MergeOrder>, bool,
                  std::optional<Candidates>>(&Options::clustering, &Options::solver,
                                             &Options::solver_restarts, &Options::merge,
                                             &Options::merge_order, &Options::refine,
                                             &Options::candidates));
static_assert(are<std::string, double>(&StageTime::name, &StageTime::seconds));
static_assert(are<Stopped, Backend, std::string, std::string, double, std::vector<StageTime>>(
    &Report::stopped, &Report::backend, &Report::device, &Report::fallback, &Report::seconds,
    &Report::stages));
static_assert(
    are<Routes, std::vector<double>, double, double, std::vector<Point>, Real, bool, Report>(
        &Solution::routes, &Solution::route_lengths, &Solution::length, &Solution::longest_route,
        &Solution::added_depots, &Solution::lower_bound, &Solution::optimal, &Solution::report));
static_assert(are<double, Report>(&DeviceSolution::length, &DeviceSolution::report));
static_assert(are<std::vector<int>, int, double, double, std::vector<int>, bool, std::vector<Point>,
                  Report>(&Clustering::labels, &Clustering::count, &Clustering::sse,
                          &Clustering::size_deviation, &Clustering::exemplars,
                          &Clustering::converged, &Clustering::added_depots, &Clustering::report));
static_assert(are<Int, std::optional<Stream>, std::shared_ptr<DeviceAllocator>>(
    &DeviceSetup::device, &DeviceSetup::stream, &DeviceSetup::allocator));
static_assert(are<std::variant<const float*, const double*>, int, Metric>(&DeviceProblem::points,
                                                                          &DeviceProblem::size,
                                                                          &DeviceProblem::metric));

static_assert(std::is_same_v<Stream, CUstream_st*>);
static_assert(Problem::kMaxStops >= 200'000'000 && Problem::kMaxMatrixStops >= 30'000);
static_assert(std::is_nothrow_move_constructible_v<Context> &&
              std::is_nothrow_move_assignable_v<Context> &&
              std::is_default_constructible_v<Context>);
static_assert(std::is_base_of_v<std::runtime_error, Error> &&
              std::is_base_of_v<Error, InvalidInput> && std::is_base_of_v<Error, DeviceError> &&
              std::is_base_of_v<DeviceError, OutOfDeviceMemory>);
static_assert(std::is_nothrow_copy_constructible_v<InvalidInput>);

/// It overrides all that 0.1.0 asked for, so a new pure function would break it.
class GPUTSP_API NoMemory final : public DeviceAllocator {
public:
    void* allocate(std::size_t /*bytes*/, Stream /*stream*/) override { return nullptr; }
    void deallocate(void* /*data*/, std::size_t /*bytes*/, Stream /*stream*/) noexcept override {}
};

void check_the_problems_members() {
    const auto [x, y] = Point{1, 2};
    require(x == 1 && y == 2 && Point{} == Point{.x = 0, .y = 0});
    const auto [a, b] = Edge{.a = 1, .b = 2};
    require(a == 1 && b == 2);
    const Shape shape{true, 1, 2};
    require(shape.open && shape.start == 1 && shape.end == 2);
    const Depot depot{DepotSite::mean, 2, 3};
    require(depot.site == DepotSite::mean && depot.stop == 2 && depot.salesmen == 3);
    const Fleet fleet{{depot}, Objective::min_max, 2, 3};
    require(fleet.depots.size() == 1 && fleet.objective == Objective::min_max &&
            fleet.min_stops == 2 && fleet.max_stops == 3);

    require(!Shape{}.open && !Shape{}.start && !Shape{}.end);
    require(Depot{}.site == DepotSite::stop && Depot{}.stop == 0 && Depot{}.salesmen == 1);
    require(Fleet{}.objective == Objective::min_sum && Fleet{}.min_stops == 1 &&
            !Fleet{}.max_stops);
}

void check_the_options_members() {
    const ClusterOptions c{
        ClusterMethod::factor, 1, Seeding::random, 2, 3, Linkage::centroid, 4.0, 5.0, 6.0, 7};
    require(c.method == ClusterMethod::factor && c.count == 1 && c.seeding == Seeding::random &&
            c.restarts == 2 && c.max_iterations == 3 && c.linkage == Linkage::centroid &&
            c.distance == 4 && c.damping == 5 && c.preference == 6 && c.max_size == 7);
    const Progress progress{"a", 1, 2};
    require(progress.stage == "a" && progress.length == 1 && progress.seconds == 2);

    const std::atomic<bool> flag = false;
    const Options o{Effort::best,
                    1.0,
                    2.0,
                    {{3}},
                    true,
                    Backend::cuda,
                    nullptr,
                    4,
                    5,
                    [](const Progress&) {},
                    &flag,
                    c,
                    Solver::eax,
                    6,
                    Merge::centroid,
                    MergeOrder::closest,
                    false,
                    Candidates::alpha};
    require(o.effort == Effort::best && o.time_limit == 1 && o.target_length == 2 &&
            o.initial_routes == Routes{{3}} && o.compute_lower_bound &&
            o.backend == Backend::cuda && o.context == nullptr && o.threads == 4 && o.seed == 5 &&
            o.on_progress && o.interrupt == &flag && o.clustering.count == 1 &&
            o.solver == Solver::eax && o.solver_restarts == 6 && o.merge == Merge::centroid &&
            o.merge_order == MergeOrder::closest && !o.refine && o.candidates == Candidates::alpha);

    const Options d;
    require(d.effort == Effort::balanced && !d.time_limit && !d.target_length &&
            d.initial_routes.empty() && !d.compute_lower_bound && d.backend == Backend::automatic &&
            d.context == nullptr && d.threads == 0 && d.seed == 1 && !d.on_progress &&
            d.interrupt == nullptr && d.clustering.method == ClusterMethod::automatic &&
            d.solver == Solver::automatic && !d.solver_restarts && d.merge == Merge::automatic &&
            !d.merge_order && d.refine && !d.candidates);
}

void check_the_results_members() {
    const StageTime stage{"a", 1};
    require(stage.name == "a" && stage.seconds == 1);
    const Report r{Stopped::target, Backend::cuda, "b", "c", 2, {stage}};
    require(r.stopped == Stopped::target && r.backend == Backend::cuda && r.device == "b" &&
            r.fallback == "c" && r.seconds == 2 && r.stages.size() == 1);
    const Solution s{{{1}}, {2}, 3, 4, {{5, 6}}, 7.0, true, r};
    require(s.routes == Routes{{1}} && s.route_lengths == std::vector{2.0} && s.length == 3 &&
            s.longest_route == 4 && s.added_depots.at(0) == Point{5, 6} && s.lower_bound == 7 &&
            s.optimal && s.report.seconds == 2);
    const DeviceSolution on_device{1, r};
    require(on_device.length == 1 && on_device.report.seconds == 2);
    const Clustering c{{1}, 2, 3, 4, {5}, false, {{6, 7}}, r};
    require(c.labels == std::vector{1} && c.count == 2 && c.sse == 3 && c.size_deviation == 4 &&
            c.exemplars == std::vector{5} && !c.converged && c.added_depots.at(0) == Point{6, 7} &&
            c.report.seconds == 2);
}

void check_the_problems_functions() {
    Problem problem({{0, 0}, {3, 0}, {3, 4}, {0, 4}}, Metric::tsplib_euc, {0, 0, 0, 0});
    Problem& same = problem.set_groups({1, 1, 2, 2})
                        .set_fixed_edges({{0, 1}})
                        .set_shape({.open = true, .start = 0, .end = 3})
                        .set_fleet({});
    const std::span<const Point> points = same.points();
    const std::span<const double> heights = same.heights();
    require(&same == &problem && problem.size() == 4 && problem.metric() == Metric::tsplib_euc &&
            points[2] == Point{3, 4} && heights.size() == 4 && problem.shape().end == 3 &&
            problem.fleet().depots.empty() && problem.distance(0, 2) == 5);
    require(problem.check({{0, 1, 2, 3}}) == std::vector{10.0});

    Problem copy = problem;
    copy = Problem::from_matrix(2, std::vector{0.0, 7.0, 7.0, 0.0});
    require(copy.metric() == Metric::matrix && copy.distance(1, 0) == 7 && problem.size() == 4);

    Problem placed(std::vector<Point>{{0, 0}});
    placed.set_fleet({.depots = {{.site = DepotSite::centers}}});
    require(placed.metric() == Metric::euclidean &&
            placed.check({{1, 0}}, std::vector<Point>{{3, 4}}) == std::vector{10.0});
}

void check_the_entry_points() {
    const std::vector problems{Problem({{0, 0}, {1, 1}, {0, 1}, {1, 0}})};
    const Problem& square = problems[0];
    const Options options{.backend = Backend::cpu};
    const Solution solution = solve(square);
    const std::vector<Solution> batch = solve_batch(problems);
    const Clustering clustering = cluster(square);
    const Solution merged = merge(square, {{0, 2}, {1, 3}});
    require(solution.length == 4 && batch.at(0).length == 4 && clustering.labels.size() == 4 &&
            merged.length == 4);
    require(solve(square, options).length == 4 && solve_batch(problems, options).size() == 1 &&
            cluster(square, options).count > 0 &&
            merge(square, {{0, 2}, {1, 3}}, options).length == 4);
    const char* const linked = version();
    require(linked[0] != '\0');
}

/// There may be a device or none, so this pins only that the calls compile and link.
void check_the_devices_declarations(bool has_device) {
    const DeviceSetup setup{1, Stream{}, std::make_shared<NoMemory>()};
    require(setup.device == 1 && setup.stream == Stream{} && setup.allocator != nullptr);
    const float* const narrow = nullptr;
    const DeviceProblem problem{narrow, 2, Metric::haversine};
    require(problem.points.index() == 0 && problem.size == 2 &&
            problem.metric == Metric::haversine && DeviceProblem{}.metric == Metric::euclidean);
    if (!has_device) return;
    Context first(setup);
    Context second(std::move(first));
    first = Context();
    const DeviceSolution plain = solve_on_device(problem, nullptr);
    require(plain.length == solve_on_device(problem, nullptr, {.context = &second}).length);
}

template <class Thrown>
void check_an_error() {
    require(Thrown("a").what() == std::string("a") &&
            Thrown(std::string("b")).what() == std::string("b"));
}

}  // namespace

int main(int argc, char** /*argv*/) try {
    check_the_problems_members();
    check_the_options_members();
    check_the_results_members();
    check_the_problems_functions();
    check_the_entry_points();
    check_the_devices_declarations(argc > 1);
    check_an_error<Error>();
    check_an_error<InvalidInput>();
    check_an_error<DeviceError>();
    check_an_error<OutOfDeviceMemory>();
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
