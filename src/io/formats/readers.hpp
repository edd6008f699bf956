// A reader for each kind of file.
#pragma once

#include <functional>

#include "io/input.hpp"
#include "io/text/input_file.hpp"

namespace gputsp::io {

/// With `rest`, the source is only the part before the matrix.
[[nodiscard]] Input read_tsplib(const Source& source, const ReadOptions& options,
                                InputFile* rest = nullptr);
/// Stops, or else a matrix, or what the options say.
[[nodiscard]] Input read_table(Source source, const ReadOptions& options);
/// The rows in a later piece of the file that `first` came from. There may be none.
[[nodiscard]] Table read_more_rows(const Table& first, Source piece, const Ignored& ignored,
                                   Notes& notes);
/// These take a grid; see grid.hpp.
[[nodiscard]] Input read_matrix(const Table& grid, const Ignored& ignored);
[[nodiscard]] Input read_bare_square(const Table& grid);
[[nodiscard]] Input read_links(const Table& grid, const ReadOptions& options);
/// Solomon's layout for time windows, or Li and Lim's for shipments.
[[nodiscard]] bool is_solomon(std::string_view start);
[[nodiscard]] Input read_solomon(const Source& source, const ReadOptions& options);
[[nodiscard]] bool is_excellon(std::string_view start);
[[nodiscard]] Input read_excellon(const Source& source, const ReadOptions& options);
/// NumPy's .npy, whose bytes come from `next` in pieces, the last one empty.
[[nodiscard]] inline bool is_npy(std::string_view start) { return start.starts_with("\x93NUMPY"); }
[[nodiscard]] Input read_npy(const std::string& name, const std::function<std::string_view()>& next,
                             const ReadOptions& options);
[[nodiscard]] Input read_json(Source source, const ReadOptions& options);

class XmlFile;
[[nodiscard]] Input read_xml(const Source& source, const ReadOptions& options);
[[nodiscard]] Input read_gpx(const XmlFile& file, const ReadOptions& options);
[[nodiscard]] Input read_kml(const XmlFile& file, const ReadOptions& options);

}  // namespace gputsp::io
