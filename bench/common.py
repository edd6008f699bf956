"""What the benchmark scripts share: running gputsp, and the tables that they read and print."""

import argparse
import csv
import json
import math
import os
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--gputsp", type=Path, default=ROOT / "build/run/bin/gputsp")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument(
        "--data",
        type=Path,
        default=os.environ.get("GPUTSP_DATA", "."),
        help="the public instances; see CONTRIBUTING.md",
    )
    return parser


@dataclass
class Run:
    """Seconds and memory are those of the whole process."""

    result: dict[str, Any]
    seconds: float
    megabytes: float = math.nan


def run_gputsp(
    settings: argparse.Namespace, *arguments: object, launcher: Sequence[str] = ()
) -> Run:
    command = [*launcher, settings.gputsp, *arguments, "--json", "--threads", settings.threads]
    start = time.perf_counter()
    output = subprocess.check_output(list(map(str, command)))
    seconds = time.perf_counter() - start
    return Run(json.loads(output), seconds)


def weigh_gputsp(settings: argparse.Namespace, *arguments: object) -> Run:
    """With its memory, by GNU time: the peak of a child of this process begins at this one's."""
    with tempfile.NamedTemporaryFile() as peak:
        run = run_gputsp(settings, *arguments, launcher=["time", "-f", "%M", "-o", peak.name])
        run.megabytes = int(peak.read()) * 1024 / 1e6
    return run


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open() as rows:
        return list(csv.DictReader(rows, delimiter="\t"))


def best_known(data: Path, *folders: str) -> dict[str, float]:
    return {
        row["name"]: float(row["length"])
        for folder in folders or (".", "stars")
        for row in read_table(data / folder / "best-known.tsv")
    }


def find_instance(settings: argparse.Namespace, name: str) -> Path:
    """A file of the data folder, or one of E1k.0 to E10M.0, which is generated once."""
    if found := list(settings.data.glob(f"*/{name}.tsp")):
        return Path(found[0])
    path = ROOT / "build/instances" / f"{name}.tsp"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        cities = name.removeprefix("E").removesuffix(".0")
        subprocess.run([settings.gputsp, "generate", "--cities", cities, "-o", path], check=True)
    return path


def gap(length: float, best: float) -> float:
    return 100 * (length / best - 1)


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(names: Sequence[str]) -> None:
    print()
    print_row(names)
    print("|" + "---|" * len(names))
