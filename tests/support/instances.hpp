// Test instances, and plain references that share no code with the library.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <gputsp/gputsp.hpp>
#include <random>

namespace gputsp::test {

using Route = std::vector<int>;

/// Uniform in a square.
std::vector<Point> scatter(int count, unsigned seed, double side = 1000);
/// Whole coordinates below `side`. A small side gives ties and duplicates.
std::vector<Point> scatter_whole(int count, unsigned seed, int side = 1000);
std::vector<Point> lattice(int columns, int rows);
/// Dense patches, far apart; point i lies in patch i % patches.
std::vector<Point> patches(int count, int patches, unsigned seed);

Route identity(int size);
bool is_permutation(Route route, int size);
double plain_length(const std::vector<Point>& points, const Route& route, bool open = false);

/// The best objective over all routes that `Problem::check` accepts; infinity if there are none.
double brute_force(const Problem& problem);

/// The length that the exact solver proves.
double proven_optimum(const Problem& problem);

/// The message of the `InvalidInput` that `work` throws, with stops counted from `first`.
std::string refusal(const std::function<void()>& work, int first = 0);

inline constexpr Backend kCpu = Backend::cpu;

/// Those of this build.
std::vector<Backend> backends();

/// Whether tests/ptxsim stands in for the GPU.
bool is_simulated();

class OnEachBackend : public testing::TestWithParam<Backend> {};

}  // namespace gputsp::test

#define GPUTSP_ON_EACH_BACKEND(suite)                                \
    INSTANTIATE_TEST_SUITE_P(, suite, testing::ValuesIn(backends()), \
                             [](const auto& test) { return test.param == kCpu ? "cpu" : "cuda"; })

/// A build without CUDA has none of these tests.
#define GPUTSP_ON_CUDA(suite)                                                                      \
    GTEST_ALLOW_UNINSTANTIATED_PARAMETERIZED_TEST(suite);                                          \
    INSTANTIATE_TEST_SUITE_P(, suite,                                                              \
                             testing::ValuesIn(std::vector(backends().size() - 1, Backend::cuda)), \
                             [](const auto&) { return "cuda"; })
