"""References that share no code with the library."""

import itertools
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(os.environ.get("GPUTSP_BIN", ROOT / "build/cpu/bin")) / "gputsp"


def scatter(*shape, seed=1):
    return np.random.default_rng(seed).random((*shape, 2)) * 100


def distances(points):
    return np.linalg.norm(points[:, None] - points[None], axis=2)


def length_of(points, route, is_open=False):
    path = np.asarray(points, float)[route if is_open else np.append(route, route[0])]
    return np.linalg.norm(np.diff(path, axis=0), axis=1).sum()


def brute_force(points, is_open=False, meets_constraints=lambda order: True):
    table = distances(points)
    orders = np.array(
        [o for o in itertools.permutations(range(len(points))) if meets_constraints(o)]
    )
    legs = table[orders, np.roll(orders, -1, axis=1)]
    return (legs[:, :-1] if is_open else legs).sum(axis=1).min()


def is_tour(route, size):
    return sorted(route) == list(range(size))


def run_python(code, **options):
    """In a process of its own. The limit only keeps a hang from lasting for ever."""
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
