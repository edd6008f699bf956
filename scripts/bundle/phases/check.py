"""Whether the CUDA backend is right on this GPU. The steps that matter most come first."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys

from .steps import BUNDLE, THREADS, Phase, Step, last_line, program, toolkit_program
from .timing import describe_comparison

# What each sanitizer watches. They slow a kernel a hundredfold or more, so the tours are small.
KERNELS = "KernelClustering*/cuda:KernelMerge*/cuda:KernelResident*/cuda"
WATCHED = f"Load.Uniform*:Load.APath*:Load.ABatch*:{KERNELS}"
SANITIZERS = {
    "memcheck": (["--leak-check", "full", "--padding", "256"], WATCHED),
    "initcheck": (["--check-api-memory-access", "no"], WATCHED),
    "synccheck": ([], WATCHED),
    "racecheck": ([], f"Load.AMillion*:Load.ABatch*:{KERNELS}"),
}
SMALL_AND_EXACT = {"GPUTSP_SMALL_TESTS": "1", "GPUTSP_EXACT_MEMORY": "1"}


def count_passed(step: Step) -> str:
    """A filter that matches no test would pass too."""
    found = re.search(r"\[  PASSED  \] ([1-9]\d*) test|^([1-9]\d*) passed", step.output, re.M)
    if found is None:
        raise ValueError("no test has run")
    return f"{found[1] or found[2]} passed"


def count_clean(step: Step) -> str:
    """A hazard within a warp is only a warning, which need not show in the exit status."""
    if not re.search(r"(ERROR|RACECHECK) SUMMARY: 0 (errors|hazards)", step.output):
        raise ValueError(last_line(step))
    return count_passed(step)


def tests(pattern: str) -> list[str]:
    return [program("gputsp-tests"), f"--gtest_filter={pattern}"]


def solve_a_file(phase: Phase) -> None:
    """The main job, as a user would do it. The host checks the file that comes of it."""
    gputsp = program("gputsp")
    cities = phase.sized("100k", "300")
    generate = [gputsp, "generate", "-n", *cities, "-o", "in.tsp"]
    is_needed = phase.wants("file: solve", "file: check")
    phase.run("file: generate", generate, 30, lambda _: f"{cities[0]} cities", is_needed=is_needed)
    solve = [gputsp, "solve", "in.tsp", "--effort=fast", "--backend=cuda", "-o", "out.tour"]
    solved = phase.run("file: solve", solve, 60, lambda _: "on the GPU", is_needed=is_needed)
    if solved is not None and solved.has_passed:
        check = [gputsp, "check", "in.tsp", "out.tour", "--json"]
        phase.run("file: check", check, 30, lambda step: f"length {step.result['length']}")


def prove_a_tour(phase: Phase) -> None:
    """The exact solver loads libraries that nothing else does."""
    flags = ["-n40", "--solver=exact", "--backend=cpu"]
    phase.run("exact solver", [program("gputsp-bench"), *flags], 30, lambda _: "loads")


def find_python() -> str | None:
    """The package is for Python 3.12 and later."""
    probe = "import sys, numpy, pytest; sys.exit(sys.version_info < (3, 12))"
    for name in (os.environ.get("PYTHON"), sys.executable, "python3.12", "python3", "python"):
        path = shutil.which(name) if name else None
        if path and subprocess.call([path, "-c", probe], stderr=subprocess.DEVNULL) == 0:
            return path
    return None


def test_python(phase: Phase) -> None:
    python = find_python()
    settings = {"PYTHONPATH": str(BUNDLE / "python"), "GPUTSP_HAS_DEVICE": "1"}
    for name, file, chosen in [
        ("Python", "test_device.py", "device"),
        # A process each, so that one library's trouble does not hide the others' results.
        ("Python: PyTorch", "test_gpu_libraries.py", "torch"),
        ("Python: CuPy", "test_gpu_libraries.py", "cupy"),
        ("Python: Numba", "test_gpu_libraries.py", "numba"),
    ]:
        if python is None:
            phase.skip(name, "needs Python 3.12 or newer with NumPy and pytest; name it in PYTHON")
        elif phase.is_simulated and chosen != "device":
            phase.skip(name, "needs a GPU")
        elif chosen != "device" and not has_module(python, chosen):
            phase.skip(name, f"{chosen} is not installed")
        else:
            pytest = [python, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", "-k", chosen]
            phase.run(name, [*pytest, str(BUNDLE / "tests" / file)], 60, count_passed, settings)


def has_module(python: str, name: str) -> bool:
    probe = f"import importlib.util, sys; sys.exit(not importlib.util.find_spec({name!r}))"
    return subprocess.call([python, "-c", probe]) == 0


def sanitize(phase: Phase) -> None:
    if phase.is_simulated:
        # The simulator looks for the same faults, with the settings that the sanitizers get.
        watching = SMALL_AND_EXACT | {"PTXSIM_RACES": "1"}
        phase.run("the simulator's own checks", tests(WATCHED), 60, count_passed, watching)
    sanitizer = toolkit_program("compute-sanitizer")
    for tool, (flags, pattern) in SANITIZERS.items():
        if phase.is_simulated or sanitizer is None:
            phase.skip(tool, "needs a GPU" if phase.is_simulated else "needs compute-sanitizer")
            continue
        command = [sanitizer, "--tool", tool, "--error-exitcode", "1", "--print-limit", "10"]
        phase.run(tool, [*command, *flags, *tests(pattern)], 75, count_clean, SMALL_AND_EXACT)


def run(phase: Phase) -> None:
    solve_a_file(phase)
    for name, command, timeout in [
        ("kernels", tests("Kernel*/cuda"), 60),
        ("pipeline", tests("*/cuda-Kernel*:Load*"), 60),
        ("device memory", [program("gputsp-device-tests")], 60),
        ("load: tours", tests("Load*-*Million*:*Repeats*"), 150),
        ("load: a million", tests("Load.AMillion*"), 120),
        ("load: four contexts", tests("Load.Repeats*"), 90),
    ]:
        phase.run(name, command, timeout, count_passed)
    flags = phase.sized("-n1M --target-gap=0.5", "-n100 --effort=fast")
    flags += ["--compare", "--repeat=3", f"--threads={THREADS}"]
    phase.bench("headline", flags, 90, describe_comparison)
    prove_a_tour(phase)
    test_python(phase)
    sanitize(phase)
