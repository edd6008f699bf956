// Each kernel on each backend, and the CPU's vector code beside plain loops on one thread.
#include <benchmark/benchmark.h>

#include <gputsp/gputsp.hpp>

#include "base/random.hpp"
#include "cpu/host_executor.hpp"
#include "cuda/cuda_backend.hpp"
#include "model/stops.hpp"

namespace gputsp::detail {
namespace {

Stops random_stops(int count, std::uint64_t seed = 1) {
    Random random(seed);
    Stops stops;
    stops.points.resize(count);
    for (Point& point : stops.points) point = {random.unit(), random.unit()};
    return stops;
}

Cloud random_cloud(int count, std::uint64_t seed) {
    Random random(seed);
    Cloud cloud(count);
    for (int i = 0; i < 2 * count; ++i) cloud.at(i % 2, i / 2) = static_cast<float>(random.unit());
    return cloud;
}

Lists equal_lists(int count, int size) {
    Lists lists{indices(count * size), indices(count + 1)};
    for (int& offset : lists.offsets) offset *= size;
    return lists;
}

/// Argument 0 is the number of CPU threads, or 0 for the CUDA backend.
void run_on_backend(benchmark::State& state, std::int64_t items,
                    const std::function<void(ComputeBackend&)>& step) {
    const auto repeat = [&](ComputeBackend& backend) {
        state.SetLabel(backend.device_name());
        while (state.KeepRunning()) step(backend);
        state.SetItemsProcessed(state.iterations() * items);
    };
    if (state.range(0) > 0)
        return with_threads(static_cast<int>(state.range(0)), [&] { repeat(*make_cpu_backend()); });
    find_gpu() ? make_cuda_backend({})->use(repeat) : state.SkipWithError("no CUDA device");
}

void kmeans(benchmark::State& state) {
    const Cloud points = random_cloud(1 << 18, 1);
    run_on_backend(state, 5 * std::int64_t{points.size}, [&](ComputeBackend& backend) {
        Cloud centers = random_cloud(256, 2);
        benchmark::DoNotOptimize(backend.run_lloyd(points, centers, 5, Deadline()));
    });
}

void messages(benchmark::State& state) {
    const Cloud points = random_cloud(2000, 1);
    run_on_backend(state, std::int64_t{20} * 2000 * 2000, [&](ComputeBackend& backend) {
        benchmark::DoNotOptimize(
            backend.propagate_affinity(points, {-0.3F, 0.9F, 20, 50}, Deadline()));
    });
}

void search(benchmark::State& state, Moves moves) {
    const Stops stops = random_stops(256'000);
    run_on_backend(state, 256'000, [&](ComputeBackend& backend) {
        Lists tours = equal_lists(256, 1000);
        backend.search_lists(stops.view(), tours, {}, {.construct = true, .moves = moves},
                             Deadline());
    });
}

void scoring(benchmark::State& state) {
    const Stops stops = random_stops(16'000);  // Cycles in random order, which no bound can prune.
    run_on_backend(state, std::int64_t{16'000} * 1000, [&](ComputeBackend& backend) {
        Lists cycles = equal_lists(16, 1000);
        std::vector<int> partners = indices(16);
        for (int& partner : partners) partner ^= 1;
        backend.join_cycles(stops.view(), cycles, partners, JoinRule::exchange, Deadline());
    });
}

void on_each_backend(benchmark::internal::Benchmark* cases) {
    cases->ArgName("threads")->Arg(1)->Arg(2)->Arg(0)->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK(kmeans)->Apply(on_each_backend);
BENCHMARK(messages)->Apply(on_each_backend);
BENCHMARK_CAPTURE(search, or_opt, Moves::or_opt)->Apply(on_each_backend);
BENCHMARK_CAPTURE(search, lin_kernighan, Moves::lin_kernighan)->Apply(on_each_backend);
BENCHMARK(scoring)->Apply(on_each_backend);

void assign_plainly(const AssignTask& task) {
    for (int i = 0; i < task.size; ++i) {
        float least = HUGE_VALF;
        for (int item = 0; item < task.list_offsets[1]; ++item) {
            const float squared =
                task.centers.squared_distance(task.lists[item], task.points.axes[0][i],
                                              task.points.axes[1][i], task.points.axes[2][i]);
            if (squared < least)
                std::tie(least, task.labels[i]) = std::pair(squared, task.lists[item]);
        }
    }
}

void assign_tile(benchmark::State& state, void (*kernel)(const AssignTask&)) {
    Cloud points = random_cloud(kAssignTile, 1);
    Cloud centers = random_cloud(64, 2);
    const Lists lists = equal_lists(1, centers.size);
    std::vector<int> labels(points.size);
    while (state.KeepRunning()) {
        kernel({points.view(points.values.data()), points.size, centers.view(centers.values.data()),
                lists.items.data(), lists.offsets.data(), labels.data()});
        benchmark::DoNotOptimize(labels.data());
    }
}

/// It shares each distance among four pairs of edges, as the vector code does.
void score_plainly(const ScoreTask<PlaneCost>& task) {
    const CycleEdges<PlaneCost>& edges = task.edges;
    const Tile& rows = task.tiles[0];
    const Tile& columns = task.tiles[1];
    int table[kTileEnds][kTileEnds];
    int savings[kTileEnds];
    for (int j = 0; j < kTileEnds; ++j) {
        savings[j] = edges.saving(columns, j);
        for (int i = 0; i < kTileEnds; ++i)
            table[i][j] = edges.cost(edges.site(rows.end(i)), edges.site(columns.end(j)));
    }
    Join best;
    for (int i = 0; i < kTileEdges; ++i) {
        const int saving = edges.saving(rows, i);
        for (int j = 0; j < kTileEdges; ++j) {
            const int score = join_price(edges.rule, table[i][j], table[i][j + 1], table[i + 1][j],
                                         table[i + 1][j + 1]) -
                              saving - savings[j];
            if (score < best.score) best = {score, rows.first + i, columns.first + j};
        }
    }
    *task.joins = best;
}

void score_tiles(benchmark::State& state, void (*kernel)(const ScoreTask<PlaneCost>&)) {
    const Stops stops = random_stops(2 * kTileEnds);
    PlaneCost cost;
    cost.scale = 1e6;
    const std::vector<City> cities = indices(2 * kTileEnds);
    std::vector<PlaneCost::Site> sites(cities.size());
    for (const City city : cities) sites[city] = cost.site(stops.view(), city);
    const Tile tiles[] = {{0, kTileEdges, kTileEdges, 0},
                          {kTileEnds, kTileEdges, kTileEnds + kTileEdges, 1}};
    const TilePair pair{0, 1};
    Join join;
    while (state.KeepRunning()) {
        kernel({{cost, sites.data(), nullptr, cities.data(), JoinRule::exchange},
                tiles,
                &pair,
                1,
                &join});
        benchmark::DoNotOptimize(join);
    }
}

BENCHMARK_CAPTURE(assign_tile, scalar, assign_plainly);
BENCHMARK_CAPTURE(assign_tile, vector, HostExecutor::assign);
BENCHMARK_CAPTURE(score_tiles, scalar, score_plainly);
BENCHMARK_CAPTURE(score_tiles, vector, HostExecutor::score);

/// Ten thousand tours of a hundred cities. The exact solver judges every hundredth.
void many_small_tours(benchmark::State& state) {
    std::vector<Problem> problems;
    problems.reserve(10'000);
    for (int seed = 0; seed < 10'000; ++seed) problems.emplace_back(random_stops(100, seed).points);
    std::vector<Solution> solutions;
    while (state.KeepRunning()) solutions = solve_batch(problems, {.backend = Backend::cpu});
    for (int i = 0; i < 10'000; i += 100) {
        state.counters["gap_percent"] +=
            solutions[i].length /
                solve(problems[i], {.backend = Backend::cpu, .solver = Solver::exact}).length -
            1;
    }
}
BENCHMARK(many_small_tours)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace gputsp::detail
