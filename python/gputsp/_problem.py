"""What to solve: the stops, the distances between them, and the rules that routes must keep."""

import functools
import operator
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, Unpack

import numpy as np

from . import _arrays, _columns, _core, _costs, _errors, _fleet, _frames
from ._arrays import ArrayInput, Reals
from ._errors import InvalidInput
from ._files import File, is_file, is_path
from ._keywords import (
    Flags,
    Path,
    ProblemKeywords,
    Reading,
    Rules,
    Stop,
    checked,
    names_of,
    spell,
    take,
    to_flags,
)
from ._watch import interruptibly

if TYPE_CHECKING:
    from ._results import Solution

_KINDS = ("matrix", "edges", "strokes")

ProblemInput: TypeAlias = "Problem | ArrayInput | Path | None"


def position_of(stop: Any, name: str, size: int) -> int:
    if isinstance(stop, bool) or not hasattr(stop, "__index__"):
        raise TypeError(f"{name} must be a stop's position, not {stop!r:.40}")
    position = operator.index(stop)
    if not 0 <= position < size:
        raise InvalidInput(
            f"{name}: there is no stop {position}; stops are numbered from 0 to {size - 1}"
        )
    return position


def _one_or_more(given: Any) -> list[Any]:
    is_many = isinstance(given, Iterable) and not isinstance(given, str)
    return list(given) if is_many and getattr(given, "ndim", 1) > 0 else [given]


def _refuse_small_matrix(points: Reals) -> None:
    """It has the shape of three points in space."""
    is_square = points.shape == (3, 3)
    if is_square and (points == points.T).all() and (np.sign(points) == 1 - np.eye(3)).all():
        raise InvalidInput(
            "points looks like distances, which are given as matrix=; "
            "for three points in space, give x=, y= and z="
        )


def _file_of_routes(path: Path, numbering: str | None) -> tuple[bytes, bytes, Flags]:
    file = File.load(path)
    return file.name, file.contents, [] if numbering is None else to_flags({"numbering": numbering})


def _warn(notes: list[str]) -> None:
    """A problem never changes, so it cannot keep what was assumed of a file of routes."""
    for note in notes:
        warnings.warn(_errors.with_keywords(note), stacklevel=3)


class Problem:
    """Stops and rules, checked once. It never changes, and threads may share it.

    `points` is an array of shape (n, 2) or (n, 3), a frame, a file's path, or another problem
    whose rules the keywords add to. Without it, give `x` and `y`, `lon` and `lat`, or `strokes`.
    With `matrix` or `edges` for the costs, any points serve only pictures and maps.
    """

    def __init__(self, points: ProblemInput = None, **keywords: Unpack[ProblemKeywords]) -> None:
        given = checked("Problem", keywords, ProblemKeywords)
        if isinstance(points, Problem):
            source, kept, notes = points.__getstate__()
            off = {name for name, value in keywords.items() if value is False} - given.keys()
            own = {name: value for name, value in kept.items() if name not in off}
            self.__setstate__((source, own | given, notes))
        else:
            is_bare = not is_path(points) and given.keys().isdisjoint({*_columns.AXES, *_KINDS})
            self._build(File.load(points) if is_path(points) else points, given)
            if is_bare and len(self) == 3:
                _refuse_small_matrix(self.points)

    def _build(self, source: object, given: dict[str, Any]) -> None:
        self._file = source if isinstance(source, File) else None
        # With the stops, these make the problem again.
        self._keywords: dict[str, Any] = {}
        self._frame_notes: list[str] = []
        self._has_places = False
        kinds = [kind for kind in _KINDS if kind in given]
        if len(kinds) > 1:
            raise TypeError(f"give {kinds[0]} or {kinds[1]}, not both")
        if self._file is not None:
            self._input = self._from_file(self._file, given)
        elif kinds == ["strokes"]:
            self._input = self._from_strokes(source, given)
        elif kinds:
            if "stops" in given and not is_file(given["stops"]):
                source = given.pop("stops")
            self._input = self._from_costs(source, given)
        else:
            self._input = self._from_points(source, given)
        if given or self._file is not None:  # A file may have rules of its own.
            self._label(source, given, self._input)
            self._keywords |= _fleet.attach(self._input, source, given, self._keywords, self._find)
            self._set_rules(given)

    def _from_file(self, file: File, given: dict[str, Any]) -> _core.Input:
        flags = self._take_reading(given)
        for name in given.keys() & {*_columns.AXES, *_KINDS}:
            raise TypeError(f"{name} cannot give the stops when a file does")
        flags += [("stops", "given")] if "stops" in given else []
        read = interruptibly(
            len(file.contents), _core.Input.from_file, file.name, file.contents, flags
        )
        return self._with_stops_file(read, given, flags)

    def _take_reading(self, given: dict[str, Any]) -> Flags:
        """The keywords that say how to read a file, rather than giving values."""
        reading = take(given, [name for name in names_of(Reading) if np.isscalar(given.get(name))])
        self._keywords |= reading
        return to_flags(reading)

    def _with_stops_file(
        self, costs: _core.Input, given: dict[str, Any], flags: Flags
    ) -> _core.Input:
        if "stops" in given:
            file = File.of(given.pop("stops"))
            if file is None:
                raise TypeError("beside a file of costs, stops must be a file too")
            self._keywords["stops"] = file.kept()
            costs.attach_stops(file.name, file.contents, flags)
        return costs

    def _from_strokes(self, source: object, given: dict[str, Any]) -> _core.Input:
        if source is not None or given.keys() & set(_columns.AXES):
            raise TypeError("give the points or strokes, not both")
        reading = take(given, ["metric", "no_reverse"])
        self._keywords = reading | {"strokes": _costs.strokes_of(given.pop("strokes"))}
        return _costs.from_strokes(self._keywords["strokes"], to_flags(reading))

    def _from_costs(self, source: object, given: dict[str, Any]) -> _core.Input:
        table, edges = given.pop("matrix", None), given.pop("edges", None)
        direction = take(given, ["directed"])
        places = None
        if "stops" not in given and (source is not None or given.keys() & set(_columns.AXES)):
            places = self._from_points(source, given)
        elif "stops" not in given and "metric" in given:
            raise TypeError("the costs are given, so there is no metric")
        self._keywords |= direction
        if edges is not None:
            self._keywords["edges"] = _costs.links_of(edges)
            costs = _costs.from_links(
                self._keywords["edges"], places.size() if places else None, to_flags(direction)
            )
        else:
            costs = _costs.from_matrix(table, bool(to_flags(direction)))
            if names := _columns.names_in_matrix(table):
                given.setdefault("id", names)
        if places is not None:
            if places.size() != costs.size():
                raise InvalidInput(
                    f"there are {places.size()} points for {costs.size()} rows of costs"
                )
            costs.set_places(places)
            self._has_places = True
        if "stops" in given and isinstance(given.get("id"), list):  # The file's rows go by these.
            self._label(None, take(given, ["id"]), costs)
        flags = self._take_reading(given) if "stops" in given else []
        return self._with_stops_file(costs, given, flags)

    def _from_points(self, source: object, given: dict[str, Any]) -> _core.Input:
        axes = take(given, _columns.AXES)
        roles = _frames.roles_of(source, axes, [given.get(name) for name in _fleet.AMOUNTS])
        points, are_degrees = _columns.coordinates(source, axes, roles.axes)
        self._frame_notes = roles.notes
        if roles.axes and "z" not in axes and points.shape[1] == 3:
            self._frame_notes.append("the frame's column z is a third axis, unlike a file's")
        if roles.names is not None:
            given.setdefault("id", roles.names)
        self._keywords = ({"metric": "haversine"} if are_degrees else {}) | take(given, ["metric"])
        return interruptibly(
            points.nbytes, _core.Input.from_points, points, to_flags(self._keywords)
        )

    def _label(self, source: object, given: dict[str, Any], stops: _core.Input) -> None:
        if "id" in given:
            ids = _columns.labels_of(source, given.pop("id"), "id", stops.size())
            self._keywords["id"] = [spell("id", str(name)) for name in ids]
            stops.set_ids(self._keywords["id"])
        if "groups" in given:
            labels = _columns.labels_of(source, given.pop("groups"), "groups", stops.size())
            self._keywords["groups"] = _arrays.group_numbers(labels, "groups")
            stops.set_groups(self._keywords["groups"])

    def _set_rules(self, given: dict[str, Any]) -> None:
        if "fixed_edges" in given:
            edges = _arrays.stops(given.pop("fixed_edges"), "fixed_edges")
            if edges.size > 0 and (edges.ndim != 2 or edges.shape[1] != 2):
                raise InvalidInput(f"fixed_edges must have the shape (m, 2), not {edges.shape}")
            self._keywords["fixed_edges"] = edges.reshape(-1, 2).copy()
            self._input.set_fixed_edges(self._keywords["fixed_edges"])
        for name in given.keys() - names_of(Rules):
            raise TypeError(f"{name} does not apply to stops of this kind")
        if "home" in given:
            given["home"] = _costs.home_of(given["home"])
        for name in given.keys() & {"salesmen", "depot"}:
            given[name] = _one_or_more(given[name])
            if not given[name]:
                raise InvalidInput(f"{name} is empty")
        self._keywords |= given
        self._input.set_rules(self._rule_flags(given))

    def _rule_flags(self, rules: Mapping[str, Any]) -> Flags:
        flags: Flags = []
        for name, value in rules.items():
            if name == "salesmen":
                flags += [(name, spell(name, count)) for count in value]
            elif name == "home":
                flags.append((name, ",".join(spell(name, axis) for axis in value)))
            elif name in ("start", "end", "depot"):
                for stop in value if name == "depot" else [value]:
                    is_site = name == "depot" and stop in ("mean", "centers")
                    flags.append((name, stop if is_site else str(self._find(stop, name) + 1)))
            else:
                flags += to_flags({name: value})
        return flags

    def _find(self, stop: Stop, name: str) -> int:
        if not isinstance(stop, str):
            try:
                return position_of(stop, name, len(self))
            except InvalidInput as error:
                hint = f"; an id is a text, as in '{stop}'" if str(stop) in (self.ids or ()) else ""
                raise InvalidInput(f"{error}{hint}") from None
        found = [position for position, own in enumerate(self.ids or ()) if own == stop]
        if len(found) > 1:
            raise InvalidInput(f"{name}: stops {found[0]} and {found[1]} are both {stop!r}", found)
        if not found:
            hint = "" if self.ids else "; the stops have no names, which `id` gives"
            raise InvalidInput(f"{name}: no stop is called {stop!r}{hint}")
        return found[0]

    def __getstate__(self) -> tuple[object, dict[str, Any], list[str]]:
        source: object = None
        keywords = self._keywords
        if self._file is not None:
            source = self._file.kept()
        elif "strokes" not in keywords and (self.metric != "matrix" or self._has_places):
            source = self.points
        if self._file is None and self.metric == "matrix" and "edges" not in keywords:
            keywords = keywords | {"matrix": self._input.matrix()}
        return source, keywords, self._frame_notes

    def __setstate__(self, state: tuple[Any, dict[str, Any], list[str]]) -> None:
        source, keywords, notes = state
        self._build(File(*source) if isinstance(source, tuple) else source, dict(keywords))
        self._frame_notes = notes

    def _paths(self) -> list[bytes]:
        """Of all files that it was read from."""
        beside = (self._keywords.get(name) for name in ("stops", "durations", "vehicles"))
        return [file.location for file in (self._file, *map(File.of, beside)) if file]

    def __len__(self) -> int:
        return self._input.size()

    def __repr__(self) -> str:
        return f"<gputsp.Problem: {len(self)} stops, {self.metric}>"

    @property
    def metric(self) -> str:
        """As the keyword names it, or "matrix"."""
        return self._input.metric()

    @functools.cached_property
    def points(self) -> Reals:
        """Read-only. For strokes, their starts; for costs with no points beside them, a layout in
        the plane that roughly keeps them.
        """
        points = self._input.points()
        points.flags.writeable = False
        return points

    @functools.cached_property
    def ids(self) -> tuple[str, ...] | None:
        """The stops' names, if they have any."""
        return tuple(self._input.ids()) or None

    @property
    def notes(self) -> list[str]:
        """What was assumed or passed over in reading a file or a frame."""
        return [_errors.with_keywords(note) for note in self._frame_notes + self._input.notes()]

    def distance(self, a: Stop, b: Stop) -> float:
        """From `a` to `b`; `inf` for a missing link. For strokes, from the end of `a`."""
        return self._input.distance(self._find(a, "a"), self._find(b, "b"))

    def check(
        self,
        routes: "Solution | ArrayInput | Path",
        *,
        added_depots: ArrayInput | None = None,
        numbering: Literal["position", "file"] | None = None,
    ) -> Reals:
        """The length of each route. Raises `InvalidInput` unless they solve the problem, and all
        that a file states of them is true.
        """
        if is_path(routes) and added_depots is None:
            lengths, notes = self._input.check_file(*_file_of_routes(routes, numbering))
            _warn(notes)
            return np.array(lengths)
        lists, depots = self._routes(routes, "routes", numbering)
        if added_depots is not None:
            depots = _arrays.points(added_depots, "added_depots")
        return np.array(self._input.check(lists, depots))

    def _routes(
        self, given: Any, name: str, numbering: str | None = None
    ) -> tuple[list[_arrays.Stops], Reals]:
        """With any depots that a file of them adds."""
        if is_path(given):
            lists, depots, notes = self._input.read_routes(*_file_of_routes(given, numbering))
            _warn(notes)
            return lists, depots
        if numbering is not None:
            raise TypeError("numbering is for a file of routes; arrays count from 0")
        depots = getattr(given, "added_depots", np.empty((0, 2)))  # It may be a solution.
        return _arrays.routes(getattr(given, "routes", given), name), depots


def read(path: Path, **keywords: Unpack[ProblemKeywords]) -> Problem:
    """The problem in any file that the command reads. Here `x`, `id` and the like name columns."""
    return Problem(os.fspath(path), **checked("read", keywords, ProblemKeywords))
