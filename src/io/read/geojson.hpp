// GeoJSON points, or lines as strokes (RFC 7946).
#pragma once

#include <unordered_set>

#include "io/input.hpp"
#include "io/read/json.hpp"
#include "io/read/records.hpp"

namespace gputsp::io {

/// Whether it is a feature, a geometry or a collection of either.
[[nodiscard]] bool is_geojson(const Json& value);

/// Takes features one by one. Their properties become the columns of a table.
class FeatureReader {
public:
    explicit FeatureReader(const Source& source) : source_(source), places_(source) {}

    /// A feature or a bare geometry.
    void add(const Json& feature);

    [[nodiscard]] bool is_unused() const { return features_ == 0; }
    [[nodiscard]] Input finish(const Json& root, const ReadOptions& options);

private:
    [[noreturn]] void fail(const std::string& cause) const;
    [[nodiscard]] bool is_written_route(const Json& geometry, const Json* properties) const;
    [[nodiscard]] bool is_no_new_stop(const Json& properties);
    void add_geometry(const Json& geometry);
    void add_point(const Json& position);
    void add_line(const Json& positions);
    [[nodiscard]] Input finish_lines(Table table, Metric metric, const ReadOptions& options,
                                     Notes notes);
    [[nodiscard]] Metric choose_metric(const Json& root, const Table& table, Notes& notes) const;

    const Source& source_;
    PlaceTable places_;
    std::optional<int> ids_, altitudes_;
    std::vector<std::vector<Vertex>> lines_;
    std::optional<Axes> line_ends_;
    int features_ = 0;
    // Where the file is this command's own output.
    int routes_ = 0;
    int added_depots_ = 0;
    std::unordered_set<std::string> first_stops_;
};

/// Puts a member into the record at hand.
void put_field(RecordTable& table, int column, const Json& value);

}  // namespace gputsp::io
