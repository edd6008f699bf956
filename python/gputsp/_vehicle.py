"""Vehicles that differ."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """So many vehicles that are alike. What is unset is as the other keywords say for all.

    `start` and `end` are depots: positions from 0, or as texts the stops' names. Without an `end`
    a vehicle returns to its start, unless routes are open.
    """

    name: str | None = None
    count: int | Literal["auto"] = 1
    start: int | str | None = None
    end: int | str | None = None
    capacity: float | Sequence[float] | None = None
    """One, or one for each kind of load."""
    max_length: float | None = None
    max_duration: float | None = None
    earliest: float | None = None
    """With `latest`, its shift."""
    latest: float | None = None
    break_window: tuple[float, float] | str | None = None
    """When its driver's break may begin."""
    break_duration: float | None = None
    skills: str | Sequence[str | int] | None = None
    fixed_cost: float | None = None
    distance_cost: float | None = None
    """For each unit of length; 1 if unset."""
    duration_cost: float | None = None
