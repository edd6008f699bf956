#include "io/formats/json_members.hpp"

#include "io/table/vocabulary.hpp"

namespace gputsp::io {
namespace {

bool names_constraint(std::string_view key) {
    using enum Meaning;
    const std::string name = to_lower(key);
    const bool names_an_end = name == "start" || name == "end" || name == "starts" ||
                              name == "ends" || name == "home" || name == "origin";
    const bool is_limit =
        name.starts_with("max") && means_only(key, {quantity, travel_time, constraint});
    const bool is_service =
        name.starts_with("service") && mentions(key, occasion) && name != "service";
    return mentions(key, logistics) || names_an_end || is_limit || is_service;
}

}  // namespace

void OtherMembers::add(std::string_view key, JsonValue value) {
    if (!names_constraint(key)) return;
    // OR-Tools' data says these two of a single tour.
    const std::string_view number = type_of(value) == JsonType::number ? cell_of(value).raw : "";
    if (key == "depot" && number == "0") {
        starts_at_first_ = true;
    } else if (key != "num_vehicles" || number != "1") {
        constraints_.emplace_back(key);
    }
}

void OtherMembers::heed(const Source& source, const Ignored& ignored, Input& input) const {
    input.builder.stated.starts_at_first = starts_at_first_ && !is_ignored(ignored, "depot");
    std::vector<std::string> keys = constraints_;
    std::erase_if(keys, [&](const std::string& key) { return is_ignored(ignored, key); });
    if (!keys.empty())
        throw invalid_input(source.name, ": the member ", excerpt(keys[0]),
                            " constrains the routes, and is not read; say it with options such as ",
                            "depot"_option, " and ", "capacity"_option, ", and then give",
                            ignoring(keys));
}

}  // namespace gputsp::io
