"""The GPU beside the CPU, each kernel's time, and a profile of the slowest kernel.

Each instance has a process of its own, so that its cold run includes starting CUDA.
"""

from __future__ import annotations

import re

from .steps import THREADS, Phase, Step, program, toolkit_program

# The flags on a GPU and in a rehearsal, the warm runs, and a timeout with 16 threads.
COMPARISONS = [
    ("-n10k --target-gap=0.5", "-n60 --effort=fast", 9, 20),
    ("-n10k --target-gap=0.15", "", 3, 40),
    ("-n100k --target-gap=0.5", "", 5, 30),
    ("-n1M --target-gap=0.5", "", 3, 90),
    ("-n1M --distribution=clustered --effort=fast", "", 3, 40),
    ("--batch=5000 -n100 --effort=best", "--batch=2 -n20", 1, 50),
    ("--batch=50000 -n100", "", 3, 40),
    ("-n10M --target-gap=1", "", 1, 120),
]
# The flags on a GPU and in a rehearsal. The first one's slowest kernel is profiled.
KERNEL_RUNS = [
    ("-n1M --target-gap=0.5", "-n60 --effort=fast"),
    ("-n10k --effort=fast", ""),
    ("-n100k --effort=fast", ""),
    ("-n10k", ""),
    ("--batch=25000 -n100 --effort=best", ""),
]
# The share of its launches that each profile passes over. A search descends first, and kicks later.
PROFILES = {"ncu, early launches": 0.1, "ncu, late launches": 0.9}
NCU_SECTIONS = ["SpeedOfLight", "LaunchStats", "Occupancy", "SchedulerStats", "WarpStateStats"]


def describe_comparison(step: Step) -> str:
    cpu, gpu = step.result["runs"]
    (ratios,) = step.result["comparisons"]
    warm = f"{cpu['threads']} threads {cpu['seconds']:.3f} s, GPU {gpu['seconds']:.3f} s"
    cold = f"cold {cpu['cold_seconds']:.3f} s, {gpu['cold_seconds']:.3f} s"
    if ratios["speedup"] is not None:
        return f"{warm}, {ratios['speedup']:.2f}x; {cold}, {ratios['cold_speedup']:.2f}x"
    unequal = f"{warm}; {cold}; the GPU's length is {gpu['length'] / cpu['length']:.4f} times"
    if gpu["batch"] is None:
        raise ValueError(f"a run has missed its target: {unequal}")
    return unequal


def describe_kernels(step: Step) -> str:
    (run,) = step.result["runs"]
    total = sum(kernel["seconds"] for kernel in run["kernels"])
    shares = [f"{own['name']} {own['seconds'] / total:.0%}" for own in run["kernels"][:3]]
    return f"{run['seconds']:.3f} s, of which kernels {total:.3f}: " + ", ".join(shares)


def compare(phase: Phase, threads: int) -> None:
    for on_a_gpu, simulated, repeats, timeout in COMPARISONS:
        if flags := phase.sized(on_a_gpu, simulated):
            name = " ".join(flags)
            flags += ["--compare", f"--threads={threads}", f"--repeat={repeats}"]
            slowness = 1 if threads >= 16 else 2
            phase.bench(
                f"{name}, {threads} threads", flags, slowness * timeout, describe_comparison
            )


def profile(phase: Phase, timed: Step, flags: list[str]) -> None:
    """The profiler finds a kernel by the last word of its name, which CUB's do not have."""
    words = [
        (word[1], kernel["launches"])
        for kernel in timed.result["runs"][0]["kernels"]
        if (word := re.fullmatch(r"(?:\S+: )?(\w+)(?:<.*>)?", kernel["name"]))
    ]
    (slowest, launches), ncu = words[0], toolkit_program("ncu")
    for name, share in PROFILES.items():
        if phase.is_simulated or ncu is None:
            phase.skip(name, "needs a GPU" if phase.is_simulated else "needs ncu")
            continue
        # The GPU may be shared, so its clocks are left alone.
        command = [ncu, "--clock-control", "none", "--kernel-name-base", "demangled"]
        command += ["--kernel-name", f"regex:{slowest}", "--launch-count", "2"]
        command += ["--launch-skip", str(int(share * launches))]
        command += [word for section in NCU_SECTIONS for word in ("--section", section)]
        command += [program("gputsp-bench"), *flags, "--backend=cuda"]
        phase.run(name, command, 40, count_profiles)


def count_profiles(step: Step) -> str:
    if "Section:" not in step.output:
        raise ValueError("no launch was profiled")
    return f"{step.output.count('Section: Launch Statistics')} launches; see its output"


def run(phase: Phase) -> None:
    compare(phase, THREADS)
    for index, (on_a_gpu, simulated) in enumerate(KERNEL_RUNS):
        if flags := phase.sized(on_a_gpu, simulated):
            timing = [*flags, "--kernels", "--repeat=3"]
            name = "kernels of " + " ".join(flags)
            is_profiled = index == 0 and phase.wants(*PROFILES)
            timed = phase.bench(name, timing, 30, describe_kernels, is_needed=is_profiled)
            if is_profiled and timed is not None and timed.has_passed:
                profile(phase, timed, flags)
    if THREADS > 4:
        compare(phase, 4)
