// The problem that a command line names: its files, how to read them, and its constraints.
#pragma once

#include "common/flag_values.hpp"
#include "io/formats/batch.hpp"
#include "io/routes.hpp"
#include "io/side_files.hpp"

namespace gputsp::app {

struct Request {
    std::string path;
    io::SideFiles files;
    io::ReadOptions reading;
    Constraints asked;

    // These two join the group of flags at hand, and the others begin their own.
    void add_path(CLI::App& command);
    void add_numbering_flag(CLI::App& command);
    void add_reading_flags(CLI::App& command);
    void add_constraint_flags(CLI::App& command);

    /// All that it reads.
    [[nodiscard]] std::vector<std::string> paths() const {
        return {path, files.stops, files.durations, files.vehicles};
    }

    [[nodiscard]] io::Input read() const;
    [[nodiscard]] io::BatchInput read_batch() const;
    /// Its notes join those of the input.
    [[nodiscard]] io::Routes read_routes(const std::string& file, io::Input& input) const;
};

}  // namespace gputsp::app
