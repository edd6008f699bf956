#include "io/table/units.hpp"

#include "io/input.hpp"
#include "io/table/vocabulary.hpp"

namespace gputsp::io {
namespace {

/// The first spelling of the unit with which a name ends; empty if it has none.
std::string_view unit_in(const std::string& name) {
    constexpr std::array<std::string_view, 10> kUnits{
        "h hr hrs hour hours", "min mins minute minutes",  "s sec secs second seconds",
        "kg kgs kilos",        "t ton tons tonne tonnes",  "g grams",
        "lb lbs pounds",       "km kilometres kilometers", "mi mile miles",
        "m metres meters"};
    const Names words = words_of(name);
    for (const std::string_view spellings : kUnits) {
        if (!words.empty() && is_among(words.back(), spellings))
            return spellings.substr(0, spellings.find(' '));
    }
    return {};
}

void require_unit(const std::string& name, std::string_view unit, const Message& other) {
    const std::string_view own = unit_in(name);
    if (own.empty() || unit.empty() || own == unit) return;
    throw invalid_input("the column ", excerpt(name), " is in ", own, ", but ", other, " in ", unit,
                        "; give both in one unit, or if they are already, ",
                        advised("ignore"_option, "units"));
}

}  // namespace

void refuse_mixed_units(const Input& input) {
    if (is_ignored(input.ignored, "units")) return;
    const AmountNames& names = input.amount_names;
    require_unit(names.capacity, unit_in(names.demand), {excerpt(names.demand), " is"});
    require_unit(names.max_duration, unit_in(names.service), {excerpt(names.service), " is"});
    if (input.problem.metric() == Metric::haversine)
        require_unit(names.max_length, "km", "geographic lengths are");
    std::vector<std::string> times{names.service, names.max_duration};
    for (const std::string& name : names.windows) {
        for (const std::string& other : times)
            require_unit(name, unit_in(other), {excerpt(other), " is"});
        times.push_back(name);
    }
    if (!input.builder.asked.speed) return;
    for (const std::string& name : times)
        require_unit(name, "h", {"a ", "speed"_option, " usually gives times"});
}

}  // namespace gputsp::io
