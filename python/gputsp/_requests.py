"""The keywords for what a fleet's stops ask: loads, windows, shipments, skills and prizes."""

import math
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _arrays, _columns, _core
from ._errors import InvalidInput
from ._keywords import take

LOADS = ("demand", "pickup")
AMOUNTS = ("service", "earliest", "latest", "prize", "priority")
COLUMNS = (*LOADS, *AMOUNTS, "window", "shipment", "skills")


def names_columns(given: object) -> bool:
    """Whether it is a list of names, one for each kind of load."""
    return isinstance(given, list | tuple) and {type(item) for item in given} == {str}


def take_load_columns(given: dict[str, Any]) -> dict[str, Any]:
    """Takes the loads that name a file's columns, by the fields of the reader."""
    settings: dict[str, Any] = {}
    if names_columns(given.get("demand")):
        settings["demand"], *settings["more_demands"] = given.pop("demand")
    if isinstance(given.get("pickup"), str | int):
        settings["pickup"] = [str(given.pop("pickup"))]
    elif names_columns(given.get("pickup")):
        settings["pickup"] = list(given.pop("pickup"))
    return settings


def take_fields(source: object, given: dict[str, Any], size: int) -> dict[str, Any]:
    """Takes the keywords of `COLUMNS`, and returns them as the builder's fields."""
    fields: dict[str, Any] = {}
    for name, column in take(given, AMOUNTS).items():
        values = _arrays.reals(_columns.values_of(source, column, name), name)
        fields[name] = _arrays.column(values, name, size)
    if "demand" in given:
        fields["demand"], *fields["more_demands"] = _kinds(source, given, "demand", size)
    if "pickup" in given:
        fields["pickup"] = _kinds(source, given, "pickup", size)
    if "window" in given:
        cells = enumerate(_cells(source, given, "window", size))
        fields["window"] = [own | {"stop": stop} for stop, cell in cells for own in windows(cell)]
    if "shipment" in given:
        labels: dict[object, int] = {}
        fields["shipment"] = [
            -1 if _is_blank(cell) else labels.setdefault(cell, len(labels))
            for cell in _cells(source, given, "shipment", size)
        ]
    if "skills" in given:
        fields["skills"] = [words(cell) for cell in _cells(source, given, "skills", size)]
    return fields


def capacities(given: Any) -> dict[str, Any]:
    """The fields for one capacity, or for one of each kind of load."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return {"capacity": given}
    first, *more = list(given) or [None]
    return {"capacity": first, "more_capacities": more}


def windows(cell: Any) -> list[dict[str, Any]]:
    """Those of a text such as "8-10; 14-16", of a pair, or of a list of pairs."""
    if _is_blank(cell):
        return []
    if isinstance(cell, str):
        return _core.parse_windows(cell)
    pairs = _arrays.reals(cell, "a window")
    if pairs.size > 0 and (pairs.ndim not in (1, 2) or pairs.shape[-1] != 2):
        raise InvalidInput(f"a window is a pair, a list of pairs or a text, not {cell!r:.40}")
    return [
        {
            "earliest": 0.0 if math.isnan(earliest) else earliest,
            "latest": math.inf if math.isnan(latest) else latest,
        }
        for earliest, latest in pairs.reshape(-1, 2).tolist()
    ]


def words(cell: Any) -> str:
    """Skills as one text."""
    if _is_blank(cell):
        return ""
    if isinstance(cell, Iterable) and not isinstance(cell, str):
        return " ".join(map(words, cell))
    # A frame makes floats of whole numbers where a column has empty cells.
    return f"{cell:.15g}" if isinstance(cell, numbers.Real) else str(cell)


def _is_blank(cell: object) -> bool:
    is_missing = cell is None or type(cell).__name__ == "NAType"
    if isinstance(cell, float | np.floating):
        return math.isnan(cell)
    return is_missing or (isinstance(cell, str) and not cell.strip())


def _cells(source: object, given: dict[str, Any], name: str, size: int) -> list[Any]:
    values: Any = _columns.values_of(source, given.pop(name), name)
    if not isinstance(values, Iterable):
        raise TypeError(f"{name} must have an item for each stop, not be {values!r:.40}")
    cells = values.tolist() if hasattr(values, "tolist") else list(values)
    if len(cells) != size:
        raise InvalidInput(f"{name} has {len(cells)} items for {size} stops")
    return list(cells)


def _kinds(source: object, given: dict[str, Any], name: str, size: int) -> list[Any]:
    """An array for each kind of load, from columns' names or an array (n,) or (n, kinds)."""
    columns = given.pop(name)
    kinds = [
        _arrays.reals(_columns.values_of(source, column, name), name)
        for column in (columns if names_columns(columns) else [columns])
    ]
    if kinds[0].ndim == 2 and len(kinds[0]) == size and kinds[0].size > 0:
        kinds = list(np.ascontiguousarray(kinds[0].T))
    return [_arrays.column(values, name, size) for values in kinds]
