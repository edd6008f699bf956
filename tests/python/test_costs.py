"""Directed matrices, missing links and strokes, from arrays and from files."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest

import gputsp

COSTS = np.random.default_rng(1).integers(1, 100, (7, 7)).astype(float)
STROKES = np.random.default_rng(2).random((30, 2, 2))


def length_of(costs, tour):
    return costs[tour, np.roll(tour, -1)].sum()


def optimum(costs):
    return min(
        length_of(costs, [0, *rest]) for rest in itertools.permutations(range(1, len(costs)))
    )


def with_gaps():
    costs = COSTS.copy()
    costs[costs < 25] = np.inf
    return costs


def test_a_matrix_may_be_directed_and_lack_links():
    for costs in (COSTS, COSTS.astype(np.uint8), COSTS.T, with_gaps()):
        solution = gputsp.solve(matrix=costs)
        assert solution.length == length_of(costs, solution.tour) == optimum(costs)


def test_a_list_of_links_is_its_matrix():
    costs = with_gaps()
    edges = [(a, b, cost) for (a, b), cost in np.ndenumerate(costs) if cost < np.inf]
    assert gputsp.solve(edges=edges, directed=True).length == optimum(costs)
    assert gputsp.solve(edges=edges, ignore="direction").length == optimum(
        np.minimum(costs, costs.T)
    )


def test_a_batch_of_directed_matrices():
    batch = gputsp.solve_batch(matrix=np.stack([COSTS, with_gaps()]))
    assert batch.lengths.tolist() == [optimum(COSTS), optimum(with_gaps())]


def test_no_route_is_an_error_of_its_own():
    bow = [(0, 1, 1), (1, 2, 1), (2, 0, 1), (2, 3, 1), (3, 4, 1), (4, 2, 1)]
    with pytest.raises(gputsp.NoSolution, match="there is no route"):
        gputsp.solve(edges=bow)
    with pytest.raises(gputsp.InvalidInput, match="stop 5 has only one link") as caught:
        gputsp.solve(edges=[*bow, (4, 5, 1)])
    assert caught.value.stops == [5]


def test_points_beside_a_matrix_serve_only_the_map(tmp_path):
    frame = pd.DataFrame({"name": list("abcdefg"), "lat": np.arange(7) + 0.5, "lon": 3.25})
    frame[::-1].to_csv(tmp_path / "stops.csv", index=False)
    labelled = pd.DataFrame(COSTS, index=frame["name"], columns=frame["name"])
    labelled.to_csv(tmp_path / "costs.csv")
    for problem in (
        gputsp.Problem(frame, matrix=COSTS),
        gputsp.Problem(matrix=COSTS, stops=frame),
        gputsp.Problem(matrix=labelled, stops=tmp_path / "stops.csv"),
        gputsp.read(tmp_path / "costs.csv", stops=tmp_path / "stops.csv"),
    ):
        solution = gputsp.solve(pickle.loads(pickle.dumps(problem)), start="c")
        assert solution.length == optimum(COSTS)
        solution.write(tmp_path / "route.gpx")
        assert (
            'lat="2.5" lon="3.25"><name>c<' in (tmp_path / "route.gpx").read_text().splitlines()[3]
        )


@pytest.mark.parametrize("no_reverse", [False, True])
def test_strokes_have_an_order_and_directions(no_reverse):
    solution = gputsp.solve(strokes=STROKES, home=(0, 0), open=True, no_reverse=no_reverse)
    solution = pickle.loads(pickle.dumps(solution))
    drawn = STROKES.copy()
    drawn[solution.reversed] = drawn[solution.reversed, ::-1]
    path = np.concatenate([[[0, 0]], drawn[solution.tour].reshape(-1, 2)])
    assert solution.length == pytest.approx(np.linalg.norm(path[1::2] - path[:-1:2], axis=1).sum())
    assert (len(solution.reversed) == 0) == no_reverse
    assert solution._repr_svg_().count("<") > 3
    assert solution.plot().lines[-1].get_xydata().tolist() == path.tolist()


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"matrix": -COSTS}, "between stop 0 and stop 1 is -"),
        ({"edges": [[0, 1]]}, "shape"),
        ({"edges": [[0, 1.5, 1]]}, r"edges\[0, 1\]"),
        ({"edges": [[0, 10**9, 1]]}, "stop 1 has no link"),
        ({"strokes": STROKES[:, 0]}, "shape"),
        ({"strokes": STROKES, "home": [1, 2, 3]}, "home"),
        ({"strokes": STROKES, "salesmen": 2}, "no salesmen"),
    ],
)
def test_faults_are_named(keywords, words):
    with pytest.raises(gputsp.InvalidInput, match=words):
        gputsp.solve(**keywords)
