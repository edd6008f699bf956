"""Loads, working time and vehicles that differ, from arrays, frames and files."""

import dataclasses
import pickle
from pathlib import Path

import matplotlib.figure
import numpy as np
import pandas as pd
import pytest

import gputsp
from gputsp import Vehicle

ROOT = Path(__file__).resolve().parents[2]
POINTS = np.random.default_rng(1).random((40, 2))
DEMANDS = np.random.default_rng(2).random(40) * (np.arange(40) > 0)


def legs_of(path):
    return np.linalg.norm(np.diff(POINTS[path], axis=0), axis=1).sum()


def test_loads_and_durations_are_those_of_the_routes():
    rules = {"demand": DEMANDS, "capacity": 3, "service": 2 * DEMANDS, "speed": 0.5}
    solution = gputsp.solve(POINTS, effort="fast", max_duration=9, **rules)
    assert sorted(np.concatenate([route[1:] for route in solution.routes])) == list(range(1, 40))
    loads = np.array([DEMANDS[route[1:]].sum() for route in solution.routes])
    lengths = np.array([legs_of([*route, 0]) for route in solution.routes])
    assert solution.route_loads == pytest.approx(loads)
    assert solution.route_durations == pytest.approx(2 * lengths + 2 * loads)
    assert loads.max() <= 3
    assert solution.route_durations.max() <= 9
    assert solution.route_vehicles.tolist() == list(range(len(loads)))


def test_vehicles_that_differ_survive_a_pickle_and_are_drawn_to_their_ends(tmp_path):
    vehicles = [Vehicle(name="far", start=1, end=2, capacity=5), Vehicle(count="auto", capacity=4)]
    solution = gputsp.solve(POINTS, demand=DEMANDS, vehicles=vehicles, effort="fast")
    solution = pickle.loads(pickle.dumps(solution))
    first = solution.routes[0]
    assert (first[0], first[-1], solution.route_names[:2]) == (1, 2, ["far", ""])
    assert solution.route_lengths[0] == pytest.approx(legs_of(first))
    assert sum(solution.route_sizes) == 37
    assert solution.problem.check(solution).tolist() == solution.route_lengths.tolist()
    lines = solution.plot(matplotlib.figure.Figure().subplots()).lines
    assert [len(line.get_xdata()) for line in lines[:2]] == [
        len(first),
        len(solution.routes[1]) + 1,
    ]
    solution.write(tmp_path / "routes.csv")
    assert pd.read_csv(tmp_path / "routes.csv")["vehicle"][0] == "far"
    with pytest.raises(ValueError, match="changed"):
        dataclasses.replace(solution, route_loads=np.zeros(1)).write(tmp_path / "changed.csv")


def test_a_frame_and_a_file_give_the_same_routes():
    path = ROOT / "examples/orders.csv"
    rules = {"demand": "pallets", "service": "hours", "speed": 70, "effort": "fast"}
    rules["vehicles"] = ROOT / "examples/vehicles.csv"
    of_file, of_frame = (gputsp.solve(stops, **rules) for stops in (path, pd.read_csv(path)))
    assert (of_frame.length, of_frame.notes) == (of_file.length, of_file.notes)
    assert pickle.loads(pickle.dumps(of_file.problem)).check(of_frame).sum() > 0


def test_cvrplib_needs_no_keyword(tmp_path):
    problem = gputsp.read(ROOT / "tests/fuzz/corpus/fleet/tiny.vrp")
    solution = gputsp.solve(problem)
    assert sorted(solution.route_loads) == [4, 4.5]
    solution.write(tmp_path / "tiny.sol")
    assert problem.check(tmp_path / "tiny.sol").sum() == 30


def test_a_second_matrix_gives_the_times():
    lengths = np.array([[0, 1, 5], [5, 0, 1], [1, 5, 0]])
    problem = gputsp.Problem(matrix=lengths, durations=[[0, 9, 2], [2, 0, 9], [9, 2, 0]])
    assert gputsp.solve(problem).route_durations.tolist() == [27]
    assert gputsp.solve(problem, max_duration=26).length == 15


@pytest.mark.parametrize(
    ("rules", "error", "message"),
    [
        ({"demand": DEMANDS[:5], "capacity": 3}, ValueError, "demand"),
        ({"demand": -DEMANDS, "capacity": 3}, ValueError, "demand of stop 1"),
        ({"demand": DEMANDS, "capacity": 0.5}, ValueError, "too heavy"),
        ({"capacity": 3}, ValueError, "`demand`"),
        ({"durations": np.ones((3, 4))}, ValueError, "durations must have the shape"),
        ({"vehicles": [{"count": 2}]}, TypeError, "gputsp.Vehicle"),
        ({"vehicles": []}, ValueError, "empty"),
        ({"vehicles": [Vehicle(count=1.5)]}, ValueError, r"vehicles\[0\].count"),
        ({"vehicles": [Vehicle(end=40)]}, ValueError, r"vehicles\[0\].end"),
        ({"vehicles": [Vehicle(max_length="far")]}, TypeError, "must be a number"),
        ({"salesmen": 2, "max_length": 2.2, "effort": "fast"}, gputsp.NoSolution, "length by"),
    ],
)
def test_faults_are_named(rules, error, message):
    with pytest.raises(error, match=message):
        gputsp.solve(POINTS, **rules)
