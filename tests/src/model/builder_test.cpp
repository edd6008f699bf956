#include "model/builder.hpp"

#include "support/instances.hpp"

namespace gputsp::test {
namespace {

using detail::operator""_option;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;

class Builder : public testing::Test {
protected:
    Problem build() { return builder_.build(names_, notes_); }

    ProblemBuilder builder_{Problem(scatter(6, 1))};
    StopNames names_{6, [](int stop) { return std::string(1, static_cast<char>('a' + stop)); }};
    Notes notes_;
};

TEST_F(Builder, NothingAskedIsOneClosedTour) {
    const Problem problem = build();
    EXPECT_THAT(problem.fleet().depots, testing::IsEmpty());
    EXPECT_FALSE(problem.shape().open);
    EXPECT_THAT(notes_, testing::IsEmpty());
}

TEST_F(Builder, AnEndOpensTheRouteAndAStopMayBeNamed) {
    builder_.asked = {.start = StopRef{.name = "c"}, .end = StopRef{4}};
    const Shape shape = build().shape();
    EXPECT_EQ(std::tuple(shape.open, shape.start, shape.end), std::tuple(true, 2, 4));
}

TEST_F(Builder, SalesmenAreSharedOutAndACapacityMakesThemAsManyAsNeeded) {
    builder_.asked = {.salesmen = {3}, .depots = {{.stop = {1}}, {.stop = {.name = "e"}}}};
    EXPECT_THAT(build().fleet().depots,
                ElementsAre(Field(&Depot::salesmen, 2), Field(&Depot::salesmen, 1)));
    builder_.asked = {.start = StopRef{3}, .limits = {.capacity = 2}};
    EXPECT_THAT(refusal([&] { build(); }), HasSubstr("--demand"));
    builder_.demands = {1, 1, 1, 0, 1, 1};
    const Depot depot = build().fleet().depots.at(0);
    EXPECT_EQ(std::tuple(depot.stop, depot.salesmen, depot.capacity),
              std::tuple(3, kAsNeeded, 2.0));
}

TEST_F(Builder, AVehicleOverrulesTheUserWhoOverrulesTheFile) {
    builder_.demands = {0, 1, 1, 1, 1, 1};
    builder_.stated = {.depots = {0}, .limits = {10, 20, 30}};
    builder_.asked.limits = {.capacity = 11, .max_length = 21};
    builder_.vehicles = {{.limits = {.capacity = 12}}};
    const Depot depot = build().fleet().depots.at(0);
    EXPECT_EQ(std::tuple(depot.capacity, depot.max_length, depot.max_duration),
              std::tuple(12.0, 21.0, 30.0));
}

TEST_F(Builder, AnErrorHasTheStopsName) {
    builder_.fixed_edges = {{2, 2}};
    EXPECT_THAT(refusal([&] { build(); }, 1), HasSubstr("stop 3 to itself (stop 3 is 'c')"));
}

TEST(Message, EachFrontEndHasItsOwnTermsAndUsersTextStays) {
    const detail::Message message(detail::the_stop(0), " '--max-stops' needs ", "max_stops"_option);
    EXPECT_EQ(message.in(detail::kCommandWording), "stop 1 '--max-stops' needs --max-stops");
    EXPECT_EQ(message.in(detail::kPythonWording), "stop 0 '--max-stops' needs `max_stops`");
}

TEST(Problem, AMatrixMayBeDirectedAndLackLinks) {
    constexpr double kNone = DistanceMatrix::kMissing;
    const Problem ring =
        Problem::from_matrix(3, std::vector{0.0, 1.0, kNone, 9.0, 0.0, 2.0, 4.0, 9.0, 0.0});
    EXPECT_TRUE(ring.is_directed());
    EXPECT_EQ(ring.distance(0, 2), kNone);
    EXPECT_EQ(solve(ring).length, 7);
}

}  // namespace

}  // namespace gputsp::test
