#include "exact/sparse_ascent.hpp"

#include <array>
#include <numeric>

namespace gputsp::detail {
namespace {

/// The mean of each city's four shortest edges, in typical ones. It is kept within bounds, since a
/// free end's would be no step at all, and one with a missing link far too long a step.
std::vector<float> spacings_of(std::span<const TreeEdge<City>> edges, int size) {
    std::vector<std::array<float, 4>> least(size, {HUGE_VALF, HUGE_VALF, HUGE_VALF, HUGE_VALF});
    for (const auto& edge : edges) {
        for (const City city : {edge.a, edge.b}) {
            float length = edge.weight;
            for (float& held : least[city]) {
                if (length < held) std::swap(length, held);
            }
        }
    }
    std::vector<float> spacings;
    spacings.reserve(size);
    for (const auto& lengths : least) {
        const auto* const end = std::ranges::find(lengths, HUGE_VALF);
        spacings.push_back(
            std::clamp(std::accumulate(lengths.begin(), end, 0.0F) / 4, 0.25F, 4.0F));
    }
    return spacings;
}

}  // namespace

SparseAscent::SparseAscent(const OneTrees& trees, std::span<const double> penalties, double unit)
    : unit_(unit), closing_rank_(trees.closing_rank()) {
    const auto size = static_cast<int>(penalties.size());
    const auto narrow = [&](double length) {
        return static_cast<float>(std::clamp(length / unit, -1e20, 1e20));
    };
    for (const double penalty : penalties) potentials_.push_back(narrow(penalty));
    for (const GraphEdge& edge : trees.graph()) {
        edges_.push_back({narrow(edge.length), edge.a, edge.b});
        lengths_.push_back(edges_.back().weight);
        if (trees.may_close(edge)) closers_.push_back(edges_.back());
    }
    spacings_ = spacings_of(edges_, size);
    const float after_all = 8 * std::ranges::max(lengths_);
    for (Edge& edge : edges_) {
        const OneTrees::Rank rank = trees.rank_of(edge.a, edge.b);
        if (rank == OneTrees::kFixed) edge.weight = -HUGE_VALF;
        if (rank == OneTrees::kBetween) edge.weight += after_all;
    }

    constexpr float kMomentum = 0.9F;
    const auto count = static_cast<int>(edges_.size());
    Arena counter;
    const Climber<City, SoloTeam> measured(counter, size, count, kMomentum);
    memory_.resize(counter.bytes());
    Arena arena(memory_.data());
    climber_ = std::make_unique<Climber<City, SoloTeam>>(arena, size, count, kMomentum);
    climber_->begin();
}

Link SparseAscent::closing_edge() {
    const auto closer = closers_.begin() + closing_rank_;
    std::ranges::partial_sort(closers_, closer + 1, {}, [&](Edge edge) {
        return edge.weight + potentials_[edge.a] + potentials_[edge.b];
    });
    return {{closer->a, closer->b}};
}

void SparseAscent::climb(double stride, double subtree_share) {
    const auto length_of = [&](const Edge& edge) {
        return edge.weight < 0
                   ? 0
                   : static_cast<float>(subtree_share) * lengths_[&edge - edges_.data()];
    };
    climber_->climb(edges_.data(), static_cast<int>(edges_.size()), length_of, spacings_.data(),
                    static_cast<float>(stride), potentials_.data(), closing_edge());
}

std::vector<double> SparseAscent::penalties() const {
    std::vector<double> penalties(potentials_.begin(), potentials_.end());
    for (double& penalty : penalties) penalty *= unit_;
    return penalties;
}

}  // namespace gputsp::detail
