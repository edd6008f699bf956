"""The keywords of the functions, beyond those of their problems. `None` leaves any unset."""

import threading
from collections.abc import Callable
from typing import Literal, TypedDict

from ._arrays import ArrayInput
from ._device import Context
from ._files import Path
from ._keywords import ProblemKeywords, Whole
from ._results import Solution
from ._watch import Progress


class Running(TypedDict, total=False):
    time_limit: float | None
    backend: Literal["auto", "cpu", "cuda"] | None
    threads: Whole | None
    seed: Whole | None
    context: Context | None
    progress: bool | Callable[[Progress], object] | None
    interrupt: threading.Event | None


class Searching(Running, total=False):
    effort: Literal["fast", "balanced", "best"] | None
    solver: str | None


class ClusterOptions(Running, total=False):
    cluster: str | None
    clusters: Whole | None
    seeding: Literal["kmeans++", "random"] | None
    cluster_restarts: Whole | None
    max_iterations: Whole | None
    linkage: Literal["single", "complete", "average", "centroid"] | None
    cluster_distance: float | None
    damping: float | None
    preference: float | None
    max_cluster_size: Whole | None


class MergeOptions(Running, total=False):
    merge: str | None
    merge_order: Literal["parallel", "sequential", "closest"] | None


class Options(Searching, ClusterOptions, MergeOptions, total=False):
    target_length: float | None
    bound: bool | None
    initial: Solution | ArrayInput | Path | None
    checkpoint: Path | None
    solver_restarts: Whole | None
    candidates: Literal["quadrant", "alpha"] | None
    no_refine: bool | None


class SolveKeywords(ProblemKeywords, Options, total=False):
    pass


class BatchKeywords(ProblemKeywords, Searching, total=False):
    pass


class ClusterKeywords(ProblemKeywords, ClusterOptions, total=False):
    pass


class MergeKeywords(ProblemKeywords, MergeOptions, total=False):
    pass
