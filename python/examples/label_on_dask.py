"""Labels instances with their tours on a Dask cluster.

    python label_on_dask.py instances.npy tours.npy [SCHEDULER'S ADDRESS]

Without an address it starts a cluster on this machine. Every worker needs gputsp.
"""

import sys

import numpy as np
from dask.distributed import Client
from numpy.typing import NDArray

import gputsp


def solve(instances: NDArray[np.float64]) -> NDArray[np.int64]:
    # Dask gives each task a thread. A chunk's tours are the same on whichever worker it runs.
    return np.asarray(gputsp.solve_batch(instances, effort="best", threads=1).tours)


def label(client: Client, instances: NDArray[np.float64], chunk: int = 100) -> NDArray[np.int64]:
    # Each chunk is part of its task, so Dask runs it again if its worker dies. Scattered data
    # would be lost with the worker.
    chunks = [instances[first : first + chunk] for first in range(0, len(instances), chunk)]
    return np.concatenate(client.gather(client.map(solve, chunks)))


if __name__ == "__main__":
    with Client(*sys.argv[3:]) as client:
        np.save(sys.argv[2], label(client, np.load(sys.argv[1])))
