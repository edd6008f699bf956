// The one list of the clustering methods. The library's checks and the command's flag both read it.
#pragma once

#include <gputsp/options.hpp>
#include <gputsp/problem.hpp>

namespace gputsp::detail {

struct ClusterTask;
struct Partition;
using ClusterFunction = Partition(const ClusterTask&);

ClusterFunction cut_at_medians, cluster_by_kmeans, cluster_by_affinity, cluster_by_bisection,
    cluster_by_lattice, cluster_by_linkage, cluster_by_factors;

struct ClusterMethodRow {
    ClusterMethod id;
    std::string_view flag;  ///< The value of --cluster.
    std::string_view name;  ///< For messages.
    ClusterFunction* run;
    std::string_view options;  ///< Those that it takes, as `given_options` names them.
    bool takes_matrix = false;
    int most_stops = Problem::kMaxStops;
    int most_clusters = Problem::kMaxStops;
};

inline constexpr ClusterMethodRow kClusterMethods[] = {
    {ClusterMethod::automatic, "auto", "the default clustering", cut_at_medians,
     "number of clusters", true},
    {ClusterMethod::kmeans, "kmeans", "k-means", cluster_by_kmeans,
     "number of clusters, seeding, restarts, iteration limit"},
    {ClusterMethod::affinity, "affinity", "affinity propagation", cluster_by_affinity,
     "damping, preference, iteration limit", false, 1'000'000},
    {ClusterMethod::bisect, "bisect", "bisection", cluster_by_bisection,
     "number of clusters, seeding, restarts, iteration limit"},
    {ClusterMethod::lattice, "lattice", "the lattice", cluster_by_lattice, "number of clusters"},
    {ClusterMethod::hierarchical, "hierarchical", "hierarchical clustering", cluster_by_linkage,
     "number of clusters, linkage, distance", true, 100'000},
    {ClusterMethod::factor, "factor", "factor analysis", cluster_by_factors,
     "number of clusters, size limit", true, 50'000, 200},
    {ClusterMethod::none, "none", "the method 'none'", cut_at_medians, "", true},
};

}  // namespace gputsp::detail
