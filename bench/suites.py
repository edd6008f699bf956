#!/usr/bin/env python3
"""Quality on the public benchmark sets. --share scales the time limits."""

import argparse
import random
import re
import statistics
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from common import (
    best_known,
    find_instance,
    gap,
    make_parser,
    print_header,
    print_row,
    read_table,
    run_gputsp,
)


def summarize(runs: Iterable[tuple[str, float, float]]) -> None:
    """Takes each run's name, gap and seconds."""
    print_header(["Instance", "Gap, %", "Seconds"])
    gaps = []
    times = []
    for name, percent, seconds in runs:
        print_row([name, f"{percent:.3f}", f"{seconds:.2f}"])
        gaps.append(percent)
        times.append(seconds)
    print_row(
        [f"mean of {len(gaps)}", f"{statistics.mean(gaps):.3f}", f"{statistics.mean(times):.2f}"]
    )
    print_row(["worst", f"{max(gaps):.3f}", f"{max(times):.2f}"])


def solve(
    settings: argparse.Namespace, name: str, best: float, *arguments: object, key: str = "length"
) -> tuple[str, float, float]:
    run = run_gputsp(settings, "solve", *arguments, "--backend=cpu")
    return name, gap(run.result[key], best), run.seconds


def tsplib(most_cities: int, *flags: str) -> Callable[[argparse.Namespace], None]:
    def suite(settings: argparse.Namespace) -> None:
        summarize(
            solve(settings, name, best, path, *flags)
            for name, best in best_known(settings.data).items()
            if (path := settings.data / f"tsplib/{name}.tsp").exists()
            and int(re.sub(r"\D", "", name)) <= most_cities
        )

    return suite


def salesmen(objective: str, key: str) -> Callable[[argparse.Namespace], None]:
    def suite(settings: argparse.Namespace) -> None:
        rows = read_table(settings.data / "mtsp/best-known.tsv")
        bests = (float(row[objective.replace("-", "_")]) for row in rows)
        summarize(
            solve(
                settings,
                f"{row['name']}, {row['salesmen']}",
                best,
                settings.data / f"mtsp/{row['name']}.csv",
                *["--salesmen", row["salesmen"], "--objective", objective],
                *["--time-limit", 20 * settings.share],
                key=key,
            )
            for row, best in zip(rows, bests, strict=True)
        )

    return suite


def territories(settings: argparse.Namespace) -> None:
    """The default against the distances of the factor-analysis paper."""
    summarize(
        solve(
            settings,
            f"{row['name']}, {row['salesmen']}",
            float(row["total_distance"]),
            find_instance(settings, row["name"]),
            *["--salesmen", row["salesmen"], "--depot=mean", "--metric=euclidean"],
        )
        for row in read_table(settings.data / "reference/factor-analysis.tsv")
        if row["total_distance"] != "-"
    )


def groups(settings: argparse.Namespace) -> None:
    """Set 3 of Lu, Hao and Wu."""
    summarize(
        solve(
            settings,
            row["name"],
            float(row["length"]),
            settings.data / f"gtsp/{row['name']}.gtsp",
            "--visit=all",
            *["--time-limit", max(10, int(row["cities"]) / 100) * settings.share],
        )
        for row in read_table(settings.data / "gtsp/best-known.tsv")
        if row["published_eax_seconds"] != "-"
    )


def atsp(settings: argparse.Namespace) -> None:
    summarize(
        solve(settings, name, best, settings.data / f"atsp/{name}.atsp")
        for name, best in best_known(settings.data, "atsp").items()
    )


def hostile(settings: argparse.Namespace) -> None:
    """A million stops in awkward shapes, at the fast effort."""
    draw = random.Random(1).random
    shapes: dict[str, Callable[[int], tuple[float, float]]] = {
        "uniform": lambda _: (draw(), draw()),
        "duplicates": lambda _: (1, 1),
        "one line": lambda _: (x := draw(), 2 * x),
        "two far blobs": lambda i: (draw() + i % 2 * 1e9, draw()),
        "one outlier": lambda i: (draw() + (i == 0) * 1e9, draw()),
        "lattice": lambda i: (i % 1000, i // 1000),
    }
    print_header(["Shape", "Seconds", "Ratio to uniform"])
    times = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.csv"
        for name, place in shapes.items():
            path.write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in map(place, range(10**6))))
            times.append(
                run_gputsp(settings, "solve", path, "--effort=fast", "--backend=cpu").seconds
            )
            print_row([name, f"{times[-1]:.2f}", f"{times[-1] / times[0]:.2f}"])


def affinity(settings: argparse.Namespace) -> None:
    """Affinity propagation on 2,000 cities, beside scikit-learn, whose start-up is not counted."""
    import time

    from sklearn.cluster import AffinityPropagation

    path = find_instance(settings, "E2k.0")
    points = [
        [float(value) for value in line.split()[1:]] for line in path.read_text().splitlines()[5:-1]
    ]
    start = time.perf_counter()
    model = AffinityPropagation(
        damping=0.9, max_iter=1000, convergence_iter=50, random_state=0
    ).fit(points)
    theirs = time.perf_counter() - start
    run = run_gputsp(settings, "cluster", path, "--cluster=affinity", "--backend=cpu")
    common = len(
        {index + 1 for index in model.cluster_centers_indices_} & set(run.result["exemplars"])
    )
    print_header(["scikit-learn, s", "gputsp, s", "Ratio", "Exemplars in common"])
    print_row(
        [
            f"{theirs:.2f}",
            f"{run.seconds:.2f}",
            f"{theirs / run.seconds:.1f}",
            f"{common} of {len(model.cluster_centers_indices_)}",
        ]
    )


SUITES = {
    "tsplib": tsplib(1000),
    "proofs": tsplib(150, "--solver=exact"),
    "min-max": salesmen("min-max", "longest_route"),
    "min-sum": salesmen("min-sum", "length"),
    "territories": territories,
    "groups": groups,
    "atsp": atsp,
    "hostile": hostile,
    "affinity": affinity,
}


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("suites", nargs="+", choices=SUITES)
    parser.add_argument("--share", type=float, default=1)
    settings = parser.parse_args()
    for name in settings.suites:
        SUITES[name](settings)


if __name__ == "__main__":
    main()
