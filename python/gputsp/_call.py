"""One call's keywords, sorted into those of the problem, the library and the wait."""

from collections.abc import Mapping
from typing import Any

from . import _core
from ._device import Context
from ._errors import InvalidInput
from ._keywords import ProblemKeywords, checked, names_of, take
from ._problem import Problem, ProblemInput
from ._watch import Watch

# The constraints that need no `Problem` for each instance.
SHAPE = frozenset({"metric", "open", "start", "end"})


class Call:
    def __init__(self, function: str, keywords: Mapping[str, object], known: Any) -> None:
        self.options = checked(function, keywords, known)
        self.constraints = take(self.options, names_of(ProblemKeywords))
        self.watch = Watch(self.options)
        self.context: Context | None = self.options.pop("context", None)
        if self.context is not None and not isinstance(self.context, Context):
            raise TypeError(f"context must be a gputsp.Context, not {self.context!r:.40}")

    def problem(self, points: ProblemInput) -> Problem:
        if isinstance(points, Problem) and not self.constraints:
            return points
        return Problem(points, **self.constraints)

    def device_shape(self) -> dict[str, Any]:
        """The constraints, which for points on a GPU must be within `SHAPE`."""
        host_only = self.options.keys() & {"initial", "checkpoint"}
        for name in (self.constraints.keys() - SHAPE) | host_only:
            raise InvalidInput(f"points on a GPU take no {name}; copy them to the host")
        return self.constraints

    def settings(self) -> _core.Settings:
        settings = _core.Settings.of(self.options)
        # The current device is this thread's, and another thread may do the work.
        if self.context is None and self.options.get("backend") == "cuda":
            self.context = Context()
        if self.context is not None:
            self.context._gpu.serve(settings)
        return settings
