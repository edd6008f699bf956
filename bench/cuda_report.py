#!/usr/bin/env python3
"""The CUDA backend's work, from the simulator's counters and from ptxas.

It has no times. Needs a build of the cuda preset.
"""

import argparse
import functools
import json
import os
import re
import statistics
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from common import (
    ROOT,
    best_known,
    find_instance,
    gap,
    make_parser,
    print_header,
    print_row,
    run_gputsp,
)

BUILD = ROOT / "build/cuda"
# A word of each kernel's name, and its file.
KERNELS = {
    "Ascending": "ascend.cu",
    "SearchEpoch": "improve.cu",
    "SearchCommit": "improve.cu",
    "SearchStart": "improve.cu",
    "Crossing": "evolve.cu",
    "Replacing": "evolve.cu",
    "score_kernel": "score.cu",
    "assign_kernel": "assign.cu",
    "messages_kernel": "messages.cu",
}
RUNS = [
    "batch --effort best",
    "E10k.0 --effort balanced",
    "E100k.0 --effort fast",
    "pcb3038 --effort balanced",
    "E1k.0 --effort balanced",
    "E10k.0 --effort fast",
    "E10k.0 --effort fast --open",
    "geographic --effort fast",
    "geographic --effort fast --groups tool",
    "E1k.0 --effort fast --salesmen 4 --objective min-max",
    "batch",
]
NATIVE = [
    ("E1k.0", "balanced"),
    ("pcb3038", "balanced"),
    ("E10k.0", "fast"),
    ("E10k.0", "balanced"),
    ("C31k.0", "fast"),
    ("pla85900", "fast"),
    ("E100k.0", "fast"),
    ("E1M.0", "fast"),
]
SEEDS = range(1, 6)
Report = dict[str, Any]


def simulate(command: list[object], **settings: object) -> tuple[str, Report]:
    with tempfile.NamedTemporaryFile() as report:
        simulator = {
            "LD_PRELOAD": BUILD / "lib/libptxsim.so",
            "PTXSIM_REPORT": report.name,
            "PTXSIM_RACES": 0,
            **settings,
        }
        environment = {**os.environ, **{name: str(value) for name, value in simulator.items()}}
        output = subprocess.check_output(
            [str(part) for part in command], env=environment, text=True
        )
        return output, json.load(report)


def on_device(
    settings: argparse.Namespace, *arguments: object, **environment: object
) -> tuple[Report, Report]:
    output, report = simulate(
        [settings.gputsp, *arguments, "--backend=cuda", "--json"], **environment
    )
    return json.loads(output), report


def counters(report: Report) -> Counter[str]:
    total: Counter[str] = Counter()
    for entry in report["kernels"]:
        total.update({name: value for name, value in entry.items() if isinstance(value, int)})
    return total


@functools.cache
def assembler_log(source: str) -> str:
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    command = next(
        entry["command"] for entry in entries if entry["file"].endswith(f"cuda/{source}")
    )
    command = re.sub(r"-o \S+", "-Xptxas -v -o /dev/null", command)
    return subprocess.run(
        command, shell=True, cwd=BUILD, capture_output=True, text=True, check=True
    ).stderr


def assembler_figures(kernel: str) -> tuple[int, int]:
    """The most registers of the kernel's variants, and the bytes that they spill."""
    parts = assembler_log(KERNELS[kernel]).split("Compiling entry function")
    log = "".join(part for part in parts if kernel in part.partition("\n")[0])
    registers = max(map(int, re.findall(r"Used (\d+) registers", log)))
    return registers, sum(map(int, re.findall(r"(\d+) bytes spill", log)))


def kernels(_: argparse.Namespace) -> None:
    print_header(["Kernel", "Registers", "Spills"])
    for kernel in KERNELS:
        print_row([f"`{kernel}`", *assembler_figures(kernel)])


def write_geographic(settings: argparse.Namespace, path: Path) -> Path:
    """E10k.0 as 10 degrees of longitude and latitude, with a group for each square degree."""
    lines = find_instance(settings, "E10k.0").read_text().splitlines()
    places = [
        [float(word) / 1e5 for word in line.split()[1:]] for line in lines if line[0].isdigit()
    ]
    path.write_text("lon,lat,tool\n" + "".join(f"{x},{y},T{int(x)}{int(y)}\n" for x, y in places))
    return path


def run_once(settings: argparse.Namespace, run: str) -> tuple[str, Report]:
    """The gap, or the length where none is known, and the counters."""
    name, *flags = run.split()
    if name == "batch" and flags:
        bench = [BUILD / "bin/gputsp-bench", "--batch=1000", "-n100", "--backend=cuda", "--json"]
        output, report = simulate([*bench, *flags])
        return f"{json.loads(output)['runs'][0]['length']:.7g}", report
    if name == "batch":
        output, report = simulate([BUILD / "bin/device_batch", 1000, 100])
        return output.split()[-1], report
    with tempfile.TemporaryDirectory() as folder:
        is_geographic = name == "geographic"
        path = (
            write_geographic(settings, Path(folder, "geographic.csv"))
            if is_geographic
            else find_instance(settings, name)
        )
        result, report = on_device(settings, "solve", path, *flags)
    if is_geographic or len(flags) > 2:
        return f"{result['length']:.6g}", report
    return f"{gap(result['length'], best_known(settings.data)[name]):.2f}%", report


def runs(settings: argparse.Namespace) -> None:
    """Work and span are in millions of warp instructions."""
    names = [
        "Run",
        "Result",
        "Work",
        "Span",
        "Lanes in use",
        "Double precision",
        "Launches",
        "Waits",
    ]
    print_header(names)
    chosen = [run for run in RUNS if settings.run in run]
    for name in ("E1k.0", "E10k.0"):
        find_instance(settings, name)  # Before two threads both make it.
    with ThreadPoolExecutor(settings.threads) as pool:
        results = pool.map(functools.partial(run_once, settings), chosen)
        for run, (result, report) in zip(chosen, results, strict=True):
            total = counters(report)
            work = total["warp_instructions"]
            print_row(
                [
                    f"`{run}`",
                    result,
                    f"{work / 1e6:,.0f}",
                    f"{total['critical_path'] / 1e6:.2f}",
                    f"{total['lane_instructions'] / work / 32:.0%}",
                    f"{total['fp64_instructions'] / work:.1%}",
                    f"{total['launches']:,}",
                    report["stream_syncs"],
                ]
            )


def traffic(settings: argparse.Namespace) -> None:
    reports = {
        "host memory": on_device(
            settings, "solve", find_instance(settings, "E2k.0"), "--effort=fast"
        )[1],
        "device memory, the caller's stream": simulate([BUILD / "bin/device_points", 2000])[1],
    }
    print_header(
        [
            "2,000 cities from",
            "Bytes a city, both ways",
            "Device-wide waits",
            "Default-stream calls",
            "Bytes left",
        ]
    )
    for name, report in reports.items():
        moved = (report["bytes_to_device"] + report["bytes_to_host"]) / 2000
        print_row(
            [
                name,
                f"{moved:.1f}",
                report["device_syncs"],
                report["default_stream_calls"],
                report["device_bytes_at_exit"],
            ]
        )


def native(settings: argparse.Namespace) -> None:
    """The device's tours, found on the CPU. Each gap is a mean over the seeds."""
    print_header(["Instance", "Effort", "The device's gap", "The CPU's"])
    for name, effort in NATIVE:
        path, best = find_instance(settings, name), best_known(settings.data)[name]
        schedule = [str(BUILD / "bin/gputsp-device-schedule"), str(path), effort]
        solve = "solve", path, f"--effort={effort}", "--backend=cpu"
        as_device = [float(subprocess.check_output([*schedule, str(seed)])) for seed in SEEDS]
        on_cpu = [run_gputsp(settings, *solve, f"--seed={seed}").result["length"] for seed in SEEDS]
        gaps = (gap(statistics.mean(lengths), best) for lengths in (as_device, on_cpu))
        print_row([name, f"`{effort}`", *(f"{value:.2f}%" for value in gaps)])


def main() -> None:
    tables = {"kernels": kernels, "runs": runs, "traffic": traffic, "native": native}
    parser = make_parser(__doc__)
    parser.set_defaults(gputsp=BUILD / "bin/gputsp")
    parser.add_argument("--only", choices=tables)
    parser.add_argument("--run", default="", help="the runs that have this text")
    settings = parser.parse_args()
    for name, table in tables.items():
        if settings.only in (None, name):
            table(settings)


if __name__ == "__main__":
    main()
