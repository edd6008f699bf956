#!/usr/bin/env python3
"""Each method at its edges.

`limits` gives how long it runs on after a time limit or a signal, at its largest size. `cliffs`
gives what one more stop does to the length and the time, at each threshold in the source.
"""

import argparse
import random
import signal
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from common import find_instance, make_parser, print_header, print_row, run_gputsp

METHODS = [
    "solve E1M.0",
    "solve E1M.0 --bound",
    "solve E1M.0 --candidates alpha",
    "solve E1M.0 --open",
    "solve E1M.0 --cluster kmeans",
    "solve E1M.0 --cluster bisect",
    "solve E1M.0 --cluster lattice",
    "solve E1M.0 --cluster affinity",
    "solve E1M.0 --cluster none",
    "solve E100k.0 --cluster hierarchical --linkage single",
    "solve E100k.0 --cluster hierarchical --linkage centroid",
    "solve E20k.0 --cluster hierarchical --linkage average",
    "solve E50k.0 --cluster factor --clusters 200",
    "solve E1M.0 --solver nearest-neighbor",
    "solve E1M.0 --solver nearest-insertion --clusters 20",
    "solve E1M.0 --solver three-opt --solver-restarts 9",
    "solve E1M.0 --solver genetic --clusters 500",
    "solve E1M.0 --solver eax --clusters 250",
    "solve E1M.0 --solver exact --clusters 10000",
    "solve E5k.0 --solver exact",
    "solve E1M.0 --merge mid-edge",
    "solve E1M.0 --merge centroid",
    "solve E1M.0 --merge serpentine",
    "solve E1M.0 --merge centroid-tour",
    "solve E1M.0 --merge-order closest --clusters 50000",
    "solve E1M.0 --merge-order sequential --clusters 2000",
    "solve E1M.0 --salesmen 1000 --objective min-max",
    "solve E1M.0 --salesmen 1000 --depot centers --max-stops 1010",
    "cluster E1M.0 --cluster kmeans --clusters 100000",
    "cluster E1M.0 --cluster bisect --clusters 100000",
    "cluster E1M.0 --cluster affinity",
]

# The last size below each threshold, and the flags under which it matters.
THRESHOLDS = [
    (500, "--salesmen 5 --depot mean --max-stops 150"),
    (999, "--no-refine --cluster none --solver lin-kernighan"),
    (1600, "--solver lin-kernighan"),
    (2000, "--no-refine --cluster none"),
    (8000, "--cluster affinity --effort fast"),
    (12_000, "--salesmen 20 --depot mean --objective min-max"),
    (25_000, ""),
    (60_000, "--solver eax --effort fast"),
    (65_520, "--no-refine --cluster none --solver lin-kernighan"),
    (100_000, "--cluster kmeans --effort fast"),
    (200_000, "--effort fast"),
]


def seconds_after_signal(command: list[str], delay: float) -> float:
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        time.sleep(delay)
        start = time.perf_counter()
        process.send_signal(signal.SIGINT)
    return time.perf_counter() - start


def limits(settings: argparse.Namespace) -> None:
    names = [f"Limit {limit} s" for limit in settings.seconds]
    print_header(["Seconds too many", *names, f"Signal at {settings.seconds[0]} s"])
    for method in (method for method in METHODS if settings.only in method):
        verb, name, *flags = method.split()
        arguments = [verb, str(find_instance(settings, name)), *flags, "--backend=cpu"]
        late = [
            run_gputsp(settings, *arguments, "--time-limit", limit).seconds - limit
            for limit in settings.seconds
        ]
        command = [str(settings.gputsp), *arguments, "--json", f"--threads={settings.threads}"]
        late.append(seconds_after_signal(command, settings.seconds[0]))
        print_row([f"`{method}`", *(f"{max(0, seconds):.2f}" for seconds in late)])


def step_over(settings: argparse.Namespace, size: int, flags: str, seed: int) -> list[float]:
    """The ratios of length and time. The added stop lies beside another, and adds no length."""
    draw = random.Random(seed)
    points = [(draw.randrange(10**6), draw.randrange(10**6)) for _ in range(size)]
    results = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "stops.csv")
        for stops in (points, [*points, (points[-1][0] + 1, points[-1][1])]):
            path.write_text("".join(f"{x},{y}\n" for x, y in stops))
            results.append(
                run_gputsp(settings, "solve", path, *flags.split(), "--backend=cpu").result
            )
    length = "longest_route" if "min-max" in flags else "length"
    return [results[1][key] / results[0][key] for key in (length, "seconds")]


def cliffs(settings: argparse.Namespace) -> None:
    print_header(["Stops", "Flags", "Longer with one more, %", "Times as slow"])
    for size, flags in THRESHOLDS:
        if settings.only not in f"{size} {flags}":
            continue
        steps = [step_over(settings, size, flags, seed) for seed in range(settings.draws)]
        length, seconds = map(statistics.mean, zip(*steps, strict=True))
        print_row([size, flags, f"{100 * (length - 1):.2f}", f"{seconds:.2f}"])


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("table", choices=["limits", "cliffs"])
    parser.add_argument("--only", default="", help="the rows that have this text")
    parser.add_argument("--seconds", type=float, nargs="+", default=[0.7, 2, 5], help="the limits")
    parser.add_argument("--draws", type=int, default=5, help="instances for each threshold")
    settings = parser.parse_args()
    (limits if settings.table == "limits" else cliffs)(settings)


if __name__ == "__main__":
    main()
