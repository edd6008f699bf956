// The layouts of Solomon, "Algorithms for the vehicle routing and scheduling problems with time
// window constraints", and of Li and Lim, "A metaheuristic for the pickup and delivery problem with
// time windows". Each has the vehicles and their capacity, and then a row for each stop from 0, the
// depot: its number, x, y, demand, window and service time. The second adds the numbers of the
// stop's pickup and delivery, and has no headings.
#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

constexpr std::size_t kPlainWidth = 7;
constexpr std::size_t kShipmentWidth = 9;

/// Empty unless all of the line's words are numbers.
std::vector<double> numbers_in(std::string_view line) {
    std::vector<double> numbers;
    for (std::string_view word; !(word = take_word(line)).empty();) {
        const std::optional<double> number = parse_number(word);
        if (!number || !is_usable(*number)) return {};
        numbers.push_back(*number);
    }
    return numbers;
}

std::string_view take_filled_line(std::string_view& rest) {
    rest = trim(rest);
    return trim(take_line(rest));
}

class SolomonReader {
public:
    explicit SolomonReader(const Source& source) : source_(source), rest_(source.contents) {}

    Input read(const ReadOptions& options) {
        const std::vector<double> fleet = take_first_numbers();
        if (fleet.size() < 2 || fleet.size() > 3 || fleet[0] < 1 || fleet[0] > Problem::kMaxStops ||
            fleet[0] != std::floor(fleet[0]) || fleet[1] < 0)
            fail("expected the number of vehicles and their capacity");
        // Some of Li and Lim's files have a 0 there, and mean the same.
        if (fleet.size() == 3 && fleet[2] != 1 && fleet[2] != 0)
            fail("a speed other than 1 is not supported");
        width_ = fleet.size() == 3 ? kShipmentWidth : kPlainWidth;
        for (add_stop(take_first_numbers()); !(line_ = take_filled_line(rest_)).empty();)
            add_stop(numbers_in(line_));

        Input input{Problem(std::move(points_), options.metric_or_straight()), "",
                    width_ == kPlainWidth ? "Solomon's layout" : "Li and Lim's layout"};
        ProblemBuilder& builder = input.builder;
        builder.stated = {
            .depots = {0}, .most_vehicles = static_cast<int>(fleet[0]), .limits = {fleet[1]}};
        builder.demands = std::move(demands_);
        builder.service_times = std::move(services_);
        builder.requests = std::move(requests_);
        if (width_ == kShipmentWidth) builder.requests.pickups = {std::move(pickups_)};
        return input;
    }

private:
    [[noreturn]] void fail(const Message& cause) const { source_.fail_at(line_, cause); }

    /// It passes over the name and the headings.
    std::vector<double> take_first_numbers() {
        while (!(line_ = take_filled_line(rest_)).empty()) {
            if (std::vector<double> numbers = numbers_in(line_); numbers.size() > 1) return numbers;
        }
        source_.fail_at(source_.end(), "the file ends before its stops");
    }

    void add_stop(const std::vector<double>& row) {
        const auto stop = static_cast<int>(points_.size());
        if (row.size() != width_ || row[0] != stop)
            fail(text("expected ", width_, " numbers, of which the first is ", stop));
        points_.push_back({row[1], row[2]});
        requests_.windows.push_back({stop, row[4], row[5]});
        services_.push_back(row[6]);
        demands_.push_back(width_ == kPlainWidth ? row[3] : std::max(0.0, -row[3]));
        if (width_ == kPlainWidth) return;
        pickups_.push_back(std::max(0.0, row[3]));
        if (!(row[7] >= 0 && row[7] <= Problem::kMaxStops))
            fail("the pickup's number is no stop's");
        // A shipment is named by its pickup.
        requests_.shipments.push_back(stop == 0    ? -1
                                      : row[7] > 0 ? static_cast<int>(row[7])
                                                   : stop);
    }

    const Source& source_;
    std::string_view rest_, line_;
    std::size_t width_ = 0;
    std::vector<Point> points_;
    std::vector<double> demands_, pickups_, services_;
    RequestColumns requests_;
};

}  // namespace

bool is_solomon(std::string_view start) {
    const std::string_view first = take_filled_line(start);
    const std::string_view second = take_filled_line(start);
    if (to_lower(first) == "vehicle" || to_lower(second) == "vehicle")
        return to_lower(start.substr(0, 200)).find("customer") != std::string::npos;
    const std::vector<double> depot = numbers_in(second);
    return numbers_in(first).size() == 3 && depot.size() == kShipmentWidth && depot[0] == 0;
}

Input read_solomon(const Source& source, const ReadOptions& options) {
    return SolomonReader(source).read(options);
}

}  // namespace gputsp::io
