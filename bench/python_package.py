#!/usr/bin/env python3
"""The Python package: its cost over C++, its answer to Ctrl-C and limits, and its rivals on PyPI.

`peers` needs elkai, fast-tsp and pyvrp. Each runs in a process of its own, and is timed from the
array of points to its tour, with any matrix that it needs.
"""

import argparse
import functools
import multiprocessing
import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from common import ROOT, print_header, print_row
from numpy.typing import NDArray

import gputsp

Points = NDArray[np.float64]
PATIENCE = 600


def draw(*shape: int) -> Points:
    """Whole coordinates, since the peers need whole distances."""
    return np.random.default_rng(1).integers(0, 1_000_000, (*shape, 2)).astype(float)


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def overhead(settings: argparse.Namespace) -> None:
    tiny = draw(10)
    each = statistics.median(seconds_of(lambda: gputsp.solve(tiny)) for _ in range(2000))
    print(f"10 stops: {1000 * each:.3f} ms")
    print_header(["Work", "C++, s", "Python, s", "Ratio"])
    for count, size, effort in [(1, 10**6, "fast"), (10_000, 100, "fast"), (500, 100, "best")]:
        points = draw(count, size)
        options: dict[str, Any] = {"effort": effort, "backend": "cpu"}
        function: Any = gputsp.solve if count == 1 else gputsp.solve_batch
        given = points[0] if count == 1 else points
        with tempfile.NamedTemporaryFile() as file:
            points.tofile(file.name)
            command = [settings.native, file.name, str(count), str(size), effort]
            pairs = [
                (
                    float(subprocess.check_output(command)),
                    seconds_of(functools.partial(function, given, **options)),
                )
                for _ in range(settings.rounds)
            ]
        times = [f"{statistics.median(column):.2f}" for column in zip(*pairs, strict=True)]
        ratio = statistics.median(python / native for native, python in pairs)
        print_row([f"{count} of {size}, `{effort}`", *times, f"{ratio:.3f}"])


def interrupts(_: argparse.Namespace) -> None:
    """The worst of several moments."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # Even in the background.
    million, batch = draw(10**6), draw(20_000, 100)
    matrix = matrix_of(million[:10_000]).astype(float)
    cases: dict[str, Callable[[], object]] = {
        "A million stops": lambda: gputsp.solve(million, effort="best"),
        "A matrix of 10,000": lambda: gputsp.solve(matrix=matrix, time_limit=60),
        "10,000 stops": lambda: gputsp.solve(million[:10_000], time_limit=60),
        "100 salesmen": lambda: gputsp.solve(million[:100_000], salesmen=100, time_limit=60),
        "20,000 tours of 100": lambda: gputsp.solve_batch(batch, effort="best"),
    }
    print_header(["Work", "Seconds after Ctrl-C"])
    for name, work in cases.items():
        delays = []
        for moment in (0.05, 0.3, 1, 3):
            start = time.perf_counter()
            threading.Timer(moment, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                work()
            except KeyboardInterrupt:
                delays.append(time.perf_counter() - start - moment)
        print_row([name, f"{max(delays):.2f}"])


def merges(_: argparse.Namespace) -> None:
    """Only the library has `merge`. Its own time counts, at the worst of several limits."""
    problem = gputsp.Problem(draw(10**6))
    print_header(["Cycles", "Seconds too many"])
    for count in (1000, 10_000, 100_000, 250_000, 10**6):
        cycles = np.argsort(draw(10**6)[:, 0] // 1000, kind="stable").reshape(count, -1)
        late = max(
            gputsp.merge(problem, cycles, time_limit=limit, backend="cpu").seconds - limit
            for limit in (0, 0.1, 0.3, 1)
        )
        print_row([f"{count:,}", f"{max(0, late):.2f}"])


def matrix_of(points: Points) -> NDArray[np.int64]:
    return np.array([np.rint(np.hypot(*(points - point).T)) for point in points], np.int64)


def by_elkai(points: Points) -> Sequence[int]:
    import elkai

    stops = elkai.Coordinates2D({str(i): tuple(point) for i, point in enumerate(points.tolist())})
    return [int(name) for name in stops.solve_tsp()[:-1]]


def by_fast_tsp(points: Points) -> Sequence[int]:
    import fast_tsp

    distances = matrix_of(points)
    return list(fast_tsp.find_tour(distances * (2**16 - 1) // distances.max()))  # It has 16 bits.


def by_pyvrp(points: Points) -> Sequence[int]:
    """It has no default limit, so it gets fast-tsp's 2 s for each thousand stops, or part."""
    import pyvrp

    distances = matrix_of(points)
    data = pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in points],
        [pyvrp.Client(location) for location in range(1, len(points))],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType()],
        [distances],
        [np.zeros_like(distances)],
    )
    limit = pyvrp.stop.MaxRuntime(2 * -(-len(points) // 1000))
    (route,) = pyvrp.solve(data, limit, display=False).best.routes()
    return [0, *(visit.idx + 1 for visit in route if visit.is_client())]


def by_gputsp(effort: Any, points: Points) -> Sequence[int]:
    return list(gputsp.solve(points, effort=effort, metric="euc_2d", backend="cpu").tour)


def timed(solver: Callable[[Points], Sequence[int]], points: Points) -> tuple[float, float]:
    start = time.perf_counter()
    tour = list(solver(points))
    seconds = time.perf_counter() - start
    if sorted(tour) != list(range(len(points))):
        raise ValueError("not a tour")
    return np.rint(np.hypot(*(points[tour] - points[np.roll(tour, 1)]).T)).sum(), seconds


def peers(_: argparse.Namespace) -> None:
    print_header(["Stops", "Solver", "Length", "Seconds"])
    for size in (100, 1000, 10_000):
        points = draw(size)
        for name, peer in {"elkai": by_elkai, "fast-tsp": by_fast_tsp, "PyVRP": by_pyvrp}.items():
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                pool.apply(timed, (peer, draw(5)))  # The import is not timed.
                try:
                    length, seconds = pool.apply_async(timed, (peer, points)).get(PATIENCE)
                    print_row([size, name, f"{length:,.0f}", f"{seconds:.3g}"])
                except multiprocessing.TimeoutError:
                    print_row([size, name, "", f"> {PATIENCE}"])
        for effort in ("fast", "balanced", "best"):
            length, seconds = timed(functools.partial(by_gputsp, effort), points)
            print_row([size, f"gputsp, `{effort}`", f"{length:,.0f}", f"{seconds:.3g}"])


def main() -> None:
    tables = {"overhead": overhead, "interrupts": interrupts, "merges": merges, "peers": peers}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--native", type=Path, default=ROOT / "build/cpu/bin/gputsp-native-call")
    parser.add_argument("--rounds", type=int, default=15)
    settings = parser.parse_args()
    tables[settings.table](settings)


if __name__ == "__main__":
    main()
