"""The times that `auto` must weigh, and sweeps of the host's tuned numbers.

A sweep changes one number at a time. Its score is the time to a length, over that of the numbers as
they are; below 1 is better. Another seed's score shows how much of that is chance.
"""

from __future__ import annotations

import functools
import statistics

from .steps import THREADS, Phase, Step

# A name, the flags on a GPU and in a rehearsal, and the values to try for each number.
SWEEPS: list[tuple[str, str, str, dict[str, list[object]]]] = [
    (
        "kicks",
        "-n10k -n100k -n1M --target-gap=0.5",
        "-n60 --target-length=1e9",
        {
            "kDeviceRegion": [1000, 4000],
            "kMostSharedOfMany": [1, 24_000],
            "kLargestDeviceCluster": [2000, 4000],
            "kTeamsAtOnce": [1152, 4608],
            "kCitiesPerMember": [16, 48],
            "kMostKickTicks": [5000, 20_000],
            "kOvertimeShare": [0.3, 1.5],
            "kDescentTicks": [150, 600],
            "kFirstDeviceStep": [0.02, 0.08],
            "kDeviceRegionsDoubleAfter": ["0.3:100"],
            "kDeviceAscentSteps": [10, 30],
            "kMostQueued": [64e6],
        },
    ),
    (
        "evolution",
        "-n10k --target-gap=0.12",
        "",
        {
            "kTeamsWanted": [512, 4096],
            "kMostLitters": [2, 8],
            "kLeastTerritory": [350, 1400],
            "kDeviceKicksWorthMaking": [10, 160],
            "kTightTargetPopulation": [20, 60],
        },
    ),
]
# The work that `auto` weighs: a first tour, kicks, an evolution and a batch.
FIGURES = [
    ("-n10k -n100k -n1M --effort=fast", "-n60 --effort=fast"),
    ("-n1k -n10k -n30k -n100k --effort=balanced", ""),
    ("--batch=1000 -n100 --effort=best", ""),
]


def seconds_of(step: Step) -> list[float]:
    return [run["seconds"] for run in step.result["runs"]]


def describe_seconds(step: Step) -> str:
    times = ", ".join(f"{run['cities']}: {run['seconds']:.3f} s" for run in step.result["runs"])
    return f"{times}; the first, cold: {step.result['runs'][0]['cold_seconds']:.3f} s"


def describe_score(usual: Step, step: Step) -> str:
    ratios = [own / base for own, base in zip(seconds_of(step), seconds_of(usual))]  # noqa: B905
    step.result["score"] = statistics.geometric_mean(ratios)
    return f"{step.result['score']:.2f}, from " + ", ".join(f"{ratio:.2f}" for ratio in ratios)


def measure_for_auto(phase: Phase) -> None:
    backends = {"the GPU": ["--backend=cuda", "--repeat=3"]} | {
        f"{threads} threads": ["--backend=cpu", f"--threads={threads}"]
        for threads in sorted({1, min(4, THREADS), THREADS})
    }
    for on_a_gpu, simulated in FIGURES:
        if flags := phase.sized(on_a_gpu, simulated):
            for name, backend in backends.items():
                effort = flags[-1].partition("=")[2]
                phase.bench(f"auto: {effort}, {name}", flags + backend, 60, describe_seconds)


def sweep(phase: Phase, name: str, flags: list[str], numbers: dict[str, list[object]]) -> None:
    flags = [*flags, "--backend=cuda", "--repeat=1"]
    settings = [f"{number}={value}" for number, values in numbers.items() for value in values]
    is_needed = phase.wants(*(f"{name}: {own}" for own in ["another seed", *settings]))
    usual = phase.bench(f"{name}: as they are", flags, 40, describe_seconds, is_needed=is_needed)
    if usual is None or not usual.has_passed:
        return
    score, timeout = functools.partial(describe_score, usual), 10 + 3 * usual.seconds
    phase.bench(f"{name}: another seed", [*flags, "--seed=2"], timeout, score)
    for setting in settings:
        phase.bench(f"{name}: {setting}", flags, timeout, score, {"GPUTSP_TUNE": setting})


def run(phase: Phase) -> None:
    measure_for_auto(phase)
    for name, on_a_gpu, simulated, numbers in SWEEPS:
        # A rehearsal tries every name, on the first sweep's tiny instance.
        sweep(phase, name, phase.sized(on_a_gpu, simulated or SWEEPS[0][2]), numbers)
