// Dense affinity propagation. Points pass responsibilities and availabilities until the same ones
// keep choosing themselves as exemplars.
//
// Invariant: sums are taken in a fixed order, so every backend elects the same exemplars.
// Source: Frey and Dueck, "Clustering by passing messages between data points".
#pragma once

#include "base/deadline.hpp"
#include "base/executor.hpp"
#include "base/random.hpp"
#include "cluster/tasks.hpp"

namespace gputsp::detail {

template <class Executor>
Exemplars propagate_affinity(Executor& executor, const Cloud& cloud,
                             const AffinitySettings& settings, const Deadline& deadline) {
    const int size = cloud.size;
    if (size < 2) return {std::vector<int>(size), true};
    const int stride = cloud.stride();
    const int bands = ceil_div(size, kAffinityBand);
    const auto points = Buffer<float>::upload(executor, cloud.values);
    const Buffer<float> responsibilities = filled(executor, size * stride, 0.0F);
    const Buffer<float> availabilities = filled(executor, size * stride, 0.0F);
    const Buffer<float> support_buffer = filled(executor, stride, 0.0F);
    const Buffer<float> band_support(executor, static_cast<std::size_t>(bands) * stride);
    const Buffer<float> preference_buffer(executor, size);
    const Buffer<int> exemplar_buffer = filled(executor, size, 0);
    const Buffer<int> change_buffer(executor, size);
    float* const support = support_buffer.data();
    float* const preferences = preference_buffer.data();
    int* const is_exemplar = exemplar_buffer.data();
    int* const changed = change_buffer.data();
    const float preference = settings.preference;
    // Points that are alike in every way would take turns for ever. A tiny handicap decides.
    executor.for_each(size, [=] GPUTSP_HD(int point) {
        preferences[point] =
            preference * (1 + static_cast<float>(scramble(point) >> 40) * 0x1p-38F);
    });
    const MessageTask task{cloud.view(points.data()),
                           size,
                           stride,
                           settings.damping,
                           preferences,
                           support,
                           responsibilities.data(),
                           availabilities.data(),
                           band_support.data()};

    Exemplars result;
    for (int iteration = 0, steady = 0;
         iteration < settings.most_iterations && !deadline.has_passed(); ++iteration) {
        executor.pass_messages(task);
        executor.for_each(size, [=] GPUTSP_HD(int k) {
            float sum = 0;
            for (int band = 0; band < bands; ++band) sum += task.band_support[band * stride + k];
            support[k] = sum;
            const float own = task.responsibilities[k * stride + k];
            const float available = damp(task.availabilities[k * stride + k],
                                         availability_from(sum, own, true), task.damping);
            const int chosen = own + available > 0 ? 1 : 0;
            changed[k] = chosen ^ is_exemplar[k];
            is_exemplar[k] = chosen;
        });
        // One sum answers both questions: the exemplars count in the low half, the changes above.
        const std::int64_t segment =
            executor.sum(size, std::int64_t{0}, [=] GPUTSP_HD(int k) -> std::int64_t {
                return (std::int64_t{changed[k]} << 32) + is_exemplar[k];
            });
        steady = (segment >> 32) == 0 ? steady + 1 : 1;
        result.converged = steady >= settings.steady_iterations && (segment & INT32_MAX) > 0;
        if (result.converged) break;
    }
    result.points =
        select(executor, size, [=] GPUTSP_HD(int k) { return is_exemplar[k] != 0; }).download();
    return result;
}

}  // namespace gputsp::detail
