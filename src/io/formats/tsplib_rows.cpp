#include "io/formats/tsplib_rows.hpp"

#include "io/text/words.hpp"

namespace gputsp::io {

std::optional<Mention> take_mention(const Source& source, std::string_view& rest) {
    std::string_view ahead = rest;
    const std::string_view word = take_word(ahead);
    if (!is_data({std::string(word), {}})) return std::nullopt;
    rest = ahead;
    const std::optional<std::int64_t> id = parse_integer(word);
    if (!id) source.fail_at(word, text("expected a stop's number, but found ", excerpt(word)));
    if (*id == -1) return std::nullopt;
    return Mention{*id, &source, word};
}

double amount_of(std::string_view word, const Mention& place) {
    const std::optional<double> value = parse_number(word);
    if (!value || *value < 0 || !is_usable(*value))
        place.fail(text("expected a number from 0 up, but found ",
                        word.empty() ? "nothing" : excerpt(word)));
    return *value;
}

void NumberedRows::read(const Source& source, std::string_view line, std::string_view& rest,
                        int width) {
    if (heading) source.fail_at(line, text("a second ", excerpt(trim(line))));
    heading = {0, &source, trim(line)};
    while (const std::optional<Mention> owner = take_mention(source, rest)) {
        std::vector<double>& amounts = rows.emplace_back(Row{*owner, {}}).amounts;
        for (std::string_view words = take_line(rest);
             std::ssize(amounts) < width || !trim(words).empty();) {
            if (std::ssize(amounts) == width)
                owner->fail(
                    text("expected a number and ", width == 1 ? "one value" : "two values"));
            amounts.push_back(amount_of(take_word(words), *owner));
        }
    }
}

}  // namespace gputsp::io
