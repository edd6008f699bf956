"""The example on a real cluster of local processes."""

import os
import runpy
import signal
import time
from concurrent.futures import ThreadPoolExecutor

from dask.distributed import Client
from plain import ROOT, is_tour, scatter

EXAMPLE = runpy.run_path(ROOT / "python/examples/label_on_dask.py")


def test_no_tour_is_lost_with_a_worker():
    instances = scatter(400, 100)
    cluster = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with Client(host="127.0.0.1", **cluster) as client, ThreadPoolExecutor() as pool:
        pids = client.run(os.getpid)
        labelling = pool.submit(EXAMPLE["label"], client, instances, 10)
        # The victim holds finished tours, and has more to make.
        victim = next(iter(pids))
        while not client.has_what().get(victim) and not labelling.done():
            time.sleep(0.01)
        assert client.processing()[victim]
        os.kill(pids[victim], signal.SIGKILL)
        tours = labelling.result(timeout=300)
    assert len(tours) == 400
    assert all(is_tour(tour, 100) for tour in tours)
    for first in (0, 200, 390):
        assert (tours[first : first + 10] == EXAMPLE["solve"](instances[first : first + 10])).all()
