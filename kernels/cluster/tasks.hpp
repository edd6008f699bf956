// What the clustering kernels take and give, and the arithmetic that they share. Sums are taken in
// a stated order, and nothing is fused, so that all backends agree to the last bit.
#pragma once

#include <cmath>
#include <vector>

#include "base/portable.hpp"

namespace gputsp::detail {

/// Points in single precision, axis by axis.
struct CloudView {
    float* axes[3];

    [[nodiscard]] GPUTSP_INLINE float squared_distance(int i, float x, float y, float z) const {
        const float dx = axes[0][i] - x;
        const float dy = axes[1][i] - y;
        const float dz = axes[2][i] - z;
        return dx * dx + dy * dy + dz * dz;
    }
};

/// The host's copy of such points, each within [-1, 1].
struct Cloud {
    /// Each axis is padded to a multiple of this, so that vector code needs no remainder loop.
    static constexpr int kPadding = 64;

    int size = 0;
    std::vector<float> values;

    explicit Cloud(int count = 0) : size(count), values(3 * static_cast<std::size_t>(stride())) {}
    [[nodiscard]] int stride() const { return ceil_div(size, kPadding) * kPadding; }
    [[nodiscard]] float& at(int axis, int i) {
        return values[static_cast<std::size_t>(axis) * stride() + i];
    }
    [[nodiscard]] float at(int axis, int i) const {
        return values[static_cast<std::size_t>(axis) * stride() + i];
    }

    /// The view of a copy of `values`.
    [[nodiscard]] CloudView view(float* copy) const {
        return {{copy, copy + stride(), copy + 2 * static_cast<std::size_t>(stride())}};
    }
};

inline constexpr int kAssignTile = 256;

/// Asks an executor for each point's nearest center; the lowest index among equals. Each tile of
/// `kAssignTile` points has an ascending list of the centers that can be nearest to one of them.
struct AssignTask {
    CloudView points;
    int size;
    CloudView centers;
    const int* lists;
    const int* list_offsets;
    int* labels;  ///< Padded as the points are.
};

struct AffinitySettings {
    float preference;  ///< In the cloud's units, where similarity is minus the squared distance.
    float damping;
    int most_iterations;
    int steady_iterations;  ///< It has converged when the exemplars stay the same this long.
};

struct Exemplars {
    std::vector<int> points;
    bool converged = false;
};

/// Column sums are taken over bands of this many rows, and then over the bands.
inline constexpr int kAffinityBand = 64;

/// Asks an executor for one pass over the dense message matrices. For each row it brings the
/// availabilities up to date from `support`, then the responsibilities, and sums the new support
/// by band. Similarities are recomputed, which is cheaper than reading a third matrix.
struct MessageTask {
    CloudView points;
    int size;
    int stride;  ///< Of the rows below.
    float damping;
    const float* preferences;
    /// For each column k, r(k, k) plus the positive r(i, k) of the other rows.
    const float* support;
    float* responsibilities;
    float* availabilities;
    float* band_support;  ///< A row for each band.
};

/// Smaller messages become zero. Damping would shrink them into subnormal numbers, which are slow.
inline constexpr float kLeastMessage = 1e-30F;

GPUTSP_INLINE float damp(float old_value, float new_value, float damping) {
    const float value = damping * old_value + (1 - damping) * new_value;
    return fabsf(value) < kLeastMessage ? 0 : value;
}

/// What r(i, k) adds to column k's support.
GPUTSP_INLINE float support_from(float responsibility, bool on_diagonal) {
    return on_diagonal ? responsibility : greater(responsibility, 0.0F);
}

GPUTSP_INLINE float availability_from(float support, float responsibility, bool on_diagonal) {
    const float from_others = support - support_from(responsibility, on_diagonal);
    return on_diagonal ? from_others : lesser(from_others, 0.0F);
}

}  // namespace gputsp::detail
