#!/usr/bin/env python3
"""Time to a given gap, beside the binaries of linkern, LKH and GA-EAX that you have.

Each case is an instance, its gaps in percent, its peers and the seconds that one run of a peer may
take, as in E100k.0:1,0.5:linkern,lkh:120. The gap `first` sets a peer's first tour against --effort
fast. The programs run in turn, so keep the machine idle.
"""

import argparse
import math
import re
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from common import best_known, find_instance, gap, make_parser, print_header, print_row, run_gputsp

Trace = list[tuple[float, float]]  # Seconds, and the gap reached by then.


def linkern_arguments(instance: Path, seed: int, _folder: Path) -> list[object]:
    return ["-s", seed, "-R", 10**9, instance]


def lkh_arguments(instance: Path, seed: int, folder: Path) -> list[object]:
    parameters = folder / "run.par"
    parameters.write_text(
        f"PROBLEM_FILE = {instance}\nCANDIDATE_SET_TYPE = POPMUSIC\nINITIAL_PERIOD = 100\n"
        f"RUNS = 1\nMAX_TRIALS = 1000\nSEED = {seed}\n"
    )
    return [parameters]


def eax_arguments(instance: Path, _seed: int, _folder: Path) -> list[object]:
    """One run, a population of 300 and 30 offspring. It takes no seed."""
    return [1, "result", 300, 30, instance]


@dataclass
class Peer:
    title: str
    arguments: Callable[[Path, int, Path], list[object]]
    length_pattern: str


PEERS = {
    "linkern": Peer("linkern", linkern_arguments, r"Steps +Best: (\d+)"),
    "lkh": Peer("LKH", lkh_arguments, r"^\* \d+: Cost = (\d+)"),
    "eax": Peer("GA-EAX", eax_arguments, r"^\d+: (\d+) "),
}


@dataclass
class Case:
    name: str
    gaps: list[str]
    peers: list[str]
    limit: float
    curves: dict[str, Trace] = field(default_factory=dict)


def percent_of(wanted: str) -> float:
    return math.inf if wanted == "first" else float(wanted)


def trace_peer(settings: argparse.Namespace, case: Case, peer: str, seed: int) -> Trace:
    """Runs until the case's least gap is reached, or until the limit."""
    best = best_known(settings.data)[case.name]
    instance = find_instance(settings, case.name).resolve()
    trace: Trace = []
    with tempfile.TemporaryDirectory() as folder:
        arguments = PEERS[peer].arguments(instance, seed, Path(folder))
        command = map(str, ["stdbuf", "-oL", getattr(settings, peer).resolve(), *arguments])
        start = time.perf_counter()
        with subprocess.Popen(list(command), cwd=folder, stdout=subprocess.PIPE, text=True) as run:
            assert run.stdout is not None
            timer = threading.Timer(case.limit, run.kill)
            timer.start()
            for line in run.stdout:
                if found := re.search(PEERS[peer].length_pattern, line):
                    trace.append((time.perf_counter() - start, gap(float(found[1]), best)))
                    if trace[-1][1] <= min(map(percent_of, case.gaps)):
                        run.kill()
            timer.cancel()
        trace.append((time.perf_counter() - start, trace[-1][1] if trace else math.inf))
    return trace


def time_peer(settings: argparse.Namespace, case: Case, peer: str) -> list[tuple[float, bool]]:
    """For each gap, the median seconds and whether the peer got there in them."""
    traces = [trace_peer(settings, case, peer, 1)]
    case.curves[PEERS[peer].title] = traces[0]
    if traces[0][-1][0] < settings.repeat_below:
        traces += [trace_peer(settings, case, peer, seed) for seed in (2, 3)]

    def time_to(wanted: float, trace: Trace) -> tuple[float, bool]:
        reached = ((seconds, True) for seconds, percent in trace if percent <= wanted)
        return next(reached, (trace[-1][0], False))

    return [
        statistics.median_low(time_to(percent_of(wanted), trace) for trace in traces)
        for wanted in case.gaps
    ]


def time_gputsp(settings: argparse.Namespace, case: Case, wanted: str) -> tuple[float, float]:
    best = best_known(settings.data)[case.name]
    target = best * (1 + percent_of(wanted) / 100)
    goal = ["--effort=fast"] if wanted == "first" else ["--target-length", target]
    runs: Trace = []
    while len(runs) < 3 and (not runs or runs[0][0] < settings.repeat_below):
        instance = find_instance(settings, case.name)
        run = run_gputsp(
            settings, "solve", instance, "--backend=cpu", "--seed", len(runs) + 1, *goal
        )
        runs.append((run.seconds, gap(run.result["length"], best)))
    return statistics.median_low(runs)


def compare(settings: argparse.Namespace, case: Case) -> None:
    theirs = {peer: time_peer(settings, case, peer) for peer in case.peers}
    ours = case.curves["gputsp"] = [time_gputsp(settings, case, wanted) for wanted in case.gaps]
    for index, (wanted, (seconds, reached)) in enumerate(zip(case.gaps, ours, strict=True)):
        times = {peer: times[index] for peer, times in theirs.items()}
        cells = {peer: f"{'' if met else '> '}{took:.2f}" for peer, (took, met) in times.items()}
        quickest, met = min(times.values())
        print_row(
            [
                case.name,
                f"first tour (ours {reached:.1f}%)" if wanted == "first" else f"{wanted}%",
                *(cells.get(peer, "") for peer in PEERS),
                f"{seconds:.2f}",
                f"{'' if met else '> '}{quickest / seconds:.1f}",
            ]
        )


def plot(cases: list[Case], path: Path) -> None:
    import matplotlib.pyplot as plt

    colours = {"gputsp": "C0", "linkern": "C1", "LKH": "C2", "GA-EAX": "C3"}
    figure = plt.figure(figsize=(10, 3 * math.ceil(len(cases) / 3)), layout="constrained")
    for index, case in enumerate(cases, 1):
        axes = figure.add_subplot(math.ceil(len(cases) / 3), 3, index)
        for title, curve in case.curves.items():
            style = "o-" if title == "gputsp" else "-"
            axes.plot(*zip(*curve, strict=True), style, color=colours[title], label=title)
        axes.set(xscale="log", ylim=(0, 2.5), title=case.name)
        axes.grid(alpha=0.3)
        axes.legend()
    figure.supxlabel("seconds")
    figure.supylabel("% above the best known")
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = make_parser(__doc__)
    for peer in PEERS:
        parser.add_argument(f"--{peer}", type=Path, metavar="BINARY")
    parser.add_argument(
        "--repeat-below", type=float, default=60, help="shorter runs are made with three seeds"
    )
    parser.add_argument("--plot", type=Path)
    parser.add_argument("cases", nargs="+")
    settings = parser.parse_args()
    cases = [
        Case(name, gaps.split(","), peers.split(","), float(limit))
        for name, gaps, peers, limit in (case.split(":") for case in settings.cases)
    ]
    for peer in {peer for case in cases for peer in case.peers}:
        if peer not in PEERS or getattr(settings, peer) is None:
            parser.error(f"the peer {peer} needs its binary; the peers are {', '.join(PEERS)}")
    titles = (f"{peer.title}, s" for peer in PEERS.values())
    print_header(["Instance", "Gap", *titles, "gputsp, s", "Ratio to the quickest"])
    for case in cases:
        compare(settings, case)
    if settings.plot:
        plot(cases, settings.plot)


if __name__ == "__main__":
    main()
