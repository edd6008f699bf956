"""Each of the library's features, from Python."""

import json
import re
import subprocess

import numpy as np
import pytest
from plain import COMMAND, ROOT, brute_force, distances, is_tour, length_of, scatter

import gputsp
from gputsp import _keywords, _options

RULES = [
    ({}, False, lambda order: True),
    ({"open": True}, True, lambda order: True),
    ({"start": 3, "end": np.int64(0)}, True, lambda order: (order[0], order[-1]) == (3, 0)),
    (
        {"fixed_edges": [(0, 5)], "open": True},
        True,
        lambda order: abs(order.index(0) - order.index(5)) == 1,
    ),
    (
        {"groups": ["a", 1, "a", 1, "1", "1", "a"], "open": True},
        True,
        lambda order: np.count_nonzero(np.diff([(0, 1, 0, 1, 2, 2, 0)[i] for i in order])) == 2,
    ),
]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("rules", "is_open", "meets_constraints"), RULES)
def test_small_problems_equal_brute_force(rules, is_open, meets_constraints, seed):
    points = scatter(7, seed=seed)
    best = brute_force(points, is_open, meets_constraints)
    for solution in (
        gputsp.solve(points, **rules),
        gputsp.solve(matrix=distances(points), **rules),
    ):
        assert meets_constraints(solution.tour.tolist())
        assert solution.length == pytest.approx(best)
    assert gputsp.solve_batch(points[None], **rules).lengths == pytest.approx([best])


def test_salesmen_have_routes_and_no_tour():
    points = scatter(60)
    names = [f"stop {i}" for i in range(60)]
    solution = gputsp.solve(
        points, id=names, salesmen=[1, 2], depot=["stop 7", 0], objective="min-max", effort="fast"
    )
    assert [route[0] for route in solution.routes] == [7, 0, 0]
    assert is_tour([0, 7, *np.concatenate([route[1:] for route in solution.routes])], 60)
    lengths = [length_of(points, route) for route in solution.routes]
    assert solution.route_lengths == pytest.approx(lengths)
    assert solution.problem.check(solution.routes) == pytest.approx(lengths)
    assert solution.longest_route == pytest.approx(max(lengths))
    with pytest.raises(ValueError, match="3 salesmen"):
        _ = solution.tour
    around = gputsp.solve(points, salesmen=2, depot="mean", effort="fast")
    assert around.added_depots == pytest.approx(points.mean(axis=0, keepdims=True))


def test_a_proof_a_bound_and_a_target():
    points = scatter(40)
    proven = gputsp.solve(points, solver="exact")
    assert proven.optimal
    assert 0.9 * proven.length < gputsp.solve(points, bound=True).lower_bound <= proven.length
    assert gputsp.solve(points, target_length=1.1 * proven.length).stopped == "target"
    assert gputsp.solve(scatter(5000), time_limit=0).stopped == "time-limit"
    for initial in (proven, proven.tour, proven.tour.tolist()):
        assert gputsp.solve(points, initial=initial, time_limit=0).length <= proven.length + 1e-9


def test_the_stages_alone():
    points = np.concatenate([scatter(20), scatter(20, seed=2) + 1000])
    clustering = gputsp.cluster(points, cluster="kmeans", clusters=2)
    assert clustering.labels.tolist() == [0] * 20 + [1] * 20
    assert clustering.sse == pytest.approx(20 * (points[:20].var(0) + points[20:].var(0)).sum())
    merged = gputsp.merge(points, [range(20), np.arange(20, 40)], merge="mid-edge")
    assert is_tour(merged.tour, 40)
    assert merged.length == pytest.approx(length_of(points, merged.tour))


def test_a_refusal_has_its_stops():
    with pytest.raises(gputsp.InvalidInput, match="stop 2") as caught:
        gputsp.Problem(scatter(4)).check([0, 2, 2, 3])
    assert 2 in caught.value.stops


def test_every_flag_of_the_command_is_a_keyword():
    usage = subprocess.check_output([COMMAND, "solve", "--help"], text=True)
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +(?:-.,)?--([a-z-]+)", usage, re.M)}
    assert len(flags) > 30
    of_the_process = {"help", "output", "json", "quiet", "batch"}
    assert flags - of_the_process <= _keywords.names_of(_options.SolveKeywords)


def test_a_file_gives_what_the_command_gives(tmp_path):
    path = ROOT / "examples/cities.csv"
    flags = ["--salesmen=3", "--depot=Berlin", "--effort=fast", "--json", "-o", tmp_path / "a.csv"]
    expected = json.loads(subprocess.check_output([COMMAND, "solve", path, *flags]))
    solution = gputsp.solve(gputsp.read(path), salesmen=3, depot="Berlin", effort="fast")
    assert [(route + 1).tolist() for route in solution.routes] == expected["routes"]
    solution.write(tmp_path / "b.csv")
    assert (tmp_path / "b.csv").read_text() == (tmp_path / "a.csv").read_text()
    solution.write(tmp_path / "b.json")
    assert solution.problem.check(tmp_path / "b.json").tolist() == expected["route_lengths"]


def test_files_are_read_or_refused_as_by_the_command():
    for kind in ("json", "matrix", "table", "tsplib", "xml"):
        for path in sorted((ROOT / "tests/fuzz/corpus" / kind).iterdir()):
            done = subprocess.run([COMMAND, "solve", path, "--json"], capture_output=True)
            if done.returncode == 0:
                assert gputsp.solve(path).length == json.loads(done.stdout)["length"], path
            else:
                with pytest.raises(gputsp.InvalidInput):
                    gputsp.read(path)


def test_columns_and_advice_are_keywords(tmp_path):
    path = tmp_path / "stops.csv"
    path.write_text("a,b,c,d\n0,0,9,9\n3,4,9,9\n")
    with pytest.raises(ValueError, match="`x`"):
        gputsp.read(path)
    assert gputsp.read(path, x="a", y=2).distance(0, 1) == 5
    with pytest.raises(FileNotFoundError):
        gputsp.read(tmp_path / "absent.csv")


def test_writing_spares_the_input_and_refuses_changed_routes(tmp_path):
    path = tmp_path / "stops.csv"
    names = ['a "b"', "c,d", "e\nf", "ü"]
    gputsp.solve(scatter(4), id=names).write(path)
    solution = gputsp.solve(path)
    assert sorted(solution.problem.ids) == sorted(names)
    with pytest.raises(ValueError, match="never overwritten"):
        solution.write(path)
    solution.tour[:] += 1
    with pytest.raises(ValueError, match="stop 4"):
        solution.write(tmp_path / "changed.csv")
    assert not (tmp_path / "changed.csv").exists()


def test_a_solution_can_be_checked_whole():
    points = np.random.default_rng(4).random((12, 2))
    vans = gputsp.solve(points, salesmen=2, depot="centers")
    assert vans.problem.check(vans).tolist() == vans.route_lengths.tolist()
    assert sum(vans.route_sizes) == len(points)
