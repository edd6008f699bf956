#include "base/tuned.hpp"

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <gputsp/error.hpp>
#include <map>
#include <vector>

#include "base/text.hpp"

namespace gputsp::detail {
namespace {

struct Override {
    std::string value;
    /// The numbers are set before `main`, where nothing may throw, so a fault waits here.
    std::string error = "no tuned number has this name";
};

std::vector<std::string_view> split_at(char mark, std::string_view words) {
    std::vector<std::string_view> pieces;
    for (std::size_t begin = 0; begin < words.size(); begin += pieces.back().size() + 1)
        pieces.push_back(words.substr(begin, words.find(mark, begin) - begin));
    return pieces;
}

std::map<std::string, Override>& overrides() {
    static std::map<std::string, Override> all = [] {
        std::map<std::string, Override> found;
        const char* const setting = std::getenv("GPUTSP_TUNE");
        for (const std::string_view pair : split_at(',', setting != nullptr ? setting : "")) {
            const std::string_view name = pair.substr(0, pair.find('='));
            found[std::string(name)].value = pair.substr(std::min(pair.size(), name.size() + 1));
        }
        return found;
    }();
    return all;
}

/// Many of the numbers are divisors, so only one that is 0 already may be 0.
template <class Number>
bool parse_tuned(std::string_view word, Number& number) {
    Number parsed{};
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), parsed);
    const bool is_sound = error == std::errc() && end == word.data() + word.size() &&
                          (parsed > 0 || (parsed == 0 && number == 0));
    if (is_sound) number = parsed;
    return is_sound;
}

}  // namespace

void override_tuned(const char* name, std::span<const TunedPart> parts) noexcept {
    const auto found = overrides().find(name);
    if (found == overrides().end()) return;
    const std::vector<std::string_view> words = split_at(':', found->second.value);
    bool is_sound = words.size() == parts.size();
    std::string form;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const auto* const whole = std::get_if<int*>(&parts[i]);
        const auto* const real = std::get_if<double*>(&parts[i]);
        is_sound = is_sound && (whole != nullptr ? parse_tuned(words[i], **whole)
                                                 : parse_tuned(words[i], **real));
        form += text(i == 0 ? "" : ":", whole != nullptr ? "WHOLE" : "REAL");
    }
    found->second.error = is_sound ? "" : text("the value must be ", form, ", above 0");
}

void check_tuning() {
    for (const auto& [name, given] : overrides()) {
        if (!given.error.empty())
            throw InvalidInput(text("GPUTSP_TUNE: ", name, ": ", given.error));
    }
}

}  // namespace gputsp::detail
