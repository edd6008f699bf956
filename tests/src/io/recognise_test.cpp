// What a file is, as all of its evidence tells.
#include "io/routes.hpp"
#include "support/files.hpp"

namespace gputsp::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long file is a literal of several lines.
TEST(Recognise, GeographicPlacesAreTheSameHoweverTheyAreWritten) {
    for (
        const char* saved :
        {"name,location,demand,minutes\nA,\"10.5, -20.25\",3,9\nB,\"-33.75, 151.5\",4,7\n",
         "name;location;demand\nA;10.5, -20.25;3\nB;-33.75, 151.5;4\n",
         "lat,lon\n10.5,(20.25)\n33.75-,151.5\n",
         R"({"type":"MultiPoint","coordinates":[["-20.25","10.5"],[151.5,-33.75]]})",

         "name;lon_lat\nA;(-20.25 10.5)\nB;(151.5 -33.75)\n",
         "id,geom,floors,units\n1,SRID=4326;POINT (-20.25 10.5),2,8\n2,SRID=4326;POINT(151.5 "
         "-33.75),3,4\n",
         "name,lat,ns,lon,ew\nA,10.5,N,20.25,W\nB,33.75,S,151.5,E\n",
         "lat,lon\n10.5 N,20.25 W\nS 33.75,E 151.5\n",
         "A\t10°30'0\"N\t20°15'W\nB\t33°45'00\"S\t151°30'E\n",
         "where\n10°30′N 20°15′W\n33°45′S 151°30′E\n",
         R"([{"name":"A","lat":10.5,"lng":-20.25},{"lng":151.5,"lat":-33.75}])",
         R"({"stops":[{"at":{"lat":"10.5","lon":"-20.25"}},{"at":{"lat":"-33.75","lon":"151.5"}}]})",
         R"([{"rank":NaN,"lat":10.5,"lon":-20.25},{"lat":-33.75,"lon":151.5,"rank":[-Infinity, Infinity]}])",
         R"({"latitude":[10.5,-33.75],"longitude":[-20.25,151.5]})",
         R"({"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[-20.25,10.5]},
                 {"type":"MultiPoint","coordinates":[[151.5,-33.75,7]]}]})",
         R"(<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="10.5" lon="-20.25"/>
                <wpt lon="151.5" lat="-33.75"><name>B</name></wpt></gpx>)",
         R"(<gpx><trk><trkseg><trkpt lat="10.5" lon="-20.25"/><trkpt lat="-33.75" lon="151.5"/></trkseg></trk></gpx>)",
         R"(<k:kml xmlns:k="http://www.opengis.net/kml/2.2"><k:Placemark><k:LineString/></k:Placemark>
                <k:PhotoOverlay><k:Point><k:coordinates>1,2</k:coordinates></k:Point></k:PhotoOverlay>
                <k:Placemark><k:Point><k:coordinates>-20.25,10.5</k:coordinates></k:Point></k:Placemark>
                <k:Update><k:Placemark><k:Point><k:coordinates>3,4</k:coordinates></k:Point></k:Placemark></k:Update>
                <k:Placemark><k:Point><k:coordinates>151.5,-33.75</k:coordinates></k:Point></k:Placemark></k:kml>)",
         R"(<kml><Folder><Placemark><Point><coordinates> -20.25,10.5,0 </coordinates></Point></Placemark></Folder>
                <Placemark><Point><coordinates>151.5,-33.75</coordinates></Point></Placemark></kml>)"}) {
        SCOPED_TRACE(saved);
        ASSERT_EQ(fault(saved), "accepted");
        EXPECT_EQ(coordinates(read(saved)), (std::vector{-20.25, 10.5, 151.5, -33.75}));
        EXPECT_EQ(read(saved).problem.metric(), Metric::haversine);
    }
}

TEST(Recognise, PlacesInAPlaneAreTheSameHoweverTheyAreWritten) {
    for (const char* saved :
         {"[[0, 0], [300, 400], [600, 0]]",
          R"([{"x":0,"y":0},{"y":400,"x":300},{"x":600,"y":0,"w":[1]}])",
          R"({"A":[0,0],"B":[300,400],"C":[600,0]})",
          "wkt,floors,units\nPOINT (0 0),1,2\nPOINT (300 400),3,4\nPOINT Z (600 0 5),5,6\n",
          "first,second\n0,0\n300,400\n600,0\n", "0,0 0,0 S\n300,0 400,0 N\n600,0 0,0 S\n",
          "name;a;b\nA;0,0;0,0\nB;300,0;400,0\nC;600,0;0,0\n",
          "A 0,0 -0,0\nB 300,0 400,0\nC 600,0 -0,0\n", "My stops\n0\t0\n300\t400\n600\t0\n",
          "id,side,a,b,way\n1,E,0,0,N\n2,W,300,400,S\n3,E,600,0,S\n",
          "x,y\n[mm],[mm]\n0,0\n300,400\n600,0\n", "x,y\n0,0\n\uFF13\uFF10\uFF10,400\n600,0\n",
          "// a \"list\"\n[[0, 0], /* \"// */ [300, 400,], [600, 0],\n]",
          "name,x,y\nA,0,0\nB,300,400\nC,600,0\nTotal,900,400\n",
          "name,x,y,kg\nA,0,0,1\nB,300,400,1\nC,600,0,1\nTotal,,,3\n",
          "name,x,y\nA,0,0\nB,300,400\nTotal,600,0\n",
          "note,x,y\n\"up\n1,2,3\",0,0\nB,300,400\nC,600,0\n",
          "NAME : n\nTYPE_OF_USE : none\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : "
          "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 300 400\n3 600 0\n"}) {
        SCOPED_TRACE(saved);
        ASSERT_EQ(fault(saved), "accepted");
        EXPECT_EQ(coordinates(read(saved)), (std::vector<double>{0, 0, 300, 400, 600, 0}));
    }
}

// NOLINTEND(bugprone-suspicious-missing-comma)

TEST(Recognise, ConcordesLineOfCountsNeedsTheFilesName) {
    const std::string saved = "3 0\n0 0\n300 400\n600 0\n";
    EXPECT_EQ(io::read_input(io::decode("f.qs", saved)).problem.size(), 3);
    EXPECT_THAT(notes_of(io::read_input(io::decode("f.qs", saved))),
                testing::Not(Contains(HasSubstr("quotes"))));
    EXPECT_THAT(fault(saved), HasSubstr("--ignore counts"));
}

TEST(Recognise, WhatHoldsNoCoordinatesIsRefusedAsWhatItIs) {
    for (const auto& [saved, message] :
         Cases{{"street,house number,postcode\nElm Row,12,10115\nHigh St,7,20095\n", "geocod"},
               {"from,to,km,minutes\nA,B,3,9\nB,C,4,8\nA,C,5,7\n", "links"},
               {R"({"format":1,"routes":[[1,2]]})", "result of a solve"},
               {"<html><body/></html>", "only GPX and KML"},
               {"```csv\nx,y\n1,2\n3,4\n```\n", "fence of Markdown"},
               {"<gpx>\n<wpt lat=\"north\" lon=\"3\"/></gpx>", "line 2"},
               {"<kml>\n\n<Placemark></kml>", "line 3"},
               {"lat,lon\n10 E,20 N\n", "swapped"},
               {"TYPE : GTSP\nDIMENSION : 2\nGTSP_SETS : 3\nEDGE_WEIGHT_TYPE : "
                "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n"
                "GTSP_SET_SECTION\n1 1 -1\n2 2 -1\n",
                "GTSP_SETS"}}) {
        EXPECT_THAT(fault(saved), HasSubstr(message)) << saved;
    }
}

TEST(Recognise, APlacemarkHasOnlyItsOwnDataAndKeepsItsName) {
    const io::Input input = read(R"(<kml><Document>
        <ExtendedData><Data name="owner"><value>Z</value></Data></ExtendedData>
        <Placemark><name>A</name><ExtendedData><Data name="name"><value>B</value></Data></ExtendedData>
        <Point><coordinates>1,2</coordinates></Point></Placemark></Document></kml>)");
    EXPECT_EQ(input.label(0), "A");
    EXPECT_THAT(input.table.value_or(io::Table{}).header,
                testing::ElementsAre("longitude", "latitude", "name", "data_name"));

    EXPECT_THAT(fault("<kml><Placemark><address>1 Elm Row</address></Placemark></kml>"),
                HasSubstr("geocode"));
}

TEST(Recognise, APlacemarkWithinAnotherIsAStopOfItsOwn) {
    const io::Input input = read(R"(<kml><Placemark><name>A</name>
        <Point><coordinates>1,2</coordinates></Point>
        <Placemark><name>B</name><Point><coordinates>3,4</coordinates></Point></Placemark>
        <Point><coordinates>5,6</coordinates></Point></Placemark></kml>)");
    EXPECT_EQ(coordinates(input), (std::vector<double>{1, 2, 3, 4, 5, 6}));
    EXPECT_EQ(input.label(0), "A");
    EXPECT_EQ(input.label(1), "B");
    EXPECT_NE(input.label(2), "B");

    std::string deep = "<kml>";
    for (const char* tag : {"<Placemark>", "</Placemark>"}) {
        for (int i = 0; i < 100'000; ++i) deep += tag;
    }
    EXPECT_THAT(fault(deep + "</kml>"), HasSubstr("nested deeper"));
}

TEST(Recognise, XmlNeverExpandsAnEntityOfItsOwn) {
    const std::string rest = R"(]><gpx><wpt lat="1" lon="2"><name>&e;</name></wpt></gpx>)";
    for (const char* entity : {R"(<!ENTITY e SYSTEM "other.txt">)", R"(<!ENTITY e "many">)"})
        EXPECT_THAT(fault(std::string("<!DOCTYPE gpx [") + entity + rest), HasSubstr("entit"))
            << entity;
}

TEST(Recognise, WhatWasAssumedIsNoted) {
    for (const auto& [saved, note] : Cases{{"name,x,y\nA,1,2\nB,3,4\nTotal,4,6\n", "total"},
                                           {"x,y\n(7.5),1\n", "'-7.5'"},
                                           {"x,y\nmm,mm\n1,2\n", "units"},
                                           {"[[1,2],]", "trailing commas"},

                                           {"name,location\nA,\"10.5, 20.25\"\n", "latitude"},
                                           {"first,second\n0,0\n300,400\n", "'first'"},
                                           {"x,y,customer\n0,0,Ada\n3,4,Bo\n", "--id"}}) {
        EXPECT_THAT(notes_of(read(saved)), Contains(HasSubstr(note))) << saved;
    }
}

TEST(Recognise, ATourCountsByTheOnlyNumberingThatFits) {
    const auto square = [](const std::string& numbers) {
        return read(io::text("DIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n",
                             numbers[0], " 0 0\n", numbers[1], " 0 9\n", numbers[2], " 9 9\n",
                             numbers[3], " 9 0\n"));
    };
    const auto routes = [](const io::Input& input, const std::string& saved,
                           std::optional<io::Numbering> numbering = {}) {
        return io::read_routes(io::decode("t", saved), input, numbering);
    };
    const io::Input shuffled = square("3142");
    EXPECT_EQ(routes(shuffled, "3 1 4 2", io::Numbering::position).stops[0], (Route{2, 0, 3, 1}));
    EXPECT_THAT(refusal([&] { routes(shuffled, "3 1 4 2"); }), HasSubstr("numbering"));
    EXPECT_EQ(routes(shuffled, "3 1 4 2", io::Numbering::file).stops[0], identity(4));
    EXPECT_THAT(routes(square("1234"), "3 1 4 2").notes, testing::IsEmpty());
    EXPECT_EQ(routes(square("9753"), "9 5 7 3").stops[0], (Route{0, 2, 1, 3}));
    EXPECT_EQ(routes(shuffled, "4\n0 2 1 3\n").stops[0], (Route{0, 2, 1, 3}));
    EXPECT_THAT(refusal([&] { routes(shuffled, "1 2 3 7", io::Numbering::file); }),
                HasSubstr("the number 7"));
    for (const char* saved : {"1.0 3.0 2.000e+00 4", R"(// best
             {"format": "1", "routes": [[1.0, "3", 2, 4,]]})"})
        EXPECT_EQ(routes(square("1234"), saved).stops[0], (Route{0, 2, 1, 3}));
    EXPECT_THAT(refusal([&] { routes(shuffled, "1 2.5 3 4"); }), HasSubstr("'2.5'"));
    EXPECT_THAT(refusal([&] { routes(shuffled, "1 2\nx 3"); }), HasSubstr("line 2"));
    EXPECT_THAT(refusal([&] { routes(shuffled, R"({"format": 2, "routes": []})"); }),
                HasSubstr("format 1"));
}

}  // namespace
}  // namespace gputsp::test
