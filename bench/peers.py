#!/usr/bin/env python3
"""Time to a given gap, beside the binaries of linkern, LKH and GA-EAX that you have.

Each case is an instance, its gaps in percent, its peers and the seconds that one run of a peer may
take, as in E100k.0:1,0.5:linkern,lkh:120. The gap `first` sets a peer's first tour against --effort
fast. Users know no target, so each row also has the gap that gputsp reaches with the quickest
peer's time as its --time-limit. The programs run in turn, so keep the machine idle.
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


@dataclass(order=True)
class Arrival:
    """When a run came within a gap, or else when it ended, and its gap then."""

    seconds: float
    gap: float


def repeated(settings: argparse.Namespace, run: Callable[[int], Trace]) -> list[Trace]:
    """With three seeds, unless the first takes long."""
    first = run(1)
    return [first, run(2), run(3)] if first[-1][0] < settings.repeat_below else [first]


def time_peer(settings: argparse.Namespace, case: Case, peer: str) -> list[Arrival]:
    """The median for each gap."""
    traces = repeated(settings, lambda seed: trace_peer(settings, case, peer, seed))
    case.curves[PEERS[peer].title] = traces[0]

    def arrival(wanted: float, trace: Trace) -> Arrival:
        return Arrival(*next((point for point in trace if point[1] <= wanted), trace[-1]))

    return [
        sorted(arrival(percent_of(wanted), trace) for trace in traces)[len(traces) // 2]
        for wanted in case.gaps
    ]


def time_gputsp(settings: argparse.Namespace, case: Case, *goal: object) -> Arrival:
    """The median seconds and the median gap."""
    instance = find_instance(settings, case.name)

    def solve(seed: int) -> Trace:
        run = run_gputsp(settings, "solve", instance, "--backend=cpu", "--seed", seed, *goal)
        return [(run.seconds, gap(run.result["length"], best_known(settings.data)[case.name]))]

    seconds, gaps = zip(*(trace[0] for trace in repeated(settings, solve)), strict=True)
    return Arrival(statistics.median(seconds), statistics.median(gaps))


def compare(settings: argparse.Namespace, case: Case) -> None:
    theirs = {peer: time_peer(settings, case, peer) for peer in case.peers}
    case.curves["gputsp"] = []
    by_limit: dict[str, Arrival] = {}
    for index, wanted in enumerate(case.gaps):
        most = percent_of(wanted)
        target = best_known(settings.data)[case.name] * (1 + most / 100)
        goal = "--effort=fast" if wanted == "first" else f"--target-length={target}"
        ours = time_gputsp(settings, case, goal)
        case.curves["gputsp"].append((ours.seconds, ours.gap))
        row = {peer: arrivals[index] for peer, arrivals in theirs.items()}
        quickest = min(row.values(), key=lambda at: (at.gap > most, at.seconds))
        limit = f"--time-limit={quickest.seconds:.3g}"
        if limit not in by_limit:
            by_limit[limit] = time_gputsp(settings, case, limit)
        cells = {peer: f"{'> ' * (at.gap > most)}{at.seconds:.3g}" for peer, at in row.items()}
        print_row(
            [
                case.name,
                f"First tour (ours {ours.gap:.2f}%)" if wanted == "first" else f"{wanted}%",
                *(cells.get(peer, "") for peer in PEERS),
                f"{ours.seconds:.3g}",
                f"{'> ' * (quickest.gap > most)}{quickest.seconds / ours.seconds:.1f}",
                f"{quickest.gap:.3f}%" if math.isfinite(quickest.gap) else "No tour",
                f"{by_limit[limit].gap:.3f}%",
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
        axes.tick_params(axis="x", which="minor", labelbottom=False)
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
    ours = ["gputsp, s", "Ratio to the quickest", "Its gap then", "Ours with that limit"]
    print_header(["Instance", "Gap", *titles, *ours])
    for case in cases:
        compare(settings, case)
    if settings.plot:
        plot(cases, settings.plot)


if __name__ == "__main__":
    main()
