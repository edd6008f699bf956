#!/usr/bin/env python3
"""Inputs in the shapes that real ones have: the efforts, and limits shorter than the default's run.

A gap is the excess over the shortest tour of the row, which includes one with a long time limit.
"""

import argparse
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from common import gap, make_parser, print_header, print_row, run_gputsp
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[np.float64]
MAP = 100_000


def anywhere(draw: Generator, count: int) -> Array:
    return draw.uniform(0, MAP, (count, 2))


def distances(points: Array) -> Array:
    places = points[:, 0] + 1j * points[:, 1]
    return np.asarray(np.abs(np.subtract.outer(places, places)))


def along_roads(draw: Generator) -> Array:
    steps = draw.uniform(size=(200, 150, 1)) * draw.normal(0, MAP / 10, (200, 1, 2))
    return draw.normal(anywhere(draw, 200)[:, None] + steps, 5).reshape(-1, 2)


def in_buildings(draw: Generator) -> Array:
    return draw.normal(anywhere(draw, 3000)[:, None], 0.1, (3000, 20, 2)).reshape(-1, 2)


def in_groups_of_five(draw: Generator) -> Array:
    return np.column_stack([anywhere(draw, 20_000), np.repeat(np.arange(4000), 5)])


def with_detours(draw: Generator) -> Array:
    straight = distances(anywhere(draw, 4000))
    return np.rint(draw.uniform(straight, 1.3 * straight))


def with_climbs(draw: Generator) -> Array:
    heights = draw.uniform(0, 0.3 * MAP, 4000)
    climbs: Array = np.maximum(0, -np.subtract.outer(heights, heights))
    return np.rint(distances(anywhere(draw, 4000)) + climbs)


def independent(draw: Generator) -> Array:
    return np.rint(draw.uniform(1, 10 * MAP, (4000, 4000)))


SHAPES: dict[str, Callable[[Generator], Array]] = {
    "30,000 stops along 200 roads": along_roads,
    "60,000 stops in 3,000 buildings": in_buildings,
    "20,000 stops in scattered groups of five": in_groups_of_five,
    "A matrix of 4,000 with detours of up to 30%": with_detours,
    "A matrix of 4,000 that pays for climbs": with_climbs,
    "A matrix of 4,000 independent costs": independent,
}


def save(values: Array, folder: str) -> list[object]:
    """Returns the command's arguments for it."""
    if values.shape[1] == 3:
        path = Path(folder, "groups.csv")
        np.savetxt(path, values, "%.12g", ",", header="x,y,group", comments="")
        return [path, "--groups=group"]
    path = Path(folder, "stops.npy")
    np.save(path, values if values.shape[1] == 2 else values.astype(np.int32))
    return [path]


def print_shape(settings: argparse.Namespace, name: str, arguments: list[object]) -> None:
    def solve(*flags: str, seeds: int = 3) -> tuple[float, float]:
        runs = [
            run_gputsp(settings, "solve", *arguments, *flags, "--backend=cpu", f"--seed={seed + 1}")
            for seed in range(seeds)
        ]
        length = statistics.median(run.result["length"] for run in runs)
        return length, statistics.median(run.seconds for run in runs)

    efforts = [solve("--effort=fast"), solve()]
    limited = [solve(f"--time-limit={share * efforts[1][1]}")[0] for share in (1, 1 / 3, 0)]
    longest_run = solve(f"--time-limit={settings.reference_seconds}", seeds=1)[0]
    best = min(longest_run, efforts[1][0], *limited)
    cells = [f"{gap(length, best):.2f}%, {seconds:.2f}" for length, seconds in efforts]
    print_row([name, *cells, *(f"{gap(length, best):.2f}%" for length in limited)])


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--reference-seconds", type=float, default=30)
    settings = parser.parse_args()
    print_header(["Input", "`fast`", "Default", "Its time as a limit", "A third", "A limit of 0"])
    for name, shape in SHAPES.items():
        with tempfile.TemporaryDirectory() as folder:
            print_shape(settings, name, save(shape(np.random.default_rng(1)), folder))


if __name__ == "__main__":
    main()
