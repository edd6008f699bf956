// The output files of a command. The extension picks the format.
#pragma once

#include "io/formats/batch.hpp"
#include "io/result.hpp"

namespace gputsp::io {

enum class Content { routes, clusters, batch };

/// Throws `InvalidInput` unless each path can be written, has a format for `content`, and is none
/// of `inputs`. Cheap, so that it can run before any work.
void check_outputs(const std::vector<std::string>& paths, Content content,
                   const std::vector<std::string>& inputs);

/// Throws `InvalidInput` if a format needs coordinates that the input lacks, and adds a note if it
/// may show them wrongly.
void check_formats(const std::vector<std::string>& paths, Input& input);

/// In lower case, with its point.
[[nodiscard]] std::string extension_of(const std::string& path);

/// As `check_outputs`, for a file that is replaced again and again, and that `read_routes` reads.
void check_checkpoint(const std::string& path, const std::vector<std::string>& inputs);

/// A name in a checkpoint's format. That is TSPLIB's, unless its own name ends in .json or .sol.
[[nodiscard]] std::string checkpoint_format(const std::string& path);

/// The contents for a path that has been checked.
[[nodiscard]] std::string encode(const std::string& path, const Result& result);
[[nodiscard]] std::string encode(const std::string& path, const BatchResult& result);

}  // namespace gputsp::io
