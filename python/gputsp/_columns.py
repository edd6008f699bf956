"""The stops' coordinates, from an array, from a frame's columns or from an array for each axis."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays
from ._errors import InvalidInput

AXES = ("x", "y", "z", "lon", "lat")
_SPELLINGS = {"latitude": "lat", "longitude": "lon", "lng": "lon", "long": "lon"}


def values_of(table: Any, given: object, name: str) -> object:
    """A keyword's own values, or those of the frame's column that it names."""
    if not isinstance(given, str):
        return given
    if not hasattr(table, "columns"):
        raise TypeError(f"{name} names the column {given!r}, but the stops are no frame or file")
    if given not in table.columns:
        raise InvalidInput(f"{name}: the frame has no column {given!r}, only {list(table.columns)}")
    return table[given]


def labels_of(table: Any, given: object, name: str, size: int) -> NDArray[Any]:
    values = values_of(table, given, name)
    if isinstance(values, list | tuple):  # NumPy would make a text of every item if one is.
        values = np.fromiter(values, object)
    return _arrays.column(_arrays.to_numpy(values, name), name, size)


def names_in_matrix(table: Any) -> list[str]:
    """A frame's labels for its stops, which its rows and its columns must agree on."""
    if not hasattr(table, "columns") or not hasattr(table, "index"):
        return []
    unnamed = [str(position) for position in range(len(table.index))]
    sides = [[str(label) for label in side] for side in (table.index, table.columns)]
    named = [side for side in sides if sorted(side) != sorted(unnamed)]
    if len(named) != 1 and sides[0] != sides[1]:
        stop = next(i for i, (row, column) in enumerate(zip(*sides, strict=True)) if row != column)
        raise InvalidInput(
            f"the matrix's row {stop} is {sides[0][stop]!r}, but its column {stop} is "
            f"{sides[1][stop]!r}",
            [stop],
        )
    return named[0] if named else []


def _named_axes(table: Any) -> dict[str, object]:
    found: dict[str, object] = {}
    for label in getattr(table, "columns", ()):
        word = str(label).strip().lower()
        axis = _SPELLINGS.get(word, word)
        if axis in found:
            raise InvalidInput(f"the frame has two columns for {axis}; name the right ones")
        if axis in AXES:
            found[axis] = table[label]
    for axes in (("lon", "lat"), ("x", "y", "z"), ("x", "y")):
        if all(axis in found for axis in axes):
            return {axis: found[axis] for axis in axes}
    return {}


def coordinates(table: object, given: dict[str, Any]) -> tuple[_arrays.Reals, bool]:
    """The points, and whether they are degrees. `given` has any of `AXES`."""
    if given.keys() <= {"z"} and table is not None:
        axes = _named_axes(table)
        if not axes:
            points = _arrays.points(table, "points")
            if not given:
                return points, False
            if points.shape[1] == 3:
                raise InvalidInput("z is given, but the points have three axes already")
            axes = {"x": points[:, 0], "y": points[:, 1]}
        given = axes | given
    elif given and table is not None and not hasattr(table, "columns"):
        raise TypeError(f"give the points or {' and '.join(given)}, not both")
    names = [axis for axis in AXES if axis in given]
    if names not in (["x", "y"], ["x", "y", "z"], ["lon", "lat"]):
        seen = f", not {' and '.join(names)}" if names else ""
        raise TypeError(f"give the stops as points, as x and y, as lon and lat, or as matrix{seen}")
    columns: list[_arrays.Reals] = []
    for name in names:
        values = _arrays.reals(values_of(table, given[name], name), name)
        columns.append(_arrays.column(values, name, len(columns[0]) if columns else None))
        _arrays.check_finite(values, name)
    return np.stack(columns, axis=1), "lon" in given
