"""The functions for one problem."""

import functools
import os
import warnings
from typing import Any, Unpack

import numpy as np

from . import _core, _tensors
from ._arrays import ArrayInput
from ._call import Call
from ._device import DeviceArray, DevicePoints
from ._files import Path, is_path
from ._options import ClusterKeywords, MergeKeywords, SolveKeywords
from ._problem import ProblemInput
from ._results import Clustering, Solution

# Up to here a solve takes about a millisecond, unless an option besides these says otherwise.
_LARGEST_BRIEF = 12
_BRIEF_OPTIONS = {"effort", "initial", "threads", "seed", "backend"}


def solve(points: ProblemInput = None, **keywords: Unpack[SolveKeywords]) -> Solution:
    """Finds short routes through all stops.

    `points` is what `Problem` takes, or an array on a GPU. Ctrl-C raises `KeyboardInterrupt`,
    whose `solution` has the best routes so far once the search has begun.
    """
    call = Call("solve", keywords, SolveKeywords)
    if _tensors.is_on_device(points):
        return _solve_on_device(points, call)
    initial, numbering = call.options.pop("initial", None), call.constraints.get("numbering")
    if initial is not None and not is_path(call.constraints.get("vehicles")):
        call.constraints.pop("numbering", None)
    problem = call.problem(points)
    path = _checkpoint_path(call.options.pop("checkpoint", None))
    initial_path = os.fsencode(initial) if is_path(initial) else b""
    if path and _core.awaits_checkpoint(initial_path, path):
        initial = None
    if initial is not None:
        call.options["initial"] = problem._routes(initial, "initial", numbering)["routes"]
    settings = call.settings()
    checkpoint = None
    if path:
        checkpoint = _core.Checkpoint(problem._input, path, problem._model.paths, initial_path)
    task = _core.solve(problem._input, settings, checkpoint)
    is_brief = len(problem) <= _LARGEST_BRIEF and call.options.keys() <= _BRIEF_OPTIONS
    solution = call.watch.run(task, functools.partial(Solution, problem=problem), is_brief)
    if checkpoint is not None and checkpoint.failure():
        warnings.warn(checkpoint.failure(), RuntimeWarning, stacklevel=2)
    return solution


def _checkpoint_path(given: object) -> bytes | None:
    """Absolute, since the working directory may change during the solve."""
    if given is None:
        return None
    if not is_path(given):
        raise TypeError(f"checkpoint must be a path, not {given!r:.40}")
    return os.fsencode(os.path.abspath(given))


def _solve_on_device(points: object, call: Call) -> Solution:
    given = DevicePoints([points], "points", "n", call.context)
    call.context, size = given.context, given.sizes[0]
    shape, settings = call.device_shape(), call.settings()
    tour: Any = DeviceArray._empty(given.context.device, (size,), "int32")

    def finish(length: float, **report: Any) -> Solution:
        return Solution(
            problem=None,
            added_depots=np.empty((0, 2)),
            routes=[tour],
            route_lengths=np.array([length]),
            length=length,
            cost=length,
            longest_route=length,
            **report,
        )

    task = _core.solve_on_device(given.pack(), size, shape, tour._address, settings)
    return call.watch.run(task, finish)


def cluster(points: ProblemInput = None, **keywords: Unpack[ClusterKeywords]) -> Clustering:
    """The clustering stage alone."""
    call = Call("cluster", keywords, ClusterKeywords)
    problem = call.problem(points)
    task = _core.cluster(problem._input, call.settings())
    return call.watch.run(task, functools.partial(Clustering, problem=problem))


def merge(
    points: ProblemInput, cycles: ArrayInput | Path, **keywords: Unpack[MergeKeywords]
) -> Solution:
    """The merging stage alone: joins cycles, which hold each stop once, into one closed tour."""
    call = Call("merge", keywords, MergeKeywords)
    problem = call.problem(points)
    task = _core.merge(problem._input, problem._routes(cycles, "cycles")["routes"], call.settings())
    return call.watch.run(task, functools.partial(Solution, problem=problem))
