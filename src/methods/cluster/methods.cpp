#include "methods/cluster/methods.hpp"

#include <gputsp/error.hpp>
#include <queue>

#include "base/invariants.hpp"
#include "base/text.hpp"
#include "geometry/kd_tree.hpp"
#include "methods/cluster/method_table.hpp"
#include "tsp/decompose.hpp"

namespace gputsp::detail {

namespace {

const ClusterMethodRow& method_of(const ClusterOptions& options) {
    const auto* method = std::ranges::find(kClusterMethods, options.method, &ClusterMethodRow::id);
    if (method == std::end(kClusterMethods)) throw InvalidInput("unknown clustering method");
    return *method;
}

struct GivenOption {
    std::string_view name;
    bool is_set;
    bool is_valid;
    std::string_view range;
};

std::vector<GivenOption> given_options(const ClusterOptions& o) {
    return {
        {"number of clusters", o.count.has_value(), o.count >= 1, "at least 1"},
        {"seeding", o.seeding.has_value(), o.seeding >= Seeding{} && o.seeding <= Seeding::random,
         "plus_plus or random"},
        {"restarts", o.restarts.has_value(), o.restarts >= 1, "at least 1"},
        {"iteration limit", o.max_iterations.has_value(), o.max_iterations >= 1, "at least 1"},
        {"linkage", o.linkage.has_value(), o.linkage >= Linkage{} && o.linkage <= Linkage::centroid,
         "single, complete, average or centroid"},
        {"distance", o.distance.has_value(), o.distance >= 0, "0 or more"},
        {"damping", o.damping.has_value(), o.damping >= 0.5 && o.damping < 1, "from 0.5 up to 1"},
        {"preference", o.preference.has_value(), std::isfinite(o.preference.value_or(0)), "finite"},
        {"size limit", o.max_size.has_value(), o.max_size >= 1, "at least 1"}};
}

void check_linkage(const ClusterOptions& options, const Geometry& geometry) {
    constexpr int kMostWithMatrix = 20'000;
    const Linkage linkage = options.linkage.value_or(Linkage::average);
    if (options.count && options.distance)
        throw InvalidInput(
            "hierarchical clustering stops at a number of clusters or at a distance, not both");
    if (linkage == Linkage::centroid && geometry.metric == Metric::matrix) {
        throw InvalidInput("centroid linkage needs coordinates; average linkage takes a matrix");
    }
    if ((linkage == Linkage::average || linkage == Linkage::complete) &&
        geometry.size > kMostWithMatrix) {
        throw InvalidInput(text("average and complete linkage take at most ", kMostWithMatrix,
                                " stops, not ", geometry.size,
                                "; use single or centroid linkage, or kmeans"));
    }
}

/// Gives the stops of a site one label. For each cluster that this empties, the one with the most
/// sites is halved. With more clusters than sites, the labels stay.
void keep_sites_whole(const Sites& sites, const Places& places, std::vector<int>& labels) {
    const int size = places.size();
    const int label_count = std::ranges::max(labels) + 1;
    std::vector<std::vector<int>> clusters(label_count);
    std::vector<bool> is_used(label_count);
    int site_count = 0;
    for (int stop = 0; stop < size; ++stop) {
        is_used[labels[stop]] = true;
        if (sites.site_of(stop) != stop) continue;
        clusters[labels[stop]].push_back(stop);
        ++site_count;
    }
    if (std::ranges::count(is_used, true) > site_count) return;
    std::priority_queue<std::pair<std::size_t, int>> by_size;
    for (int label = 0; label < label_count; ++label) {
        if (is_used[label]) by_size.emplace(clusters[label].size(), label);
    }
    for (int label = 0; label < label_count; ++label) {
        if (!is_used[label] || !clusters[label].empty()) continue;
        const int largest = by_size.top().second;
        std::vector<int>& halved = clusters[largest];
        const std::ptrdiff_t half = std::ssize(halved) / 2;
        cut_across(places.at, halved, half);
        clusters[label].assign(halved.begin() + half, halved.end());
        halved.resize(half);
        for (const int stop : clusters[label]) labels[stop] = label;
        by_size.pop();
        for (const int changed : {largest, label})
            by_size.emplace(clusters[changed].size(), changed);
    }
    for (int stop = 0; stop < size; ++stop) labels[stop] = labels[sites.site_of(stop)];
}

/// It has labels unless the deadline has passed.
Partition run_method(const ClusterTask& task) {
    Partition partition = method_of(task.options).run(task);
    if (partition.labels.empty() && !task.job.deadline.has_passed())
        partition = cut_at_medians(task);
    if (task.options.method == ClusterMethod::affinity && task.job.monitor != nullptr)
        task.job.monitor->converged = partition.converged;
    return partition;
}

/// Numbers the clusters in the order of their first stops, and returns how many there are.
int settle_labels(const Sites& sites, const Places& places, const ClusterOptions& options,
                  std::vector<int>& labels) {
    // The methods see every stop, so a site weighs as much as its stops.
    if (sites.has_copies() && !options.max_size) keep_sites_whole(sites, places, labels);
    return renumber(labels);
}

Clustering describe(Partition partition, int count, const Places& places) {
    Clustering result{.labels = std::move(partition.labels),
                      .exemplars = std::move(partition.exemplars),
                      .converged = partition.converged};
    result.count = count;
    std::vector<Vector3> means(count);
    std::vector<int> sizes(count);
    for (int stop = 0; stop < places.size(); ++stop) {
        means[result.labels[stop]] = means[result.labels[stop]] + places.at[stop];
        ++sizes[result.labels[stop]];
    }
    for (int cluster = 0; cluster < count; ++cluster) {
        means[cluster] = means[cluster] * (1.0 / sizes[cluster]);
        result.size_deviation +=
            std::pow(sizes[cluster] - static_cast<double>(places.size()) / count, 2);
    }
    for (int stop = 0; stop < places.size(); ++stop)
        result.sse += (places.at[stop] - means[result.labels[stop]]).squared_norm();
    result.sse = result.sse * places.unit * places.unit;
    result.size_deviation = std::sqrt(result.size_deviation / std::max(1, result.count - 1));
    return result;
}

}  // namespace

bool is_given(const ClusterOptions& options) {
    return options.method != ClusterMethod::automatic ||
           std::ranges::any_of(given_options(options), &GivenOption::is_set);
}

void check_clustering(const ClusterOptions& options, const Geometry& geometry) {
    const ClusterMethodRow& method = method_of(options);
    for (const GivenOption& option : given_options(options)) {
        if (!option.is_set) continue;
        if (method.options.find(option.name) == std::string_view::npos) {
            throw InvalidInput(text(method.name, " takes no ", option.name,
                                    method.options.empty() ? "" : "; it takes: ", method.options));
        }
        if (!option.is_valid)
            throw InvalidInput(text("the ", option.name, " must be ", option.range));
    }
    if (geometry.metric == Metric::matrix && !method.takes_matrix) {
        throw InvalidInput(
            text(method.name,
                 " needs coordinates; hierarchical clustering and factor analysis take a matrix"));
    }
    if (geometry.size > method.most_stops) {
        throw InvalidInput(text(method.name, " takes at most ", method.most_stops, " stops, not ",
                                geometry.size, "; kmeans and bisect take any number"));
    }
    const int count = options.count.value_or(1);
    if (count > geometry.size)
        throw InvalidInput(text(geometry.size, " stops cannot make ", count, " clusters"));
    if (count > method.most_clusters) {
        throw InvalidInput(text(method.name, " makes at most ", method.most_clusters,
                                " clusters, not ", count, "; kmeans and bisect make any number"));
    }
    if (options.max_size) {
        const std::int64_t room =
            std::int64_t{*options.max_size} * options.count.value_or(method.most_clusters);
        if (room < geometry.size) {
            throw InvalidInput(text(room / *options.max_size, " clusters of at most ",
                                    *options.max_size, " hold ", room, " stops, but there are ",
                                    geometry.size));
        }
    }
    if (options.method == ClusterMethod::hierarchical) check_linkage(options, geometry);
}

int cluster_count(const ClusterOptions& options, int stops, int usual_size) {
    if (options.method == ClusterMethod::none) return 1;
    if (options.count) return *options.count;
    // Whoever names a method wants to see it work, even on few stops.
    const int least = options.method == ClusterMethod::automatic
                          ? 1
                          : std::min(8, static_cast<int>(std::sqrt(stops / 2)));
    const int count = std::max(
        {1, least, ceil_div(stops, std::min(usual_size, options.max_size.value_or(usual_size)))});
    return std::min(count, method_of(options).most_clusters);
}

Lists cut_along_curve(const Job& job, const Geometry& geometry, int count) {
    assert(job.deadline.has_passed());
    Lists stretches{find_tour(job.part(0), {geometry}, {}), indices(count + 1)};
    for (int& offset : stretches.offsets)
        offset = static_cast<int>(std::int64_t{offset} * geometry.size / count);
    return stretches;
}

std::optional<Lists> find_parts(const Job& job, const Geometry& geometry, const Sites& sites,
                                const ClusterOptions& options, int count) {
    if (job.deadline.has_passed()) return std::nullopt;
    const Places places(geometry);
    Partition partition = run_method({job, geometry, places, options, count});
    if (job.deadline.has_passed()) return std::nullopt;
    const int found = settle_labels(sites, places, options, partition.labels);
    return Lists::by_label(partition.labels, found);
}

Clustering find_clusters(const Job& job, const Geometry& geometry, const Sites& sites,
                         const ClusterOptions& options, int count) {
    const Places places(geometry);
    Partition partition = run_method({job, geometry, places, options, count});
    if (partition.labels.empty()) {
        partition = {.labels = std::vector<int>(geometry.size), .converged = partition.converged};
        const Lists stretches = cut_along_curve(job, geometry, count);
        for (int label = 0; label < count; ++label) {
            for (const City stop : stretches[label]) partition.labels[stop] = label;
        }
    }
    const int found = settle_labels(sites, places, options, partition.labels);
    return describe(std::move(partition), found, places);
}

}  // namespace gputsp::detail
