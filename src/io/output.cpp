#include "io/output.hpp"

#include <filesystem>

#include "cost/metric.hpp"
#include "io/read/words.hpp"
#include "io/write/files.hpp"

namespace gputsp::io {
namespace {

enum class Needs { nothing, coordinates, globe };

struct Format {
    std::string_view extension;
    std::string (*encode)(const Result&);
    bool shows_clusters;
    Needs needs;
};

constexpr std::array<Format, 9> kFormats{{{".csv", to_csv, true, Needs::nothing},
                                          {".tsv", to_tsv, true, Needs::nothing},
                                          {".tour", to_tsplib_tour, false, Needs::nothing},
                                          {".json", to_json, true, Needs::nothing},
                                          {".geojson", to_geojson, true, Needs::coordinates},
                                          {".gpx", to_gpx, false, Needs::globe},
                                          {".kml", to_kml, true, Needs::globe},
                                          {".svg", to_svg, true, Needs::nothing},
                                          {".png", to_png, true, Needs::nothing}}};

const Format& format_of(const std::string& path, Content content = Content::routes) {
    const std::string extension = to_lower(std::filesystem::path(path).extension().string());
    std::string known;
    for (const Format& format : kFormats) {
        if (content == Content::clusters && !format.shows_clusters) continue;
        if (format.extension == extension) return format;
        known += text(' ', format.extension);
    }
    throw InvalidInput(
        text("cannot tell a format from the name ", path, "; end it in one of", known));
}

}  // namespace

void check_outputs(const std::vector<std::string>& paths, Content content,
                   const std::vector<std::string>& inputs) {
    for (const std::string& path : paths) {
        for (const std::string& input : inputs) {
            if (is_same_file(path, input == "-" ? "/dev/stdin" : input)) {
                throw InvalidInput(
                    text(path, " is an input, and is never overwritten; choose another name"));
            }
        }
        format_of(path, content);
        check_writable(path);
    }
}

void check_formats(const std::vector<std::string>& paths, Input& input) {
    const Problem& problem = input.problem;
    for (const std::string& path : paths) {
        const Needs needs = format_of(path).needs;
        if (needs == Needs::globe && !detail::is_spherical(problem.metric())) {
            throw InvalidInput(
                text(path, " needs latitudes and longitudes, and these stops have none"));
        }
        if (needs == Needs::coordinates && problem.metric() == Metric::matrix) {
            throw InvalidInput(text(path, " needs coordinates, and a matrix has none"));
        }
        if (needs == Needs::coordinates && !detail::is_spherical(problem.metric())) {
            input.notes.push_back(text(
                path, " has the stops' plane coordinates; a map takes them for degrees unless it ",
                input.reference_system.empty() ? "is told their projection" : "heeds the \"crs\""));
        }
    }
}

std::string write_outputs(const std::vector<std::string>& paths, const Result& result) {
    std::string failures;
    for (const std::string& path : paths) {
        try {
            write_file(path, format_of(path).encode(result));
        } catch (const Error& error) {
            failures += text(failures.empty() ? "" : "; ", error.what());
        }
    }
    return failures;
}

}  // namespace gputsp::io
