#include "common/instances.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "base/random.hpp"
#include "base/text.hpp"

namespace gputsp::app {
namespace {

using detail::Random;
using detail::text;

/// Knuth's subtractive generator with lags 55 and 24, seeded and warmed up as the challenge does.
class Subtractive {
public:
    explicit Subtractive(std::uint64_t seed) {
        int older = state_[0] = static_cast<int>(seed % kModulus);
        for (int i = 1, newer = 1; i < kLag; ++i) {
            state_[21 * i % kLag] = newer;
            older = std::exchange(newer, minus(older, newer));
        }
        for (int i = 0; i < 3 * kLag; ++i) next();
    }

    int next() {
        at_ = (at_ + kLag - 1) % kLag;
        return state_[at_] = minus(state_[at_], state_[(at_ + 24) % kLag]);
    }

private:
    static constexpr int kLag = 55;
    static constexpr int kModulus = 1'000'000'000;

    static int minus(int a, int b) { return a - b + (a < b ? kModulus : 0); }

    std::array<int, kLag> state_{};
    int at_ = 0;
};

/// Two independent standard normal values, by Box and Muller's method.
Point normal_pair(Random& random) {
    const double radius = std::sqrt(-2 * std::log(1 - random.unit()));
    const double angle = 2 * std::numbers::pi * random.unit();
    return {radius * std::cos(angle), radius * std::sin(angle)};
}

Instance uniform(int cities, std::uint64_t seed) {
    Instance instance{text("uniform-", cities, '-', seed), std::vector<Point>(cities),
                      Metric::tsplib_euc};
    Subtractive random(seed);
    for (Point& point : instance.points)
        point = {std::floor(random.next() / 1000.0), std::floor(random.next() / 1000.0)};
    // The challenge's records.
    constexpr std::array<std::pair<int, double>, 5> kBestKnown{{{1000, 23360648},
                                                                {10'000, 71865826},
                                                                {100'000, 225783795},
                                                                {1'000'000, 713187688},
                                                                {10'000'000, 2253040309}}};
    for (const auto& [size, length] : kBestKnown) {
        if (size == cities && seed == static_cast<std::uint64_t>(cities))
            instance.best_known = length;
    }
    return instance;
}

Instance clustered(int cities, std::uint64_t seed) {
    constexpr double kSide = 1e6;
    Random random(seed);
    std::vector<Point> centers(std::max(1, cities / 100));
    for (Point& center : centers) center = {kSide * random.unit(), kSide * random.unit()};
    Instance instance{text("clustered-", cities, '-', seed), std::vector<Point>(cities),
                      Metric::tsplib_euc};
    const double spread = kSide / std::sqrt(cities);
    for (Point& point : instance.points) {
        const Point center = centers[random.below(static_cast<int>(centers.size()))];
        const Point offset = normal_pair(random);
        point = {std::round(center.x + spread * offset.x),
                 std::round(center.y + spread * offset.y)};
    }
    return instance;
}

Instance romanuke(int cities, std::uint64_t seed) {
    Random random(seed);
    Instance instance{text("romanuke-", cities, '-', seed), std::vector<Point>(cities),
                      Metric::euclidean};
    Point mean;
    for (Point& point : std::span(instance.points).subspan(1)) {
        const Point offset = normal_pair(random);
        point = {100 * random.unit() + 10 * offset.x + 50,
                 100 * random.unit() + 10 * offset.y + 50};
        mean = {mean.x + point.x / (cities - 1), mean.y + point.y / (cities - 1)};
    }
    const Point offset = normal_pair(random);
    instance.points[0] = {mean.x + 10 * offset.x, mean.y + 10 * offset.y};
    return instance;
}

}  // namespace

Instance generate(Distribution distribution, int cities, std::optional<std::uint64_t> seed) {
    const auto make = distribution == Distribution::uniform     ? uniform
                      : distribution == Distribution::clustered ? clustered
                                                                : romanuke;
    return make(cities, seed.value_or(cities));
}

Flag distribution_flag(Distribution& distribution) {
    return io::choice_flag<Distribution>("--distribution", "How the cities lie (default uniform)",
                                         distribution,
                                         {{"uniform", Distribution::uniform},
                                          {"clustered", Distribution::clustered},
                                          {"romanuke", Distribution::romanuke}});
}

int parse_cities(const std::string& value) {
    const int unit = value.ends_with('k') ? 1000 : value.ends_with('M') ? 1'000'000 : 1;
    return static_cast<int>(io::parse_whole(unit == 1 ? value : value.substr(0, value.size() - 1),
                                            1, Problem::kMaxStops / unit)) *
           unit;
}

}  // namespace gputsp::app
