#!/usr/bin/env python3
"""CVRPLIB beside PyVRP and FILO2. Every length and load is recomputed here.

small: the X instances, with a time limit and at the default effort; with --pyvrp, beside that.
large: the named instances, with a limit of a share of FILO2's time, and told its length.
scale: the named instances with the given time limits.
The programs run in turn, so keep the machine idle.
"""

import argparse
import itertools
import math
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from common import Run, gap, make_parser, print_header, print_row, read_table, weigh_gputsp

PYVRP = """
import sys, pyvrp
result = pyvrp.solve(pyvrp.read(sys.argv[1], "round"), pyvrp.stop.MaxRuntime(float(sys.argv[2])))
print(result.cost())
"""


class Instance:
    def __init__(self, settings: argparse.Namespace, name: str) -> None:
        self.settings, self.name = settings, name
        self.path: Path = settings.data / f"cvrp/{name}.vrp"
        head, points, demands, _ = re.split(r"\w+_SECTION", self.path.read_text())
        self.capacity = int(re.findall(r"CAPACITY\s*:\s*(\d+)", head)[0])
        self.points = [list(map(float, row.split()[1:])) for row in points.strip().splitlines()]
        self.demands = [int(row.split()[1]) for row in demands.strip().splitlines()]
        rows = read_table(settings.data / "cvrp/best-known.tsv")
        self.best = next(float(row["length"]) for row in rows if row["name"] == name)

    def length_of(self, routes: Sequence[Sequence[int]]) -> int:
        """They count from 0, and leave out the depot."""
        assert sorted(itertools.chain(*routes)) == list(range(1, len(self.points)))
        assert all(sum(self.demands[stop] for stop in route) <= self.capacity for route in routes)
        legs = (leg for route in routes for leg in itertools.pairwise([0, *route, 0]))
        return sum(int(math.dist(self.points[a], self.points[b]) + 0.5) for a, b in legs)

    def solve(self, *flags: str) -> tuple[float, Run]:
        """With its gap."""
        run = weigh_gputsp(self.settings, "solve", self.path, "--backend=cpu", *flags)
        length = self.length_of([[stop - 1 for stop in own[1:]] for own in run.result["routes"]])
        assert length == run.result["length"]
        return gap(length, self.best), run

    def run_filo2(self) -> tuple[int, float]:
        """Its length and seconds."""
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            command = [self.settings.filo2, self.path, "--outpath", folder + "/"]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            seconds = time.perf_counter() - start
            lines = next(Path(folder).glob("*.sol")).read_text().splitlines()
        routes = [list(map(int, line.split(":")[1].split())) for line in lines if ":" in line]
        return self.length_of(routes), seconds

    def run_pyvrp(self, seconds: float) -> float:
        command = [self.settings.pyvrp, "-c", PYVRP, self.path, str(seconds)]
        return gap(float(subprocess.check_output(command)), self.best)


def small(settings: argparse.Namespace) -> None:
    print_header(["Instance", "PyVRP, %", "gputsp, %", "The default effort, %", "Its seconds"])
    rows = []
    for path in sorted(settings.data.glob("cvrp/X-*.vrp")):
        instance = Instance(settings, path.stem)
        theirs = instance.run_pyvrp(settings.limits[0]) if settings.pyvrp else math.nan
        ours, _ = instance.solve(f"--time-limit={settings.limits[0]}")
        default, run = instance.solve()
        rows.append([theirs, ours, default, run.seconds])
        print_row([instance.name, *(f"{cell:.2f}" for cell in rows[-1])])
    for name, summary in (("Mean", statistics.fmean), ("Worst", max)):
        print_row([name, *(f"{summary(column):.2f}" for column in zip(*rows, strict=True))])


def large(settings: argparse.Namespace) -> None:
    print_header(["Instance", "FILO2, %", "s", "To its length, s", "Ratio", "In a quarter, %"])
    ratios = []
    for name in settings.names:
        instance = Instance(settings, name)
        length, seconds = instance.run_filo2()
        _, told = instance.solve(f"--target-length={length}", f"--time-limit={seconds}")
        ratios.append(seconds / told.seconds if told.result["length"] <= length else math.nan)
        limited, _ = instance.solve(f"--time-limit={seconds / 4}")
        figures = f"{seconds:.0f}", f"{told.seconds:.1f}", f"{ratios[-1]:.1f}", f"{limited:.2f}"
        print_row([name, f"{gap(length, instance.best):.2f}", *figures])
    print_row(["Geometric mean", "", "", "", f"{math.prod(ratios) ** (1 / len(ratios)):.1f}", ""])


def scale(settings: argparse.Namespace) -> None:
    print_header(["Instance", "Limit, s", "Gap, %", "Seconds", "MB"])
    for name, limit in itertools.product(settings.names, settings.limits):
        ours, run = Instance(settings, name).solve(f"--time-limit={limit}")
        print_row([name, limit, f"{ours:.2f}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"])


def main() -> None:
    studies = {study.__name__: study for study in (small, large, scale)}
    parser = make_parser(__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--limits", type=float, nargs="+", default=[20], help="in seconds")
    parser.add_argument("--pyvrp", type=Path, help="a Python that has PyVRP")
    parser.add_argument("--filo2", type=Path, help="its binary")
    settings = parser.parse_intermixed_args()
    if settings.study == "large" and settings.filo2 is None:
        parser.error("large needs --filo2")
    studies[settings.study](settings)


if __name__ == "__main__":
    main()
