"""The files beside a problem: checkpoints, routes, and inputs that must be spared."""

import json
import pickle
import shutil

import numpy as np
import pandas as pd
import pytest
from plain import ROOT, scatter

import gputsp


def test_one_call_both_begins_a_solve_and_goes_on_from_its_checkpoint(tmp_path):
    problem, path = gputsp.Problem(scatter(300)), tmp_path / "saved.tour"
    first = gputsp.solve(problem, checkpoint=path, initial=path)
    assert problem.check(path).tolist() == [first.length]
    again = gputsp.solve(problem, checkpoint=path, initial=path, solver="two-opt", effort="fast")
    assert (
        again.length <= first.length < gputsp.solve(problem, solver="two-opt", effort="fast").length
    )
    with pytest.raises(FileNotFoundError):
        gputsp.solve(problem, checkpoint=path, initial=tmp_path / "absent.tour")
    with pytest.raises(TypeError, match="path"):
        gputsp.solve(problem, checkpoint=True)


def test_a_checkpoint_that_fails_is_a_warning_and_costs_no_result(tmp_path):
    folder = tmp_path / "folder"
    folder.mkdir()

    class Remover:
        def is_set(self):
            shutil.rmtree(folder, ignore_errors=True)
            return not folder.exists()

    with pytest.warns(RuntimeWarning, match="saved.tour"):
        solution = gputsp.solve(
            scatter(99), checkpoint=folder / "saved.tour", target_length=0, interrupt=Remover()
        )
    assert sorted(solution.tour) == list(range(99))


def test_no_input_is_overwritten(tmp_path):
    orders, vehicles = (
        shutil.copy(ROOT / "examples" / name, tmp_path) for name in ("orders.csv", "vehicles.csv")
    )
    problem = gputsp.read(orders, demand="pallets", service="hours", speed=70, vehicles=vehicles)
    solution = pickle.loads(pickle.dumps(gputsp.solve(problem, effort="fast")))
    for path in (orders, vehicles):
        with pytest.raises(ValueError, match="never overwritten"):
            solution.write(path)
        with pytest.raises(ValueError, match="never overwritten"):
            gputsp.solve(problem, checkpoint=path)


def test_a_file_of_routes_is_held_to_what_it_states_and_guesses_are_told(tmp_path):
    problem, path = gputsp.Problem([[0, 0], [3, 0], [3, 4]]), tmp_path / "routes"
    path.write_text(json.dumps({"format": 1, "routes": [[1, 2, 3]], "length": 11}))
    with pytest.raises(ValueError, match="states the length 11, but it is 12"):
        problem.check(path)
    path.write_text("0 1 2")
    with pytest.warns(UserWarning, match="stop 0"):
        assert problem.check(path).tolist() == [12]


def test_notes_count_from_0_and_last():
    points = scatter(6)
    assert gputsp.Problem(points, id=range(6), start=2).notes == []
    frame = pd.DataFrame({"x": points[:, 0], "y": points[:, 1], "customer": list("ABCDEF")})
    problem = gputsp.Problem(frame)
    assert problem.notes
    assert pickle.loads(pickle.dumps(problem)).notes == problem.notes
    assert gputsp.solve(problem, salesmen=2).notes == problem.notes


def test_a_switch_that_is_false_says_nothing():
    points = scatter(6)
    off = {"matrix": False, "edges": False, "directed": False, "no_reverse": False}
    assert gputsp.solve(points, **off).length == gputsp.solve(points).length
    one_way = gputsp.Problem(edges=[[0, 1, 5], [1, 0, 7]], directed=True)
    assert gputsp.Problem(one_way, directed=False).distance(1, 0) == 5


def test_an_array_that_dlpack_cannot_hold_is_taken_by_numpy():
    class Texts:
        def __dlpack_device__(self):
            raise TypeError("as Arrow's arrays of texts do")

        def __array__(self, dtype=None, copy=None):
            return np.array(["a", "b", "c"])

        def __len__(self):
            return 3

    assert gputsp.Problem(scatter(3), id=Texts()).ids == ("a", "b", "c")
