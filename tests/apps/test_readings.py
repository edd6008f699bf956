"""A file with one reading gets it. One with two, or with an unread constraint, is refused."""

import itertools
import json
import math
import unittest

from harness import CommandTest

SQUARE = [("A", 0, 0), ("B", 30, 0), ("C", 30, 40), ("D", 0, 40)]
COSTS = [[0, 41, 17, 29], [38, 0, 25, 12], [19, 27, 0, 33], [31, 14, 30, 0]]


def lines(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def square_with(name, cells):
    rows = [(*stop, cell) for stop, cell in zip(SQUARE, cells, strict=True)]
    return lines([("name", "x", "y", name), *rows])


class Readings(CommandTest):
    def length_of(self, text, *flags, name="in.csv"):
        return self.result("solve", self.write(name, text), *flags)["length"]

    def assert_needs(self, flags, text, length, *given, name="in.csv"):
        """It is refused with the first of the flags, which then give this length."""
        self.assert_refused(flags[0], "solve", self.write(name, text), *given)
        self.assertAlmostEqual(self.length_of(text, *given, *flags, name=name), length)

    def test_time_windows_by_their_names_or_their_cells(self):
        for name, cells in (
            ("deliver by", ["17:00", "9:00", "", "12:00"]),
            ("slot", ["", "", "", "08:00-09:00"]),
            ("Uhrzeit", ["2:30 PM", "9am", "08:00:00", ""]),
            ("Latest", [600, 30, 45, 100]),
            ("due_date", ["2027-01-04"] * 4),
            ("start time", [0, 5, 5, 9]),
            ("Zeitfenster", ["", "8h-12h", "14h00-16h00", ""]),
            ("Zeit", ["", "08.00-12.00", "", ""]),
            ("slot", ["", "AM", "afternoon", ""]),
            ("time window", ["", "early", "late", ""]),
            ("delivery", ["2027-01-04 08:00"] * 4),
            ("before", ["", "B", "", ""]),
            ("predecessor", ["", "A", "", ""]),
        ):
            with self.subTest(name):
                self.assert_needs(["--ignore", name], square_with(name, cells), 140)

    def test_columns_that_are_only_data(self):
        for name, cells in (
            ("kg", [0, 1, 2, 3]),
            ("amount due", [5, 1, 2, 3]),
            ("hours", [0, 1, 2, 3]),
            ("created", ["08:00", "09:00", "10:00", "11:00"]),
            ("time", ["2027-01-04T08:00:00Z"] * 4),
            ("latest", [""] * 4),
            ("slot", ["A7", "12", "3.25", "B1"]),
            ("capacity", [900, 5000, 70, 80]),
            ("priority", [1, 2, 1, 2]),
        ):
            with self.subTest(name):
                self.assertEqual(self.length_of(square_with(name, cells)), 140)

    def test_amounts_that_a_limit_bounds_must_be_named(self):
        text = square_with("service", [0, 10, 10, 10])
        self.assert_needs(["--service", "service"], text, 140, "--max-duration", 170)
        text = square_with("service (min)", [0, 10, 10, 10])
        self.assert_needs(["--ignore", "units"], text, 140, "--service", 4, "--speed", 70)
        self.write("in.csv", "lat,lon\n50,8\n51,8\n")
        self.assert_refused("needs --speed", "solve", "in.csv", "--max-duration", 480)

    def test_a_capacity_beside_demands(self):
        text = square_with("demand,capacity", ["0,10", "5,", "5,", "5,"])
        self.assert_needs(["--ignore", "capacity"], text, 140)

    def test_units_in_the_names_of_columns_must_agree(self):
        for column, limit, same, flags in (
            ("weight (kg)", "capacity (t)", "capacity (kilos)", ["--demand", 4]),
            ("service (h)", "max_duration (min)", "max duration (hours)", ["--service", 4]),
            ("floor", "max_duration (min)", "max_duration (h)", ["--speed", 70]),
        ):
            text, flags = square_with(column, [0, 1, 1, 1]), [*flags, "--vehicles", "vans.csv"]
            self.write("vans.csv", f"name,{limit}\nVan,480\n")
            self.assert_needs(["--ignore", "units"], text, 140, *flags)
            self.write("vans.csv", f"name,{same}\nVan,480\n")
            self.assertEqual(self.length_of(text, *flags), 140)
        self.write("vans.csv", "name,max_length (miles)\nVan,15\n")
        self.assert_needs(["--ignore", "units"], "lat,lon\n1,1\n1,1\n", 0, "--vehicles", "vans.csv")

    def test_a_depot_that_is_marked_in_a_later_row(self):
        for name, cells in (
            ("type", ["shop", "Depot", "shop", "shop"]),
            ("is_depot", [0, 1, 0, 0]),
        ):
            text = square_with(name, cells).replace("B,30,0", "B,15,20")
            self.assert_needs(["--depot", 2], text, 3 * 50, "--salesmen", 3)
            self.assertAlmostEqual(self.length_of(text), 120)

    def test_members_beside_the_stops_or_the_costs(self):
        stops = [{"x": x, "y": y} for _, x, y in SQUARE]
        for key, value, rest, length in (
            ("depot", {"x": 5, "y": 5}, {"stops": stops}, 140),
            ("vehicle_capacities", [1, 1], {"distance_matrix": COSTS}, 87),
            ("maxDistance", 9, {"x": [0, 3], "y": [0, 4]}, 10),
        ):
            with self.subTest(key):
                text = json.dumps({key: value, "name": "Monday", **rest})
                self.assert_needs(["--ignore", key], text, length, name="in.json")

    def test_a_column_of_vehicles_that_is_not_understood(self):
        self.write("vans.csv", "name,start,payload,Remarks\nVan,a,10,old\n")
        self.assert_needs(
            ["--ignore", "payload"], square_with("kg", [0, 9, 9, 9]), 140, "--vehicles", "vans.csv"
        )

    def test_a_depot_that_nobody_named_has_no_demand(self):
        text, fleet = square_with("kg", [1, 1, 1, 1]), ("--demand", "kg", "--capacity", 1)
        self.assert_needs(["--depot", "15,20"], text, 8 * 25, *fleet)
        self.assertEqual(self.length_of(text, *fleet, "--depot", "A"), 2 * (30 + 50 + 40))
        result = self.result(
            "solve", self.write("in.csv", "lat,lon\n1,10\n"), "--depot", "0,10", "-o", "o.json"
        )
        self.assertEqual(result["added_depots"], [[10, 0]])
        self.assertAlmostEqual(result["length"], 2 * 6371.0088 * math.pi / 180)
        self.run_tool("check", "in.csv", "o.json", "--depot", "0,10")

    def test_points_that_may_set_off_thousands(self):
        for delimiter in ";\t| ":
            text = lines([("x", "y"), (950, 800), ("1.250", "1.200")], delimiter)
            self.assert_needs(["--decimal", "comma"], text, 1000)
        text = square_with("kg", ["", "1.200", "1.500", "1.100"]).replace(",", ";")
        self.assert_needs(["--decimal", "comma"], text, 240, "--demand", "kg", "--capacity", 2000)
        self.assertAlmostEqual(self.length_of("0 0\n3.000 4.000\n"), 10)
        self.assertAlmostEqual(self.length_of("x,y\n1,1\n4.000,5.000\n"), 10)

    def test_a_column_z_is_an_axis(self):
        text = "x,y,z\n0,0,0\n3,4,12\n"
        self.assertEqual(self.length_of(text), 26)
        self.assertEqual(self.length_of(text, "--ignore", "z"), 10)
        self.assertEqual(self.length_of(text.replace("x,y,z", "X (mm),Y (mm),Z (mm)")), 26)
        self.assertEqual(self.length_of(text, "--x", "x", "--y", "y"), 10)

    def test_a_row_that_could_be_a_stop_is_no_comment(self):
        rows = lines([("name", "x", "y"), *SQUARE]).replace("C,", "# 7 High St,") + "# The end\n"
        self.assertEqual(self.length_of(rows), 140)
        self.assertEqual(self.length_of(rows, "--ignore", "#"), 120)
        self.assertEqual(self.length_of("x,y,n\n0,0,1\n# 9,9,2\n3,4,3\n"), 10)
        self.assertEqual(self.length_of("A,B,1\n# 7 High St,A,2\nB,# 7 High St,4\n", "--edges"), 7)

    def test_a_first_line_that_may_be_counts(self):
        text = "4 0\n" + lines((stop[1:] for stop in SQUARE), " ")
        self.assert_needs(["--ignore", "counts"], text, 140)
        self.assertEqual(self.result("solve", "in.csv", "--x", 1, "--y", 2)["route_sizes"], [5])

    def test_no_stop_hides_in_a_title_or_between_quotes(self):
        rows = lines(SQUARE[1:])
        self.assert_needs(["--ignore", "title"], f"A,0,0\nname,x,y\n{rows}", 120)
        text = square_with("remark", ["", '"big', 'small"', ""])
        self.assert_needs(["--ignore", "quotes"], text, 120)

    def test_numbers_that_may_be_degrees(self):
        degree = 6371.0088 * math.pi / 180
        for text in ("48.5,2.35\n49.5,2.35\n", "6.5244,3.3792\n7.5244,3.3792\n"):
            self.assert_needs(["--lat", 1, "--lon", 2], text, 2 * degree)
            self.assertAlmostEqual(self.length_of(text, "--x", 1, "--y", 2), 2)
        self.assertAlmostEqual(self.length_of("0.125,0.25\n0.875,0.25\n"), 1.5)
        text = json.dumps([{"location": [13.5, 52.5]}, {"location": [13.5, 53.5]}])
        self.assert_needs(["--lon", 1], text, 2 * degree, name="in.json")
        self.assert_needs(["--x", 1], 'at\n"(1.5, 2.5)"\n"(4.5, 6.5)"\n', 10)

    def test_other_lists_and_members_in_json(self):
        stops, point = [[0, 0], [3, 4]], {"type": "Point", "coordinates": [1, 2]}
        for key, contents, length in (
            ("extra", {"stops": stops, "extra": [{"x": 9, "y": 9}]}, 10),
            ("table", {"locations": stops, "table": [[0, 7], [7, 0]]}, 10),
            ("depot", {"features": [point], "depot": [5, 5]}, 0),
        ):
            self.assert_needs(["--ignore", key], json.dumps(contents), length, name="in.json")
        self.assertEqual(self.length_of(json.dumps({"stops": stops, "tags": [{"a": 1}]})), 10)
        tour = json.dumps({"distance_matrix": COSTS, "num_vehicles": 1, "depot": 0})
        self.assertEqual(self.length_of(tour, "--open"), 56)

    def test_durations_whose_names_stand_in_other_places(self):
        self.write("t.csv", ",B,A,Z\nB,0,1,2\nA,1,0,4\nZ,2,4,0\n")
        text = lines([("name", "x", "y"), *SQUARE[:3]])
        self.assert_needs(["--ignore", "names"], text, 120, "--durations", "t.csv")

    def test_cvrplib_files_that_leave_the_fleet_open(self):
        head = "TYPE: CVRP\nDIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: FLOOR_2D\n"
        nodes = "NODE_COORD_SECTION\n1 0 0\n2 2 2\n3 9 0\nDEMAND_SECTION\n1 1\n2 1\n3 1\n"
        self.assert_needs(["--depot", 1], head + nodes, 2 + 7 + 9)
        text = f"VEHICLES: 2\n{head}{nodes}DEPOT_SECTION\n1\n3\n-1\n"
        self.assert_needs(["--salesmen", 2, "--min-stops", 0], text, 4)

    def test_links_with_a_column_of_directions(self):
        text = "from,to,cost,oneway\nA,B,1,yes\nB,C,1,no\nC,A,1,no\n"
        self.assert_needs(["--ignore", "oneway"], text, 3, "--edges")

    def test_links_with_another_cost_for_each_way(self):
        text = "from,to,cost\nA,B,1\nB,A,100\nB,C,1\nC,B,100\nC,A,100\nA,C,1\n"
        self.assert_needs(["--directed"], text, 102, "--edges")
        self.assertEqual(self.length_of(text, "--edges", "--ignore", "direction"), 3)
        self.assertEqual(self.length_of("A,B,5\nA,B,1\nB,A,1\nB,C,1\nC,A,1\n", "--edges"), 3)

    def test_a_number_that_is_another_stops_name(self):
        self.write("in.csv", "id,x,y\n3,0,0\n1,10,0\n2,10,10\n4,0,10\n")
        self.assert_refused("--numbering", "solve", "in.csv", "--start", 3)
        for numbering, first in (("file", 1), ("position", 3)):
            result = self.result("solve", "in.csv", "--start", 3, "--numbering", numbering)
            self.assertEqual(result["routes"][0][0], first)

    def test_tsplib_tours_count_by_nodes_unless_their_length_tells(self):
        nodes = "1 0 0\n3 30 0\n2 30 40\n4 0 40\n"
        self.write(
            "in.tsp", f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXACT_2D\nNODE_COORD_SECTION\n{nodes}"
        )
        self.write("own.tour", "TOUR_SECTION\n1 3 2 4 -1\n")
        self.write("old.tour", "NAME : a\nCOMMENT : Length 140\nTOUR_SECTION\n1 2 3 4 -1\n")
        self.write("closed.tour", "TOUR_SECTION\n1 3 2 4 1 -1\n")
        self.result("solve", "in.tsp", "-o", "new.tour")
        self.assertRegex(self.read("new.tour"), "SECTION\n1\n[34]\n2\n")
        for tour in ("own.tour", "old.tour", "closed.tour", "new.tour"):
            self.assertEqual(self.result("check", "in.tsp", tour)["length"], 140)

    def test_a_long_tsplib_file_with_an_odd_line_anywhere(self):
        head = "DIMENSION: 9000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        nodes = [f"{stop + 1} {stop} 0\n" for stop in range(9000)]
        self.write("in.tour", " ".join(map(str, range(1, 9001))))
        check = "check", "in.tsp", "in.tour", "--numbering", "position"
        for at in (1, 2917, 6000, 8999):
            for odd in (f"\n{nodes[at]}", f"# note\n{nodes[at]}", f"99999 {at} 0\n"):
                self.write("in.tsp", "".join([head, *nodes[:at], odd, *nodes[at + 1 :]]))
                self.assertEqual(self.result(*check)["length"], 2 * 8999)
            for odd in (f"{at + 1} 1 x\n", f"{at + 1} 1 2 3\n", "1 0 0\n"):
                self.write("in.tsp", "".join([head, *nodes[:at], odd, *nodes[at + 1 :]]))
                self.assert_refused(f"line {at + 4}:", *check)

    def test_tsplib_keywords_and_sets(self):
        head = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        nodes = "NODE_COORD_SECTION\n1 0 0\n2 3 4\n"
        self.assert_needs(["--ignore", "salesmen"], f"{head}SALESMEN: 2\n{nodes}", 10)
        self.assert_needs(
            ["--ignore", "release_time_section"],
            f"{head}{nodes}RELEASE_TIME_SECTION\n1 0\n2 9\n",
            10,
        )
        self.assert_needs(
            ["--visit", "all"], f"TYPE: GTSP\n{head}{nodes}GTSP_SET_SECTION\n1 1 2 -1\n", 10
        )
        late = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n{lines(COSTS, ' ')}"
        self.assertEqual(self.length_of(late + "EDGE_WEIGHT_FORMAT: FULL_MATRIX\n"), 87)

    def test_maps_lose_no_place(self):
        home, away = 'lat="0" lon="0"', 'lat="1" lon="0"'
        self.assert_needs(
            ["--ignore", "routes"], f"<gpx><wpt {home}/><rte><rtept {away}/></rte></gpx>", 0
        )
        self.assertEqual(self.length_of(f"<gpx><wpt {home}/><rte><rtept {home}/></rte></gpx>"), 0)
        point = "<Placemark><Point><coordinates>0,0</coordinates></Point></Placemark>"
        for name, other in (
            ("areas", "<Placemark><Polygon/></Placemark>"),
            ("unplaced", "<Placemark/>"),
            ("links", "<NetworkLink/>"),
        ):
            self.assert_needs(["--ignore", name], f"<kml>{point}{other}</kml>", 0)

    def test_matrices_with_their_labels_in_any_form(self):
        for order in itertools.permutations(range(4)):
            header = ["Name", "Address", *("abcd"[i] for i in order)]
            rows = [
                [name, "1 Mill Lane", *(row[i] for i in order)]
                for name, row in zip("ABCD", COSTS, strict=True)
            ]
            self.assertEqual(
                self.length_of(lines([header, *rows]), "--matrix", "--start", "b", "--end", "C"),
                12 + 31 + 17,
            )

    def test_a_labelled_matrix_is_known_whatever_its_order_and_remarks(self):
        for order in itertools.permutations(range(4)):
            rows = [["", *("ABCD"[i] for i in order), "Notes"]]
            for name, row in zip("ABCD", COSTS, strict=True):
                rows.append([name, *(row[i] for i in order), "new"])
            for width in (5, 6):
                self.assertEqual(self.length_of(lines(row[:width] for row in rows)), 87)

    def test_a_matrix_with_totals_or_with_its_labels_on_the_right(self):
        rows = [[name, *row, sum(row)] for name, row in zip("ABCD", COSTS, strict=True)]
        sums = [sum(row[column] for row in rows) for column in range(1, 6)]
        whole = [["", *"ABCD", "Total"], *rows, ["Total", *sums]]
        wide = str.maketrans("0123456789", "".join(map(chr, range(0xFF10, 0xFF1A))))
        texts = [
            lines(row[:width] for row in whole[:height])
            for width, height in ((5, 6), (6, 5), (6, 6))
        ]
        texts.append(lines([*row[1:5], row[0] or "name"] for row in whole[:5]))
        texts.append(lines(row[:5] for row in whole[:5]).translate(wide))
        for text, flags in itertools.product(texts, ([], ["--matrix"])):
            with self.subTest(text=text, flags=flags):
                self.assertEqual(self.length_of(text, "--start", "B", *flags), 87)
        station = lines(row[:5] for row in whole[:5]).replace("D", "Total")
        self.assertEqual(self.length_of(station), 87)

    def test_a_row_of_units_counts_as_their_names_would(self):
        text = "x,y,load\nm,m,kg\n0,0,0\n3,4,6\n3,4,6\n"
        flags = "--demand", "load", "--vehicles", "vans.csv"
        self.write("vans.csv", "count,capacity\n,kg\n2,6\n")
        self.assertEqual(self.length_of(text, *flags), 20)
        self.write("vans.csv", "count,capacity\n,t\n2,6\n")
        self.assert_needs(["--ignore", "units"], text, 20, *flags)

    def test_vehicles_in_one_column_with_a_blank_in_its_name(self):
        self.write("vans.csv", "Max length\n10\n10\n")
        self.assertEqual(self.length_of("x,y\n0,0\n3,4\n-3,4\n", "--vehicles", "vans.csv"), 20)

    def test_a_depots_place_in_any_unit(self):
        for x, unit in itertools.product((0, 100), ("", "e-150")):
            text = f"x,y\n{x + 3}{unit},4{unit}\n{x + 3}{unit},-4{unit}\n"
            length = self.length_of(text, "--depot", f"{x}{unit},0")
            self.assertAlmostEqual(length / float(f"1{unit}"), 18)

    def test_similarities_are_no_costs(self):
        self.assert_needs(
            ["--ignore", "diagonal"], ",A,B,C\nA,1,.5,.25\nB,.5,1,.5\nC,.25,.5,1\n", 1.25
        )

    def test_a_path_with_a_limit(self):
        self.assertEqual(
            self.length_of(lines(COSTS), "--start", 1, "--end", 4, "--max-duration", 60), 56
        )

    def test_what_is_not_read_is_named(self):
        trips = [
            ("from", "to"),
            *(
                (f"{n} Mill Lane, Ely, 1111{n}, UK", f"{n} Quay Road, Rye, 2222{n}, UK")
                for n in range(3)
            ),
        ]
        for words, text in (
            ("addresses", lines(trips, ";")),
            ("similarities", ",A,B,C\nA,1,-.5,0\nB,-.5,1,.5\nC,0,.5,1\n"),
            ("Markdown", "```csv\nx,y\n1,2\n```\n"),
            ("G-code", "G21\nG0 X10 Y10\nG1 X50 Y10 F600\n"),
            ("Gerber", "G04 A board*\n%FSLAX46Y46*%\nX10Y10D03*\n"),
            ("Google", '{"origin_addresses": ["A"], "rows": [{"elements": []}]}'),
            ("--matrix", lines([cost or 9999 for cost in row] for row in COSTS)),
        ):
            self.assert_refused(words, "solve", self.write("in.txt", text))

    def test_a_local_search_descends_from_the_initial_tour(self):
        self.scatter(200)
        best = self.result("solve", "in.csv", "-o", "best.tour")["length"]
        stops = self.read("best.tour").partition("SECTION")[2].split()[:-2]
        stops[50:60] = reversed(stops[50:60])
        self.write("near.tour", " ".join(stops))
        result = self.result(
            "solve", "in.csv", "--initial", "near.tour", "--solver", "two-opt", "--no-refine"
        )
        self.assertAlmostEqual(result["length"], best)


if __name__ == "__main__":
    unittest.main()
