"""The keywords of a problem, with their types. `None` leaves any of them unset."""

import difflib
import functools
from collections.abc import Collection, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

from ._arrays import ArrayInput
from ._errors import InvalidInput
from ._files import Path
from ._vehicle import Vehicle

Whole: TypeAlias = int | np.integer[Any]
Count: TypeAlias = Whole | Literal["auto"]
Stop: TypeAlias = Whole | str
"""A number is a stop's position from 0, and a text its `id`."""
Column: TypeAlias = ArrayInput | str | int
"""A value for each stop; a column's name in a frame or a file; or in a file, its number from 1."""


class Reading(TypedDict, total=False):
    x: Column | None
    y: Column | None
    z: Column | None
    lat: Column | None
    lon: Column | None
    id: Column | None
    groups: Column | None
    demand: Column | Sequence[str] | None
    pickup: Column | Sequence[str] | None
    service: Column | None
    earliest: Column | None
    latest: Column | None
    window: Column | Sequence[Any] | None
    shipment: Column | Sequence[Any] | None
    skills: Column | Sequence[Any] | None
    prize: Column | None
    priority: Column | None
    encoding: str | None
    decimal: Literal["point", "comma"] | None
    metric: str | None
    matrix: ArrayInput | bool | None
    edges: ArrayInput | bool | None
    directed: bool | None
    cost: Literal["duration", "distance"] | None
    no_reverse: bool | None
    ignore: str | Sequence[str] | None
    numbering: Literal["position", "file"] | None
    drill_format: str | None
    tool_order: Literal["keep", "free"] | None
    visit: Literal["all", "one"] | None


class Constraints(TypedDict, total=False):
    open: bool | None
    start: Stop | None
    end: Stop | None
    home: ArrayInput | None
    salesmen: Count | Sequence[Count] | NDArray[np.integer[Any]] | None
    depot: Stop | Sequence[Stop] | NDArray[np.integer[Any]] | None
    objective: Literal["min-sum", "min-max", "min-max-duration", "min-vehicles"] | None
    min_stops: Whole | None
    max_stops: Whole | None
    capacity: float | Sequence[float] | None
    max_length: float | None
    max_duration: float | None
    speed: float | None
    optional: bool | None


class ProblemKeywords(Reading, Constraints, total=False):
    strokes: ArrayInput | None
    stops: ArrayInput | Path | None
    fixed_edges: ArrayInput | None
    durations: ArrayInput | Path | None
    vehicles: Sequence[Vehicle] | Path | None


_KIND_SWITCHES = {"matrix", "edges", "directed", "no_reverse"}


@functools.cache
def names_of(keywords: Any) -> frozenset[str]:
    return frozenset(keywords.__optional_keys__)


def checked(function: str, given: Mapping[str, object], known: Any) -> dict[str, Any]:
    """Those that are set. `known` is the class of the function's keywords."""
    if not given:
        return {}
    for name in given.keys() - names_of(known):
        close = difflib.get_close_matches(name, names_of(known), n=1, cutoff=0.75)
        hint = f"; did you mean {close[0]!r}?" if close else ""
        raise TypeError(f"{function}() got an unexpected keyword argument {name!r}{hint}")
    if given.get("end") is not None and given.get("open") is False:
        raise InvalidInput("a route with an end is open, but open is False")
    # These say what kind the input is, and False says nothing.
    off = {name for name in _KIND_SWITCHES if given.get(name) is False}
    return plain_values(
        {name: value for name, value in given.items() if value is not None and name not in off}
    )


def plain_values(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """With Python's own number for each of NumPy's or PyTorch's."""
    return {
        name: value.item() if getattr(value, "ndim", None) == 0 else value
        for name, value in keywords.items()
    }


def take(keywords: dict[str, Any], names: Collection[str]) -> dict[str, Any]:
    """Removes these keywords, and returns those that were there."""
    return (
        {name: keywords.pop(name) for name in list(keywords) if name in names} if keywords else {}
    )
