#!/usr/bin/env python3
"""Directed matrices beside LKH, and strokes beside vpype. Every length is recomputed here.

matrices: each FILE is a full matrix in TSPLIB's format. LKH makes one run with its own candidates.
strokes: each FILE is a table with the columns x1,y1,x2,y2, and the pen need not return.
The programs run in turn, so keep the machine idle.
"""

import argparse
import csv
import itertools
import math
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from common import gap, make_parser, print_header, print_row, run_gputsp

Matrix = list[list[float]]
SEEDS = range(1, 6)
NEAR = 1.001


def read_matrix(path: Path) -> Matrix:
    words = path.read_text().partition("EDGE_WEIGHT_SECTION")[2].replace("EOF", "").split()
    size = math.isqrt(len(words))
    return [list(map(float, words[row * size : (row + 1) * size])) for row in range(size)]


def trace_lkh(settings: argparse.Namespace, matrix: Matrix) -> list[tuple[float, float]]:
    """Seconds, and the length reached by then. LKH takes whole numbers of 31 bits."""
    scale = 1 if all(cell.is_integer() for row in matrix for cell in row) else 1000
    rows = (" ".join(str(round(scale * cell)) for cell in row) for row in matrix)
    precision = max(1, min(100, int(1e8 / (scale * max(map(max, matrix))))))
    trace = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "problem").write_text(
            f"TYPE: ATSP\nDIMENSION: {len(matrix)}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
            "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n" + "\n".join(rows) + "\nEOF\n"
        )
        Path(folder, "run.par").write_text(
            f"PROBLEM_FILE = problem\nRUNS = 1\nTIME_LIMIT = 20\nPRECISION = {precision}\n"
        )
        command = ["stdbuf", "-oL", str(settings.peer.resolve()), "run.par"]
        start = time.perf_counter()
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as run:
            for line in run.stdout or ():
                if found := re.search(r"^(?:\* |Run )\d+: Cost = (\d+)", line):
                    trace.append((time.perf_counter() - start, int(found[1]) / scale))
    return trace


def solve_matrix(
    settings: argparse.Namespace, path: Path, matrix: Matrix, *flags: str
) -> tuple[float, float]:
    """The median seconds and the median length."""
    seconds, lengths = [], []
    for seed in SEEDS:
        run = run_gputsp(settings, "solve", path, "--backend=cpu", "--seed", seed, *flags)
        tour = [stop - 1 for stop in run.result["routes"][0]]
        assert sorted(tour) == list(range(len(matrix)))
        seconds.append(run.seconds)
        lengths.append(sum(matrix[a][b] for a, b in itertools.pairwise([*tour, tour[0]])))
    return statistics.median(seconds), statistics.median(lengths)


def matrices(settings: argparse.Namespace) -> None:
    print_header(
        ["Instance", "LKH's length", "LKH, s", "gputsp, s", "Ratio", "The default effort", "s"]
    )
    for path in settings.files:
        matrix = read_matrix(path)
        trace = trace_lkh(settings, matrix)
        best = trace[-1][1]
        theirs = next(seconds for seconds, length in trace if length <= NEAR * best)
        goal = f"--target-length={NEAR * best}", "--time-limit=60"
        ours, reached = solve_matrix(settings, path, matrix, *goal)
        seconds, length = solve_matrix(settings, path, matrix)
        ratio = f"{theirs / ours:.1f}" if reached <= NEAR * best else "missed"
        times = f"{theirs:.3g}", f"{ours:.3g}", ratio
        print_row(
            [path.stem, f"{best:,.0f}", *times, f"{gap(length, best):+.2f}%", f"{seconds:.2g}"]
        )


def run_vpype(settings: argparse.Namespace, lines: Matrix, *flags: str) -> tuple[float, float]:
    """Seconds, and the travel."""
    with tempfile.TemporaryDirectory() as folder:
        drawing = Path(folder, "drawing.svg")
        shapes = "".join('<line x1="{}" y1="{}" x2="{}" y2="{}"/>'.format(*line) for line in lines)
        drawing.write_text(f'<svg xmlns="http://www.w3.org/2000/svg">{shapes}</svg>')
        command = [settings.peer, "read", "--no-crop", drawing, "linesort", *flags, "stat"]
        start = time.perf_counter()
        output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.perf_counter() - start, float(re.findall(r"Pen-up length: (\S+)", output)[-1])


def solve_strokes(
    settings: argparse.Namespace, path: Path, lines: Matrix, effort: str
) -> tuple[float, float]:
    run = run_gputsp(settings, "solve", path, "--backend=cpu", "--open", "--effort", effort)
    order, turned = run.result["routes"][0], set(run.result["reversed"])
    assert sorted(order) == list(range(1, len(lines) + 1))
    drawn = [lines[i - 1][2:] + lines[i - 1][:2] if i in turned else lines[i - 1] for i in order]
    return run.seconds, sum(math.dist(a[2:], b[:2]) for a, b in itertools.pairwise(drawn))


def strokes(settings: argparse.Namespace) -> None:
    print_header(["Strokes", "Program", "Travel", "Seconds"])
    for path in settings.files:
        with path.open() as table:
            rows = csv.DictReader(table)
            lines = [[float(row[name]) for name in ("x1", "y1", "x2", "y2")] for row in rows]
        results = {
            "`vpype linesort`": run_vpype(settings, lines),
            "`vpype linesort --two-opt`": run_vpype(settings, lines, "--two-opt"),
            "`--effort fast`": solve_strokes(settings, path, lines, "fast"),
            "The default effort": solve_strokes(settings, path, lines, "balanced"),
        }
        for name, (seconds, travel) in results.items():
            print_row([f"{len(lines):,}", name, f"{travel:,.0f}", f"{seconds:.2g}"])


def main() -> None:
    studies = {study.__name__: study for study in (matrices, strokes)}
    parser = make_parser(__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("--peer", type=Path, required=True, help="the binary of LKH, or of vpype")
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    settings = parser.parse_args()
    studies[settings.study](settings)


if __name__ == "__main__":
    main()
