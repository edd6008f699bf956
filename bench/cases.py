#!/usr/bin/env python3
"""Single cases: each an input and its flags.

efforts, others: the result, the seconds and the memory.
targets: the seconds until a gap is reached.
cores: the seconds on one thread, and the speed-up on 4 and 16, where the machine has those.
reading: the seconds that gputsp check takes for a million stops and their tour.
A figure is the median of three seeds, unless the first run takes a minute.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from common import (
    Run,
    best_known,
    gap,
    make_parser,
    print_header,
    print_row,
    run_gputsp,
    weigh_gputsp,
)
from inputs import find_input

EFFORTS = [
    "E1M.0 --effort fast",
    "E10M.0 --effort fast",
    "pla85900 --effort fast",
    "mona-lisa100K --effort fast",
    "romanuke.csv --effort fast",
    "places.csv --effort fast --x lon --y lat --metric euclidean",
    "places.csv --effort fast",
    "places.csv --effort fast --groups tool",
    "E10k.0",
    "C31k.0",
    "E100k.0",
    "C100k.0 --effort fast",
    "C100k.0",
    "E100k.0 --time-limit 70",
    "hyg109399 --time-limit 59",
    "fl1400",
    "fl1400.matrix",
    "pcb3038",
    "pcb3038.matrix",
]
OTHERS = [
    *(f"{name} --bound" for name in ("E10k.0", "fl1400", "fl3795", "C10k.0")),
    "20kroA100 --solver exact",
    "alb1000",
    "alb3000a",
    "strokes.csv --effort fast",
    "strokes.csv --effort fast --no-reverse",
    "strokes.csv --no-reverse",
    "few_strokes.csv --no-reverse --bound --effort fast",
    "few_strokes.csv --no-reverse --bound",
    "E100k.0 --salesmen 100 --objective min-max --time-limit 15",
    "rl5915 --salesmen 10 --objective min-max --metric euclidean --time-limit 20",
]
TARGETS = {
    "C10k.0": 1,
    "bby34656": 0.169,
    "pba38478": 0.189,
    "fna52057": 0.8,
    "bna56769": 0.8,
    "dan59296": 0.8,
    "hyg109399": 0.37,
    "17180pla85900": 1,
}
SHARED_AMONG_CORES = [
    *("E10k.0", "C31k.0", "pla85900", "E100k.0"),
    *("E100k.0 --effort fast", "E1M.0 --effort fast"),
]


def run_seeds(settings: argparse.Namespace, name: str, *flags: str) -> list[Run]:
    def run(seed: int) -> Run:
        path = find_input(settings, name)
        visit = ["--visit=all"] if path.suffix == ".gtsp" else []
        return weigh_gputsp(
            settings, "solve", path, *flags, *visit, "--backend=cpu", "--seed", seed
        )

    first = run(1)
    return [first, run(2), run(3)] if first.seconds < 60 else [first]


def print_cases(settings: argparse.Namespace, cases: Sequence[str]) -> None:
    print_header(["Case", "Length", "Gap, %", "Longest route", "Bound", "Seconds", "MB"])
    for case in (case for case in cases if settings.only in case):
        name, *flags = case.split()
        runs = run_seeds(settings, name, *flags)
        length, longest, bound = (
            statistics.median(run.result.get(key) or 0 for run in runs)
            for key in ("length", "longest_route", "lower_bound")
        )
        best = best_known(settings.data).get(name.removesuffix(".matrix"))
        print_row(
            [
                f"`{case}`",
                f"{length:,.0f}",
                f"{gap(length, best):.3f}" if best and longest == length else "",
                f"{longest:,.0f}" if longest < length else "",
                f"{bound:,.0f}" if bound else "",
                f"{statistics.median(run.seconds for run in runs):.2f}",
                f"{max(run.megabytes for run in runs):.0f}",
            ]
        )


def targets(settings: argparse.Namespace) -> None:
    print_header(["Instance", "Target, %", "Seconds"])
    bests = best_known(settings.data, ".", "stars", "gtsp")
    for name, percent in TARGETS.items():
        runs = run_seeds(settings, name, f"--target-length={bests[name] * (1 + percent / 100)}")
        print_row([name, percent, f"{statistics.median(run.seconds for run in runs):.2f}"])


def cores(settings: argparse.Namespace) -> None:
    def seconds_on(threads: int, name: str, *flags: str) -> float:
        own = argparse.Namespace(**vars(settings) | {"threads": threads})
        solve = "solve", find_input(settings, name), *flags, "--backend=cpu"
        return statistics.median(run_gputsp(own, *solve, f"--seed={s}").seconds for s in (1, 2, 3))

    many = [threads for threads in (2, 4, 16) if threads <= len(os.sched_getaffinity(0))][-2:]
    print_header(["Case", "1 thread, s", *(f"{threads} threads" for threads in many)])
    for case in (case for case in SHARED_AMONG_CORES if settings.only in case):
        alone, *others = (seconds_on(threads, *case.split()) for threads in (1, *many))
        print_row([f"`{case}`", f"{alone:.2f}", *(f"{alone / own:.1f}" for own in others)])


def reading(settings: argparse.Namespace) -> None:
    def seconds_of(*arguments: object) -> float:
        start = time.perf_counter()
        subprocess.run([settings.gputsp, *map(str, arguments)], check=True, capture_output=True)
        return time.perf_counter() - start

    print_header(["Input", "Seconds"])
    with tempfile.TemporaryDirectory() as folder:
        tour = Path(folder, "any.tour")
        seconds_of("solve", find_input(settings, "E1M.0"), "--time-limit=0", "-o", tour)
        for name in ("E1M.0", "places.csv", "places.utf-16.csv", "places.geojson"):
            path = find_input(settings, name)
            times = [seconds_of("check", path, tour) for _ in range(3)]
            print_row([name, f"{statistics.median(times):.2f}"])


def main() -> None:
    lists = {"efforts": EFFORTS, "others": OTHERS}
    tables = {"targets": targets, "cores": cores, "reading": reading}
    parser = make_parser(__doc__)
    parser.add_argument("table", choices=[*lists, *tables])
    parser.add_argument(
        "--only", default="", help="of efforts, others and cores, those with this text"
    )
    settings = parser.parse_args()
    if settings.table in lists:
        print_cases(settings, lists[settings.table])
    else:
        tables[settings.table](settings)


if __name__ == "__main__":
    main()
