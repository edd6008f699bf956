// The sections of VRPLIB, in PyVRP's dialect, that have a row for each vehicle.
#pragma once

#include <map>

#include "io/formats/tsplib_rows.hpp"
#include "io/input.hpp"

namespace gputsp::io {

/// The sources that it is shown must outlive it.
class VehicleSections {
public:
    /// As `FleetLines::take_section`.
    bool take_section(const std::string& keyword, const Source& source, std::string_view line,
                      std::string_view& rest);

    /// Lists the vehicles, if there are such sections. The input must have its `VEHICLES` and
    /// depots.
    void attach(const StopIds& ids, Input& input) const;

private:
    std::map<std::string, NumberedRows> sections_;
};

}  // namespace gputsp::io
