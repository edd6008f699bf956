"""The package's exceptions, which the library's become."""

from collections.abc import Sequence


class Error(Exception):
    """The base of the package's own exceptions."""


class InvalidInput(Error, ValueError):
    """The problem or the keywords are malformed, contradictory or beyond a method's size limit.

    `stops`, `route` and `problem` (of a batch) are those that the message names, if any.
    """

    def __init__(
        self,
        message: str,
        stops: Sequence[int] = (),
        route: int | None = None,
        problem: int | None = None,
        advice: Sequence[str] = (),
    ) -> None:
        super().__init__(message)
        self.stops = list(stops)
        self.route = route
        self.problem = problem
        self._advice = list(advice)


class NoSolution(Error, RuntimeError):
    """The search found no routes that meet the constraints. The message says if any may exist."""


class DeviceError(Error, RuntimeError):
    """A GPU was asked for and there is none to use, or a CUDA call failed."""


class OutOfDeviceMemory(DeviceError, MemoryError):
    """The device has too little memory, even for the smallest batch."""
