// A matrix's text is read piece by piece.
#include "fuzz/exercise.hpp"
#include "support/files.hpp"

namespace gputsp::test {
namespace {

std::string matrix_file(const std::string& line_end, std::initializer_list<const char*> lines) {
    std::string file = "DIMENSION: 4" + line_end + "EDGE_WEIGHT_TYPE: EXPLICIT" + line_end +
                       "EDGE_WEIGHT_FORMAT: LOWER_ROW" + line_end + "EDGE_WEIGHT_SECTION" +
                       line_end;
    for (const char* line : lines) file += line + line_end;
    return file;
}

TEST(Pieces, MayEndAnywhere) {
    for (const char* line_end : {"\n", "\r\n", "\r"}) {
        const std::string file = matrix_file(
            line_end, {"1234", "", "56  7.25", "8e9 9 10", "FIXED_EDGES_SECTION", "1 4 -1"});
        for (std::size_t rest = 0; rest <= file.size(); ++rest) {
            io::Input input = read_as_file(padded(file, rest));
            input.build();
            EXPECT_EQ(distances_from([&]() -> const io::Input& { return input; }),
                      (std::vector<double>{0, 1234, 56, 8e9, 1234, 0, 7.25, 9, 56, 7.25, 0, 10, 8e9,
                                           9, 10, 0}))
                << rest;
            EXPECT_THROW(std::ignore = input.problem.check({{0, 1, 3, 2}}), InvalidInput) << rest;
        }
    }
}

TEST(Pieces, AFaultIsNamedByItsLineInTheWholeFile) {
    for (const auto& [file, message] : Cases{
             {matrix_file("\r\n", {"1", "2 3", "", "4 -5 6"}),
              "line 8: the distance -5 is negative"},
             {matrix_file("\r\n", {"1", "2 3", "4 5"}), "line 7: the matrix ends after 5 of its 6"},
             {matrix_file("\n", {"1", "2 3", "4 5 6", "7"}), "line 8: more data"},
             {matrix_file("\n", {"1 2 3 4 5 6", "FIXED_EDGES_SECTION", "1 9 -1"}),
              "line 7: there is no stop 9"}}) {
        for (std::size_t rest = 0; rest <= file.size(); ++rest) {
            const std::string bytes = padded(file, rest);
            EXPECT_THAT(refusal([&] { read_as_file(bytes); }, 1), testing::HasSubstr(message))
                << rest;
        }
    }
}

}  // namespace
}  // namespace gputsp::test
