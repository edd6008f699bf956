"""Windows, shipments, skills, costs and optional stops, from arrays, frames and files."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest

import gputsp
from gputsp import Vehicle

ROAD = [[0, 0], [1, 0], [2, 0], [3, 0]]


def frame_of(**columns):
    return pd.DataFrame({"x": range(4), "y": 0} | columns)


@pytest.mark.parametrize(
    "keywords",
    [
        {"earliest": [0, 9, 0, 4.5], "latest": [np.nan, np.inf, 2, 5]},
        {"window": [None, "9-", "0-2", "4.5-5"]},
        {"window": [[], [(0, 0.5), (9, 20)], (0, 2), (4.5, 5)]},
        {"window": np.array([[0, 99], [9, 99], [0, 2], [4.5, 5]])},
    ],
)
def test_windows_come_in_many_forms(keywords):
    solution = gputsp.solve(ROAD, **keywords)
    assert solution.tour.tolist() == [0, 2, 3, 1]
    assert solution.route_arrivals[0].tolist() == [0, 2, 3, 6.5]
    assert solution.route_starts[0].tolist() == [0, 2, 4.5, 9]


def test_arrays_a_frame_and_a_file_give_one_result_which_survives_a_pickle(tmp_path):
    columns = {
        "kg": [0, 1, 0, 0],
        "litres": [0, 4, 0, 0],
        "up": [0, 0, 0, 2],
        "job": [None, None, "a", "a"],
        "needs": [None, "cold", None, None],
        "slot": [None, "0-1", None, None],
    }
    frame = frame_of(**columns)
    frame.to_csv(tmp_path / "in.csv", index=False)
    vehicles = [
        Vehicle(capacity=[2, 3], skills="cold"),
        Vehicle(
            capacity=[2, 4], skills=["cold"], fixed_cost=5, break_window=(0, 9), break_duration=2
        ),
    ]
    names = {"pickup": "up", "shipment": "job", "skills": "needs", "window": "slot"}
    arrays = {key: columns[name] for key, name in names.items()}
    for problem in (
        gputsp.Problem(frame, demand=["kg", "litres"], vehicles=vehicles, **names),
        gputsp.Problem(tmp_path / "in.csv", demand=["kg", "litres"], vehicles=vehicles, **names),
        gputsp.Problem(
            ROAD, demand=frame[["kg", "litres"]].to_numpy(), vehicles=vehicles, **arrays
        ),
    ):
        solution = pickle.loads(pickle.dumps(gputsp.solve(pickle.loads(pickle.dumps(problem)))))
        assert (solution.tour.tolist(), solution.cost) == ([0, 1, 3, 2], 11)
        assert solution.route_durations.tolist() == [8]
        solution.write(tmp_path / "out.json")
        assert json.loads((tmp_path / "out.json").read_text())["cost"] == 11


def test_optional_stops_have_their_reasons(tmp_path):
    solution = gputsp.solve(
        ROAD, demand=[0, 1, 1, 9], capacity=1, salesmen=1, optional=True, priority=[0, 0, 1, 0]
    )
    assert solution.tour.tolist() == [0, 2]
    assert [(own["stop"], "too heavy" in own["reason"]) for own in solution.unserved] == [
        (1, False),
        (3, True),
    ]
    at_home = gputsp.solve(ROAD, prize=[0, 0.5, 0.5, 0.5])
    assert (at_home.routes, at_home.cost, at_home.route_sizes) == ([], 1.5, [])
    assert at_home.problem.check(at_home).size == 0
    at_home.write(tmp_path / "out.csv")
    assert pd.read_csv(tmp_path / "out.csv")["unserved"].notna().sum() == 3


def test_a_column_of_windows_is_not_passed_over_and_a_failure_names_stops():
    with pytest.raises(gputsp.InvalidInput, match="`latest`"):
        gputsp.solve(frame_of(earliest=0, latest=9), earliest="earliest")
    with pytest.raises(gputsp.InvalidInput, match="a pair"):
        gputsp.solve(ROAD, window=[(1, 2, 3)] * 4)
    with pytest.raises(gputsp.NoSolution, match="served: stop [13], since"):
        gputsp.solve(ROAD, window=[None, (3, 3), None, (3, 3)])
