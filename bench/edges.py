#!/usr/bin/env python3
"""Each method at its edges.

`limits` gives how long it runs on after a time limit or a signal, at its largest size. `cliffs`
gives what one more stop does to the length and the time, at each threshold in the source.
"""

import argparse
import signal
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from common import make_parser, print_header, print_row, run_gputsp
from inputs import find_input

METHODS = [
    "solve E1M.0",
    "solve E1M.0 --bound",
    "solve E1M.0 --candidates alpha",
    "solve E1M.0 --open",
    "solve E1M.0 --open --start 1 --end 2",
    "solve places.csv",
    "solve places.csv --groups tool",
    "solve E5k.0.matrix --bound",
    "solve E5k.0.matrix --salesmen 10 --objective min-max",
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
    "solve E1M.0 --merge ports",
    "solve E1M.0 --merge-order closest --clusters 50000",
    "solve E1M.0 --merge-order sequential --clusters 2000",
    "solve E1M.0 --salesmen 1000 --objective min-max",
    "solve E1M.0 --salesmen 1000 --depot centers --max-stops 1010",
    "solve E1M.0 --salesmen 10 --cluster affinity",
    "cluster E1M.0 --cluster kmeans --clusters 100000",
    "cluster E1M.0 --cluster bisect --clusters 100000",
    "cluster E1M.0 --cluster affinity",
    "cluster E100k.0 --cluster hierarchical --linkage single",
    "cluster E5k.0.matrix --cluster factor --clusters 50",
]

# The last size below each threshold, and the flags under which it matters.
RAW = "--no-refine --cluster none"
THRESHOLDS = [
    (13, "--effort fast"),
    (16, ""),
    (17, "--effort best"),
    (16, "--salesmen 3 --objective min-max"),
    (200, "--salesmen 5 --depot mean --objective min-max"),
    (400, "--salesmen 5 --depot mean"),
    (500, "--solver exact --time-limit 2"),
    (1600, "--solver lin-kernighan"),
    (2000, "--salesmen 10 --depot mean --objective min-max --effort best"),
    (4000, "--effort fast"),
    (4000, "--solver lin-kernighan"),
    (4000, "--cluster affinity --effort fast"),
    (6000, RAW),
    (6000, f"{RAW} --effort fast"),
    (6000, f"{RAW} --solver lin-kernighan"),
    (6000, f"{RAW} --solver or-opt"),
    (8000, ""),
    (8000, "--solver lin-kernighan"),
    (12_000, "--salesmen 20 --depot mean --objective min-max"),
    (12_000, "--salesmen 20 --depot mean --max-stops 650"),
    (16_000, "--solver lin-kernighan"),
    (24_000, "--no-refine"),
    (32_000, ""),
    (32_000, "--effort fast"),
    (60_000, "--solver eax --effort fast"),
    (84_852, "--solver eax --effort fast"),
    (129_999, "--effort fast"),
    (204_786, "--effort fast"),
    (391_919, "--effort fast"),
]


def seconds_until_end(command: list[str], signal_after: float | None = None) -> float:
    """Counted from the start, or from the signal."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        if signal_after is not None:
            time.sleep(signal_after)
            start = time.perf_counter()
            process.send_signal(signal.SIGINT)
    if process.returncode not in (0, 128 + signal.SIGINT):
        raise SystemExit(f"failed: {' '.join(command)}")
    return time.perf_counter() - start


def limits(settings: argparse.Namespace) -> None:
    """The worst of all `seconds`, which count from when the input has been read."""
    print_header(["Seconds too many", "After a limit", "After a signal"])
    for method in (method for method in METHODS if settings.only in method):
        verb, name, *flags = method.split()
        program, path = str(settings.gputsp), str(find_input(settings, name))
        flags += ["--backend=cpu", "--json", f"--threads={settings.threads}"]
        command = [program, verb, path, *flags]
        idle = run_gputsp(settings, "solve", path, "--time-limit=0", "--backend=cpu")
        reading = 1.2 * (idle.seconds - idle.result["seconds"])  # It varies by that much.
        moments = [reading + seconds for seconds in settings.seconds]
        late = max(seconds_until_end([*command, f"--time-limit={end}"]) - end for end in moments)
        after_signal = max(seconds_until_end(command, moment) for moment in moments)
        print_row([f"`{method}`", f"{max(0, late):.2f}", f"{after_signal:.2f}"])


def step_over(settings: argparse.Namespace, size: int, flags: str, seed: int) -> list[float]:
    """The ratios of length and time, and the seconds. The added stop lies beside another."""
    results = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "stops.csv")
        draw = [f"--cities={size}", f"--distribution={settings.distribution}", f"--seed={seed}"]
        subprocess.run([settings.gputsp, "generate", *draw, "-o", path], check=True)
        table = path.read_text()
        *others, y = table.split()[-1].split(",")
        for added in ("", ",".join([*others, f"{float(y) + 1}\n"])):
            path.write_text(table + added)
            results.append(
                run_gputsp(settings, "solve", path, *flags.split(), "--backend=cpu").result
            )
    length = "longest_route" if "min-max" in flags else "length"
    ratios = [results[1][key] / results[0][key] for key in (length, "seconds")]
    return [*ratios, results[0]["seconds"]]


def cliffs(settings: argparse.Namespace) -> None:
    print_header(["Stops", "Flags", "Seconds", "Longer with one more, %", "Times as slow"])
    for size, flags in THRESHOLDS:
        if settings.only not in f"{size} {flags}":
            continue
        steps = [step_over(settings, size, flags, seed + 1) for seed in range(settings.draws)]
        length, time_ratio, seconds = map(statistics.median, zip(*steps, strict=True))
        print_row([size, flags, f"{seconds:.3f}", f"{100 * (length - 1):.2f}", f"{time_ratio:.2f}"])


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("table", choices=["limits", "cliffs"])
    parser.add_argument("--only", default="", help="the rows that have this text")
    parser.add_argument(
        "--seconds", type=float, nargs="+", default=[0.2, 1, 2.5], help="when to stop"
    )
    parser.add_argument("--draws", type=int, default=5, help="instances for each threshold")
    parser.add_argument("--distribution", default="uniform", help="of those instances")
    settings = parser.parse_args()
    (limits if settings.table == "limits" else cliffs)(settings)


if __name__ == "__main__":
    main()
