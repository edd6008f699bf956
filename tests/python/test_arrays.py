"""Any array gives the tour of its values, and is left as it was; a bad one is named."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from plain import distances, length_of, scatter

import gputsp

WHOLE = np.random.default_rng(2).integers(0, 120, (40, 2)).astype(float)


class OnlyDLPack:
    def __init__(self, array):
        self.array = array

    def __dlpack__(self, **keywords):
        return self.array.__dlpack__(**keywords)

    def __dlpack_device__(self):
        return self.array.__dlpack_device__()


class OldDLPack(OnlyDLPack):
    def __dlpack__(self, stream=None):
        return self.array.__dlpack__()


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


def in_records(array):
    records = np.zeros(len(array), [("flag", "u1"), ("at", "f8", 2)])
    records["at"] = array
    return records["at"]


FORMS = {
    **{
        name: lambda array, name=name: array.astype(name)
        for name in ("i1", "u2", "i4", "i8", "u8", "f2", "f4", ">f8", "longdouble", "object")
    },
    "list": lambda array: array.tolist(),
    "tuples": lambda array: tuple(map(tuple, array)),
    "fractions": lambda array: [[Fraction(x), Decimal(y)] for x, y in array],
    "columns first": np.asfortranarray,
    "strided": lambda array: np.repeat(np.repeat(array, 3, 0), 2, 1)[::3, ::2],
    "backwards": lambda array: array[::-1].copy()[::-1],
    "read-only": read_only,
    "unaligned": in_records,
    "unmasked": np.ma.masked_invalid,
    "frame": pd.DataFrame,
    "nullable frame": lambda array: pd.DataFrame(array).astype("Int64"),
    "named frame": lambda array: pd.DataFrame({"id": 7, "Y": array[:, 1], "X": array[:, 0]}),
    "dlpack": lambda array: OnlyDLPack(np.asfortranarray(array, np.float32)),
    "read-only dlpack": lambda array: OnlyDLPack(read_only(array)),
    "old dlpack": lambda array: OldDLPack(array.astype(np.int16)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_tour(form):
    original = WHOLE.copy()
    given = FORMS[form](original)
    solution = gputsp.solve(given, effort="fast")
    assert solution.tour.tolist() == gputsp.solve(WHOLE, effort="fast").tour.tolist()
    assert solution.length == pytest.approx(length_of(WHOLE, solution.tour), rel=1e-14)
    assert (solution.problem.points == WHOLE).all()
    assert (original == WHOLE).all()


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1, 1e12])
def test_nothing_is_scaled_or_rounded(scale):
    points = scatter(30)
    for solution in (gputsp.solve(points * scale), gputsp.solve(matrix=distances(points) * scale)):
        assert solution.length / scale == pytest.approx(length_of(points, solution.tour), rel=1e-12)
        assert solution.length / scale == pytest.approx(gputsp.solve(points).length, rel=1e-9)


def test_a_problem_keeps_its_own_copy():
    points = scatter(5)
    problem = gputsp.Problem(points)
    points[:] = 0
    assert (problem.points == scatter(5)).all()


def test_the_globe_is_taken_by_name():
    paris_and_berlin = {"lat": [48.8566, 52.52], "lon": [2.3522, 13.405]}
    frame = pd.DataFrame(paris_and_berlin)
    for solution in (
        gputsp.solve(**paris_and_berlin),
        gputsp.solve(frame),
        gputsp.solve(frame.set_axis(["a", "b"], axis=1), lat="a", lon="b"),
        gputsp.solve(frame[["lon", "lat"]].to_numpy(), metric="haversine"),
    ):
        assert solution.length == pytest.approx(2 * 877.5, abs=1)


@pytest.mark.parametrize(
    "labels",
    [
        ["id", "x_coord", "y_coord"],
        ["name", "pickup_latitude", "pickup_longitude"],
        ["demand", "Lng", "Lat"],
    ],
)
def test_a_frame_is_read_as_its_file_is(labels, tmp_path):
    points = np.random.default_rng(3).random((20, 2)) * 50
    frame = pd.DataFrame(dict(zip(labels, [range(100, 120), *points.T], strict=True)))
    frame.to_csv(tmp_path / "stops.csv", index=False)
    own, from_file = gputsp.solve(frame), gputsp.solve(tmp_path / "stops.csv")
    assert own.length == from_file.length
    assert own.notes == from_file.notes
    assert own.problem.ids == from_file.problem.ids


def test_a_frames_names_are_a_column_or_its_index():
    frame = pd.DataFrame({"name": list("abcde"), "x": range(5), "y": [0, 3, 1, 4, 2]})
    for table in (frame, frame.set_index("name")):
        assert gputsp.solve(table, start="d").tour[0] == 3


@pytest.mark.parametrize(
    ("given", "keywords", "words"),
    [
        (pd.DataFrame(WHOLE[:, [0, 1, 0]] / 7, columns=["x_pos", "y_pos", "depth"]), {}, "'depth'"),
        (pd.DataFrame({"x_pos": [1, 2, 3], "y_pos": [0, np.nan, 2]}), {}, "NaN"),
        ([[0, 5, 9], [5, 0, 4], [9, 4, 0]], {}, "matrix="),
        ([[2**53 + 1, 0.5], [1, 2]], {}, "would round"),
        (pd.DataFrame({0: [2**53 + 1, 0], 1: [0.5, 1]}), {}, "would round"),
        (WHOLE, {"open": False, "end": 3}, "open is False"),
        (WHOLE, {"id": range(100, 140), "start": 105}, "as in '105'"),
    ],
)
def test_what_could_be_misread_is_refused(given, keywords, words):
    with pytest.raises(gputsp.InvalidInput, match=words):
        gputsp.solve(given, **keywords)


def test_a_matrix_in_a_frame_names_its_stops():
    frame = pd.DataFrame(distances(scatter(3)), index=list("abc"), columns=list("abc"))
    assert gputsp.solve(matrix=frame, start="c").tour[0] == 2
    problem = gputsp.Problem(matrix=frame[list("acb")].rename(columns=str.upper))
    assert problem.distance("a", "b") == frame["b"]["a"] != frame["c"]["a"]
    with pytest.raises(ValueError, match="row 1 is 'b', but no column is"):
        gputsp.solve(matrix=frame.rename(columns={"b": "d"}))


def test_a_triangle_of_zeros_and_similarities_are_refused(tmp_path):
    costs = distances(scatter(5))
    for name, matrix in (("zeros", np.tril(costs)), ("diagonal", 1 / (1 + costs))):
        np.save(tmp_path / "in.npy", matrix)
        for given in ({"matrix": matrix}, {"points": tmp_path / "in.npy"}):
            with pytest.raises(gputsp.InvalidInput, match=f"`ignore` {name}"):
                gputsp.Problem(**given)
            assert gputsp.Problem(**given, ignore=name).distance(3, 1) == matrix[3, 1]


def test_a_large_problem_is_made_or_refused_as_a_small_one():
    points = scatter(700_000)
    assert (gputsp.Problem(points).points == points).all()
    points[5] = 1e305
    with pytest.raises(ValueError, match="stop 5"):
        gputsp.Problem(points)


def test_a_third_axis_counts():
    points = np.random.default_rng(1).random((20, 3))
    for solution in (
        gputsp.solve(points),
        gputsp.solve(points[:, :2], z=points[:, 2]),
        gputsp.solve(x=points[:, 0], y=points[:, 1], z=points[:, 2]),
        gputsp.solve(pd.DataFrame(points, columns=list("xyz"))),
    ):
        assert solution.length == pytest.approx(length_of(points, solution.tour))


SQUARE = [[0, 0], [0, 1], [1, 1], [1, 0]]


@pytest.mark.parametrize(
    ("points", "keywords", "error", "message"),
    [
        (np.zeros((5, 4)), {}, ValueError, r"\(n, 2\) or \(n, 3\), not \(5, 4\)"),
        (np.zeros((5, 5)), {}, ValueError, "matrix="),
        (np.zeros(6), {}, ValueError, r"not \(6,\)"),
        ([], {}, ValueError, "at least one stop"),
        (None, {}, TypeError, "give the stops"),
        (object(), {}, TypeError, "real numbers"),
        ([[0, 0], [1]], {}, ValueError, "row 1 has 1 items"),
        ([[0, 0], [1, np.nan]], {}, ValueError, r"points\[1, 1\] is NaN"),
        ([[0, 0], [np.inf, 1]], {}, ValueError, r"points\[1, 0\] is inf"),
        ([[0, 0], [1, None]], {}, TypeError, r"points\[1, 1\] is None"),
        ([["0", "1"]], {}, TypeError, "real numbers"),
        (np.ones((3, 2), complex), {}, TypeError, "complex128"),
        (OnlyDLPack(np.ones((3, 2), complex)), {}, TypeError, "real numbers"),
        (np.ma.masked_equal(SQUARE, 1), {}, ValueError, r"points\[1, 1\] is masked"),
        ([[0, 2**53 + 1]], {}, ValueError, r"points\[0, 1\] is 9007199254740993"),
        ([[0, 2**70 + 1]], {}, ValueError, "would round"),
        (pd.DataFrame([[0, None]], dtype="Int64"), {}, (TypeError, ValueError), r"\[0, 1\]"),
        (pd.DataFrame(SQUARE), {"x": "a", "y": "b"}, ValueError, "no column 'a'"),
        (None, {"x": [0, 1], "y": [0]}, ValueError, r"y must have the shape \(2,\)"),
        (None, {"x": [0], "lat": [0]}, TypeError, "not x and lat"),
        (None, {"lon": [0], "lat": [100]}, ValueError, "stop 0"),
        (None, {"matrix": np.zeros((2, 3))}, ValueError, r"\(n, n\).* not \(2, 3\)"),
        (None, {"matrix": [[0, np.nan], [np.nan, 0]]}, ValueError, "stop 0.*stop 1"),
        (SQUARE, {"x": [0] * 4, "y": [0] * 4}, TypeError, "not both"),
        (SQUARE, {"timelimit": 1}, TypeError, "'timelimit'; did you mean 'time_limit'"),
        (SQUARE, {"effort": "quick"}, ValueError, "effort: 'quick' is not one of fast"),
        (SQUARE, {"time_limit": np.nan}, ValueError, "time limit"),
        (SQUARE, {"threads": 1.5}, ValueError, "threads"),
        (SQUARE, {"seed": [1]}, TypeError, "seed"),
        (SQUARE, {"open": "no"}, TypeError, "open must be True or False"),
        (SQUARE, {"start": 4}, ValueError, "`start`: there is no stop 4.*from 0 to 3"),
        (SQUARE, {"start": -1}, ValueError, "no stop -1"),
        (SQUARE, {"start": 1.0}, TypeError, "start"),
        (SQUARE, {"depot": "home"}, ValueError, "no stop 'home'.*no names"),
        (SQUARE, {"groups": [1, 2]}, ValueError, r"groups must have the shape \(4,\)"),
        (SQUARE, {"groups": [1, 2, np.nan, 1]}, ValueError, r"groups\[2\] is nan"),
        (SQUARE, {"fixed_edges": [0, 1]}, ValueError, r"\(m, 2\)"),
        (SQUARE, {"initial": [0, 1, 2, 2.5]}, ValueError, r"initial\[3\] is 2.5"),
        (SQUARE, {"initial": [0, 1, 2, 2**32 + 3]}, ValueError, "no stop"),
        (SQUARE, {"decimal": "comma"}, TypeError, "decimal does not apply"),
        (SQUARE, {"progress": "yes"}, TypeError, "progress"),
        (SQUARE, {"context": 0}, TypeError, "context"),
    ],
)
def test_bad_input_is_named(points, keywords, error, message):
    with pytest.raises(error, match=message):
        gputsp.solve(points, **keywords)
