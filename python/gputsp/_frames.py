"""A frame's columns, told apart as a file's are."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _core
from ._errors import InvalidInput
from ._requests import LOADS, names_columns

# The reader judges by no more.
_SAMPLE_ROWS = 200


@dataclass
class Roles:
    """Those of a frame's columns, by their labels."""

    axes: dict[str, str] = field(default_factory=dict)
    """Empty if the frame's array is the points."""
    names: Any = None
    notes: list[str] = field(default_factory=list)


def _own_names(table: Any) -> Any:
    index = getattr(table, "index", None)
    return (
        index if hasattr(index, "dtype") and all(isinstance(n, str) for n in table.index) else None
    )


def _cells(table: Any, labels: list[str], rows: int | None) -> dict[str, list[object]]:
    return {
        label: [
            cell if cell is None or isinstance(cell, int | float) else str(cell)
            for cell in np.asarray(table[label])[:rows].tolist()
        ]
        for label in labels
    }


def _first_filled(column: Any) -> int:
    blank = ("", "nan", "None", "<NA>", "NaT")
    return next((row for row, cell in enumerate(np.asarray(column)) if str(cell) not in blank), 0)


@dataclass
class Sample:
    """A frame's first rows, which a problem keeps because further keywords may need a column."""

    cells: dict[str, list[object]]
    named: dict[str, str]
    """The labels that keywords name."""

    def check(self, problem: _core.Input) -> None:
        """Refuses a column that states a constraint, and that none of the keywords names."""
        amounts: dict[str, Any] = {
            key: self.named[key] for key in self.named.keys() & {"demand", "service"}
        }
        if times := sorted(self.named.keys() & {"earliest", "latest", "window"}):
            amounts["windows"] = [self.named[key] for key in times]
        read = [list(self.cells).index(label) for label in self.named.values()]
        problem.check_frame(self.cells, read, amounts)


def labels_in(keywords: dict[str, Any]) -> list[object]:
    """What each keyword gives, and each item where it gives a list of names."""
    lists = (own if names_columns(own) else [own] for own in keywords.values())
    return [label for own in lists for label in own]


def checked_sample(table: Any, given: dict[str, Any], problem: _core.Input) -> Sample | None:
    """Nothing for anything but a frame with named columns."""
    labels = list(getattr(table, "columns", ()))
    are_names = all(isinstance(label, str) for label in labels)
    if not labels or not are_names or len(set(labels)) < len(labels):
        return None
    named = {
        key: own
        for key, own in given.items()
        if isinstance(own, str) and own in labels and key != "ignore"
    }
    for key in (key for key in LOADS if names_columns(given.get(key))):
        named |= {key + "+" * kind: own for kind, own in enumerate(given[key]) if own in labels}
    # Few stops may have a window, and any row of a fleet's may be marked as the depot.
    rows = _SAMPLE_ROWS + max(_first_filled(table[label]) for label in labels)
    Sample(_cells(table, labels, None if problem.has_fleet() else rows), named).check(problem)
    return Sample(_cells(table, labels, _SAMPLE_ROWS), named)


def roles_of(table: Any, given: dict[str, Any], others: list[object]) -> Roles:
    """Empty for anything but a frame with named columns.

    `given` has the keywords of the axes, and `others` may name columns that have another role.
    """
    labels = list(getattr(table, "columns", ()))
    if not labels or not all(isinstance(label, str) for label in labels):
        return Roles()
    if len(set(labels)) < len(labels):
        twice = next(label for label in labels if labels.count(label) > 1)
        raise InvalidInput(f"the frame has two columns called {twice!r}")
    labels = [
        label for label in labels if not any(label == own for own in others if isinstance(own, str))
    ]
    named = {
        axis: label
        for axis, label in given.items()
        if isinstance(label, str) and label in labels and axis != "z"
    }
    # A third axis is found among the frame's own columns.
    if named or {"x", "y"} <= {label.strip().lower() for label in labels}:
        labels = [
            label for label in labels if label in named.values() or label.strip().lower() != "z"
        ]
    columns = _cells(table, labels, _SAMPLE_ROWS)
    if not any(columns.values()):
        return Roles()
    try:
        sample = _core.Input.from_frame(columns, named)
    except InvalidInput:
        return Roles(names=_own_names(table))
    x, y, z, is_geographic, name = sample.columns()
    if x == y:
        return Roles(names=_own_names(table))
    axes = dict(
        zip(("lon", "lat") if is_geographic else ("x", "y"), (labels[x], labels[y]), strict=True)
    )
    if z is not None:
        axes["z"] = labels[z]
    notes, names = sample.notes(), _own_names(table)
    return Roles(axes, table[labels[name]] if names is None and name is not None else names, notes)
