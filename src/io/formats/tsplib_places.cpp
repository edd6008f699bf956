#include "io/formats/tsplib_places.hpp"

#include <algorithm>
#include <set>

#include "io/labels.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {

ListedPlaces take_places(std::string_view& rest, bool is_geographic) {
    ListedPlaces places{is_geographic};
    while (true) {
        std::string_view ahead = rest;
        const std::string_view first = take_word(ahead);
        if (!parse_number(first)) return places;
        std::string_view line = take_line(rest = ahead);
        const std::optional<std::int64_t> number = parse_integer(first);
        const double a = parse_number(take_word(line)).value_or(NAN);
        const double b = parse_number(take_word(line)).value_or(NAN);
        places.is_regular &= number && is_usable(a) && is_usable(b) &&
                             (!is_geographic || (std::abs(a) <= 90 && std::abs(b) <= 360));
        places.numbers.push_back(number.value_or(0));
        places.points.push_back(is_geographic ? Point{b, a} : Point{a, b});
        places.names.emplace_back(parse_number(trim(line)) ? "" : trim(line));
    }
}

void attach_places(const ListedPlaces& places, Input& input) {
    const std::set<std::int64_t> distinct(places.numbers.begin(), places.numbers.end());
    const int size = input.problem.size();
    if (!places.is_regular || std::ssize(places.points) != size || std::ssize(distinct) != size) {
        input.notes.emplace_back(
            "the coordinates beside the matrix are not two for each stop, and were passed over");
        return;
    }
    std::vector<Point> points = places.points;
    std::vector<std::string> names = places.names;
    // Numbers from 1 name the matrix's rows. Others are only labels.
    const bool are_rows = *distinct.begin() == 1 && *distinct.rbegin() == size;
    for (int line = 0; are_rows && line < size; ++line) {
        points[places.numbers[line] - 1] = places.points[line];
        names[places.numbers[line] - 1] = places.names[line];
    }
    if (!are_rows) input.node_numbers = places.numbers;
    input.places.emplace(std::move(points),
                         places.is_geographic ? Metric::haversine : Metric::euclidean);
    if (!std::ranges::all_of(names, &std::string::empty)) label_stops(input, names);
}

}  // namespace gputsp::io
