#pragma once

#include "io/formats/batch.hpp"
#include "io/result.hpp"

namespace gputsp::app {

/// A few lines for a person: what was read, what came of it, and where it went.
[[nodiscard]] std::string summarize(const io::Result& result,
                                    const std::vector<std::string>& written);
[[nodiscard]] std::string summarize(const io::BatchResult& result,
                                    const std::vector<std::string>& written);

}  // namespace gputsp::app
