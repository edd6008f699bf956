#!/usr/bin/env python3
"""solve_batch at each effort, and a loop over solve that has the time of the best.

The sets are 1,000 tours of 100 stops, whose optima are proven here, and those of learned solvers,
against their published means. It needs the Python package, and times calls, without any reading.
"""

import functools
import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from common import gap, make_parser, print_header, print_row
from numpy.typing import NDArray

import gputsp

PUBLISHED = {"tsp500": 16.54581, "tsp1000": 23.11812, "tsp10000": 71.77}
SEEDS = (1, 2, 3)


def measure(mean_length: Callable[..., float], **options: object) -> tuple[float, float]:
    """The mean over the seeds, and the median seconds."""
    lengths, times = [], []
    for seed in SEEDS:
        start = time.perf_counter()
        lengths.append(mean_length(backend="cpu", seed=seed, **options))
        times.append(time.perf_counter() - start)
    return statistics.fmean(lengths), statistics.median(times)


def in_batch(points: NDArray[np.float64], **options: Any) -> float:
    return float(gputsp.solve_batch(points, **options).lengths.mean())


def in_loop(points: NDArray[np.float64], **options: Any) -> float:
    return statistics.fmean(gputsp.solve(own, **options).length for own in points)


def compare(name: str, points: NDArray[np.float64], best: float, threads: int) -> None:
    batch = functools.partial(in_batch, points, threads=threads)
    cells = [measure(batch, effort=effort) for effort in ("fast", "balanced", "best")]
    loop = functools.partial(in_loop, points, threads=threads)
    cells.append(measure(loop, time_limit=cells[-1][1] / len(points)))
    print_row([name, *(f"{gap(length, best):.4f}%, {seconds:.2f}" for length, seconds in cells)])


def main() -> None:
    settings = make_parser(__doc__).parse_args()
    print_header(["Set", "`fast`", "`balanced`", "`best`", "The loop"])
    points = np.random.default_rng(1).random((1000, 100, 2))
    compare("1,000 of 100", points, in_loop(points, solver="exact"), settings.threads)
    for name, best in PUBLISHED.items():
        lines = (settings.data / f"batches/{name}.txt").read_text().splitlines()
        numbers = np.array([line.partition("output")[0].split() for line in lines], float)
        compare(name, numbers.reshape(len(lines), -1, 2), best, settings.threads)


if __name__ == "__main__":
    main()
