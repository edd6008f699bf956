#include <filesystem>
#include <fstream>

#include "fuzz/exercise.hpp"
#include "support/files.hpp"

namespace gputsp::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

/// ASCII as UTF-16.
std::string widened(const std::string& text, bool big_endian) {
    std::string wide;
    for (const char c : text) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return wide;
}

TEST(Read, ATableSavedInAnyOrdinaryWayGivesTheSameStops) {
    const std::string clean = "x,y\n1.5,-2\n3000,4.25\n";
    for (const std::string& saved :
         {clean,
          "x;y\r\n1,5;-2\r\n3000;4,25"s,
          "x\ty\r1.5\t-2\r3000\t4.25\r"s,
          "  1.5   -2\n3000 \t4.25\n"s,
          "1,5 -2\n3000 4,25\n"s,
          "1.5, -2\n3e3, +4.25\n"s,
          "1,1.5,-2\n2,3000,4.25\n"s,
          "\"x\",\"y\"\n\"1,5\",\"-2\"\n\"3.000\",\"4,25\"\n"s,
          "x,y\n1.5,\u22122\n\"3,000.00\",4.25\n"s,
          "x;y\n1,5;-2\n3\u00A0000;4,25\n"s,
          "\uFEFF" + clean,
          "\xFF\xFE" + widened(clean, false),
          "\xFE\xFF" + widened(clean, true),
          "sep=;\nx;y\n1.5;-2\n3000;4.25\n"s,
          "Holes, x and y, 2026\n\n,,\nx,y,\n1.5,-2,\n,,\n\n3000,4.25,\n\n"s,
          "# x y\n1.5 -2\n# 7 8\n3000 4.25\n"s,
          " Y ,depth, X (mm),note\n-2,9,1.5,\"a,\"\"b\"\"\nc\"\n4.25,9,3000,M\u00FCller\n"s,
          "Route 7,2024,12\nx,y\n1.5,-2\n3000,4.25\n"s,
          "Name: Monday\nType: delivery\nx,y\n1.5,-2\n3000,4.25\n"s,
          "\"x\" \"y\"\n\"1\" 1.5 -2\n\"2\" 3000 4.25\n"s,
          "tool|centerX|centerY\n7|1.5|-2\n7|3000|4.25\n"s}) {
        SCOPED_TRACE(saved);
        const io::Input input = read(saved);
        EXPECT_EQ(coordinates(input), (std::vector{1.5, -2.0, 3000.0, 4.25}));
        EXPECT_EQ(input.problem.metric(), Metric::euclidean);
    }
}

TEST(Read, GeographicColumnsAreFoundInAnyOrder) {
    for (const char* saved :
         {"lat,lon\n52.125,13.5\n", "name;Longitude;LATITUDE\nA;13,500;52,125\n",
          "lng,n,Lat.\n13.5,1,52.125\u00B0\n", "pickup_latitude\tpickup_long\n52.125\t13.5\n",
          R"({"type":"Point","coordinates":[13.5,52.125,30]})"}) {
        const io::Input input = read(saved);
        EXPECT_EQ(coordinates(input), (std::vector{13.5, 52.125})) << saved;
        EXPECT_EQ(input.problem.metric(), Metric::haversine);
    }
}

TEST(Read, WhatIsAmbiguousNamesTheFlagThatSettlesIt) {
    EXPECT_THAT(fault("Paris,48.86,2.33\nLyon,45.75,4.85\n"), HasSubstr("--lat 2 --lon 3"));
    EXPECT_EQ(coordinates(read("Paris,48.86,2.33\n", {.latitude = "2", .longitude = "3"})),
              (std::vector{2.33, 48.86}));
    EXPECT_THAT(fault("a,b,c\n5,1,2\n3,4,5\n"), HasSubstr("--x and --y"));
    EXPECT_EQ(coordinates(read("a,b,c\n5,1,2\n", {.x = "C", .y = "1"})), (std::vector{2.0, 5.0}));
    EXPECT_THAT(fault("x,y,lat,lon\n1,2,3,4\n"), HasSubstr("--lat 3 --lon 4"));
    EXPECT_THAT(fault("from_lat,from_lon,to_lat,to_lon\n1,2,3,4\n"),
                HasSubstr("--lat (1 'from_lat', 3 'to_lat')"));
    EXPECT_THAT(fault("x;y\n1,234;5\n"), HasSubstr("--decimal"));
    EXPECT_EQ(coordinates(read("x;y\n1,234;5\n", {.decimal_mark = '.'})),
              (std::vector{1234.0, 5.0}));
    EXPECT_THAT(fault("x;y\n1.234;950\n"), HasSubstr("--decimal"));
    const std::string projected =
        R"({"type":"Point","coordinates":[10,20],"crs":{"properties":{"name":"EPSG:3857"}}})";
    EXPECT_THAT(fault(projected), HasSubstr("--metric euclidean"));
    EXPECT_EQ(fault(projected, {.metric = Metric::euclidean}), "accepted");
    EXPECT_THAT(fault("lat,lon\n1,2\n120,40\n"),
                HasSubstr("line 3: latitude 120 and longitude 40 are out of range; if the "
                          "columns are swapped"));
    EXPECT_THAT(fault("x,y\n1,2\n", {.x = "east"}), HasSubstr("no column 'east'"));
}

TEST(Read, NoFaultyRowIsDroppedAndEachIsReportedWithItsLine) {
    for (const auto& [saved, message] : std::vector<std::pair<std::string, std::string>>{
             {"", "line 1: the file is empty"},
             {"x,y\n", "line 1: the file ends before"},
             {"x,y\n1,2\nnan,3\n", "line 3: x is 'nan'"},
             {"x,y\n1,2\n3,-inf\n", "line 3: y is '-inf'"},
             {"x,y\n1,1e999\n", "line 2"},
             {"x,y\n1,2\n3", "line 3: y is empty"},
             {"x,y\n,2\n3,4\n", "line 2: x is empty"},
             {"oops,2\n3,4\n", "line 1"},
             {"7\n1,2\n3,4\n5\n", "line 4"},
             {"x,y\n1,2\n#N/A,#N/A\n", "line 3: x is '#N/A'"},
             {"name,lat,elevation\nA,48.5,100\n", "no longitude"},
             {"x,y\n1,2\nTotal,3\n", "line 3: x is 'Total'"},
             {"x,y\n1,5,2,5\n", "line 2: 4 cells"},
             {"x;y\n1,5;2\n3.25;4\n", "line 3: x is '3.25', but the table has decimal commas"},
             {"x,y\n1,2\n\"3,4\n", "line 3: a quote"},
             {"name,x,y,note\nA,0,0,\"ring\nB,3,0,ok\nC,3,4,6\"\nD,0,4,ok\n",
              "line 2: a quote here"},
             {"name,x,y\n\"A,0,0\nB,3,0\n\"C\",3,4\n", "line 2: a quote here"},
             {"#N/A,#N/A\n0,0\n3,4\n", "line 1: column 1 is '#N/A'"},
             {"1mm,2mm\n3,0\n3,4\n", "line 1: column 1 is '1mm'"},
             {"Home,NA,NA\nA,3,0\nB,3,4\n", "line 1: column 2 is 'NA'"},
             {"hello\nworld\n", "line 1"},
             {"PK\x03\x04rest", "save the table as CSV"},
             {"x,y\n1,2\n3\0,4\n"s, "line 3: a zero byte"}}) {
        EXPECT_THAT(fault(saved), HasSubstr(message)) << saved;
    }
}

TEST(Read, LinesThatHoldNoStopLeaveANote) {
    for (const auto& [saved, note] : std::vector<std::pair<std::string, std::string>>{
             {"10 20\n3,4\n5,5\n", "title: '10 20'"},
             {"x,y\n# 1,1\n# 2,2\n3,3\n",
              "2 line(s) that begin with # were taken as comments, such as '# 1,1'"}}) {
        EXPECT_THAT(notes_of(read(saved)), testing::Contains(HasSubstr(note))) << saved;
    }
    EXPECT_THAT(notes_of(read("x;y\n1.234;0.500\n")), testing::IsEmpty());
}

TEST(Read, TextIsUtf8UnlessAMarkOrTheUserSaysOtherwise) {
    const std::string polish =
        "name,x,y\nA,0,0\n\xA3\xF3"
        "d\x9F,1,2\n";
    EXPECT_THAT(fault(polish), testing::AllOf(HasSubstr("line 3"), HasSubstr("--encoding")));
    EXPECT_EQ(read(polish, {.encoding = "windows-1250"}).label(1), "\u0141\u00F3d\u017A");
    EXPECT_EQ(read("\uFEFFname,x,y\n\u0141,1,2\n", {.encoding = "latin1"}).label(0), "\u0141");
    EXPECT_THAT(fault(polish, {.encoding = "runes"}), HasSubstr("'runes' is not known"));
    EXPECT_THAT(fault(polish, {.encoding = "utf-8//IGNORE"}), HasSubstr("line 3"));
    EXPECT_THAT(fault("name,x,y\n\xF6\x9B\xB0\x86,1,2\n"),
                HasSubstr("line 2: the text is not UTF-8"));
    EXPECT_EQ(io::as_utf8("\U0001F69A\xF4\x90\x80\x80"), "\U0001F69A\uFFFD\uFFFD\uFFFD\uFFFD");
    const std::string wide = widened("x,y\n1,2\n", false);
    EXPECT_THAT(fault(wide), HasSubstr("--encoding utf-16le"));
    EXPECT_EQ(coordinates(read(wide, {.encoding = "utf-16le"})), (std::vector{1.0, 2.0}));
    EXPECT_EQ(read("<?xml version='1.0' encoding='ISO-8859-2'?><gpx><wpt lat='1' "
                   "lon='2'><name>\xA3</name></wpt></gpx>")
                  .label(0),
              "\u0141");
}

TEST(Read, StopsAreNamedByPositionOrByName) {
    const auto find = [&](const io::Input& input, const char* typed) {
        return input.names().find(io::typed_stop(typed), "start");
    };
    const io::Input input =
        read("x,y,Name,tool\n0,0,M\u00FCller,a\n1,1,twin,b\n2,2,twin,a\n", {.groups = "tool"});
    EXPECT_EQ(find(input, "M\u00FCller"), 0);
    EXPECT_EQ(find(input, "3"), 2);
    EXPECT_THAT(refusal([&] { find(input, "twin"); }, 1), HasSubstr("stop 2 and stop 3"));
    EXPECT_THAT(refusal([&] { find(input, "4"); }, 1), HasSubstr("start: there is no stop '4'"));
    EXPECT_THAT(notes_of(input), testing::Contains(HasSubstr("each of the 2 groups")));

    EXPECT_THAT(refusal([&] { find(read("id,x,y\n0,0,0\n1,3,0\n"), "1"); }, 1),
                HasSubstr("at position 2"));
}

TEST(Read, EveryMatrixLayoutGivesTheSameDistances) {
    for (const auto& [format, values] : std::vector<std::pair<std::string, std::string>>{
             {"FULL_MATRIX", "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0"},
             {"UPPER_ROW", "1 2 3\n4 5\n6"},
             {"LOWER_COL", "1 2 3 4 5 6"},
             {"LOWER_ROW", "1 2 4 3 5 6"},
             {"UPPER_COL", "1 2 4 3 5 6"},
             {"UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"},
             {"LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"},
             {"LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"},
             {"UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"}}) {
        const Problem problem =
            read(io::text("DIMENSION:4\nEDGE_WEIGHT_TYPE:EXPLICIT\nEDGE_WEIGHT_FORMAT:", format,
                          "\nEDGE_WEIGHT_SECTION\n", values))
                .problem;
        for (int a = 0, expected = 0; a < 4; ++a) {
            for (int b = a + 1; b < 4; ++b) EXPECT_EQ(problem.distance(b, a), ++expected) << format;
        }
    }
}

TEST(Read, TsplibIsReadLoosely) {
    EXPECT_EQ(read("name: a\ndimension = 2\nEdge_Weight_Type\tman_3d\nNODE_COORD_SECTION :\n\n 1 0 "
                   "0 0\n2 1 2e0 3\nEOF\nthanks 1 2")
                  .problem.distance(0, 1),
              6);
    EXPECT_EQ(coordinates(
                  read("DIMENSION : 1\nEDGE_WEIGHT_TYPE : GEO\nNODE_COORD_SECTION\n1 52.31 13.24")),
              (std::vector{13.24, 52.31}));
}

TEST(Read, FaultyTsplibIsReportedWithItsLine) {
    const std::string head =
        "DIMENSION : 2\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n";
    for (const auto& [saved, message] : std::vector<std::pair<std::string, std::string>>{
             {head, "line 4: the file ends after 1 stops"},
             {head + "EOF", "line 5: found 'EOF'"},
             {head + "2 5", "line 5: expected"},
             {head + "2 nan 5", "line 5: a coordinate is 'nan'"},
             {head + "1 5 5", "line 5: a second stop has the number 1"},
             {head + "2 5 5\n3 6 6", "line 6: more data"},
             {head + "2 5 5\nFIXED_EDGES_SECTION\n1 9\n-1", "line 7: there is no stop 9"},
             {head + "2 5 5\nGTSP_SET_SECTION\n1 1 -1", "stop 2 is in no set"},
             {head + "2 5 5\nFIXED_EDGES_SECTION\n2 2\n-1", "from stop 2 to itself"},
             {"TYPE : SOP\n" + head, "line 1: TYPE 'SOP'"},
             {"TYPE : SOP\n" + head, "line 1: TYPE 'SOP'"},
             {"DIMENSION : 1000000000000\n", "line 1: DIMENSION"},
             {"DIMENSION : 200000000\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n",
              "ends after 1"},
             {"DIMENSION : 2\nEDGE_WEIGHT_TYPE : XRAY1\n", "line 2: EDGE_WEIGHT_TYPE 'XRAY1'"},
             {"DIMENSION:30000\nEDGE_WEIGHT_TYPE:EXPLICIT\nEDGE_WEIGHT_FORMAT:FULL_MATRIX\nEDGE_"
              "WEIGHT_SECTION\n0 1",
              "line 5: the matrix ends after 2"}}) {
        EXPECT_THAT(fault(saved), HasSubstr(message)) << saved;
    }
}

TEST(Read, FaultyJsonIsReportedWithItsPlace) {
    EXPECT_THAT(fault("{\n\"type\": \"Point\",\n\"coordinates\": [1 2]}"),
                HasSubstr("line 3: invalid JSON"));
    EXPECT_THAT(
        fault(
            R"({"features":[{"geometry":{"type":"Point","coordinates":[1,2]}},{"type":"Feature","geometry":null}]})"),
        HasSubstr("feature 2"));
    EXPECT_THAT(fault(R"({"type":"Polygon","coordinates":[]})"), HasSubstr("'Polygon'"));
    EXPECT_THAT(fault("{\"a\":" + std::string(100'000, '[')), HasSubstr("limit of 100"));
    EXPECT_THAT(fault("x,y\n" + std::string(17 << 20, '1')),
                HasSubstr("line 2: the line is longer"));
}

TEST(Read, TheFuzzCorpusAndEveryPrefixOfItAreReadOrRefused) {
    int files = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(GPUTSP_CORPUS)) {
        if (!entry.is_regular_file()) continue;
        const std::string parser = entry.path().parent_path().filename();
        std::ifstream file(entry.path(), std::ios::binary);
        const std::string bytes{std::istreambuf_iterator<char>(file), {}};
        EXPECT_EQ(exercise(parser, bytes), !entry.path().filename().string().starts_with("bad-"))
            << entry.path();
        for (std::size_t size = 0; size < bytes.size(); ++size)
            EXPECT_NO_THROW(exercise(parser, bytes.substr(0, size)));
        ++files;
    }
    EXPECT_GT(files, 10);
}

}  // namespace
}  // namespace gputsp::test
