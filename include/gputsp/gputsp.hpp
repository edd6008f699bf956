// libgputsp: very large travelling salesman problems, on the CPU or with CUDA.
#pragma once

#include <gputsp/device.hpp>
#include <gputsp/distance_matrix.hpp>
#include <gputsp/error.hpp>
#include <gputsp/options.hpp>
#include <gputsp/problem.hpp>
#include <gputsp/solution.hpp>
#include <gputsp/solve.hpp>
