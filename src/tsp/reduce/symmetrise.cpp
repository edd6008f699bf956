#include "tsp/reduce/symmetrise.hpp"

#include <algorithm>

#include "base/parallel.hpp"

namespace gputsp::detail {
namespace {

/// Judged by small triangles, one way round and the other. A slope makes the two ways of a link
/// differ, but it cancels in a triangle, as it does in a tour.
bool is_nearly_symmetric(const MatrixView& matrix) {
    constexpr int kSamples = 63;
    constexpr int kRank = 3;
    constexpr double kMostDifference = 0.12;
    int alike = 0;
    std::vector<std::pair<double, City>> links;
    for (int sample = 0; sample < kSamples; ++sample) {
        const City a = sample * matrix.size / kSamples;
        links.clear();
        matrix.for_each_link(a, [&](City to, double length) {
            links.emplace_back(length + matrix.between(to, a), to);
        });
        if (std::ssize(links) <= kRank) continue;
        std::ranges::partial_sort(links, links.begin() + kRank + 1);
        const auto round = [&](City b, City c) {
            return matrix.between(a, b) + matrix.between(b, c) + matrix.between(c, a);
        };
        const double there = round(links[kRank - 1].second, links[kRank].second);
        const double back = round(links[kRank].second, links[kRank - 1].second);
        alike += std::abs(back - there) <= kMostDifference * there ? 1 : 0;
    }
    return 2 * alike > kSamples;
}

}  // namespace

std::optional<ProblemData> symmetrise(const ProblemData& problem, const Deadline& deadline) {
    const MatrixView& matrix = problem.stops->matrix;
    if (!matrix.is_directed || matrix.is_listed() || matrix.longest == 0 ||
        !problem.fixed_edges.empty() || !is_nearly_symmetric(matrix))
        return std::nullopt;

    // Whole numbers of 31 bits.
    constexpr double kLongest = 0x1p30;
    const double scale = kLongest / matrix.longest;
    MatrixStore means(matrix.size);
    means.set(0, kLongest);  // This widens all entries, so that threads may set the others.
    // A tile at a time, so that the columns are read from the cache.
    constexpr int kTile = 128;
    parallel_blocks(matrix.size, kTile, [&, matrix](int begin, int end) {
        std::array<double, kTile> sums{};
        for (City first = 0; first < end && !deadline.has_passed(); first += kTile) {
            for (City from = std::max(begin, first + 1); from < end; ++from) {
                const int count = std::min(kTile, from - first);
                for (City to = first; to < first + count; ++to) {
                    sums[to - first] = scale * (matrix.entry(matrix.index_of(from, to)) +
                                                matrix.entry(matrix.index_of(to, from)));
                }
                means.set_line(from, first, std::span(sums).first(count), false);
            }
        }
    });
    if (deadline.was_noticed()) return std::nullopt;
    ProblemData symmetric = problem;
    symmetric.stops = std::make_shared<const Stops>(Stops::of(std::move(means)));
    return symmetric;
}

std::vector<City> better_direction(const ProblemData& problem, std::vector<City> route) {
    const Shape& shape = problem.shape;
    if (shape.open && (shape.start || shape.end)) return route;
    const std::vector<City> back(route.rbegin(), route.rend());
    const auto length = [&](const std::vector<City>& stops) {
        return route_length(problem.geometry(), stops, shape.open);
    };
    return length(back) < length(route) ? back : route;
}

}  // namespace gputsp::detail
