"""The command line of `run`."""

import argparse
import tempfile
from pathlib import Path

from . import check, timing, tune
from .steps import Phase

PHASES = {"check": check.run, "time": timing.run, "tune": tune.run}


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="run",
        description="Checks, times or tunes gputsp on this machine's GPU, within 8 minutes.",
        epilog="The exit status is 1 if a step has failed or has run out of time.",
    )
    parser.add_argument("phase", choices=PHASES)
    parser.add_argument("folder", type=Path, help="where PHASE.jsonl gets a line for each step")
    parser.add_argument(
        "--simulate", action="store_true", help="rehearse with no GPU, at small sizes"
    )
    parser.add_argument(
        "--only", metavar="TEXT", default="", help="the steps whose names have this"
    )
    settings = parser.parse_args()
    try:
        settings.folder.mkdir(parents=True, exist_ok=True)
        # Earlier results stay, since a GPU may not be at hand again.
        results = (settings.folder / f"{settings.phase}.jsonl").open("a", encoding="utf-8")
    except OSError as error:
        parser.error(f"cannot write to {settings.folder}: {error.strerror}")
    with results, tempfile.TemporaryDirectory() as scratch:
        phase = Phase(results, Path(scratch), settings.simulate, settings.only)
        try:
            if phase.describe_machine():
                PHASES[settings.phase](phase)
        finally:
            print(phase.table())
    if len(phase.steps) == 1 and phase.steps[0].has_passed and settings.only:
        parser.error(f"no step has '{settings.only}' in its name")
    return 1 if phase.has_failed() else 0
