import numpy as np
import pytest
from plain import ROOT, distances, is_tour, length_of, scatter

import gputsp


def test_an_array_gives_an_array():
    instances = scatter(12, 30).astype(np.float32)
    batch = gputsp.solve_batch(instances, effort="best")
    assert batch.tours.shape == (12, 30)
    for points, tour, length in zip(instances, batch.tours, batch.lengths, strict=True):
        assert is_tour(tour, 30)
        assert length == pytest.approx(length_of(points, tour))
        assert length == pytest.approx(gputsp.solve(points, solver="exact").length, rel=1e-3)


def test_a_list_may_have_any_sizes_and_kinds():
    arrays = [scatter(size, seed=size) for size in (1, 2, 9, 50, 200)]
    mixed = [
        *arrays[:2],
        gputsp.Problem(matrix=distances(arrays[2])),
        arrays[3].tolist(),
        arrays[4],
    ]
    batch = gputsp.solve_batch(iter(mixed), open=True, start=0)
    for points, tour, length in zip(arrays, batch.tours, batch.lengths, strict=True):
        assert is_tour(tour, len(points))
        assert tour[0] == 0
        assert length == pytest.approx(length_of(points, tour, is_open=True))


def test_matrices_fleets_a_file_and_nothing():
    instances = scatter(3, 10)
    by_matrix = gputsp.solve_batch(matrix=np.array([distances(points) for points in instances]))
    assert by_matrix.lengths == pytest.approx([gputsp.solve(points).length for points in instances])
    fleets = gputsp.solve_batch(instances, salesmen=2, depot="mean")
    assert [len(routes) for routes in fleets.routes] == [2, 2, 2]
    assert np.concatenate(fleets.added_depots) == pytest.approx(instances.mean(axis=1))
    with pytest.raises(ValueError, match="routes"):
        _ = fleets.tours
    path = ROOT / "examples/instances.txt"
    rows = [np.array(line.split(), float).reshape(-1, 2) for line in path.read_text().splitlines()]
    assert gputsp.solve_batch(path).lengths.tolist() == gputsp.solve_batch(rows).lengths.tolist()
    assert len(gputsp.solve_batch([])) == 0
    assert gputsp.solve_batch(np.empty((0, 5, 2))).tours.shape == (0, 5)


def test_a_bad_instance_is_named():
    instances = scatter(4, 5)
    with pytest.raises(ValueError, match=r"\(b, n, 2\)"):
        gputsp.solve_batch(instances[0])
    with pytest.raises(TypeError, match="target_length"):
        gputsp.solve_batch(instances, target_length=1)
    instances[2, 3, 1] = 1e305
    for given in (instances, list(instances)):
        with pytest.raises(gputsp.InvalidInput, match="problem 2") as caught:
            gputsp.solve_batch(given)
        assert (caught.value.problem, caught.value.stops) == (2, [3])
    instances[2, 3, 1] = np.nan
    with pytest.raises(ValueError, match=r"instances\[2, 3, 1\] is NaN"):
        gputsp.solve_batch(instances)
