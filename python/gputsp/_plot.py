"""Results on Matplotlib's axes. Matplotlib is imported only here, and only when it is asked for."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Reals
from ._problem import Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ON_THE_GLOBE = ("haversine", "geo", "geom")
_MOST_DOTS = 2000


def _prepare(problem: Problem, depots: Reals, axes: "Axes | None") -> tuple["Axes", Reals]:
    if axes is None:
        try:
            from matplotlib import pyplot
        except ImportError as error:
            raise ImportError("plot() needs Matplotlib: pip install matplotlib") from error
        axes = pyplot.gca()
    points = np.concatenate([problem.points[:, :2], depots])
    # A degree of longitude is shorter than one of latitude.
    middle = (points[:, 1].min() + points[:, 1].max()) / 2 if problem.metric in _ON_THE_GLOBE else 0
    axes.set_aspect(1 / max(0.2, math.cos(math.radians(middle))))
    return axes, points


def routes(
    problem: Problem,
    lists: Sequence[NDArray[Any]],
    depots: Reals,
    axes: "Axes | None",
    style: dict[str, Any],
) -> "Axes":
    axes, points = _prepare(problem, depots, axes)
    from matplotlib import cbook, lines

    thinness = min(1.0, math.sqrt(_MOST_DOTS / len(points)))
    defaults = {"linewidth": max(0.1, thinness), "marker": "." if thinness == 1 else ""}
    style = defaults | cbook.normalize_kwargs(style, lines.Line2D)
    for route in lists:
        path = points[route if problem._input.is_open() else np.append(route, route[0])]
        axes.plot(path[:, 0], path[:, 1], **style)
    starts = points[[route[0] for route in lists]]
    axes.scatter(starts[:, 0], starts[:, 1], marker="s", color="black", zorder=3)
    return axes


def clusters(
    problem: Problem,
    labels: NDArray[Any],
    depots: Reals,
    axes: "Axes | None",
    style: dict[str, Any],
) -> "Axes":
    axes, points = _prepare(problem, depots, axes)
    defaults = {"c": labels % 20, "cmap": "tab20", "s": min(20, 20 * _MOST_DOTS / len(points))}
    if "color" in style:
        del defaults["c"], defaults["cmap"]
    axes.scatter(points[:, 0], points[:, 1], **defaults | style)
    return axes
