"""Runs a phase's steps. Each has its own process and timeout, and a failure ends only that step."""

from __future__ import annotations

import contextlib
import json
import os
import platform
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import IO, Any

BUNDLE = Path(__file__).resolve().parents[1]
CORES = len(os.sched_getaffinity(0))
# The CPU that a GPU must beat. A container may also see far more cores than it can use.
THREADS = min(16, CORES)
# A few seconds of the 8 minutes are left for the last step to end.
PHASE_SECONDS = 470
KEPT_CHARACTERS = 30_000


@dataclass
class Step:
    step: str
    status: str  # passed, failed, timed out, no time or skipped
    summary: str = ""
    seconds: float = 0
    command: list[str] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    result: Any = None  # What the command has printed, if that is JSON.
    output: str = ""  # Otherwise the end of that, and of its errors.

    @property
    def has_passed(self) -> bool:
        return self.status == "passed"


def program(name: str) -> str:
    return str(BUNDLE / "bin" / name)


def toolkit_program(name: str) -> str | None:
    return shutil.which(name) or shutil.which(name, path="/usr/local/cuda/bin")


def last_line(step: Step) -> str:
    return step.output.strip().rpartition("\n")[2]


class Phase:
    def __init__(self, results: IO[str], scratch: Path, is_simulated: bool, only: str) -> None:
        self.scratch = scratch
        self.is_simulated = is_simulated
        self.steps: list[Step] = []
        self._results = results
        self._only = only
        self._deadline = time.monotonic() + PHASE_SECONDS

    def sized(self, on_a_gpu: str, simulated: str) -> list[str]:
        """The words of whichever applies."""
        return (simulated if self.is_simulated else on_a_gpu).split()

    def wants(self, *names: str) -> bool:
        """Whether any of these steps was asked for."""
        return any(self._only in name for name in names)

    def describe_machine(self) -> bool:
        """The first step, a solve of a few cities. Without a usable GPU, none need follow."""
        facts = {
            "commit": (BUNDLE / "commit.txt").read_text().strip(),
            "date": time.strftime("%Y-%m-%dT%H:%M:%S%z"),
            "cores": CORES,
            "system": platform.platform(),
        }

        def describe(step: Step) -> str:
            step.result = facts | {"device": step.result["runs"][0]["device"]}
            return f"{step.result['device']}, {CORES} cores, commit {facts['commit']}"

        command = [program("gputsp-bench"), "-n20", "--effort=fast", "--backend=cuda", "--json"]
        # A GPU for which the bundle has no machine code compiles the kernels now.
        step = self.run("machine", command, 180, describe, is_needed=True)
        return step is not None and step.has_passed

    def run(
        self,
        name: str,
        command: Sequence[str],
        timeout: float,
        summarise: Callable[[Step], str] = last_line,
        settings: Mapping[str, str] | None = None,
        is_needed: bool = False,
    ) -> Step | None:
        """Passes over a step that was not asked for, unless one that was needs it."""
        if not self.wants(name) and not is_needed:
            return None
        step = Step(name, "no time", command=list(command), settings=dict(settings or {}))
        left = self._deadline - time.monotonic()
        if left > 1:
            # The timeouts are for a GPU, and say nothing of how long the simulator takes.
            self._execute(step, left if self.is_simulated else min(timeout, left))
            try:
                step.summary = summarise(step) if step.has_passed else last_line(step)
            except (KeyError, IndexError, TypeError, ValueError) as error:
                step.status, step.summary = "failed", f"{type(error).__name__}: {error}"
        return self._record(step)

    def bench(
        self,
        name: str,
        flags: Sequence[str],
        timeout: float,
        summarise: Callable[[Step], str],
        settings: Mapping[str, str] | None = None,
        is_needed: bool = False,
    ) -> Step | None:
        def summarise_measured(step: Step) -> str:
            summary = summarise(step)
            return "rehearsed" if self.is_simulated else summary

        command = [program("gputsp-bench"), *flags, "--json"]
        return self.run(name, command, timeout, summarise_measured, settings, is_needed)

    def skip(self, name: str, reason: str) -> None:
        if self.wants(name):
            self._record(Step(name, "skipped", reason))

    def has_failed(self) -> bool:
        return any(step.status not in ("passed", "skipped") for step in self.steps)

    def table(self) -> str:
        width = max((len(step.step) for step in self.steps), default=0)
        lines = [
            f"{step.step:{width}}  {step.status:9} {step.seconds:6.1f} s  {step.summary[:110]}"
            for step in self.steps
        ]
        if self.is_simulated:
            lines.append("This was a rehearsal on the CPU. No time in it says anything of a GPU.")
        return "\n".join(["", *lines])

    def _record(self, step: Step) -> Step:
        self.steps.append(step)
        print(json.dumps(asdict(step) | {"simulated": self.is_simulated}), file=self._results)
        self._results.flush()
        if step.status in ("failed", "timed out"):
            print(f"{step.step} {step.status}:\n{step.output[-1500:]}", flush=True)
        return step

    def _execute(self, step: Step, timeout: float) -> None:
        simulator = {}
        if self.is_simulated:
            # The loader would cut LD_PRELOAD at a space in the bundle's path.
            simulator = {"LD_PRELOAD": "libptxsim.so", "LD_LIBRARY_PATH": str(BUNDLE / "lib")}
            simulator["PTXSIM_RACES"] = "0"
        begun = time.monotonic()
        # Files, unlike pipes, keep what a killed process has written, and never block.
        output, errors = self.scratch / "output", self.scratch / "errors"
        with output.open("w") as to_output, errors.open("w") as to_errors:
            try:
                process = subprocess.Popen(
                    step.command,
                    cwd=self.scratch,
                    env={**os.environ, **simulator, **step.settings},
                    stdin=subprocess.DEVNULL,
                    stdout=to_output,
                    stderr=to_errors,
                    start_new_session=True,
                )
            except OSError as error:
                step.status, step.output = "failed", str(error)
                return
        try:
            step.status = "passed" if process.wait(timeout) == 0 else "failed"
        except subprocess.TimeoutExpired:
            step.status = "timed out"
        finally:
            # A sanitizer or a profiler has children, which would keep the GPU.
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        step.seconds = round(time.monotonic() - begun, 2)
        printed = output.read_text(errors="replace")
        with contextlib.suppress(ValueError):
            step.result, printed = json.loads(printed), ""
        step.output = (printed + errors.read_text(errors="replace"))[-KEPT_CHARACTERS:]
        if (process.returncode or 0) < 0:
            step.output += f"\nended by signal {-process.returncode}"
