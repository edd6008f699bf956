"""The stops' coordinates, from an array, from a frame's columns or from an array for each axis."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays
from ._errors import InvalidInput

AXES = ("x", "y", "z", "lon", "lat")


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


def in_order_of_rows(table: Any) -> tuple[Any, list[str]]:
    """A matrix whose columns stand as its rows do, and the stops' names if a frame has them."""
    if not hasattr(table, "columns") or not hasattr(table, "index"):
        return table, []
    unnamed = sorted(str(position) for position in range(len(table.index)))
    rows, columns = ([str(label) for label in side] for side in (table.index, table.columns))
    named = [side for side in (rows, columns) if sorted(side) != unnamed]
    if len(named) == 1 or rows == columns or len(rows) != len(columns):
        return table, named[0] if named else []
    unmatched = {label.lower(): column for column, label in enumerate(columns)}
    order = [unmatched.pop(label.lower(), -1) for label in rows]
    if -1 in order:
        stop = order.index(-1)
        raise InvalidInput(f"the matrix's row {stop} is {rows[stop]!r}, but no column is", [stop])
    return table.iloc[:, order], rows if named else []


def _frame_axes(table: Any, labels: dict[str, str], has_z: bool) -> dict[str, object]:
    """`labels` are those that a file's reader would take, but for a column called just z."""
    rest = [label for label in getattr(table, "columns", ()) if label not in labels.values()]
    found = {str(label).strip().lower(): label for label in getattr(table, "columns", ())}
    if not labels:  # The reader refused a cell, and the arrays will name it.
        pairs = (("lon", "lat"), ("longitude", "latitude"), ("x", "y"))
        for pair in (pair for pair in reversed(pairs) if set(pair) <= found.keys()):
            labels = {axis[:3]: found[axis] for axis in pair}
    if "x" in labels and "z" not in labels and not has_z:
        is_plain = {label.strip().lower() for label in labels.values()} == {"x", "y"}
        if is_plain and "z" in found:
            labels = labels | {"z": found["z"]}
        elif not is_plain and len(rest) == 1 and np.asarray(table[rest[0]]).dtype.kind == "f":
            raise InvalidInput(
                f"the frame's column {rest[0]!r} may or may not be an axis; "
                "name the axes with x=, y= and any z="
            )
    return {axis: table[label] for axis, label in labels.items()}


def coordinates(
    table: object, given: dict[str, Any], labels: dict[str, str]
) -> tuple[_arrays.Reals, bool]:
    """The points, and whether they are degrees. `given` has any of `AXES`, `labels` a frame's."""
    if given.keys() <= {"z"} and table is not None:
        axes = _frame_axes(table, labels, "z" in given)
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
