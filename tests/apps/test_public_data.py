"""Published values. Runs when GPUTSP_DATA names a folder laid out as CONTRIBUTING.md describes."""

import csv
import json
import os
import re
import sys
import unittest
from pathlib import Path

from harness import CommandTest

DATA = Path(os.environ.get("GPUTSP_DATA", "")).resolve()


def table(name):
    with (DATA / name).open() as rows:
        return list(csv.DictReader(rows, delimiter="\t"))


def renumbered(labels):
    numbers = {}
    return [numbers.setdefault(label, len(numbers)) for label in labels]


class PublicData(CommandTest):
    def setUp(self):
        super().setUp()
        self.best = {row["name"]: float(row["length"]) for row in table("best-known.tsv")}

    def test_optimal_tours_have_their_published_lengths(self):
        for tour in (DATA / "tsplib").glob("*.opt.tour"):
            name = tour.name.split(".")[0]
            length = self.result("check", tour.with_name(name + ".tsp"), tour)["length"]
            self.assertEqual(length, self.best[name], name)

    def test_rich_fleets_have_their_published_costs_and_are_solved_well(self):
        solutions = sorted((DATA / "routing").glob("*/*.sol"))
        self.assertGreater(len(solutions), 30)
        for path in solutions:
            rows = table(f"routing/{path.parent.name}/best-known.tsv")
            row = next(row for row in rows if row["name"] == path.stem)
            problem = next(own for own in path.parent.glob(f"{path.stem}.*") if own != path)
            metric = "--metric=" + ("dimacs" if row["rounding"] == "dimacs" else "euclidean")
            cost = self.result("check", problem, path, metric)["cost"]
            self.assertAlmostEqual(cost, float(row["cost"]), delta=0.03, msg=path.name)
            if path.stem in ("RC105", "lr202", "PR04", "X148-HVRP"):
                found = self.result("solve", problem, metric, "--effort=fast")["cost"]
                self.assertLess(found, 1.06 * cost, path.name)

    def test_cvrplib_has_its_published_length_and_is_solved_well(self):
        folder = DATA / "cvrp"
        small = folder / "X-n101-k25.vrp"
        self.assertEqual(self.result("check", small, small.with_suffix(".sol"))["length"], 27591)
        best = {row["name"]: float(row["length"]) for row in table("cvrp/best-known.tsv")}
        for name in ("X-n101-k25", "X-n524-k153", "X-n979-k58"):
            length = self.result("solve", folder / f"{name}.vrp", "--effort=fast")["length"]
            self.assertTrue(best[name] <= length < 1.04 * best[name], name)

    def test_tsplib_is_solved_well_and_never_below_its_optimum(self):
        for path in (DATA / "tsplib").glob("*.tsp"):
            small = int(re.search(r"\d+", path.stem)[0]) < 300
            result = self.result("solve", path, "--effort=fast", *["--bound"] * small)
            # The published 41345 leaves out the fixed edge, which is 3869 long.
            best = 41345 + 3869 if path.stem == "linhp318" else self.best[path.stem]
            self.assertTrue(
                result.get("lower_bound", 0) <= best <= result["length"] < 1.08 * best, path.stem
            )

    def test_the_exact_solver_proves_published_optima(self):
        for name in ("gr48", "att48", "berlin52", "kroA100", "ch130"):
            result = self.result("solve", DATA / f"tsplib/{name}.tsp", "--solver=exact")
            self.assertEqual((result["lower_bound"], result["optimal"]), (self.best[name], True))

    def test_clustered_problems_reach_their_best_known_lengths(self):
        for row in table("gtsp/best-known.tsv"):
            if int(row["cities"]) < 700:
                result = self.result(
                    "solve", DATA / f"gtsp/{row['name']}.gtsp", "--bound", "--visit=all"
                )
                best = float(row["length"])
                self.assertTrue(
                    result["lower_bound"] <= best <= result["length"] < 1.003 * best, row["name"]
                )
                self.assertIn("clustered TSP", result["notes"][0])

    def test_clusterings_equal_those_of_scikit_learn_and_scipy(self):
        for name, expected in json.loads((DATA / "reference/clusterings.json").read_text()).items():
            path = DATA / f"tsplib/{name}.tsp"
            affinity = expected.pop("affinity")
            for flags in ([], [f"--preference={affinity['preference']}"]):
                result = self.result("cluster", path, "--cluster=affinity", *flags)
                self.assertEqual(result["exemplars"], affinity["exemplars"], name)
                self.assertEqual(result["labels"], renumbered(affinity["labels"]), name)
            for linkage, labels in expected.items():
                result = self.result(
                    "cluster", path, "--cluster=hierarchical", "--clusters=6", "--linkage", linkage
                )
                self.assertEqual(result["labels"], renumbered(labels), (name, linkage))

    def test_factor_analysis_reproduces_its_paper(self):
        for row in table("reference/factor-analysis.tsv"):
            if row["sse_reproduced"] != "yes":
                continue
            flags = [
                DATA / f"tsplib/{row['name']}.tsp",
                "--cluster=factor",
                "--depot=mean",
                "--metric=euclidean",
            ]
            with self.subTest(row=row):
                sse = self.result("cluster", *flags, "--clusters", row["salesmen"])["sse"]
                self.assertAlmostEqual(sse / float(row["sse"]), 1, delta=2e-4)
                if row["total_distance"] != "-":
                    length = self.result(
                        "solve", *flags, "--salesmen", row["salesmen"], "--no-refine"
                    )["length"]
                    self.assertLess(length, 1.0005 * float(row["total_distance"]))

    def test_tables_of_places_solve_or_name_their_flags(self):
        for path in (DATA / "places").iterdir():
            flags = []
            if path.stem in ("villes_noheader", "villes_semicolon_lonlat"):
                message = self.run_tool("solve", path, status=2).stderr
                flags = re.search(r"--lat \d --lon \d", message)[0].split()
            if path.stem == "volcano_db":
                message = self.run_tool("solve", path, status=2).stderr
                flags = re.search(r"--encoding \S+", message)[0].split()
            self.assertIn(
                "great-circle", self.run_tool("solve", path, "--effort=fast", *flags).stdout
            )


if __name__ == "__main__":
    if not os.environ.get("GPUTSP_DATA"):
        sys.exit(77)  # CTest's mark for a skipped test.
    unittest.main()
