"""What the functions return."""

import dataclasses
import functools
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core, _plot
from ._arrays import Reals
from ._errors import InvalidInput
from ._files import Path
from ._problem import Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Indices = NDArray[np.int64]

# A browser is slow to draw more.
_MOST_STOPS_AS_SVG = 5000


@dataclass(frozen=True, kw_only=True, eq=False)
class Report:
    stopped: Literal["finished", "time-limit", "target", "interrupted"]
    """Why the call ended."""
    backend: Literal["cpu", "cuda"]
    """The one that ran."""
    device: str
    """The GPU's name, if one ran."""
    fallback: str
    """Why the backend "auto" gave up a GPU for the CPU, if it did."""
    seconds: float
    """Of the search, without the reading of its input."""
    stages: dict[str, float]
    """Their seconds. The stages may change between versions."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Picture(Report):
    problem: Problem | None
    """None for points on a GPU, which never came to the host."""
    added_depots: Reals
    """Those that the solver placed, numbered after the last stop."""

    @property
    def notes(self) -> list[str]:
        """The problem's."""
        return [] if self.problem is None else self.problem.notes

    def write(self, path: Path) -> None:
        """In any of the command's formats, by the extension. As there, files count from 1."""
        self._encode(os.fsencode(path), self._on_host()._model.paths)

    def _on_host(self) -> Problem:
        if self.problem is None:
            raise InvalidInput("the points were on a GPU, so there are none here to show")
        return self.problem

    def _encode(self, name: bytes, inputs: list[bytes] | None = None) -> bytes:
        raise NotImplementedError

    def _repr_svg_(self) -> str | None:
        is_small = self.problem is not None and len(self.problem) <= _MOST_STOPS_AS_SVG
        return self._encode(b"picture.svg").decode() if is_small else None

    def _repr_png_(self) -> bytes | None:
        return None if self.problem is None else self._encode(b"picture.png")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Solution(Picture):
    """What `solve` found. Lengths are exact in the problem's metric."""

    routes: list[Indices]
    """One, or one for each salesman who sets out, from its start or depot to any end. On a GPU, a
    `DeviceArray`."""
    route_lengths: Reals
    length: float
    """The sum of `route_lengths`."""
    longest_route: float
    """The greatest of them."""
    lower_bound: float | None = None
    """No solution is shorter. Set by `bound=True` and by the exact solver."""
    optimal: bool = False
    """True only where the bound proves it."""
    converged: bool | None = None
    """Set if affinity propagation made the clusters."""
    reversed: Indices = dataclasses.field(default_factory=lambda: np.empty(0, np.int64))
    """The strokes that are drawn from their ends to their starts, ascending."""
    route_vehicles: Indices = dataclasses.field(default_factory=lambda: np.empty(0, np.int64))
    """For salesmen: whose each route is. They count from 0 through the depots or the `vehicles`,
    and those with the count "auto" take the further numbers in turn."""
    route_loads: Reals = dataclasses.field(default_factory=lambda: np.empty(0))
    """For salesmen: each route's greatest load of the first kind."""
    route_durations: Reals = dataclasses.field(default_factory=lambda: np.empty(0))
    """For salesmen: each route's time for travel, service, waiting and any break."""
    route_arrivals: list[Reals] = dataclasses.field(default_factory=list)
    """For salesmen with any times: when the vehicle comes to each stop of `routes`."""
    route_starts: list[Reals] = dataclasses.field(default_factory=list)
    """When the service there begins."""
    cost: float
    """The routes' costs, and the prizes that they miss. Without either, it is the length."""
    unserved: list[dict[str, Any]] = dataclasses.field(default_factory=list)
    """The optional stops that are left out, each with its `stop` and a `reason`."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The pickles of 0.2.0 have no costs, times or unserved stops."""
        absent = {"cost": state["length"], "route_arrivals": [], "route_starts": [], "unserved": []}
        vars(self).update(absent | state)

    @property
    def tour(self) -> Indices:
        """The one route."""
        if len(self.routes) != 1:
            raise InvalidInput(f"{len(self.routes)} salesmen have no one tour; see `routes`")
        return self.routes[0]

    @property
    def route_sizes(self) -> list[int]:
        """The stops of each route, without its depots."""
        depots = [1 + lists_end for _, lists_end in self._vehicles()] or [0] * len(self.routes)
        return [len(route) - count for route, count in zip(self.routes, depots, strict=True)]

    @property
    def route_names(self) -> list[str]:
        """For salesmen: the name of each route's vehicle, or an empty text."""
        return [name for name, _ in self._vehicles()]

    def _vehicles(self) -> list[tuple[str, bool]]:
        """Each route's: its name, and whether it has an end."""
        if self.problem is None:
            return []
        return self.problem._input.vehicles(_arrays.stops(self.route_vehicles, "route_vehicles"))

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draws on these Matplotlib axes or the current ones. `style` goes to `Axes.plot`."""
        if len(self._on_host()._input.ends()) > 0:
            return _plot.strokes(self._on_host(), self.tour, self.reversed, ax, style)
        ends = [lists_end for _, lists_end in self._vehicles()] or [False] * len(self.routes)
        paths = [
            route if has_end or self._on_host()._input.is_open() else np.append(route, route[0])
            for route, has_end in zip(self.routes, ends, strict=True)
        ]
        return _plot.routes(self._on_host(), paths, self.added_depots, ax, style)

    def __repr__(self) -> str:
        stops = sum(map(len, self.routes)) if self.problem is None else len(self.problem)
        routes = f" on {len(self.routes)} routes" if len(self.routes) > 1 else ""
        return (
            f"<gputsp.Solution: {stops} stops{routes}, length {self.length:.10g}, {self.stopped}>"
        )

    def _encode(self, name: bytes, inputs: list[bytes] | None = None) -> bytes:
        routes: Any = _arrays.routes(self.routes, "routes") if len(self.routes) > 0 else []
        backwards: Any = _arrays.stops(self.reversed, "reversed")
        vehicles: Any = _arrays.stops(self.route_vehicles, "route_vehicles")
        narrow = dataclasses.replace(
            self, routes=routes, reversed=backwards, route_vehicles=vehicles
        )
        return _core.encode_solution(self._on_host()._input, narrow, name, inputs)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Clustering(Picture):
    """What `cluster` found."""

    labels: Indices
    """Each stop's cluster and then each added depot's, in the order of their first stops."""
    clusters: int
    """Their number."""
    sse: float
    """The sum of the squared distances from the stops to their clusters' means."""
    size_deviation: float
    """The sample standard deviation of the clusters' sizes."""
    exemplars: Indices
    """Of affinity propagation: the stops that the clusters formed around."""
    converged: bool
    """False if affinity propagation ran out of iterations."""

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draws on these Matplotlib axes or the current ones. `style` goes to `Axes.scatter`."""
        return _plot.clusters(self._on_host(), self.labels, self.added_depots, ax, style)

    def __repr__(self) -> str:
        size = len(self.labels)
        return f"<gputsp.Clustering: {size} stops in {self.clusters} clusters, {self.stopped}>"

    def _encode(self, name: bytes, inputs: list[bytes] | None = None) -> bytes:
        stops: Any = {
            key: _arrays.stops(getattr(self, key), key) for key in ("labels", "exemplars")
        }
        narrow = dataclasses.replace(self, **stops)
        return _core.encode_clustering(self._on_host()._input, narrow, name, inputs)


def _split(items: Any, ends: Indices) -> list[Any]:
    bounds = [0, *ends.tolist()]
    return [items[begin:end] for begin, end in zip(bounds, bounds[1:], strict=False)]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Batch(Report):
    """What `solve_batch` found, in the order of the instances. It keeps none of their points."""

    lengths: Reals
    """On a GPU, a `DeviceArray`."""
    _tours: Any
    """None for fleets, which have their routes instead."""
    _fleets: list[list[Indices]] | None = None
    _depots: list[Reals] | None = None

    @staticmethod
    def _of(shape: tuple[int, ...] | None, **fields: Any) -> "Batch":
        """From the library's lists, end to end. `shape` is that of the tours, if all are alike."""
        stops, stop_ends = fields.pop("_stops"), fields.pop("_stop_ends")
        route_ends = fields.pop("_route_ends")
        depots, depot_ends = fields.pop("_depots"), fields.pop("_depot_ends")
        if len(depots) > 0:
            fields["_depots"] = _split(depots, depot_ends)
        if shape is not None:
            return Batch(_tours=stops.reshape(shape), **fields)
        routes = _split(stops, stop_ends)
        if np.array_equal(route_ends, np.arange(1, len(route_ends) + 1)):
            return Batch(_tours=routes, **fields)
        return Batch(_tours=None, _fleets=_split(routes, route_ends), **fields)

    @property
    def tours(self) -> Any:
        """An array (b, n) for an array of instances, and else a list. On a GPU, `DeviceArray`s."""
        if self._tours is None:
            raise InvalidInput("salesmen have no one tour; see `routes`")
        return self._tours

    @functools.cached_property
    def routes(self) -> list[list[Indices]]:
        """Each instance's, as `Solution.routes`."""
        return self._fleets or [[tour] for tour in self._tours]

    @property
    def added_depots(self) -> list[Reals]:
        """Each instance's, as `Solution.added_depots`."""
        return self._depots or [np.empty((0, 2))] * len(self)

    def __len__(self) -> int:
        return len(self.lengths)

    def __repr__(self) -> str:
        return f"<gputsp.Batch: {len(self)} instances, {self.stopped}>"
