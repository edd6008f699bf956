// Measurements as tables for people, and as JSON.
#pragma once

#include "measure.hpp"

namespace gputsp::app {

[[nodiscard]] std::string table_text(const Measurement& measurement);

/// The lines that go above the first row of `compared_text`.
[[nodiscard]] std::string comparison_heading(const Measurement& cpu, const Measurement& gpu);
/// A row of a Markdown table. It has ratios only if both came to one length.
[[nodiscard]] std::string compared_text(const Measurement& cpu, const Measurement& gpu);

/// Nothing if no kernel was timed.
[[nodiscard]] std::string kernels_text(const Measurement& measurement);

/// With `are_pairs`, each of the CPU's measurements is followed by the GPU's.
[[nodiscard]] std::string json_text(std::span<const Measurement> measurements, bool are_pairs);

}  // namespace gputsp::app
