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
        return state_[at_] = minus(state_[at_], state_[(at_ + kShortLag) % kLag]);
    }

    /// As so many calls of `next`. A number that far ahead is a weighted sum of the next ones, with
    /// the weights of a power of x, where x^55 is 1 - x^31.
    void skip(std::int64_t draws) {
        if (draws < kLag) {
            for (; draws > 0; --draws) next();
            return;
        }
        std::array<std::int64_t, 2 * kLag> ahead{};
        for (std::int64_t& value : ahead) value = next();
        Weights weights{1};
        Weights power{0, 1};
        for (draws -= kLag; draws > 0; draws /= 2, power = times(power, power)) {
            if (draws % 2 == 1) weights = times(weights, power);
        }
        at_ = 0;
        for (int age = 0; age < kLag; ++age) {
            std::int64_t sum = 0;
            for (int i = 0; i < kLag; ++i)
                sum = (sum + weights[i] * ahead[kLag - 1 - age + i]) % kModulus;
            state_[age] = static_cast<int>(sum);
        }
    }

private:
    static constexpr int kLag = 55;
    static constexpr int kModulus = 1'000'000'000;

    static constexpr int kShortLag = 24;
    using Weights = std::array<std::int64_t, 2 * kLag>;

    static Weights times(const Weights& a, const Weights& b) {
        Weights product{};
        for (int i = 0; i < kLag; ++i) {
            for (int j = 0; j < kLag; ++j)
                product[i + j] = (product[i + j] + a[i] * b[j]) % kModulus;
        }
        for (int i = 2 * kLag - 1; i >= kLag; --i) {
            product[i - kLag] = (product[i - kLag] + product[i]) % kModulus;
            product[i - kShortLag] = (product[i - kShortLag] + kModulus - product[i]) % kModulus;
        }
        return product;
    }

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

Instance uniform(std::int64_t cities, std::uint64_t seed, Slice slice) {
    Instance instance{text("uniform-", cities, '-', seed), std::vector<Point>(slice.count),
                      Metric::tsplib_euc};
    Subtractive random(seed);
    random.skip(2 * slice.first);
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

Instance clustered(std::int64_t cities, std::uint64_t seed, Slice slice) {
    constexpr double kSide = 1e6;
    const auto centers = static_cast<int>(std::max<std::int64_t>(1, cities / 100));
    // Two draws for each center come first, and then three for each city.
    Random random = Random(seed).after(2 * std::int64_t{centers} + 3 * slice.first);
    Instance instance{text("clustered-", cities, '-', seed), std::vector<Point>(slice.count),
                      Metric::tsplib_euc};
    const double spread = kSide / std::sqrt(static_cast<double>(cities));
    for (Point& point : instance.points) {
        Random of_center = Random(seed).after(2 * std::int64_t{random.below(centers)});
        const Point center{kSide * of_center.unit(), kSide * of_center.unit()};
        const Point offset = normal_pair(random);
        point = {std::round(center.x + spread * offset.x),
                 std::round(center.y + spread * offset.y)};
    }
    return instance;
}

/// Its first city lies near the mean of the others, which take four draws each.
Point romanuke_city(std::int64_t index, std::int64_t cities, std::uint64_t seed) {
    Random random = Random(seed).after(4 * ((index == 0 ? cities : index) - 1));
    const Point offset = normal_pair(random);
    if (index > 0)
        return {100 * random.unit() + 10 * offset.x + 50, 100 * random.unit() + 10 * offset.y + 50};
    Point mean;
    const auto others = static_cast<double>(cities - 1);
    for (std::int64_t other = 1; other < cities; ++other) {
        const Point point = romanuke_city(other, cities, seed);
        mean = {mean.x + point.x / others, mean.y + point.y / others};
    }
    return {mean.x + 10 * offset.x, mean.y + 10 * offset.y};
}

Instance romanuke(std::int64_t cities, std::uint64_t seed, Slice slice) {
    Instance instance{text("romanuke-", cities, '-', seed), std::vector<Point>(slice.count),
                      Metric::euclidean};
    for (Point& point : instance.points) point = romanuke_city(slice.first++, cities, seed);
    return instance;
}

}  // namespace

Instance generate(Distribution distribution, std::int64_t cities, std::optional<std::uint64_t> seed,
                  std::optional<Slice> slice) {
    const auto make = distribution == Distribution::uniform     ? uniform
                      : distribution == Distribution::clustered ? clustered
                                                                : romanuke;
    return make(cities, seed.value_or(cities), slice.value_or(Slice{0, cities}));
}

void add_distribution_flag(CLI::App& command, Distribution& distribution) {
    const std::vector<std::string> names{"uniform", "clustered", "romanuke"};
    add_value(command, "--distribution", "NAME",
              "How the cities lie (default uniform): " + io::listed(names),
              [&distribution, names](const std::string& value) {
                  distribution = static_cast<Distribution>(io::choose(value, names));
              });
}

std::int64_t parse_count(const std::string& value, std::int64_t most) {
    const int unit = value.ends_with('k') ? 1000 : value.ends_with('M') ? 1'000'000 : 1;
    return parse_whole(unit == 1 ? value : value.substr(0, value.size() - 1), 1, most / unit) *
           unit;
}

}  // namespace gputsp::app
