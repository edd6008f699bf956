// What CVRPLIB and VRPLIB add to TSPLIB: demands, times, prizes, depots and the vehicles' limits.
// In a file of any other type, such keywords are refused.
#pragma once

#include "io/formats/tsplib_vehicles.hpp"

namespace gputsp::io {

[[nodiscard]] bool looks_like_constraint(std::string_view keyword);
/// For such a line that nothing reads. Throws `InvalidInput` unless it is ignored.
void refuse_constraint(const Entry& entry, const Mention& line, const Ignored& ignored);

/// The sources that it is shown must outlive it.
class FleetLines {
public:
    /// Returns whether the type, in lower case, is a fleet's.
    bool take_type(std::string_view type);
    /// Keeps it if it looks like a constraint.
    void take_keyword(const Entry& entry, const Source& source, std::string_view line);
    /// If the section that `line` opens is a fleet's, takes it from `rest` and returns true.
    bool take_section(const std::string& keyword, const Source& source, std::string_view line,
                      std::string_view& rest);

    void attach(const StopIds& ids, const Ignored& ignored, Input& input) const;

private:
    struct Keyword {
        Entry entry;
        Mention place;
    };

    void attach_keywords(const Ignored& ignored, Input& input) const;

    bool is_fleet_ = false, is_open_ = false, is_one_tour_ = false;
    std::vector<Keyword> keywords_;
    NumberedRows demands_, service_times_, windows_, prizes_;
    VehicleSections vehicles_;
    std::vector<Mention> depots_;
};

}  // namespace gputsp::io
