"""The commands of a release's manual run, and the files that it wrote open."""

import csv
import json
import shutil
import unittest
from pathlib import Path

from harness import BIN, CommandTest, mpirun

HERE = Path(__file__).parent
STOPS = 14
LOADS = "orders.csv --demand pallets --capacity 33"
VEHICLES = "orders.csv --demand pallets --service hours --speed 70 --vehicles vehicles.csv"
ROADS = "minutes.csv --stops minutes_stops.csv"
STROKES = "strokes.csv --home 0,0 --open"


class Manual(CommandTest):
    def test_the_commands_run(self):
        shutil.copytree(HERE / "0.2.0/stored", self.folder / "examples")
        manual = (HERE / "0.2.0/manual.md").read_text()
        self.assertGreater(manual.count("\ngputsp "), 20)
        for line in manual.splitlines():
            words = line.split()
            if line.startswith("## "):  # Each page begins without a checkpoint.
                (self.folder / "saved.tour").unlink(missing_ok=True)
            elif line.startswith("gputsp "):
                self.run_tool(*words[1:])
            elif line.startswith("mpirun ") and (BIN / "gputsp-mpi").exists():
                self.run_tool(*words[4:], program="gputsp-mpi", launcher=mpirun(words[2]))


class FirstRelease(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(HERE / "0.1.0/stored", self.folder, dirs_exist_ok=True)

    def test_stored_routes_open_whole(self):
        for name, flags in (
            ("tour", []),
            ("vans", ["--salesmen=1,2", "--depot=Oslo", "--depot=mean"]),
        ):
            stored = json.loads(self.read(f"{name}.json"))
            for kind in ("json", "tour"):
                checked = self.result("check", "places.csv", f"{name}.{kind}", *flags)
                for field in ("length", "longest_route"):
                    self.assertAlmostEqual(checked[field], stored[field], 6)
                initial = ["--initial", f"{name}.{kind}", "--time-limit=0"]
                again = self.result("solve", "places.csv", *initial, *flags)
                self.assertLessEqual(again["length"], stored["length"] * (1 + 1e-12))

    def test_a_stored_table_opens_with_its_stops_in_order_and_its_columns(self):
        length = json.loads(self.read("tour.json"))["length"]
        in_order = self.write("order.tour", " ".join(map(str, range(1, STOPS + 1))))
        self.assertAlmostEqual(self.result("check", "tour.csv", in_order)["length"], length, 6)
        self.run_tool("cluster", "tour.csv", "-o", "again.csv")
        before, after = (
            list(csv.DictReader(self.read(name).splitlines())) for name in ("tour.csv", "again.csv")
        )
        self.assertEqual([{name: row[name] for name in before[0]} for row in after], before)


class SecondRelease(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(HERE / "0.2.0/stored", self.folder, dirs_exist_ok=True)

    def solve(self, words):
        return self.result("solve", *words.split(), "--effort=fast")

    def check(self, problem, routes):
        name, *flags = problem.split()
        return self.result("check", name, routes, *flags)["length"]

    def test_stored_routes_open_whole(self):
        for problem, name, kinds in (
            (LOADS, "lorries", "json tour sol"),
            (VEHICLES, "mixed", "json"),
            (ROADS, "trip", "json tour"),
            (STROKES, "plot", "json tour"),
            ("orders.csv", "ranks", "tour"),
        ):
            length = json.loads(self.read(f"{name}.json"))["length"]
            for kind in kinds.split():
                with self.subTest(f"{name}.{kind}"):
                    self.assertAlmostEqual(self.check(problem, f"{name}.{kind}"), length, 6)
                    again = self.solve(f"{problem} --initial {name}.{kind} --time-limit 0")
                    self.assertLessEqual(again["length"], length * (1 + 1e-12))

    def test_stored_stops_open_in_their_order(self):
        for name, flags in (
            ("plot.csv", "--home 0,0 --open --no-reverse"),
            ("sorted.drl", "--open"),
        ):
            stored = json.loads(self.read(f"{Path(name).stem}.json"))
            order = self.write("order", " ".join(map(str, range(1, len(stored["routes"][0]) + 1))))
            self.assertAlmostEqual(self.check(f"{name} {flags}", order), stored["length"], 6)
        for name in ("lorries.kml", "lorries.geojson", "lorries.gpx"):
            self.assertEqual(
                self.solve(name)["route_sizes"], self.solve("orders.csv")["route_sizes"]
            )
        again = self.solve("labelled.txt --batch")["lengths"]
        self.assertEqual(again, self.solve("instances.txt --batch")["lengths"])


if __name__ == "__main__":
    unittest.main()
