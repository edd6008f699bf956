"""Windows, shipments, skills, costs and optional stops, as people give them to the command."""

import csv
import io
import json
import unittest
from xml.etree import ElementTree

from harness import CommandTest

SOLOMON = """road

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE TIME

  0   0  0  0   0  99  0
  1   1  1  5  20  30  1
  2   2  2  5   0   5  1
"""
LI_AND_LIM = "2\t10\t1\n0 0 0 0 0 99 0 0 0\n1 1 0 -7 0 99 0 2 0\n2 2 0 7 0 99 0 0 1\n"
LISTED = """TYPE: HFVRP
DIMENSION: 4
VEHICLES: 3
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 10 0
3 1 0
4 9 0
VEHICLES_DEPOT_SECTION
1 1
2 2
3 2
VEHICLES_FIXED_COST_SECTION
1 5
2 90
3 7
VEHICLES_ALLOWED_CLIENTS_SECTION
1 3
2 3 4
3 4
DEPOT_SECTION
1
2
EOF
"""


class RichFleets(CommandTest):
    def road(self, delimiter=",", **columns):
        """A depot at 0, and the stops A, B and C at 1, 2 and 3."""
        rows = zip(("Yard", "A", "B", "C"), range(4), [0] * 4, *columns.values(), strict=True)
        lines = [["name", "x", "y", *columns], *rows]
        return self.write("in.csv", "".join(delimiter.join(map(str, own)) + "\n" for own in lines))

    def solve_and_check(self, *problem):
        result = self.result("solve", *problem, "-o", "out.json")
        self.assertEqual(
            self.result("check", problem[0], "out.json", *problem[1:])["cost"], result["cost"]
        )
        return result

    def test_windows_order_a_single_tour_in_two_columns_or_in_one(self):
        for columns, delimiter in (
            ({"earliest": ["", 9, "", 4.5], "latest": ["", "", 2, 5]}, ","),
            ({"window": ["", "9-", "0 \u2013 2", "4.5-5"]}, ","),
            ({"window": ["0-99", '"0-0.5; 9-20"', "-2", "4.5-5"]}, ","),
            ({"window": ["", "9-", "0-2", "4,5-5"]}, ";"),
        ):
            flags = [f"--{name}={name}" for name in columns] + ["--decimal=comma"] * (
                delimiter == ";"
            )
            result = self.solve_and_check(self.road(delimiter, **columns), *flags)
            self.assertEqual(result["routes"], [[1, 3, 4, 2]])
            self.assertEqual(result["route_arrivals"], [[0, 2, 3, 6.5]])
            self.assertEqual(result["route_starts"], [[0, 2, 4.5, 9]])
            self.assertEqual(result["route_durations"], [10])
        self.write("late.tour", "1 2 3 4")
        self.assert_refused("comes to stop 3 at 10", "check", "in.csv", "late.tour", *flags)

    def test_loads_of_several_kinds_and_collections_need_their_room(self):
        self.road(kg=[0, 1, 1, 1], litres=[0, 4, 4, 0], back=["", 3, "", ""])
        loads = ["in.csv", "--demand=kg", "--demand=litres", "--capacity=3", "--ignore=back"]
        self.assertEqual(self.solve_and_check(*loads, "--capacity=8")["length"], 6)
        self.assertEqual(self.solve_and_check(*loads, "--capacity=7")["length"], 8)
        self.write("vans.csv", "count,Capacity,Capacity 2 (l)\n2,3,7\n")
        self.assertEqual(self.solve_and_check(*loads[:3], "--vehicles=vans.csv")["length"], 8)
        self.assert_refused("capacity_2", "solve", *loads)
        result = self.solve_and_check("in.csv", "--demand=kg", "--pickup=back", "--capacity=3")
        self.assertEqual((result["routes"][0][-1], result["route_loads"]), (2, [3]))

    def test_a_shipment_is_aboard_only_between_its_stops(self):
        flags = ["--shipment=job", "--pickup=up", "--demand=down", "--capacity=5", "--open"]
        self.road(job=["", "", "a", "a"], up=[0, 0, 0, 5], down=[0, 5, 5, 0])
        self.assertEqual(self.solve_and_check("in.csv", *flags)["routes"], [[1, 2, 4, 3]])
        self.write("turned.tour", "1 2 3 4")
        self.assert_refused("does not follow its pickup", "check", "in.csv", "turned.tour", *flags)
        self.road(job=["", "a", "a", "a"], up=[0, 0, 0, 5], down=[0, 5, 5, 0])
        self.assert_refused("has 3 stop(s)", "solve", "in.csv", *flags)

    def test_skills_costs_shifts_and_breaks_choose_the_vehicle(self):
        self.road(needs=["", "", '"Cold, lift"', ""])
        vans = (
            "name,skills,fixed_cost,distance_cost,duration_cost,earliest,latest,break_window,break_duration\n"
            "cheap,cold,1,1,,,,,\nshort,lift cold,2,1,,0,3,,\nfull,LIFT;cold,10,2,1,8,20,9-10,4\n"
        )
        flags = ["--skills=needs", "--vehicles", self.write("vans.csv", vans)]
        result = self.solve_and_check("in.csv", *flags)
        self.assertEqual((result["route_names"], result["cost"]), (["full"], 10 + 12 + 10))
        self.assert_refused("stop 3 is 'B'", "solve", "in.csv", "--skills=needs")

    def test_the_fewest_vehicles_may_drive_farther(self):
        self.road(earliest=[0, 3, 0, 7], latest=[99, 3, 2, 7])
        flags = ["--earliest=earliest", "--latest=latest", "--salesmen=3", "--open"]
        self.assertEqual(self.solve_and_check("in.csv", *flags)["length"], 4)
        result = self.solve_and_check("in.csv", *flags, "--objective=min-vehicles")
        self.assertEqual((len(result["routes"]), result["length"]), (1, 5))

    def test_unserved_stops_are_in_every_table_and_map(self):
        self.road(worth=["", "", 3, 1], kg=[0, 1, 1, 1], rank=[0, 0, 0, 1])
        files = [f"-oout.{kind}" for kind in ("csv", "geojson", "svg", "png", "sol")]
        result = self.result("solve", "in.csv", "--prize=worth", *files)
        self.assertEqual((result["cost"], [own["stop"] for own in result["unserved"]]), (5, [4]))
        rows = list(csv.DictReader(io.StringIO(self.read("out.csv"))))
        self.assertEqual(
            [(row["name"], "prize" in row["unserved"]) for row in rows][-1], ("C", True)
        )
        self.assertIn(
            "prize", json.loads(self.read("out.geojson"))["features"][-1]["properties"]["unserved"]
        )
        self.assertEqual(self.result("check", "in.csv", "out.sol", "--prize=worth")["cost"], 5)
        self.assert_refused("never visited", "check", "in.csv", "out.sol", "--depot=1")
        one = ["in.csv", "--demand=kg", "--capacity=1", "--salesmen=1", "--optional"]
        self.assertEqual(self.solve_and_check(*one)["routes"], [[1, 2]])
        self.assertEqual(self.solve_and_check(*one, "--priority=rank")["routes"], [[1, 4]])

    def test_it_may_be_best_to_stay_home(self):
        self.write("in.csv", "lat,lon,worth\n0,0,\n1,1,2\n")
        kinds = ("csv", "geojson", "svg", "png", "sol", "kml", "gpx", "json")
        summary = self.run_tool(
            "solve", "in.csv", "--prize=worth", *(f"-oout.{own}" for own in kinds)
        )
        self.assertRegex(summary.stdout, "0 route.*\nCost +2\nUnserved +2: ")
        self.assertIn("prize", "".join(ElementTree.fromstring(self.read("out.kml")).itertext()))
        for name in ("out.json", "out.sol"):
            self.assertEqual(self.result("check", "in.csv", name, "--prize=worth")["cost"], 2)

    def test_a_problem_with_no_routes_names_its_stops(self):
        self.road(window=["", "3-3", "", "3-3"])
        self.assert_refused(
            "no route has room and time left for it (stop",
            "solve",
            "in.csv",
            "--window=window",
            status=3,
        )
        for cell, cause in (
            ("8", "line 4: the window '8'"),
            ("9-8", "ends at 8"),
            ("0-1", "in time"),
        ):
            self.assert_refused(
                cause, "solve", self.road(window=["", "", cell, ""]), "--window=window"
            )

    def test_times_must_be_in_one_unit(self):
        self.road(**{"due (h)": [9, 9, 9, 9], "service (min)": [0, 1, 1, 1]})
        self.assert_refused(
            "is in h", "solve", "in.csv", "--latest=due (h)", "--service=service (min)"
        )
        self.assert_refused("--service", "solve", "in.csv", "--latest=due (h)")
        self.write("in.csv", "lat,lon,due\n0,0,9\n1,1,9\n")
        self.assert_refused("--speed", "solve", "in.csv", "--latest=due")

    def test_the_layouts_of_solomon_and_of_li_and_lim(self):
        for text in (SOLOMON, SOLOMON.replace("\n", "\r\n"), "\ufeff" + SOLOMON):
            result = self.solve_and_check(self.write("a.txt", text), "--metric=dimacs")
            self.assertEqual((result["routes"], result["length"]), ([[1, 3, 2]], 2.8 + 1.4 + 1.4))
        self.assertEqual(
            self.solve_and_check(self.write("a.txt", LI_AND_LIM))["routes"], [[1, 3, 2]]
        )
        for text, cause in (
            (SOLOMON.replace("20  30", "20"), "line 11: expected 7 numbers"),
            (SOLOMON.replace("  2   2  2", "  3   2  2"), "the first is 2"),
            (LI_AND_LIM.replace("-7", "-6"), "pickup at stop 3 is 7"),
        ):
            self.assert_refused(cause, "solve", self.write("a.txt", text))

    def test_listed_vehicles_keep_their_numbers_in_a_solution(self):
        result = self.result("solve", self.write("a.vrp", LISTED), "-oa.sol")
        self.assertEqual((result["route_vehicles"], result["cost"]), ([1, 3], 16))
        self.assertEqual(self.read("a.sol"), "Route #1: 2\nRoute #2:\nRoute #3: 3\nCost 16\n")
        for text, cost in (
            ("Route #1:\nRoute #2: 3 2\n", 108),
            ("Route #1: 2\nRoute #2: 3\nCost 99000\n", 99),
        ):
            self.assertEqual(self.result("check", "a.vrp", self.write("b.sol", text))["cost"], cost)
        self.assert_refused(
            "lacks a skill", "check", "a.vrp", self.write("b.sol", "Route #1: 2 3\n")
        )


if __name__ == "__main__":
    unittest.main()
