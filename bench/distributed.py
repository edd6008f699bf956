#!/usr/bin/env python3
"""gputsp-mpi beside one process, under Open MPI.

quality: the gaps of the named instances on each number of ranks. gputsp check measures each tour.
costs: the time, the largest rank's memory, the bytes sent and the serial share.
The programs run in turn, so keep the machine idle.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from common import (
    best_known,
    find_instance,
    gap,
    make_parser,
    print_header,
    print_row,
    weigh_gputsp,
)

# GNU time writes each rank's peak memory in kilobytes, and its seconds on a core.
TIMED = 'exec /usr/bin/time -f "%M %U %S" -o "$0/time.$OMPI_COMM_WORLD_RANK" "$@"'


@dataclass
class Job:
    length: float
    seconds: float
    megabytes: float  # Of the largest rank.
    core_seconds: list[float]  # By rank.
    bytes_sent: int


def run_job(settings: argparse.Namespace, path: Path, ranks: int) -> Job:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        monitoring = {"enable": "1", "enable_output": "3", "filename": f"{folder}/sent"}
        environment = {f"OMPI_MCA_pml_monitoring_{key}": value for key, value in monitoring.items()}
        launcher = "mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none"
        program = settings.gputsp.with_name("gputsp-mpi"), "solve", path, "--json", "--threads=1"
        flags = "--backend=cpu", f"--effort={settings.effort}", "-o", folder / "r.tour"
        command = [*launcher, "-n", str(ranks), "sh", "-c", TIMED, folder, *program, *flags]
        start = time.perf_counter()
        result = json.loads(
            subprocess.check_output(list(map(str, command)), env=os.environ | environment)
        )
        seconds = time.perf_counter() - start
        checked = subprocess.check_output([settings.gputsp, "check", path, folder / "r.tour"])
        assert float(checked) == result["length"]
        usage = [(folder / f"time.{rank}").read_text().split() for rank in range(ranks)]
        lines = [line for log in folder.glob("sent.*") for line in log.read_text().splitlines()]
    return Job(
        result["length"],
        seconds,
        max(int(own[0]) for own in usage) * 1024 / 1e6,
        [float(own[1]) + float(own[2]) for own in usage],
        sum(int(line.split()[3]) for line in lines if line.startswith("E\t")),
    )


def quality(settings: argparse.Namespace) -> None:
    print_header(["Instance", "One process", *(f"{ranks} ranks" for ranks in settings.ranks)])
    for name in settings.names:
        path, best = find_instance(settings, name), best_known(settings.data)[name]
        alone = weigh_gputsp(
            settings, "solve", path, "--backend=cpu", f"--effort={settings.effort}"
        )
        lengths = [run_job(settings, path, ranks).length for ranks in settings.ranks]
        print_row([name, *(f"{gap(own, best):.2f}%" for own in (alone.result["length"], *lengths))])


def costs(settings: argparse.Namespace) -> None:
    print_header(["Ranks", "Seconds", "MB", "Bytes sent for each stop", "Core seconds", "Serial"])
    for name in settings.names:
        path = find_instance(settings, name)
        with tempfile.TemporaryDirectory() as folder:
            flags = "--backend=cpu", f"--effort={settings.effort}", "-o", f"{folder}/r.tour"
            alone = weigh_gputsp(settings, "solve", path, *flags)
        print_row(["One process", f"{alone.seconds:.1f}", f"{alone.megabytes:.0f}", "", "", ""])
        for ranks in settings.ranks:
            job = run_job(settings, path, ranks)
            sent = job.bytes_sent / alone.result["route_sizes"][0]
            total = sum(job.core_seconds)
            # The first rank has a band at every depth, and the odd ones have none.
            serial = job.core_seconds[0] - statistics.fmean(job.core_seconds[1::2])
            figures = f"{job.seconds:.1f}", f"{job.megabytes:.0f}", f"{sent:.1f}", f"{total:.1f}"
            print_row([ranks, *figures, f"{serial:.2f} s, {100 * serial / total:.1f}%"])


def main() -> None:
    studies = {study.__name__: study for study in (quality, costs)}
    parser = make_parser(__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("names", nargs="+", metavar="NAME")
    parser.add_argument("--ranks", type=int, nargs="+", default=[2, 3, 8])
    parser.add_argument("--effort", default="balanced")
    settings = parser.parse_args()
    studies[settings.study](settings)


if __name__ == "__main__":
    main()
