#!/usr/bin/env python3
"""Fleets with windows, prizes, depots, skills, mixed vehicles or shipments, beside PyVRP.

A SET is a folder of routing/ among the public data. The programs run in turn, so keep the machine
idle.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from common import gap, make_parser, print_header, print_row, read_table, run_gputsp

PYVRP = """
import sys, pyvrp
path, rounding, seconds = sys.argv[1:]
result = pyvrp.solve(pyvrp.read(path, rounding), pyvrp.stop.MaxRuntime(float(seconds)))
print(result.cost() / (10 if rounding == "dimacs" else 1000))
"""


def run_pyvrp(settings: argparse.Namespace, path: Path, rounding: str, seconds: float) -> float:
    """Its cost. It reads only VRPLIB."""
    if settings.pyvrp is None or path.suffix != ".vrp":
        return math.nan
    own = "dimacs" if rounding == "dimacs" else "exact"
    return float(subprocess.check_output([settings.pyvrp, "-c", PYVRP, path, own, str(seconds)]))


def confirm(checker: Path, path: Path, rounding: str, result: dict[str, object]) -> float:
    """The cost by another program, which fails on a violation."""
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(result, file)
        file.flush()
        command = [sys.executable, checker, path, file.name, "--rounding", rounding]
        return float(subprocess.check_output(list(map(str, command))).split()[0])


def measure(settings: argparse.Namespace, folder: Path, row: dict[str, str]) -> list[float]:
    path = next(own for own in folder.glob(row["name"] + ".*") if own.suffix != ".sol")
    rounding = "exact" if row["rounding"] == "milli" else row["rounding"]
    metric = {"exact": "euclidean", "nint": "euc_2d"}.get(rounding, rounding)
    flags = [f"--metric={metric}", "--backend=cpu"]
    flags += [f"--time-limit={settings.limit}"] if settings.limit else []
    flags += ["--objective=min-vehicles"] if settings.min_vehicles else []
    run = run_gputsp(settings, "solve", path, *flags)
    cost = run.result["cost"]
    if settings.checker:
        assert math.isclose(cost, confirm(settings.checker, path, rounding, run.result))
    best = float(
        row["cost"] if settings.min_vehicles else row.get("cost_with_any_fleet", row["cost"])
    )
    theirs = run_pyvrp(settings, path, rounding, settings.limit or run.seconds)
    extra = len(run.result["routes"]) - int(row["vehicles"])
    return [gap(theirs, best), gap(cost, best), run.seconds, extra]


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("sets", nargs="+", metavar="SET")
    parser.add_argument("--limit", type=float, help="in seconds; without it, the default effort")
    parser.add_argument("--min-vehicles", action="store_true", help="the fewest vehicles first")
    parser.add_argument("--pyvrp", type=Path, help="a Python that has PyVRP")
    parser.add_argument("--checker", type=Path, help="a script that prints a result's cost")
    settings = parser.parse_args()
    for name in settings.sets:
        folder = settings.data / "routing" / name
        print_header([name, "PyVRP, %", "gputsp, %", "Seconds", "Routes beyond the record's"])
        rows = []
        for row in read_table(folder / "best-known.tsv"):
            rows.append(measure(settings, folder, row))
            print_row([row["name"], *(f"{cell:.2f}" for cell in rows[-1])])
        print_row(["Mean", *(f"{statistics.fmean(own):.2f}" for own in zip(*rows, strict=True))])


if __name__ == "__main__":
    main()
