// The problem as the command line describes it.
#pragma once

#include "common/flags.hpp"
#include "io/batch.hpp"
#include "io/routes.hpp"

namespace gputsp::app {

struct Request {
    std::string path;
    io::ReadOptions reading;
    bool open = false;
    std::string start, end;
    std::vector<int> salesmen;  ///< One number for all depots, or one for each.
    std::vector<std::string> depots;
    std::optional<Objective> objective;
    std::optional<int> min_stops, max_stops;
    std::optional<io::Numbering> numbering;

    [[nodiscard]] Flag path_flag();
    [[nodiscard]] Flag numbering_flag();
    [[nodiscard]] FlagGroup input_flags();
    [[nodiscard]] FlagGroup route_flags();
    [[nodiscard]] FlagGroup salesmen_flags();

    [[nodiscard]] io::Input read() const;
    [[nodiscard]] io::BatchInput read_batch() const;
    /// Its notes join those of the input.
    [[nodiscard]] io::Routes read_routes(const std::string& file, io::Input& input) const;
};

/// Where the results go.
struct Destination {
    std::vector<std::string> paths;
    bool json = false;
    bool quiet = false;

    [[nodiscard]] FlagGroup flags(const std::string& extensions);
};

}  // namespace gputsp::app
