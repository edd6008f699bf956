// Deep clustering: each step splits every cluster by 2-means. Where the count is no power of two,
// the last step splits only the largest clusters.
//
// Invariant: no split leaves a side empty, so the count is met exactly.
// Source: Romanuke, "Deep clustering of the traveling salesman problem to parallelize its
// solution".
#include "base/parallel.hpp"
#include "methods/cluster/task.hpp"
#include "tsp/tuning.hpp"

namespace gputsp::detail {
namespace {

struct Member {
    Vector3 at;
    int stop;
};

/// Two centers, and the plane between them.
struct Split {
    Vector3 first, second;

    [[nodiscard]] bool is_first(Vector3 at) const {
        return (at - first).squared_norm() <= (at - second).squared_norm();
    }
};

Split draw_split(std::span<const Member> members, Seeding seeding, Random& random) {
    const Vector3 first = members[random.below(static_cast<int>(members.size()))].at;
    const auto chance = [&](const Member& member) {
        const double squared = (member.at - first).squared_norm();
        return seeding == Seeding::plus_plus ? squared : squared > 0 ? 1.0 : 0.0;
    };
    double left = 0;
    for (const Member& member : members) left += chance(member);
    left *= random.unit();
    for (const Member& member : members) {
        left -= chance(member);
        if (left < 0) return {first, member.at};
    }
    return {first, first};
}

/// Moves the centers until they rest, and returns the sum of squared errors.
double settle(std::span<const Member> members, int iterations, const Deadline& deadline,
              Split& split) {
    for (int iteration = 0; iteration < iterations && !deadline.has_passed(); ++iteration) {
        Vector3 all;
        Vector3 firsts;
        double count = 0;
        for (const Member& member : members) {
            const double share = split.is_first(member.at) ? 1 : 0;
            all = all + member.at;
            firsts = firsts + member.at * share;
            count += share;
        }
        const double others = static_cast<double>(members.size()) - count;
        if (count == 0 || others == 0) break;
        const Split before =
            std::exchange(split, {firsts * (1 / count), (all - firsts) * (1 / others)});
        if ((before.first - split.first).squared_norm() <=
            1e-8 * (split.first - split.second).squared_norm() / count)
            break;
    }
    double error = 0;
    for (const Member& member : members)
        error += std::min((member.at - split.first).squared_norm(),
                          (member.at - split.second).squared_norm());
    return error;
}

/// Reorders at least two members into two clusters, and returns the size of the first.
std::size_t bisect(const ClusterTask& task, std::span<Member> members, Random random) {
    constexpr tuning::Spread<int> kIterations{2'000'000, 10, 100};
    const int iterations =
        task.options.max_iterations.value_or(kIterations.over(static_cast<int>(members.size())));
    Split best;
    double least = HUGE_VAL;
    for (int run = 0; run < task.options.restarts.value_or(1) && !task.job.deadline.has_passed();
         ++run) {
        Split split =
            draw_split(members, task.options.seeding.value_or(Seeding::plus_plus), random);
        if (const double error = settle(members, iterations, task.job.deadline, split);
            error < least)
            std::tie(least, best) = std::pair(error, split);
    }
    const std::size_t seconds = std::ranges::partition(members, [&](const Member& member) {
                                    return best.is_first(member.at);
                                }).size();
    return seconds == 0 || seconds == members.size() ? members.size() / 2
                                                     : members.size() - seconds;
}

}  // namespace

Partition cluster_by_bisection(const ClusterTask& task) {
    std::vector<Member> members(task.places.size());
    for (int stop = 0; stop < task.places.size(); ++stop)
        members[stop] = {task.places.at[stop], stop};
    std::vector<std::span<Member>> clusters{members};
    while (std::ssize(clusters) < task.count) {
        std::ranges::stable_sort(clusters, std::greater{}, &std::span<Member>::size);
        const auto before = static_cast<int>(clusters.size());
        const auto divisible =
            std::ranges::count_if(clusters, [](auto cluster) { return cluster.size() > 1; });
        const int splits = std::min(static_cast<int>(divisible), task.count - before);
        clusters.resize(before + splits);
        parallel_tasks(splits, [&](int i) {
            if (task.job.deadline.has_passed()) return;
            const std::size_t size =
                bisect(task, clusters[i], Random(derive_seed(task.job.seed, before + i)));
            clusters[before + i] = clusters[i].subspan(size);
            clusters[i] = clusters[i].first(size);
        });
        if (task.job.deadline.was_noticed()) return {};
    }
    Partition partition{std::vector<int>(members.size())};
    for (int label = 0; label < task.count; ++label) {
        for (const Member& member : clusters[label]) partition.labels[member.stop] = label;
    }
    return partition;
}

}  // namespace gputsp::detail
