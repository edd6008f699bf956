#!/usr/bin/env python3
"""Compares this build with another: whether their tours are the same, and their times.

`tours` is for a change that should alter no result, and fails if one differs. `times` runs the two
builds in turn and gives the medians.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

from common import make_parser, print_header, print_row, run_gputsp
from inputs import find_input

# Every clustering, solver and merge, and each kind of problem. The drill boards are full of ties.
CASES = [
    "E1k.0",
    "E10k.0 --seed 2",
    "E100k.0 --effort fast",
    "E1M.0 --effort fast",
    "pla85900 --effort fast --solver eax",
    "pr2392 --target-length 378500",
    "pcb442 --effort best",
    "fl3795 --effort fast --candidates alpha --bound",
    "gr666 --open",
    "si535 --effort fast --cluster hierarchical --linkage single",
    "linhp318 --solver lin-kernighan",
    "lu980 --open --start 5 --end 900",
    "kroA100 --solver exact",
    "pcb3038 --cluster kmeans --clusters 40 --solver two-opt --merge mid-edge --no-refine",
    "pla7397 --cluster kmeans --clusters 300 --solver nearest-neighbor --no-refine",
    "pcb1173 --cluster affinity --solver or-opt --merge centroid --no-refine",
    "u2152 --cluster bisect --solver nearest-neighbor --merge serpentine --no-refine",
    "rat783 --cluster lattice --solver nearest-insertion --merge centroid-tour --no-refine",
    "d657 --cluster hierarchical --solver three-opt --solver-restarts 3 --merge-order closest",
    "rd400 --cluster factor --solver genetic --merge-order sequential --no-refine",
    "ts225 --cluster none --solver nearest-neighbor --no-refine",
    "gil262 --clusters 6 --solver exact --merge sigal --no-refine",
    "200C1k.0 --bound --visit all",
    "examples/holes.csv --groups tool --open --start 1",
    "examples/cities.csv --salesmen 4 --objective min-max",
    "pcb442 --salesmen 5 --max-stops 100 --effort fast",
    "pr1002 --depot 1 --depot 500 --salesmen 2,3 --open --objective min-max --effort fast",
    "d18512 --salesmen 12 --depot mean --objective min-max --effort fast",
    "rat575 --salesmen 4 --depot centers --cluster factor --no-refine",
]
SIMULATED_CASES = [
    "pr2392 --effort fast",
    "examples/holes.csv --groups tool --open --start 1 --effort fast",
    "lu980 --cluster kmeans --clusters 5 --solver or-opt --merge mid-edge --no-refine",
    "examples/cities.csv --salesmen 3 --effort fast",
]
TIMED_CASES = ["E1M.0 --effort fast", "E10k.0 --effort balanced"]


def arguments_of(settings: argparse.Namespace, case: str) -> list[str]:
    name, *flags = case.split()
    return ["solve", str(find_input(settings, name)), *flags]


def tour_of(program: Path, arguments: list[str], simulator: Path | None) -> bytes:
    environment = {**os.environ, "LD_PRELOAD": str(simulator)} if simulator else None
    with tempfile.TemporaryDirectory() as folder:
        tour = Path(folder) / "result.tour"
        backend = "--backend=cuda" if simulator else "--backend=cpu"
        command = [str(program), *arguments, backend, "--quiet", "-o", str(tour)]
        subprocess.run(command, check=True, env=environment)
        return tour.read_bytes()


def compare_tours(settings: argparse.Namespace) -> None:
    print_header(["Case", "Tours"])
    differences = 0
    for case in settings.cases or (SIMULATED_CASES if settings.simulator else CASES):
        arguments = arguments_of(settings, case)
        ours, theirs = (
            tour_of(program, arguments, settings.simulator)
            for program in (settings.gputsp, settings.other)
        )
        differences += ours != theirs
        print_row([case, "the same" if ours == theirs else "DIFFERENT"])
    if differences:
        raise SystemExit(f"{differences} case(s) differ")


def compare_times(settings: argparse.Namespace) -> None:
    other = argparse.Namespace(**{**vars(settings), "gputsp": settings.other})
    print_header(["Case", "The other, s", "This, s", "Ratio"])
    for case in settings.cases or TIMED_CASES:
        arguments = [*arguments_of(settings, case), "--backend=cpu"]
        pairs = [
            [run_gputsp(build, *arguments).seconds for build in (other, settings)]
            for _ in range(settings.runs)
        ]
        theirs, ours = (statistics.median(times) for times in zip(*pairs, strict=True))
        print_row([case, f"{theirs:.3f}", f"{ours:.3f}", f"{ours / theirs:.3f}"])


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("what", choices=["tours", "times"])
    parser.add_argument("other", type=Path, help="the other build's gputsp")
    parser.add_argument("cases", nargs="*", help="each an instance and its flags")
    parser.add_argument("--simulator", type=Path, help="libptxsim.so, for two CUDA builds")
    parser.add_argument("--runs", type=int, default=11)
    settings = parser.parse_args()
    (compare_tours if settings.what == "tours" else compare_times)(settings)


if __name__ == "__main__":
    main()
