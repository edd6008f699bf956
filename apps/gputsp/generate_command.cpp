#include "commands.hpp"
#include "common/instances.hpp"
#include "io/result.hpp"
#include "io/text/files.hpp"
#include "io/text/words.hpp"

namespace gputsp::app {
namespace {

using detail::text;

std::string encode(const Instance& instance, bool as_table) {
    std::string out = as_table ? "id,x,y\n"
                               : text("NAME : ", instance.name,
                                      "\nTYPE : TSP\nDIMENSION : ", instance.points.size(),
                                      "\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n");
    const char gap = as_table ? ',' : ' ';
    int id = 0;
    for (const Point point : instance.points)
        out += text(++id, gap, io::number_text(point.x), gap, io::number_text(point.y), '\n');
    if (!as_table) out += "EOF\n";
    return out;
}

struct Generation {
    int cities = 1000;
    Distribution distribution = Distribution::uniform;
    std::optional<std::uint64_t> seed;
    std::string path;

    void add_flags(CLI::App& command) {
        begin_group(command, "Instance");
        add_value(command, "-n,--cities", "N", "How many, as in 500, 100k or 1M (default 1k)",
                  [this](const std::string& value) { cities = parse_cities(value); });
        add_distribution_flag(command, distribution);
        add_value(command, "--seed", "N",
                  "The default is the number of cities, which gives E1k.0 to E10M.0",
                  [this](const std::string& value) { seed = parse_whole(value, 0, INT64_MAX); });
        add_text(command, "-o,--output", "FILE", "A .tsp or .csv file (default standard output)",
                 path);
    }

    [[nodiscard]] int run() const {
        const bool is_rounded = distribution != Distribution::romanuke;
        const bool as_table = path.empty() ? !is_rounded : io::to_lower(path).ends_with(".csv");
        if (!path.empty() && !as_table && !io::to_lower(path).ends_with(".tsp"))
            throw InvalidInput("-o: end the name in .tsp or .csv");
        if (!as_table && !is_rounded)
            throw InvalidInput(
                "-o: TSPLIB would round this distribution's distances to nothing; end the name in "
                ".csv");
        if (!path.empty()) io::check_writable(path);
        const std::string bytes = encode(generate(distribution, cities, seed), as_table);
        path.empty() ? io::write_standard_output(bytes) : io::write_file(path, bytes);
        return 0;
    }
};

}  // namespace

Command generate_command() {
    return command_of<Generation>(
        "generate", "Write a random instance",
        "  gputsp generate --cities 1M -o E1M.0.tsp\n"
        "  gputsp generate --cities 500k --distribution romanuke -o cloud.csv");
}

}  // namespace gputsp::app
