"""Many problems at once."""

import functools
import itertools
import os
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

import numpy as np

from . import _arrays, _core, _tensors
from ._arrays import ArrayInput
from ._call import SHAPE, Call
from ._device import DeviceArray, DevicePoints
from ._errors import InvalidInput
from ._files import Path, is_path, readable
from ._keywords import take
from ._options import BatchKeywords
from ._problem import Problem, ProblemInput
from ._results import Batch
from ._watch import interruptibly

# Python looks for signals between so many.
_STOPS_AT_ONCE = 1_000_000


def solve_batch(
    instances: ArrayInput | Iterable[ProblemInput] | Path | None = None,
    **keywords: Unpack[BatchKeywords],
) -> Batch:
    """Solves independent problems, which for many small ones is far quicker than a loop.

    `instances` is an array (b, n, 2) or (b, n, 3), a list of anything that `solve` takes, or a file
    with a line x y x y ... for each. Or give `matrix`, with one for each. Constraints hold
    for all.
    """
    call = Call("solve_batch", keywords, BatchKeywords)
    given: Any = instances
    if isinstance(given, Mapping):
        raise TypeError("instances is a mapping; give a list of its values")
    is_ragged = getattr(given, "ndim", 0) == 1 and getattr(given, "dtype", None) == np.dtype(object)
    if isinstance(given, Iterable) and (
        is_ragged or not (hasattr(given, "shape") or is_path(given))
    ):
        given = given if _tensors.is_on_device(given) else list(given)
    if _tensors.is_on_device(given[0] if isinstance(given, list) and given else given):
        return _solve_on_device(given, call)
    settings = call.settings()
    problems = _core.Problems()
    shape = _add_all(problems, given, call)
    if problems.have_salesmen():
        shape = None
    return call.watch.run(
        _core.solve_batch(problems, settings), functools.partial(Batch._of, shape)
    )


def _add_all(problems: _core.Problems, given: Any, call: Call) -> tuple[int, ...] | None:
    """Returns the tours' shape, if the instances are one array."""
    if "matrix" in call.constraints:
        return _add_matrices(problems, given, call)
    for name in call.constraints.keys() & {"edges", "strokes"}:
        raise TypeError(f"for {name}, give a list with a gputsp.Problem for each instance")
    if given is None:
        raise TypeError("give the instances, or a matrix for each")
    if is_path(given):
        reading = take(call.constraints, ["encoding"])
        for name in call.constraints.keys() - SHAPE:
            raise TypeError(f"a file of instances takes no {name}")
        path = readable(given)
        interruptibly(os.path.getsize(path), problems.add_file, path, call.constraints, reading)
        return None
    if isinstance(given, list):
        _add_each(problems, ((instance, {}) for instance in given), call)
        return None
    points = _arrays.points(given, "instances", "b, n")
    count, size, _ = points.shape
    if call.constraints.keys() <= SHAPE:
        step = _STOPS_AT_ONCE // max(1, size) + 1
        for first in range(0, count, step):
            problems.add_points(points[first : first + step], call.constraints)
    else:
        _add_each(problems, ((instance, {}) for instance in points), call)
    return count, size


def _add_matrices(problems: _core.Problems, given: object, call: Call) -> tuple[int, ...] | None:
    matrices, shape = call.constraints.pop("matrix"), None
    if not isinstance(matrices, list | tuple):
        matrices = _arrays.to_numpy(matrices, "matrix")
        if matrices.ndim != 3:
            raise InvalidInput(f"matrix must have the shape (b, n, n), not {matrices.shape}")
        shape = matrices.shape[:2]
    _add_each(problems, ((given, {"matrix": matrix}) for matrix in matrices), call)
    return shape


def _add_each(
    problems: _core.Problems, instances: Iterable[tuple[Any, dict[str, Any]]], call: Call
) -> None:
    for index, (instance, own) in enumerate(instances):
        try:
            problem = (
                Problem(instance, **call.constraints, **own) if own else call.problem(instance)
            )
        except InvalidInput as error:
            raise InvalidInput(f"problem {index}: {error}", error.stops, None, index) from None
        except TypeError as error:
            raise TypeError(f"problem {index}: {error}") from None
        problems.add(problem._input)


def _solve_on_device(instances: Any, call: Call) -> Batch:
    is_list = isinstance(instances, list)
    arrays, axes = (instances, "n") if is_list else ([instances], "b, n")
    given = DevicePoints(arrays, "instances", axes, call.context)
    call.context, device = given.context, given.context.device
    count, size = (len(arrays), min(given.sizes)) if is_list else given.tensors[0].shape[:2]
    shape, settings = call.device_shape(), call.settings()

    stops = DeviceArray._empty(device, (sum(given.sizes),) if is_list else (count, size), "int32")
    lengths: Any = DeviceArray._empty(device, (count,), "float64")
    tours: Any = stops
    offsets = None
    if is_list:
        firsts = [0, *itertools.accumulate(given.sizes)]
        tours = [stops._part(*part) for part in zip(firsts, given.sizes, strict=False)]
        offsets = DeviceArray._empty(device, (count + 1,), "int32")
        given.context._gpu.upload(np.array(firsts, np.int32), offsets._address)

    def finish(length: float, **report: Any) -> Batch:
        return Batch(lengths=lengths, _tours=tours, **report)

    task = _core.solve_batch_on_device(
        given.pack(),
        count,
        size,
        0 if offsets is None else offsets._address,
        shape,
        (stops._address, lengths._address),
        settings,
    )
    return call.watch.run(task, finish)
