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
    middle = (points[:, 1].min() + points[:, 1].max()) / 2 if problem._input.is_geographic() else 0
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
        path = points[route]
        axes.plot(path[:, 0], path[:, 1], **style)
    starts = points[[route[0] for route in lists]]
    axes.scatter(starts[:, 0], starts[:, 1], marker="s", color="black", zorder=3)
    return axes


def strokes(
    problem: Problem,
    route: NDArray[Any],
    backwards: NDArray[Any],
    axes: "Axes | None",
    style: dict[str, Any],
) -> "Axes":
    """The travel takes the style, and the strokes are black."""
    axes, _ = _prepare(problem, np.empty((0, 2)), axes)
    from matplotlib import cbook, collections, lines

    ends = np.stack([problem.points, problem._input.ends()], axis=1)
    ends[backwards] = ends[backwards, ::-1]
    home = np.reshape(problem._input.home() or (), (-1, 2))
    path = np.concatenate([home, ends[route].reshape(-1, 2)])
    path = path if problem._input.is_open() else np.concatenate([path, path[:1]])
    width = max(0.1, min(1.0, math.sqrt(_MOST_DOTS / len(path))))
    style = {"linewidth": width} | cbook.normalize_kwargs(style, lines.Line2D)
    axes.plot(*path.T, **style)
    axes.add_collection(
        collections.LineCollection(list(ends), colors="black", linewidths=width, zorder=3)
    )
    axes.scatter(*path[0], marker="s", color="black", zorder=3)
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
