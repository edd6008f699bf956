"""What to solve: the stops, the distances between them, and the constraints on the routes."""

import functools
import os
import warnings
from typing import Any, Literal, Protocol, TypeAlias, Unpack

import numpy as np

from . import _arrays, _columns, _model, _pickles
from ._arrays import ArrayInput, Reals
from ._errors import InvalidInput
from ._files import Path, is_path, readable
from ._keywords import ProblemKeywords, Stop, checked

ProblemInput: TypeAlias = "Problem | ArrayInput | Path | None"


class HasRoutes(Protocol):
    """A `Solution`."""

    @property
    def routes(self) -> Any: ...


def _refuse_small_matrix(points: Reals) -> None:
    """It has the shape of three points in space."""
    is_square = points.shape == (3, 3)
    if is_square and (points == points.T).all() and (np.sign(points) == 1 - np.eye(3)).all():
        raise InvalidInput(
            "points looks like distances, which are given as matrix=; "
            "for three points in space, give x=, y= and z="
        )


def _warn(notes: list[str]) -> None:
    """A problem never changes, so it cannot keep what was assumed of a file of routes."""
    for note in notes:
        warnings.warn(note, stacklevel=3)


class Problem:
    """Stops and constraints, checked once. It never changes, and threads may share it.

    `points` is an array of shape (n, 2) or (n, 3), a frame, a file's path, or another problem
    whose constraints the keywords add to. Without it, give `x` and `y`, `lon` and `lat`, or
    `strokes`. With `matrix` or `edges` for the costs, any points serve only pictures and maps.
    """

    def __init__(self, points: ProblemInput = None, **keywords: Unpack[ProblemKeywords]) -> None:
        given = checked("Problem", keywords, ProblemKeywords)
        if isinstance(points, Problem):
            off = {
                name: False for name in ("directed", "no_reverse") if keywords.get(name) is False
            }
            self._hold(_model.make(points._model, given | off))
            return
        is_bare = not is_path(points) and given.keys().isdisjoint({*_columns.AXES, *_model.KINDS})
        self._hold(_model.make(points, given))
        if is_bare and len(self) == 3:
            _refuse_small_matrix(self.points)

    def _hold(self, model: _model.Model) -> None:
        self._model, self._input = model, model.input

    def __getstate__(self) -> dict[str, Any]:
        return _pickles.state_of(self._model)

    def __setstate__(self, state: Any) -> None:
        self._hold(_pickles.model_of(state))

    def __len__(self) -> int:
        return self._input.size()

    def __repr__(self) -> str:
        return f"<gputsp.Problem: {len(self)} stops, {self.metric}>"

    @property
    def metric(self) -> str:
        """As the keyword names it, or "matrix"."""
        return self._input.metric() or "matrix"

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
        return self._model.frame_notes + self._input.notes()

    def distance(self, a: Stop, b: Stop) -> float:
        """From `a` to `b`; `inf` for a missing link. For strokes, from the end of `a`."""
        return self._input.distance(a, b)

    def check(
        self,
        routes: HasRoutes | ArrayInput | Path,
        *,
        added_depots: ArrayInput | None = None,
        numbering: Literal["position", "file"] | None = None,
    ) -> Reals:
        """The length of each route. Raises `InvalidInput` unless they solve the problem, and all
        that a solution or a file states of their vehicles and directions is true.
        """
        if is_path(routes) and added_depots is None:
            lengths, notes = self._input.check_file(readable(routes), numbering)
            _warn(notes)
            return np.array(lengths)
        fields = self._routes(routes, "routes", numbering)
        if added_depots is not None:
            fields["added_depots"] = _arrays.points(added_depots, "added_depots")
        return np.array(self._input.check(fields))

    def _routes(self, given: Any, name: str, numbering: str | None = None) -> dict[str, Any]:
        """The `routes`, with all that a solution or a file says of them, by a solution's names."""
        if is_path(given):
            fields, notes = self._input.read_routes(readable(given), numbering)
            _warn(notes)
            return fields
        if numbering is not None:
            raise TypeError("numbering is for a file of routes; arrays count from 0")
        stays_home = hasattr(given, "routes") and len(given.routes) == 0
        listed = [] if stays_home else _arrays.routes(getattr(given, "routes", given), name)
        fields = {"routes": listed}
        fields["routes"] = self._input.without_returns(list(fields["routes"]))
        if hasattr(given, "route_vehicles"):
            fields["added_depots"] = given.added_depots
            for key in ("reversed", "route_vehicles"):
                fields[key] = _arrays.stops(getattr(given, key), key)
        return fields


def read(path: Path, **keywords: Unpack[ProblemKeywords]) -> Problem:
    """The problem in any file that the command reads. Here `x`, `id` and the like name columns."""
    return Problem(os.fspath(path), **checked("read", keywords, ProblemKeywords))
