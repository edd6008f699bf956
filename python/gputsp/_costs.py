"""Problems whose stops are no points: matrices, lists of links, and strokes."""

from typing import Any

import numpy as np

from . import _arrays, _core
from ._errors import InvalidInput
from ._watch import interruptibly

# Python looks for signals between so many, and no more are ever copied.
_CELLS_AT_ONCE = 1_000_000


def from_matrix(
    given: object, is_directed: bool, ignored: list[str], name: str = "matrix"
) -> _core.Input:
    """Unless it `is_directed`, only costs that differ across the diagonal make it so."""
    matrix = _arrays.to_numpy(given, name)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.size == 0:
        _arrays.reals(matrix, name)
        raise InvalidInput(
            f"{name} must have the shape (n, n) with at least one stop, not {matrix.shape}"
        )
    rows, step = _core.MatrixRows(len(matrix), is_directed), _CELLS_AT_ONCE // len(matrix) + 1
    for first in range(0, len(matrix), step):
        part = name if first == 0 else f"{name}[{first}:]"
        rows.add(_arrays.reals(matrix[first : first + step], part))
    ignored = [*ignored, "zeros"] if is_directed else ignored
    return interruptibly(matrix.nbytes, _core.Input.from_matrix, rows, name, ignored)


def from_links(
    given: object, size: int | None, is_directed: bool, ignored: list[str]
) -> _core.Input:
    """Unset, `size` is what the links name."""
    edges = _arrays.reals(given, "edges")
    if edges.ndim != 2 or edges.shape[1] != 3 or edges.size == 0:
        raise InvalidInput(
            f"edges must have the shape (m, 3), from, to and cost, not {edges.shape}"
        )
    ends = _arrays.stops(edges[:, :2], "edges")
    if size is None:
        size = int(ends.max()) + 1
        if size > 2 * len(edges):
            unlinked = np.setdiff1d(np.arange(2 * len(edges) + 1), ends)[0]
            raise InvalidInput(
                f"stop {unlinked} has no link; stops are numbered from 0", [int(unlinked)]
            )
    stops = {"size": size, "links": ends, "costs": edges[:, 2].copy(), "directed": is_directed}
    return interruptibly(edges.nbytes, _core.Input.from_links, stops, ignored)


def from_strokes(given: object, is_one_way: bool, metric: dict[str, Any]) -> _core.Input:
    strokes = _arrays.reals(given, "strokes")
    if strokes.shape[1:] != (2, 2):
        raise InvalidInput(f"strokes must have the shape (n, 2, 2), not {strokes.shape}")
    _arrays.check_finite(strokes, "strokes")
    starts, ends = (strokes[:, end].copy() for end in (0, 1))
    stops = {"points": starts, "stroke_ends": ends, "directed": is_one_way} | metric
    return interruptibly(strokes.nbytes, _core.Input.from_stops, stops)


def changed(problem: _core.Input, changes: dict[str, Any], is_read: bool) -> dict[str, Any]:
    """The problem's stops with another `metric`, `directed` or `no_reverse`."""
    stops = problem.stops()
    has_costs, has_strokes = stops["size"] > 0, len(stops["stroke_ends"]) > 0
    is_geographic = changes.get("metric") in ("haversine", "geo", "geom")
    applies = {
        # A file may have its axes in another order once they are degrees.
        "metric": not has_costs and (not is_read or is_geographic == problem.is_geographic()),
        # Links that go both ways no longer know which way they were given.
        "directed": has_costs and (stops["directed"] or stops["links"] is None),
        "no_reverse": has_strokes,
    }
    for name, value in changes.items():
        if applies[name]:
            stops["metric" if name == "metric" else "directed"] = value
        elif value is not False:
            raise TypeError(f"{name} cannot change these stops; make a new problem")
    return stops
