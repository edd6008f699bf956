#include <cstdio>
#include <numeric>

#include "commands.hpp"
#include "common/request.hpp"
#include "io/formats/json_writer.hpp"
#include "io/text/files.hpp"

namespace gputsp::app {
namespace {

struct Check {
    Request request;
    std::string tour;
    bool prints_json = false;

    void add_flags(CLI::App& command) {
        begin_group(command, "Input");
        request.add_path(command);
        add_text(command, "TOUR", "FILE", "A .tour, .sol or .json file, or a list of stops", tour)
            ->required();
        request.add_numbering_flag(command);
        begin_group(command, "Output");
        add_switch(command, "--json", "Print the lengths as JSON", prints_json);
        request.add_constraint_flags(command);
        request.add_reading_flags(command);
    }

    [[nodiscard]] int run() const {
        io::Input input = request.read();
        const io::Routes routes = request.read_routes(tour, input);
        const std::vector<double> lengths = io::check_routes(routes, tour, input);
        const double length = std::accumulate(lengths.begin(), lengths.end(), 0.0);
        if (prints_json) {
            io::JsonWriter json;
            io::write_standard_output(json.document([&] {
                json.member("format", io::kJsonFormat);
                json.member("length", length);
                json.member("longest_route", lengths.empty() ? 0 : std::ranges::max(lengths));
                json.member("cost", input.problem.fleet().depots.empty()
                                        ? length
                                        : io::cost_of(routes, input));
                io::put_notes(json, input.all_notes());
            }));
            return 0;
        }
        // Standard output is the length alone, for scripts.
        for (const io::Message& note : input.all_notes())
            std::fprintf(stderr, "gputsp: note: %s\n",
                         io::printable(note.in(detail::kCommandWording)).c_str());
        io::write_standard_output(io::number_text(length) + '\n');
        return 0;
    }
};

}  // namespace

Command check_command() {
    return command_of<Check>(
        "check", "Validate routes and print their length",
        "  gputsp check stops.csv route.tour\n  gputsp check stops.csv vans.json --salesmen 4");
}

}  // namespace gputsp::app
