#include "io/output.hpp"

#include <algorithm>
#include <filesystem>

#include "cost/metric.hpp"
#include "io/routes.hpp"
#include "io/text/files.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

enum class Needs { nothing, coordinates, degrees, drill_file, one_depot };

struct Format {
    std::string_view extension;
    std::string (*encode)(const Result&);
    bool shows_clusters;
    Needs needs;
};

constexpr std::array<Format, 13> kFormats{{{".csv", to_csv, true, Needs::nothing},
                                           {".tsv", to_tsv, true, Needs::nothing},
                                           {".tour", to_tsplib_tour, false, Needs::nothing},
                                           {".sol", to_cvrplib, false, Needs::one_depot},
                                           {".json", to_json, true, Needs::nothing},
                                           {".geojson", to_geojson, true, Needs::coordinates},
                                           {".gpx", to_gpx, false, Needs::degrees},
                                           {".kml", to_kml, true, Needs::degrees},
                                           {".svg", to_svg, true, Needs::nothing},
                                           {".png", to_png, true, Needs::nothing},
                                           {".drl", to_excellon, false, Needs::drill_file},
                                           {".xln", to_excellon, false, Needs::drill_file},
                                           {".exc", to_excellon, false, Needs::drill_file}}};

struct BatchFormat {
    std::string_view extension;
    std::string (*encode)(const BatchResult&);
};

constexpr std::array<BatchFormat, 2> kBatchFormats{
    {{".txt", to_labelled_lines}, {".json", to_json}}};

template <class Formats>
const auto& format_of(const std::string& path, const Formats& formats) {
    const std::string extension = extension_of(path);
    std::string known;
    for (const auto& format : formats) {
        if (format.extension == extension) return format;
        known += text(' ', format.extension);
    }
    throw invalid_input("cannot tell a format from the name ", path, "; end it in one of", known);
}

/// Drill files go by many extensions, so one that is no other format's is theirs.
const Format& format_for(const std::string& path, const Input& input) {
    const bool is_known = std::ranges::count(kFormats, extension_of(path), &Format::extension) > 0;
    return format_of(input.drill && !is_known ? path + ".drl" : path, kFormats);
}

void check_extension(const std::string& path, Content content) {
    std::vector<Format> formats(kFormats.begin(), kFormats.end());
    if (content == Content::clusters)
        std::erase_if(formats, [](const Format& format) { return !format.shows_clusters; });
    if (content == Content::batch) {
        format_of(path, kBatchFormats);
    } else {
        format_of(path, formats);
    }
}

void check_is_no_input(const std::string& path, const std::vector<std::string>& inputs) {
    for (const std::string& input : inputs) {
        if (is_same_file(path, input == "-" ? "/dev/stdin" : input))
            throw invalid_input(path,
                                " is an input, and is never overwritten; choose another name");
    }
}

}  // namespace

std::string extension_of(const std::string& path) {
    return to_lower(std::filesystem::path(path).extension().string());
}

std::string checkpoint_format(const std::string& path) {
    const std::string extension = extension_of(path);
    if (extension == ".json" || extension == ".sol") return path;
    if (extension != ".tour" && std::ranges::count(kFormats, extension, &Format::extension) > 0)
        throw invalid_input("no solve could go on from a checkpoint such as ", path,
                            "; end its name in .tour");
    return path + ".tour";
}

void check_checkpoint(const std::string& path, const std::vector<std::string>& inputs) {
    check_is_no_input(path, inputs);
    std::ignore = checkpoint_format(path);
    if (is_stream(path)) throw invalid_input("cannot write ", path, ": it is not a file");
    check_writable(path);
}

void check_outputs(const std::vector<std::string>& paths, Content content,
                   const std::vector<std::string>& inputs) {
    for (const std::string& path : paths) {
        check_is_no_input(path, inputs);
        const bool is_as_input = content == Content::routes && !inputs.empty() &&
                                 extension_of(path) == extension_of(inputs[0]);
        if (!is_as_input) check_extension(path, content);
        check_writable(path);
    }
}

void check_formats(const std::vector<std::string>& paths, Input& input) {
    const Problem& problem = input.map();
    for (const std::string& path : paths) {
        const Needs needs = format_for(path, input).needs;
        if (needs == Needs::one_depot && !input.builder.stated.lists_vehicles)
            std::ignore = shared_depots(input.problem, path);
        if (needs == Needs::drill_file && !input.drill)
            throw invalid_input(path, " needs tools and units, which only a drill file has");
        if (needs == Needs::drill_file && !input.problem.fleet().depots.empty())
            throw invalid_input(path, " is for one machine, and cannot hold several routes");
        if (needs == Needs::degrees && !problem.stroke_ends().empty())
            throw invalid_input(path, " cannot hold strokes; write .geojson");
        if (needs == Needs::degrees && !detail::is_spherical(problem.metric())) {
            throw invalid_input(path, " needs latitudes and longitudes, and these stops have none");
        }
        if (needs == Needs::coordinates && problem.metric() == Metric::matrix) {
            throw invalid_input(path, " needs coordinates, and a matrix has none; ", "stops"_option,
                                " gives them");
        }
        if (needs == Needs::coordinates && !detail::is_spherical(problem.metric())) {
            input.notes.emplace_back(
                path, " has the stops' plane coordinates; a map takes them for degrees unless it ",
                input.reference_system.empty() ? "is told their projection" : "heeds the \"crs\"");
        }
    }
}

std::string encode(const std::string& path, const Result& result) {
    return format_for(path, result.input).encode(result);
}

std::string encode(const std::string& path, const BatchResult& result) {
    return format_of(path, kBatchFormats).encode(result);
}

}  // namespace gputsp::io
