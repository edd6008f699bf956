"""The commands of 0.1.0: every flag and value, the JSON fields, the statuses, the stored files."""

import csv
import json
import os
import shutil
import unittest
from pathlib import Path

from harness import CommandTest

STORED = Path(__file__).parent / "stored"


def each(flag, values):
    return [f"{flag} {value}" for value in values.split()]


HARDWARE = [*each("--backend", "auto cpu"), *each("--threads", "0 1"), "--seed 0"]
EFFORT = [
    *each("--effort", "fast balanced best"),
    "--time-limit 0.01",
    "--target-length 1e12",
    "--bound",
]
CLUSTERING = [
    *each("--cluster", "auto kmeans affinity bisect lattice hierarchical factor none"),
    "--clusters 3",
    "--cluster kmeans --seeding kmeans++ --cluster-restarts 2 --max-iterations 5",
    "--cluster bisect --seeding random --cluster-restarts 2 --max-iterations 5",
    *each("--cluster hierarchical --linkage", "single complete average centroid"),
    "--cluster hierarchical --cluster-distance 300",
    "--cluster affinity --damping 0.8 --preference=-1e5 --max-iterations 300",
    "--cluster factor --clusters 3 --max-cluster-size 8",
]
STAGES = [
    *each("--solver", "auto nearest-neighbor nearest-insertion genetic eax exact"),
    *each("--solver", "two-opt three-opt or-opt lin-kernighan"),
    "--solver two-opt --solver-restarts 3",
    *each("--clusters 4 --merge", "auto sigal mid-edge centroid serpentine centroid-tour"),
    *each("--clusters 4 --merge-order", "parallel sequential closest"),
    *each("--candidates", "quadrant alpha"),
    "--no-refine",
]
READING = [
    "--x lon --y lat",
    "--x 3 --y 2",
    "--lat lat --lon lon",
    "--id name",
    "--decimal point",
    *each("--metric", "euclidean haversine euc_2d ceil_2d man_2d max_2d att geo geom"),
]
RULES = [
    "--open",
    "--start 2",
    "--start Bern --end Oslo",
    "--groups zone",
    "--salesmen 3",
    "--salesmen 1,2 --depot 1 --depot Oslo",
    "--salesmen 1 --salesmen 2 --depot 1 --depot Oslo",
    "--salesmen 2 --depot mean --objective min-sum",
    "--salesmen 2 --depot centers --objective min-max",
    "--salesmen 2 --min-stops 5 --max-stops 9",
]

NUMBER = (int, float)
REPORT = {"format": int, "backend": str, "seconds": NUMBER, "stopped": str, "notes": list}
ROUTES = {
    **REPORT,
    "length": NUMBER,
    "longest_route": NUMBER,
    "routes": list,
    "route_lengths": list,
    "route_sizes": list,
}
CLUSTERS = {**REPORT, "clusters": int, "sse": NUMBER, "size_deviation": NUMBER, "labels": list}
BENCH_RUN = {
    "instance": str,
    "cities": int,
    "backend": str,
    "device": (str, type(None)),
    "stages": dict,
    "seconds": NUMBER,
    "peak_megabytes": NUMBER,
    "length": NUMBER,
    "gap_percent": (*NUMBER, type(None)),
    "stopped": str,
}
STOPS = 14


class Released(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)

    def assert_fields(self, result, fields):
        for name, kind in fields.items():
            self.assertIsInstance(result.get(name, ...), kind, name)

    def test_the_flags_of_solve(self):
        for flags in HARDWARE + EFFORT + CLUSTERING + STAGES + ["--initial tour.tour"]:
            with self.subTest(flags):
                result = self.result("solve", "places.csv", *flags.split())
                self.assert_fields(result, ROUTES)
                self.assertEqual(sorted(result["routes"][0]), list(range(1, STOPS + 1)))

    def test_the_flags_that_define_a_problem_for_solve_and_check(self):
        for flags in READING + RULES:
            with self.subTest(flags):
                solved = self.result("solve", "places.csv", "-o", "a.json", *flags.split())
                checked = self.result("check", "places.csv", "a.json", *flags.split())
                for name in ("format", "length", "longest_route"):
                    self.assertAlmostEqual(checked[name], solved[name], 6)

    def test_decimal_commas_and_standard_input(self):
        table = "x;y\n0;0\n1,500;0\n"
        for mark, length in (("comma", 3), ("point", 3000)):
            result = self.result("solve", "-", "--decimal", mark, input=table)
            self.assertEqual(result["length"], length)

    def test_the_flags_of_cluster(self):
        for flags in HARDWARE + CLUSTERING + READING + ["--time-limit 5", "--depot mean"]:
            with self.subTest(flags):
                result = self.result("cluster", "places.csv", *flags.split())
                self.assert_fields(result, CLUSTERS)
                self.assertEqual(len(result["labels"]), STOPS + ("--depot" in flags))

    def test_the_flags_of_generate(self):
        for flags in ("-n 2k -o a.tsp", "--cities 2000 --seed 3 --output a.csv"):
            self.run_tool("generate", *flags.split())
            self.assertEqual(len(self.result("cluster", flags.split()[-1])["labels"]), 2000)
        for name in ("uniform", "clustered", "romanuke"):
            table = self.run_tool("generate", "--distribution", name).stdout
            self.assertEqual(len(self.result("cluster", "-", input=table)["labels"]), 1000)

    def test_the_flags_of_the_benchmark(self):
        distributions = each("--distribution", "uniform clustered romanuke")
        for flags in HARDWARE + EFFORT + CLUSTERING + STAGES + distributions:
            with self.subTest(flags):
                result = self.result(
                    "-n", 14, "--cities", 9, *flags.split(), program="gputsp-bench"
                )
                self.assertEqual((result["format"], len(result["runs"])), (1, 2))
                self.assert_fields(result["runs"][0], BENCH_RUN)

    def test_every_output_format(self):
        for command, kinds in (
            ("solve", "csv tsv tour json geojson gpx svg png"),
            ("cluster", "csv tsv json geojson svg png"),
        ):
            for short, quiet in (("-o", "-q"), ("--output", "--quiet")):
                names = [f"{command}{short}.{kind}" for kind in kinds.split()]
                outputs = [part for name in names for part in (short, name)]
                self.assertEqual(self.run_tool(command, "places.csv", quiet, *outputs).stdout, "")
                for name in names:
                    self.assertGreater((self.folder / name).stat().st_size, 0, name)

    def test_the_columns_that_a_table_gains(self):
        for command, added in (
            ("solve", {"route", "position", "leg_distance"}),
            ("cluster", {"cluster"}),
        ):
            self.run_tool(command, "places.csv", "-o", "a.csv")
            columns = self.read("a.csv").splitlines()[0].split(",")
            self.assertLessEqual({"name", "lat", "lon", "zone"} | added, set(columns))

    def test_the_fields_that_only_some_results_have(self):
        for flag in ("--bound", "--solver=exact"):
            result = self.result("solve", "places.csv", flag)
            self.assert_fields(result, {"lower_bound": NUMBER, "optimal": bool})
        result = self.result("solve", "places.csv", "--depot=mean", "--salesmen=2")
        self.assertEqual([len(depot) for depot in result["added_depots"]], [2])
        self.assertEqual([route[0] for route in result["routes"]], [STOPS + 1] * 2)
        result = self.result("cluster", "places.csv", "--cluster=affinity")
        self.assert_fields(result, {"exemplars": list, "converged": bool})
        for flag, stopped in (
            ("--effort=fast", "finished"),
            ("--time-limit=0", "time-limit"),
            ("--target-length=1e12", "target"),
        ):
            self.assertEqual(self.result("solve", "places.csv", flag)["stopped"], stopped)

    def test_help_version_and_the_statuses(self):
        for program in ("gputsp", "gputsp-bench"):
            for flag in ("-h", "--help", "--version"):
                self.assertIn(program, self.run_tool(flag, program=program).stdout)
        for command in ("solve", "cluster", "check", "generate"):
            self.assertIn("--help", self.run_tool(command, "--help").stdout)
        self.run_tool("solve", "absent.csv", status=2)
        self.run_tool("check", "places.csv", self.write("twice.tour", "1 1 2"), status=2)
        no_device = {**os.environ, "CUDA_VISIBLE_DEVICES": ""}
        self.run_tool("solve", "places.csv", "--backend", "cuda", status=1, env=no_device)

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


if __name__ == "__main__":
    unittest.main()
