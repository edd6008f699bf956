"""The Python of a release's manual runs, and what it pickled opens."""

import pickle
import re
import shutil
from pathlib import Path

import matplotlib
import numpy as np
import pytest

import gputsp

STORED = Path(__file__).parent / "0.2.0/stored"
POINTS = np.array([[i % 4, i * i % 7 + i / 9] for i in range(14)])
TABLE = "name,x,y\nMüller,0,0\nB,3,4\n"

REPORT = "stopped backend device fallback seconds stages"
ATTRIBUTES = {
    gputsp.Problem: "metric points ids notes distance check",
    gputsp.Solution: f"""{REPORT} problem added_depots notes write plot routes tour length
        route_lengths longest_route lower_bound optimal converged reversed route_vehicles
        route_loads route_durations route_sizes route_names""",
    gputsp.Clustering: f"""{REPORT} problem added_depots notes write plot labels clusters sse
        size_deviation exemplars converged""",
    gputsp.Batch: f"{REPORT} lengths routes added_depots",
    gputsp.Vehicle: "name count start end capacity max_length max_duration",
}


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    shutil.copytree(STORED, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    manual = (STORED.parent / "manual.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert len(examples) > 3
    exec("\n".join(examples), {})


@pytest.mark.parametrize(
    "saved",
    [
        TABLE.encode(),
        TABLE.encode("cp1252"),
        TABLE.encode("utf-16"),
        TABLE.encode("utf-16-be"),
        f"```csv\n{TABLE}```\n".encode(),
    ],
)
def test_a_pickled_file_is_read_as_its_release_read_it(saved):
    problem = gputsp.Problem.__new__(gputsp.Problem)
    problem.__setstate__(((b"in/a.csv", saved, b"/in/a.csv"), {"open": True, "depot": [1]}, []))
    assert (problem.ids, gputsp.solve(problem).length) == (("Müller", "B"), 5)


def test_what_was_pickled_opens_whole():
    stored = pickle.loads((STORED / "objects.pickle").read_bytes())
    stored += pickle.loads(pickle.dumps(stored))  # And once more in today's version.
    assert {type(item) for item in stored} == ATTRIBUTES.keys()
    for item in stored:
        for name in ATTRIBUTES[type(item)].split():
            if name != "tour" or len(item.routes) == 1:
                getattr(item, name)
        if isinstance(item, gputsp.Solution):
            assert item.problem.check(item).tolist() == item.route_lengths.tolist()
            again = gputsp.solve(item.problem, initial=item, time_limit=0)
            assert again.length <= item.length * (1 + 1e-12)
        if isinstance(item, gputsp.Batch):
            assert gputsp.Problem(POINTS).check(item.tours[0])[0] == item.lengths[0]
