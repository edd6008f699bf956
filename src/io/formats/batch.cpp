#include "io/formats/batch.hpp"

#include <algorithm>

#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

constexpr std::string_view kLabelWord = "output";

std::vector<Point> read_points(const Source& source, std::string_view line) {
    std::vector<Point> points;
    std::size_t count = 0;
    std::string_view rest = line;
    for (std::string_view word; !(word = take_word(rest)).empty(); ++count) {
        const std::optional<double> value = parse_number(word);
        if (!value || !is_usable(*value)) {
            source.fail_at(word, text("value ", count + 1, " is ", excerpt(word),
                                      ", not a finite number within 1e300; a line of a batch is "
                                      "x y x y ..., with blanks between"));
        }
        (count % 2 == 0 ? points.emplace_back().x : points.back().y) = *value;
    }
    if (count % 2 != 0) {
        source.fail_at(
            line, text("the line has ", count, " value(s), so its last stop has an x and no y"));
    }
    points.shrink_to_fit();
    return points;
}

}  // namespace

BatchInput read_batch(Source source, Metric metric, Shape shape) {
    BatchInput batch{std::make_unique<const Source>(std::move(source))};
    std::size_t labelled = 0;
    for (std::string_view rest = batch.source->contents; !rest.empty();) {
        const std::string_view whole = trim(take_line(rest));
        if (whole.empty() || whole.starts_with('#')) continue;
        const std::string_view line = trim(whole.substr(0, whole.find(kLabelWord)));
        labelled += line.size() < whole.size() ? 1 : 0;
        std::vector<Point> points = read_points(*batch.source, line);
        try {
            batch.problems.emplace_back(std::move(points), metric).set_shape(shape);
        } catch (const InvalidInput& error) {
            batch.source->fail_at(whole, error.message(1));
        }
        batch.lines.push_back(line);
    }
    if (batch.problems.empty()) batch.source->fail(1, "the file has only comments");
    if (labelled > 0)
        batch.notes.emplace_back(labelled, " line(s) have a tour already, which takes no part");
    if (batch.problems.size() > 1 &&
        std::ranges::all_of(batch.problems, [](const Problem& one) { return one.size() == 1; }))
        batch.source->fail(1,
                           {"every line has one stop; for one route through them all, leave out ",
                            "batch"_option});
    return batch;
}

double BatchResult::mean_length() const {
    long double total = 0;
    for (const Solution& solution : solutions) total += solution.length;
    return static_cast<double>(total / solutions.size());
}

std::string to_labelled_lines(const BatchResult& result) {
    std::string out;
    out.reserve(result.input.source->contents.size() * 9 / 8);
    for (std::size_t i = 0; i < result.solutions.size(); ++i) {
        const std::vector<int>& route = result.solutions[i].routes[0];
        out.append(result.input.lines[i]).append(" ").append(kLabelWord);
        for (const int stop : route) out.append(" ").append(std::to_string(stop + 1));
        if (!result.input.problems[i].shape().open) out += text(' ', route[0] + 1);
        out += '\n';
    }
    return out;
}

}  // namespace gputsp::io
