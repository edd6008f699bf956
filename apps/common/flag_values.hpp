// Adds flags to CLI11 whose values are read strictly. Its own conversions would take 010 for 8, and
// "nan" for a number.
#pragma once

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "io/names.hpp"

namespace gputsp::app {

/// The flags that are added from now on stand under this title in the help.
inline void begin_group(CLI::App& command, const std::string& title) {
    command.option_defaults()->group(title);
}

/// `take` gets each value, and may throw `InvalidInput`, which then names the flag.
CLI::Option* add_value(CLI::App& command, const std::string& names, const std::string& value_name,
                       const std::string& help, std::function<void(const std::string&)> take);

CLI::Option* add_text(CLI::App& command, const std::string& names, const std::string& value_name,
                      const std::string& help, std::string& target);

CLI::Option* add_switch(CLI::App& command, const std::string& names, const std::string& help,
                        bool& target, bool value = true);

CLI::Option* add_real(CLI::App& command, const std::string& names, const std::string& value_name,
                      const std::string& help, std::optional<double>& target);

[[nodiscard]] double parse_real(const std::string& value);
[[nodiscard]] std::int64_t parse_whole(const std::string& value, std::int64_t least,
                                       std::int64_t most);

template <class Target>
CLI::Option* add_count(CLI::App& command, const std::string& names, const std::string& help,
                       Target& target, int least = 1) {
    return add_value(command, names, "N", help, [&target, least](const std::string& value) {
        target = static_cast<int>(parse_whole(value, least, INT32_MAX));
    });
}

/// For one of the names that `io::names_of` has for a `Value`.
template <class Value, class Target>
CLI::Option* add_choice(CLI::App& command, const std::string& names, const std::string& help,
                        Target& target) {
    return add_value(command, names, "NAME", help + ": " + io::listed(io::all_names<Value>()),
                     [&target](const std::string& value) { target = io::named<Value>(value); });
}

}  // namespace gputsp::app
