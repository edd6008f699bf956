#include "io/formats/excellon_numbers.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/source.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

[[noreturn]] void refuse_change() {
    throw InvalidInput(
        "the unit or its format changes after the first hole, so the holes cannot change places");
}

}  // namespace

ExcellonNumbers::ExcellonNumbers(std::string_view declared) {
    while (!declared.empty()) {
        const std::string_view part = declared.substr(0, declared.find(','));
        declared.remove_prefix(std::min(declared.size(), part.size() + 1));
        const std::string word = to_lower(trim(part));
        if (word == "inch" || word == "mm" || word == "metric") {
            declared_.is_metric = word != "inch";
        } else if (word == "lz" || word == "tz") {
            declared_.zeros = word == "lz" ? Zeros::leading : Zeros::trailing;
        } else if (declared_.places = counts_in(word); !declared_.places) {
            throw invalid_input("drill_format"_option, ": ", excerpt(part),
                                " is not inch or mm, digits such as 2:4, or LZ or TZ");
        }
    }
}

bool ExcellonNumbers::learn_comment(std::string_view line) {
    // As in ";FILE_FORMAT=2:5", "; FORMAT={3:3/ absolute / metric}" or "; Format : 2.5 / Absolute".
    const std::size_t colon = line.find(':', line.find("FORMAT"));
    if (colon == line.npos) return false;
    std::optional<Places> stated = counts_in(line.substr(colon - 1, 3));
    if (!stated) stated = counts_in(line.substr(colon + 1, 3));
    if (stated && is_in_use_ && stated != places()) refuse_change();
    if (!stated || is_in_use_) return false;
    if (!places_) places_ = stated;
    return true;
}

ExcellonNumbers::Places ExcellonNumbers::places() const {
    return declared_.places.value_or(
        places_.value_or(is_metric() == true ? Places{3, 3} : Places{2, 4}));
}

std::optional<ExcellonNumbers::Places> ExcellonNumbers::counts_in(std::string_view word) {
    if (word.size() != 3 || (word[1] != ':' && word[1] != '.')) return std::nullopt;
    const auto whole = parse_integer(word.substr(0, 1));
    const auto fraction = parse_integer(word.substr(2));
    if (!whole || !fraction || *whole + *fraction == 0) return std::nullopt;
    return Places{static_cast<int>(*whole), static_cast<int>(*fraction)};
}

bool ExcellonNumbers::learn(std::string_view line) {
    if (line.starts_with(';')) return learn_comment(line);
    const bool is_metric = take_any(line, std::array<std::string_view, 2>{"METRIC", "M71"});
    if (!is_metric && !take_any(line, std::array<std::string_view, 2>{"INCH", "M72"})) return false;
    if (is_in_use_ && (is_metric != is_metric_ || !line.empty())) refuse_change();
    is_metric_ = is_metric;
    while (!line.empty()) {
        const std::string_view word = line.substr(0, line.find(','));
        line.remove_prefix(std::min(line.size(), word.size() + 1));
        if (!word.empty()) learn_format(word);
    }
    return true;
}

void ExcellonNumbers::learn_format(std::string_view word) {
    if (word == "LZ" || word == "TZ") {
        zeros_ = word == "LZ" ? Zeros::leading : Zeros::trailing;
        return;
    }
    const std::size_t point = word.find('.');
    if (point == word.npos || word.size() >= 20 ||
        word.find_first_not_of(".0123456789") != word.npos)
        throw invalid_input(excerpt(word),
                            " after the unit is not LZ, TZ or a format such as 000.000");
    places_ = counts_in(word).value_or(
        Places{static_cast<int>(point), static_cast<int>(word.size() - point - 1)});
}

double ExcellonNumbers::value_of(std::string_view digits) {
    if (!is_metric())
        throw invalid_input("the file has not said its unit; give it as in ", "drill_format"_option,
                            " inch,2:4,TZ");
    is_in_use_ = true;
    const double value = parse_number(digits).value_or(NAN);
    if (!is_usable(value)) throw invalid_input(excerpt(digits), " is not a number");
    if (value == 0 || digits.find('.') != digits.npos) return value;

    const auto [whole, fraction] = places();
    const auto count =
        static_cast<int>(digits.size()) - (digits[0] == '-' || digits[0] == '+' ? 1 : 0);
    const int absent = whole + fraction - count;
    const Zeros zeros = declared_.zeros.value_or(zeros_);
    const bool is_usual = !places_ && !declared_.places;
    if (absent < 0 && (is_usual || (zeros == Zeros::leading && !declared_.places)))
        throw invalid_input(excerpt(digits), " has more digits than the format ", whole, ':',
                            fraction, "; say how many stand before and after the point, as in ",
                            "drill_format"_option, ' ', count - fraction, ':', fraction,
                            detail::advice("drill_format"_option, text(whole, ':', fraction)));
    if (zeros == Zeros::unknown && absent > 0)
        throw invalid_input("nothing says which zeros ", excerpt(digits), " leaves out; give ",
                            "drill_format"_option,
                            " LZ if the file keeps the leading ones, or TZ if the trailing");
    if (is_usual)
        note_ = text(
            "the file does not say where the decimal point is, so it was taken to have the usual ",
            whole, " and ", fraction, " digits");
    return value / std::pow(10, fraction - (zeros == Zeros::leading ? absent : 0));
}

}  // namespace gputsp::io
