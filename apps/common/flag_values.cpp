#include "common/flag_values.hpp"

#include "io/text/words.hpp"

namespace gputsp::app {
namespace {

using detail::excerpt;
using detail::invalid_input;

/// Keeps the help within a terminal's width.
std::string wrap(std::string words) {
    constexpr std::size_t kWidth = 62;
    for (std::size_t start = 0; words.size() - start > kWidth;) {
        start = words.rfind(' ', start + kWidth);
        words[start++] = '\n';
    }
    return words;
}

}  // namespace

CLI::Option* add_value(CLI::App& command, const std::string& names, const std::string& value_name,
                       const std::string& help, std::function<void(const std::string&)> take) {
    const auto take_all = [name = names.substr(names.find(',') + 1),
                           take = std::move(take)](const CLI::results_t& values) {
        try {
            std::ranges::for_each(values, take);
        } catch (const InvalidInput& error) {
            throw invalid_input(name, ": ", error);
        }
        return true;
    };
    return command.add_option(names, CLI::callback_t(take_all), wrap(help))->type_name(value_name);
}

CLI::Option* add_text(CLI::App& command, const std::string& names, const std::string& value_name,
                      const std::string& help, std::string& target) {
    return add_value(command, names, value_name, help, [&target](const std::string& value) {
        if (value.empty()) throw InvalidInput("the value is empty");
        target = value;
    });
}

CLI::Option* add_switch(CLI::App& command, const std::string& names, const std::string& help,
                        bool& target, bool value) {
    return command.add_flag_callback(
                      names, [&target, value] { target = value; }, wrap(help))
        ->disable_flag_override();
}

CLI::Option* add_real(CLI::App& command, const std::string& names, const std::string& value_name,
                      const std::string& help, std::optional<double>& target) {
    return add_value(command, names, value_name, help,
                     [&target](const std::string& value) { target = parse_real(value); });
}

double parse_real(const std::string& value) {
    const std::optional<double> number = io::parse_number(value);
    if (!number || !io::is_usable(*number))
        throw invalid_input(excerpt(value), " is not a finite number");
    return *number;
}

std::int64_t parse_whole(const std::string& value, std::int64_t least, std::int64_t most) {
    const auto number = io::parse_integer(value);
    if (!number || *number < least || *number > most)
        throw invalid_input(excerpt(value), " is not a whole number from ", least, " to ", most);
    return *number;
}

}  // namespace gputsp::app
