"""The command and Python stand on one model, which is also what a pickle holds."""

import dataclasses
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from plain import ROOT, scatter

import gputsp

CORPUS = ROOT / "tests/fuzz/corpus"
SUFFIXES = ("csv", "tour", "geojson", "kml", "gpx", "svg", "drl", "sol")


def outputs_of(problem, folder):
    try:
        solution = gputsp.solve(problem)
    except gputsp.InvalidInput as error:  # Some lists of links have no route.
        return {"csv": str(error)}
    written = {}
    for suffix in SUFFIXES:
        path = folder / f"out.{suffix}"
        try:
            solution.write(path)
            written[suffix] = path.read_bytes()
        except gputsp.InvalidInput:
            written[suffix] = None
    return written


@pytest.mark.parametrize(
    "kind",
    ["array", "costs", "drill", "fleet", "json", "links", "matrix", "table", "tsplib", "xml"],
)
def test_a_pickle_keeps_all_that_a_file_had(kind, tmp_path):
    paths = [path for path in (CORPUS / kind).iterdir() if not path.name.startswith("bad-")]
    assert paths
    for path in paths:
        problem = gputsp.read(path, edges=kind == "links", matrix=kind == "costs", visit="all")
        twin = pickle.loads(pickle.dumps(problem))
        assert (twin.notes, twin.ids, twin.metric) == (problem.notes, problem.ids, problem.metric)
        ours, theirs = (outputs_of(own, tmp_path) for own in (problem, twin))
        assert ours == theirs and ours["csv"], path


def test_a_pickle_has_a_version_and_a_later_one_is_refused():
    state = gputsp.Problem(scatter(3)).__getstate__()
    with pytest.raises(gputsp.InvalidInput, match="version 3"):
        gputsp.Problem.__new__(gputsp.Problem).__setstate__(
            state | {"version": state["version"] + 1}
        )


@pytest.mark.parametrize(
    ("contents", "ids", "distance"),
    [
        ("name,x,y\nK\u00f6ln,0,0\nB,3,4\n".encode("cp1252"), ("K\u00f6ln", "B"), 5),
        ("name,x,y\nA,0,0\nB,3,4\n".encode("utf-16-le"), ("A", "B"), 5),
        (b"```csv\nname,x,y\nA,0,0\nB,3,4\n```\n", ("A", "B"), 5),
        (b";A;B, J.;C\nA;0;1.500;3\nB, J.;1.500;0;4\nC;3;4;0\n", ("A", "B, J.", "C"), 1.5),
    ],
)
def test_a_pickle_of_version_1_keeps_its_reading_of_a_file(contents, ids, distance):
    problem = gputsp.Problem.__new__(gputsp.Problem)
    problem.__setstate__(((b"in.csv", contents, b"/gone/in.csv"), {}, []))
    assert (problem.ids, problem.distance(0, 1)) == (ids, distance)


def test_a_problem_from_a_file_takes_further_columns_after_the_file_has_gone(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("name,x,y,demand\nHQ,0,0,0\nA,0,3,2\nB,4,0,2\n")
    problem = pickle.loads(pickle.dumps(gputsp.read(path)))
    path.unlink()
    solution = gputsp.solve(problem, demand="demand", capacity=3)
    assert (solution.length, solution.notes) == (14, [])
    assert gputsp.Problem(problem, metric="manhattan").distance("A", "B") == 7
    with pytest.raises(TypeError, match="x cannot change"):
        gputsp.Problem(problem, x="y")


def test_check_holds_a_solution_to_its_vehicles():
    vehicles = [gputsp.Vehicle(capacity=1), gputsp.Vehicle(capacity=5)]
    solution = gputsp.solve([[0, 0], [1, 0], [0, 1]], demand=[0, 1, 5], vehicles=vehicles)
    swapped = dataclasses.replace(solution, route_vehicles=solution.route_vehicles[::-1])
    assert solution.problem.check(swapped.routes).tolist() == [2, 2]
    with pytest.raises(gputsp.InvalidInput, match="capacity"):
        solution.problem.check(swapped)


def test_check_measures_strokes_as_the_solution_draws_them():
    solution = gputsp.solve(strokes=[[[0, 0], [1, 0]], [[2, 0], [9, 0]]], home=(0, 0), open=True)
    assert solution.problem.check(solution).tolist() == [1]
    assert solution.problem.check(dataclasses.replace(solution, reversed=np.array([1]))) == [8]


def test_errors_have_the_stops_names_and_leave_them_as_they_are():
    names = ["HQ", "x --open", "B"]
    with pytest.raises(gputsp.InvalidInput, match=r"\(stop 1 is 'x --open'\)") as caught:
        gputsp.solve([[0, 0], [1, 0], [0, 1]], id=names, demand=[0, 9, 1], capacity=2)
    assert caught.value.stops == [1]
    with pytest.raises(gputsp.InvalidInput, match="is 'B'"):
        gputsp.Problem([[0, 0], [1, 0], [0, 1]], id=names).check([0, 2, 2])


def test_a_matrix_file_is_never_held_whole(tmp_path):
    path = tmp_path / "padded.tsp"
    head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
    with path.open("w") as file:
        file.writelines([head, "EDGE_WEIGHT_SECTION\n1 2\n", *[" " * 999 + "\n"] * 100_000, "4\n"])
    script = f"""
import gputsp, resource
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + 60_000_000, resource.RLIM_INFINITY))
print(gputsp.read({str(path)!r}).distance(1, 2))
"""
    environment = os.environ | {"MALLOC_ARENA_MAX": "1"}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment) == b"4.0\n"
