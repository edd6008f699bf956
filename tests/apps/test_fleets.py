"""Loads, working time and vehicles that differ, as people give them to the command."""

import csv
import io
import itertools
import json
import unittest
from xml.etree import ElementTree

from harness import CommandTest

# Two arms from the depot. Each is 20 long, there and back, and one route through both 32.
ORDERS = "name,x,y,kg,hours\nYard,0,0,,\nA,3,4,2.5,1\nB,6,8,2,1\nC,-6,8,3,5\nD,-3,4,1.5,5\n"
LOADS = ("orders.csv", "--demand=kg", "--capacity=4.5")
VRP = """NAME : arms
TYPE : CVRP
DIMENSION : 5
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 9
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 -6 8
5 -3 4
DEMAND_SECTION
1 0
2 5
3 4
4 6
5 3
DEPOT_SECTION
1
-1
EOF
"""


def sets_of(result):
    return sorted(sorted(route[1:]) for route in result["routes"])


class Fleets(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("orders.csv", ORDERS)

    def test_a_capacity_takes_as_many_vehicles_as_it_needs(self):
        result = self.result("solve", *LOADS, "--service=hours", "--speed=2")
        self.assertEqual((sets_of(result), result["length"]), ([[2, 3], [4, 5]], 40))
        self.assertEqual(result["route_loads"], [4.5, 4.5])
        self.assertEqual(sorted(result["route_durations"]), [12, 20])
        self.assertEqual((result["route_vehicles"], result["notes"]), ([1, 2], []))

    def test_demands_are_read_as_coordinates_are(self):
        for text, flags in (
            (ORDERS.replace(",", ";").replace(".", ","), ["--demand=kg"]),
            ("0 0 0\n3 4 2.5\n6 8 2\n-6 8 3\n-3 4 1.5\n", ["--demand=3"]),
            (json.dumps(list(csv.DictReader(io.StringIO(ORDERS)))), ["--demand=kg"]),
        ):
            result = self.result("solve", self.write("in", text), *flags, "--capacity=4.5")
            self.assertEqual(result["route_loads"], [4.5, 4.5])
        for cell, message in (("", "stop 3 has no demand"), ("-2", "line 4"), ("lots", "line 4")):
            self.write("orders.csv", ORDERS.replace("8,2,", f"8,{cell},"))
            self.assert_refused(message, "solve", *LOADS)

    def test_salesmen_stay_home_only_when_they_may(self):
        self.assertEqual(len(self.result("solve", *LOADS, "--salesmen=3")["routes"]), 3)
        fewer = self.result("solve", *LOADS, "--salesmen=3", "--min-stops=0")
        self.assertEqual(len(fewer["routes"]), 2)
        limited = self.result("solve", "orders.csv", "--salesmen=auto", "--max-length=31")
        self.assertEqual(limited["route_lengths"], [20, 20])

    def test_vehicles_have_their_own_ends_limits_and_names(self):
        self.write("orders.csv", ORDERS + "Home,9,12,,\n")
        self.write("vans.csv", "Name;End;Capacity (kg)\nOld & slow;Home;4,5\nNew;;6\n")
        flags = "orders.csv", "--demand=kg", "--service=hours", "--vehicles=vans.csv"
        outputs = [f"-or.{kind}" for kind in ("json", "tour", "csv", "geojson", "svg")]
        summary = self.run_tool("solve", *flags, *outputs).stdout
        self.assertIn("15, 2 stops, load 4.5, duration 17, by 'Old & slow'", summary)

        result = json.loads(self.read("r.json"))
        self.assertEqual((result["routes"][0], result["route_sizes"]), ([1, 2, 3, 6], [2, 2]))
        self.assertEqual(result["route_names"], ["Old & slow", "New"])
        for name in ("r.json", "r.tour"):
            self.assertEqual(self.result("check", *flags, name)["length"], 35)
        rows = list(csv.DictReader(io.StringIO(self.read("r.csv"))))
        self.assertEqual(sum(float(row["leg_distance"]) for row in rows), 35)
        self.assertEqual(
            [rows[-1][key] for key in ("vehicle", "route_load", "route_duration")],
            ["New", "4.5", "30"],
        )
        line = json.loads(self.read("r.geojson"))["features"][0]
        self.assertEqual(line["geometry"]["coordinates"][-1], [9, 12])
        self.assertEqual(line["properties"]["duration"], 17)
        self.assertIn("load 4.5", "".join(ElementTree.fromstring(self.read("r.svg")).itertext()))

        self.write("swapped.json", json.dumps(result | {"route_vehicles": [2, 1]}))
        self.assert_refused("route 1 ends at stop 6", "check", *flags, "swapped.json")
        self.assert_refused("never overwritten", "solve", *flags, "-ovans.csv")

    def test_faults_in_a_table_of_vehicles_are_named(self):
        for text, message in (
            ("name,capcity\nvan,5\n", "did you mean capacity"),
            ("name,max_weight\nvan,5\n", "'max_weight'"),
            ("van,5\n", "the first row must name"),
            ("name,capacity\n", "no vehicle"),
            ("count,capacity\n1,9\n0,9\n", "line 3: count is '0'"),
            ("start,capacity\nParis,9\n", "line 2: start: there is no stop 'Paris'"),
            ("name,capacity\nvan,-1\n", "line 2: capacity"),
            ("name,capacity\nvan,4,5\n", "line 2: the row has 3 cells"),
            ("name;capacity\nvan;1.200\ncar;950\n", "thousands"),
        ):
            flags = "--demand=kg", "--vehicles", self.write("vans.csv", text)
            self.assert_refused(message, "solve", "orders.csv", *flags)

    def test_what_only_looks_like_a_vehicle_or_its_constraint_is_passed_over(self):
        self.write("vans.csv", "name,capacity,Start (h),country\na,4.5,3,\nb,4.5,4,\nTotal,9,,\n")
        flags = "--demand=kg", "--vehicles=vans.csv", "--ignore=start (h)", "--ignore=country"
        result = self.result("solve", "orders.csv", *flags)
        self.assertEqual((result["length"], result["route_names"]), (40, ["a", "b"]))
        self.assertIn("taken as a total", result["notes"][0])
        self.write("orders.csv", ORDERS.replace(",,", ",0,"))
        notes = self.result("solve", *LOADS, "--depot=A")["notes"]
        self.assertIn("demand of 2.5, which does not count", notes[0])

    def test_times_are_never_taken_from_distances(self):
        self.write("km.csv", "from,to,distance\nA,B,1\nB,C,2\nC,A,3\n")
        self.write("both.csv", "from,to,distance,Time (s)\nC,B,2,20\nC,A,3,30\nA,B,1,10\n")
        result = self.result("solve", "km.csv", "--edges", "--durations=both.csv")
        self.assertEqual((result["length"], result["route_durations"]), (6, [60]))
        self.assert_refused("no column called", "solve", "km.csv", "--edges", "--durations=km.csv")
        rows = [[0, 1], [1, 0]]
        self.write("km.json", json.dumps({"distances": rows}))
        self.assert_refused('no "durations"', "solve", "km.json", "--durations=km.json")
        self.write("both.json", json.dumps({"distances": rows, "durations": rows}))
        self.assert_refused("--cost distance", "solve", "both.json", "--max-length=9")

    def test_a_second_matrix_gives_the_times(self):
        lengths = [[0, 1, 5], [5, 0, 1], [1, 5, 0]]
        times = [[0, 9, 2], [2, 0, 9], [9, 2, 0]]  # The short way round is the slow one.
        self.write("km.json", json.dumps({"distances": lengths}))
        self.write("both.json", json.dumps({"durations": times, "distances": lengths}))
        for flags in (["km.json", "--durations=both.json"], ["both.json", "--cost=distance"]):
            for limit, expected in ((27, (3, [27])), (26, (15, [6]))):
                result = self.result("solve", *flags, f"--max-duration={limit}")
                self.assertEqual((result["length"], result["route_durations"]), expected)
        self.write("km.csv", ",A,B,C\nA,0,1,5\nB,5,0,1\nC,1,5,0\n")
        self.write("min.csv", ",a,c,b\na,0,2,9\nc,9,0,2\nb,2,9,0\n")
        result = self.result("solve", "km.csv", "--durations=min.csv")
        self.assertEqual((result["length"], result["route_durations"]), (3, [27]))
        self.write("stops.csv", "name,kg\nc,2\nA,0\nB,1\n")
        result = self.result("solve", "km.csv", "--stops=stops.csv", "--demand=kg", "--capacity=2")
        loads = dict(zip(map(tuple, result["routes"]), result["route_loads"], strict=True))
        self.assertEqual(loads, {(1, 2): 1, (1, 3): 2})

    def test_cvrplib_goes_out_and_comes_back(self):
        self.write("a.vrp", VRP)
        self.run_tool("solve", "a.vrp", "-oa.sol")
        *routes, cost = self.read("a.sol").splitlines()
        listed = sorted(sorted(line.split(": ")[1].split()) for line in routes)
        self.assertEqual((listed, cost), ([["1", "2"], ["3", "4"]], "Cost 40"))
        self.assertEqual(self.result("check", "a.vrp", "a.sol")["length"], 40)
        self.write("apart.sol", "".join(f"Route #{i}: {i}\n" for i in range(1, 5)))
        self.assertEqual(self.result("solve", "a.vrp", "--initial=apart.sol")["length"], 40)
        for text, message in (
            ("Route #1: 1 2 3 4\n", "route 1 has the load 18"),
            ("Route #1: 1 2\nRoute #2: 3 4\nCost 39\n", "states the cost 39"),
            ("Route #1: 1 2\nRoute #2: 3 4\nCost 400\n", "states the cost 400"),
            ("Route #1: 1 two\n", "line 1"),
            ("Route #1: 1 2\nRoute #2: 4 4\n", "the file's numbers are one less"),
        ):
            self.assert_refused(message, "check", "a.vrp", self.write("b.sol", text))
        self.assert_refused("share one stop", "solve", *LOADS, "--depot=1", "--depot=2", "-ob.sol")

    def test_cvrplib_keywords_are_rules_and_flags_overrule_them(self):
        for lines, flags, length in (
            ("CAPACITY : 18", [], 32),
            ("CAPACITY : 18", ["--capacity=9"], 40),
            ("CAPACITY : 18\nDISTANCE : 31", [], 40),
            ("CAPACITY : 18\nDISTANCE : 35", [], 32),
            ("CAPACITY : 18\nDISTANCE : 0", [], 32),
            ("CAPACITY : 18\nVEHICLES_MAX_DISTANCE : 31\nDISTANCE : 99", [], 40),
            ("CAPACITY : 18\nDISTANCE : 35\nSERVICE_TIME : 1", [], 40),
            ("CAPACITY : 9\nVEHICLES : 3", [], 40),
            ("CAPACITY : 9\nTYPE : OVRP", [], 20),
        ):
            self.write("a.vrp", VRP.replace("CAPACITY : 9", lines))
            self.assertEqual(self.result("solve", "a.vrp", *flags)["length"], length, lines)
        self.write("a.vrp", VRP.replace("1\n-1", "1\n3\n-1"))
        self.assertEqual(self.result("solve", "a.vrp")["length"], 30)
        self.write("a.vrp", VRP.replace("TYPE : CVRP", "TYPE : CVRP\nMAX_DISTANCE : 9"))
        self.assert_refused("--ignore max_distance", "solve", "a.vrp")

    def test_faults_and_other_problems_in_cvrplib_are_named(self):
        for old, new, message in (
            ("CVRP", "PVRP", "TYPE 'PVRP' is not supported"),
            ("EOF", "TIME_WINDOW_SECTION\n1 0 9", "no value for stop 2"),
            ("EOF", "TIME_WINDOW_SECTION\n1 0", "found nothing"),
            ("EOF", "CAPACITY_SECTION\n1 9", "needs the number of VEHICLES"),
            ("EOF", "VEHICLES: 2\nCAPACITY_SECTION\n1 9", "1 rows for 2 VEHICLES"),
            ("EOF", "VEHICLES: 2\nCAPACITY_SECTION\n1 9\n3 9", "no vehicle 3"),
            ("3 4\n4 6", "4 6", "no value for stop 3"),
            ("4 6\n", "4 6\n4 1\n", "line 17: stop 4 is listed a second time"),
            ("4 6\n", "4 -6\n", "line 16"),
            ("4 6\n", "4 6 1\n", "one value"),
            ("1\n-1", "9\n-1", "no stop 9"),
            (": 9", ": large", "line 5"),
            (": 9", ": 9\nVEHICLES : 1", "9 too little"),
        ):
            self.assert_refused(message, "solve", self.write("a.vrp", VRP.replace(old, new)))

    def test_nothing_is_written_where_no_routes_keep_the_rules(self):
        self.assert_refused(
            "(stop 4 is 'C')", "solve", "orders.csv", "--demand=kg", "--capacity=2.9"
        )
        flags = "--salesmen=3", "--demand=kg", "--capacity=3.2", "-or.csv"
        self.assert_refused("the capacity by 0.3 ", "solve", "orders.csv", *flags, status=3)
        self.assertFalse((self.folder / "r.csv").exists())

    def test_flags_that_do_not_go_together_are_refused(self):
        self.write("vans.csv", "count\n2\n")
        self.write("starts.csv", "start\nYard\n")
        for flags, message in (
            (["--capacity=5"], "--demand"),
            (["--demand=kg", "--capacity=5", "--objective=min-max"], "needs a number"),
            (["--vehicles=vans.csv", "--salesmen=2"], "no --salesmen"),
            (["--vehicles=starts.csv", "--start=B"], "none of --vehicles starts"),
            (["--salesmen=auto", "--cluster=kmeans"], "their number"),
            (["--demand=x"], "is a coordinate"),
            (["--speed=0"], "speed"),
            (["--batch", "--capacity=5"], "no salesmen"),
        ):
            self.assert_refused(message, "solve", "orders.csv", *flags)

    def test_min_max_can_balance_durations(self):
        flags = "solve", "orders.csv", "--salesmen=2", "--service=hours", "--speed=100"
        result = self.result(*flags, "--objective=min-max-duration")
        for route in result["routes"]:
            self.assertNotIn((4, 5), itertools.permutations(route, 2))
        self.assertEqual(sets_of(self.result(*flags, "--objective=min-max")), [[2, 3], [4, 5]])


if __name__ == "__main__":
    unittest.main()
