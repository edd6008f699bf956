"""Python refuses what the command does, and old pickles keep the readings that they had."""

import pickle

import numpy as np
import pandas as pd
import pytest

import gputsp

FRAME = pd.DataFrame({"x": [0, 3], "y": [0, 4], "z": [0, 12], "slot": ["8:00-9:00", ""]})


def test_a_frame_is_refused_as_its_file_is(tmp_path):
    FRAME.to_csv(tmp_path / "in.csv", index=False)
    for source in (FRAME, tmp_path / "in.csv"):
        with pytest.raises(gputsp.InvalidInput, match="`ignore` slot"):
            gputsp.solve(source)
        assert gputsp.solve(source, ignore=["slot", "z"]).length == 10
        problem = pickle.loads(pickle.dumps(gputsp.Problem(source, ignore="slot")))
        assert gputsp.solve(problem, open=True).length == 13


def test_a_frame_has_the_axes_and_units_of_its_file():
    frame = pd.DataFrame({"pos_x": [0, 3], "pos_y": [0, 4], "pos_z": [0, 12], "stay_min": [0, 9]})
    assert gputsp.solve(frame).length == 26
    assert gputsp.solve(frame, ignore="pos_z").length == 10
    with pytest.raises(gputsp.InvalidInput, match="`ignore` units"):
        gputsp.solve(frame, service="stay_min", speed=70)


def test_a_frames_late_rows_and_later_keywords_count():
    frame = pd.DataFrame({"x": range(900), "y": 0, "service": 1, "kind": "shop", "slot": None})
    kept = pickle.loads(pickle.dumps(gputsp.Problem(frame)))
    with pytest.raises(gputsp.InvalidInput, match="`service`"):
        gputsp.Problem(kept, max_duration=5000)
    frame.loc[800, "kind"] = "Depot"
    with pytest.raises(gputsp.InvalidInput, match="`depot` 800"):
        gputsp.Problem(frame, salesmen=2)
    frame.loc[700, "slot"] = "8:00-9:00"
    with pytest.raises(gputsp.InvalidInput, match="`ignore` slot"):
        gputsp.Problem(frame)


def test_no_groups_replace_a_drill_files_tools(tmp_path):
    (tmp_path / "in.drl").write_text("M48\nMETRIC\n%\nT1\nX0.Y0.\nT2\nX3.Y4.\n")
    for groups in ([1, 0], "x"):
        with pytest.raises(gputsp.InvalidInput, match="groups are its tools"):
            gputsp.Problem(gputsp.read(tmp_path / "in.drl"), groups=groups)


def test_arrays_are_refused_too():
    edges = [[0, 1, 1], [1, 0, 9], [1, 2, 1], [2, 0, 1]]
    with pytest.raises(gputsp.InvalidInput, match="`directed`"):
        gputsp.solve(edges=edges)
    assert gputsp.solve(edges=edges, ignore="direction").length == 3
    with pytest.raises(gputsp.InvalidInput, match="no depot is named"):
        gputsp.solve([[3, 4], [0, 5]], demand=[1, 1], capacity=1)
    assert gputsp.solve([[3, 4], [0, 5]], demand=[1, 1], capacity=1, depot="0,0").length == 20


def test_rounding_errors_below_zero_and_any_diagonal_are_taken(tmp_path):
    costs = np.array([[np.nan, -2e-7, 1], [-2e-7, -5, 1], [1, 1, 7]], np.float32)
    assert gputsp.solve(matrix=costs, initial=[0, 1, 2, 0]).length == 2
    np.save(tmp_path / "in.npy", costs)
    np.savetxt(tmp_path / "in.txt", costs)
    for name in ("in.npy", "in.txt"):
        assert gputsp.solve(tmp_path / name, matrix=True).length == 2
    for least, scale in ((-0.01, 1), (-1, 1e-7)):
        costs[0, 1] = least
        with pytest.raises(gputsp.InvalidInput, match="negative|not a number from 0"):
            gputsp.solve(matrix=scale * costs)


@pytest.mark.parametrize(
    ("contents", "keywords", "routes", "length"),
    [
        ("x,y,z,from,to\n0,0,0,8:00,9:00\n3,4,12,8:00,9:00\n", {}, [0, 1], 10),
        ("name,x,y\nA,0,0\n# 7 High St,9,9\nB,3,4\n", {}, [0, 1], 10),
        ("x\ty\n1\t1\n4.000\t5.000\n", {}, [0, 1], 10),
        ("x,y,kg\n0,0,1\n3,4,1\n", {"demand": "kg", "capacity": 1}, [[0, 1]], 10),
        ("48.5,2.5\n51.5,6.5\n", {}, [0, 1], 10),
        ('n,x,y,m\nA,0,0,"a\nB,9,9,b"\nC,3,4,c\n', {}, [0, 1], 10),
        (",A,B,C\nA,0,3,5\nB,0,0,4\nC,0,0,0\n", {}, [0, 1, 2], 7),
        ('{"matrix": [[0, 1, 3], [2, 0, 3], [3, 3, 0]], "depot": 0}', {"open": True}, [1, 0, 2], 5),
        ("2 0\n2 3\n6 0\n", {}, [0, 1, 2], 12),
        ("A,B,1\nB,A,9\nB,C,1\nC,A,1\n", {"edges": True}, [0, 1, 2], 3),
        (",A,B,C\nA,1,.5,.25\nB,.5,1,.5\nC,.25,.5,1\n", {}, [0, 1, 2], 1.25),
        ("M48\nINCH,LZ\n%\nT1\nX0Y0\nT2\nX0300000Y0\nT3\nX03Y04\n", {}, [2, 1, 0], 12),
        ('{"depot": 1, "stops": [[0, 0], [3, 4]]}', {}, [0, 1], 10),
        ('<gpx><wpt lat="0" lon="0"/><rte><rtept lat="1" lon="0"/></rte></gpx>', {}, [0], 0),
    ],
)
def test_a_pickle_of_version_1_has_the_length_that_it_had(contents, keywords, routes, length):
    problem = gputsp.Problem.__new__(gputsp.Problem)
    problem.__setstate__(((b"in.txt", contents.encode(), b"/gone/in.txt"), keywords, []))
    assert problem.check(routes).sum() == pytest.approx(length)
