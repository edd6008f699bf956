#include "common/option_flags.hpp"

namespace gputsp::app {

void add_effort_flags(CLI::App& command, Options& options) {
    begin_group(command, "How hard");
    add_choice<Effort>(command, "--effort", "How long to search (default balanced)",
                       options.effort);
    add_real(command, "--time-limit", "SECONDS", "Keep improving until then", options.time_limit);
    add_real(command, "--target-length", "L", "Keep improving until this length, or the time limit",
             options.target_length);
    add_switch(command, "--bound", "Also prove a lower bound on the length",
               options.compute_lower_bound);
}

void add_hardware_flags(CLI::App& command, Options& options) {
    begin_group(command, "Where");
    add_choice<Backend>(command, "--backend", "What computes (default auto)", options.backend);
    add_count(command, "--threads", "CPU threads (default 0, for all)", options.threads, 0);
    add_value(
        command, "--seed", "N", "Another seed gives another run (default 1)",
        [&options](const std::string& value) { options.seed = parse_whole(value, 0, INT64_MAX); });
}

void add_cluster_flags(CLI::App& command, ClusterOptions& clustering) {
    begin_group(command, "Clustering");
    add_choice<ClusterMethod>(command, "--cluster", "Method (default auto, which cuts at medians)",
                              clustering.method);
    add_count(command, "--clusters", "Number of clusters", clustering.count);
    add_choice<Seeding>(command, "--seeding", "kmeans, bisect", clustering.seeding);
    add_count(command, "--cluster-restarts", "kmeans, bisect: runs to keep the best of",
              clustering.restarts);
    add_count(command, "--max-iterations", "kmeans, bisect, affinity: iterations of one run",
              clustering.max_iterations);
    add_choice<Linkage>(command, "--linkage", "hierarchical (default average)", clustering.linkage);
    add_real(command, "--cluster-distance", "D",
             "hierarchical: merge clusters up to this far apart", clustering.distance);
    add_real(command, "--damping", "D", "affinity: from 0.5 up to 1 (default 0.9)",
             clustering.damping);
    add_real(command, "--preference", "P",
             "affinity: minus a squared distance (default the median)", clustering.preference);
    add_count(command, "--max-cluster-size", "factor: the most stops in a cluster",
              clustering.max_size);
}

void add_stage_flags(CLI::App& command, Options& options) {
    begin_group(command, "Solving and merging");
    add_choice<Solver>(command, "--solver", "What solves a cluster (default auto)", options.solver);
    add_count(command, "--solver-restarts",
              "two-opt, three-opt, or-opt: climbs to keep the best of", options.solver_restarts);
    add_choice<Merge>(command, "--merge", "How tours join (default auto, which is sigal)",
                      options.merge);
    add_choice<MergeOrder>(command, "--merge-order", "Which join next (default parallel)",
                           options.merge_order);
    add_choice<Candidates>(command, "--candidates", "The edges that refinement tries",
                           options.candidates);
    add_switch(command, "--no-refine", "Stop after the merge, with the methods' raw result",
               options.refine, false);
}

}  // namespace gputsp::app
