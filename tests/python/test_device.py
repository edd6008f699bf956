"""Device arrays, on a GPU or under the simulator, which puts a stream's work off."""

import gc
import os
import pickle
from ctypes import byref, c_int, c_size_t, c_void_p

import numpy as np
import pytest
from fake_cuda import (
    IS_SIMULATED,
    TO_HOST,
    Bfloat16,
    ByDLPack,
    ByInterface,
    Gate,
    call,
    download,
    flags_in,
    make,
    make_stream,
    tensor_in,
)

import gputsp

has_device = pytest.mark.skipif("GPUTSP_HAS_DEVICE" not in os.environ, reason="no device")
QUICK = {"effort": "fast", "solver": "or-opt"}


def scatter(*shape):
    return np.random.default_rng(1).integers(-60, 60, shape).astype(float)


def check(points, tour, length, is_open=False):
    assert sorted(tour) == list(range(len(points)))
    path = np.asarray(points, float)[tour if is_open else [*tour, tour[0]]]
    assert length == pytest.approx(np.linalg.norm(np.diff(path, axis=0), axis=1).sum())
    assert length <= 1.15 * gputsp.solve(points, open=is_open, backend="cpu").length


@pytest.mark.skipif(
    "GPUTSP_HAS_DEVICE" in os.environ or os.path.exists("/dev/nvidiactl"), reason="has a device"
)
def test_without_a_device_asking_for_one_is_an_error():
    with pytest.raises(gputsp.DeviceError):
        gputsp.solve(scatter(20, 2), backend="cuda")


@has_device
@pytest.mark.parametrize("producer", [ByInterface, ByDLPack])
@pytest.mark.parametrize("dtype", ["f8", "f4", "f2", "i1", "i8"])
def test_the_solve_follows_the_producers_stream(producer, dtype):
    points = scatter(24, 2)
    solution = gputsp.solve(producer(points.astype(dtype)), **QUICK)
    assert solution.backend == "cuda"
    assert isinstance(solution.tour, gputsp.DeviceArray)
    check(points, solution.tour.to_numpy(), solution.length)


@has_device
@pytest.mark.parametrize("producer", [ByInterface, ByDLPack])
@pytest.mark.parametrize(
    "view",
    [
        lambda array: array[::-2, 1:3],
        lambda array: array.reshape(3, -1).T[:20],
        lambda array: array.ravel()[1:41].reshape(20, 2),
    ],
)
def test_any_view_works(producer, view):
    base = scatter(30, 4).astype(np.float32)
    solution = gputsp.solve(producer(base, view), open=True, **QUICK)
    check(view(base), solution.tour.to_numpy(), solution.length, is_open=True)


@has_device
def test_bfloat16_and_an_interface_that_names_no_stream():
    points = scatter(20, 2)
    for given in (Bfloat16(points), ByInterface(points, version=2, stream=None)):
        solution = gputsp.solve(given, **QUICK)
        check(points, solution.tour.to_numpy(), solution.length)


@has_device
def test_no_stream_in_version_3_may_be_the_default_stream_as_it_is_for_numba():
    points = scatter(20, 2)
    given = ByInterface(points, on_default_stream=True)
    assert given.__cuda_array_interface__ | {"version": 3, "stream": None} == (
        given.__cuda_array_interface__
    )
    solution = gputsp.solve(given, **QUICK)
    check(points, solution.tour.to_numpy(), solution.length)


@has_device
def test_only_a_copy_has_the_flag_of_one():
    tour = gputsp.solve(ByDLPack(scatter(20, 2)), **QUICK).tour
    for keywords, flags in [({}, 0), ({"copy": False}, 0), ({"copy": True}, 2)]:
        assert flags_in(tour.__dlpack__(max_version=(1, 0), **keywords)) == flags


def drop_a_tour_that_is_still_to_be_read(seconds):
    """Returns whether the drop has outlasted a consumer that is held up for so long."""
    tour = gputsp.solve(ByDLPack(scatter(20, 2)), **QUICK).tour
    expected, size = tour.to_numpy(), c_size_t(80)
    copy, stream = make("cudaMallocHost", size), make_stream()
    gc.collect()  # So that only the tour is dropped behind the gate.
    with Gate(stream, seconds) as gate:
        address = c_void_p(tour.__cuda_array_interface__["data"][0])
        call("cudaMemcpyAsync", copy, address, size, TO_HOST, stream)
        del tour
        gc.collect()
        has_waited = gate.has_timed_out
    assert (c_int * 20).from_address(copy.value)[:] == list(expected)
    attributes = (c_int * 32)()
    if IS_SIMULATED:  # Its addresses are never used again, so it can tell what is freed.
        call("cudaPointerGetAttributes", attributes, address)
    assert attributes[0] == 0
    return has_waited


@has_device
def test_dropping_an_array_waits_for_nothing_and_frees_it_after_its_last_use():
    assert not drop_a_tour_that_is_still_to_be_read(seconds=20)


@has_device
@pytest.mark.skipif(not IS_SIMULATED, reason="only the simulator can lose its pools")
def test_without_memory_pools_dropping_an_array_lets_other_threads_run(monkeypatch):
    monkeypatch.setenv("PTXSIM_TROUBLE", "no-pools")
    assert drop_a_tour_that_is_still_to_be_read(seconds=0.5)


@has_device
def test_a_batch_stays_on_the_device():
    instances = scatter(3, 20, 2)
    batch = gputsp.solve_batch(ByDLPack(instances), **QUICK)
    tours, lengths = batch.tours, batch.lengths
    del batch
    gc.collect()
    interface = tours.__cuda_array_interface__
    by_interface = download(interface["data"][0], interface["shape"], interface["typestr"])
    capsule = lengths.__dlpack__(stream=make_stream().value)
    del lengths
    tensor = tensor_in(capsule)
    assert (tensor.device[:], tensor.code, tensor.bits, tensor.shape[0]) == ([2, 0], 2, 64, 3)
    by_dlpack = download(tensor.data + tensor.byte_offset, 3, float)
    for case in zip(instances, by_interface, by_dlpack, strict=True):
        check(*case)
    copied = tours[1].__dlpack__(copy=True)
    assert tensor_in(copied).data != tours[1].__cuda_array_interface__["data"][0]
    assert (download(tensor_in(copied).data, 20, np.int32) == by_interface[1]).all()
    assert (np.from_dlpack(tours, device="cpu") == by_interface).all()
    assert (tours[2].to_numpy() == by_interface[2]).all()
    assert (pickle.loads(pickle.dumps(tours)) == by_interface).all()
    with pytest.raises(TypeError, match="to_numpy"):
        np.asarray(tours)


@has_device
def test_a_list_may_have_any_sizes():
    instances = [scatter(size, 2) for size in (3, 25, 12)]
    given = [ByInterface(instances[0]), ByDLPack(instances[1].astype("f4")), ByDLPack(instances[2])]
    batch = gputsp.solve_batch(given, start=2, **QUICK)
    for points, tour, length in zip(instances, batch.tours, batch.lengths.to_numpy(), strict=True):
        assert tour.to_numpy()[0] == 2
        check(points, tour.to_numpy(), length)


@has_device
def test_a_context_lends_its_stream():
    stream, points = make_stream().value, scatter(20, 2)
    context, given = gputsp.Context(stream=stream), ByDLPack(points)
    gputsp.solve(given, context=context, **QUICK)
    assert given.consumer == stream
    from_host = gputsp.solve(points, context=context, **QUICK)
    assert from_host.backend == "cuda"
    check(points, from_host.tour, from_host.length)


@has_device
def test_the_solve_goes_to_the_arrays_device():
    count, points = c_int(), scatter(20, 2)
    call("cudaGetDeviceCount", byref(count))
    assert gputsp.device_count() == count.value
    if count.value < 2:
        pytest.skip("one device")
    call("cudaSetDevice", 1)
    given = [ByInterface(points), ByDLPack(points)]
    call("cudaSetDevice", 0)
    for array in given:
        assert gputsp.solve(array, **QUICK).tour.__dlpack_device__() == (2, 1)
        assert gputsp.Context().device == 0
        with pytest.raises(ValueError, match="on device 1"):
            gputsp.solve(array, context=gputsp.Context(0))


@has_device
def test_an_interruption_leaves_a_tour_on_the_device():
    def watch(progress):
        if progress.stage == "refine":
            raise KeyboardInterrupt

    points = scatter(24, 2)
    with pytest.raises(KeyboardInterrupt) as caught:
        gputsp.solve(ByDLPack(points), target_length=1, progress=watch, solver="or-opt")
    check(points, caught.value.solution.tour.to_numpy(), caught.value.solution.length)


@has_device
def test_bad_device_input_is_named():
    points = scatter(20, 2)
    broken = points.copy()
    broken[7, 1] = np.nan
    for given, keywords, error, message in [
        (ByDLPack(broken), {}, ValueError, "stop 7"),
        (ByDLPack(np.array([[0, 0], [0, 2**53 + 1]])), {}, ValueError, "stop 1"),
        (ByDLPack(scatter(5, 4)), {}, ValueError, r"not \(5, 4\)"),
        (ByInterface(points.astype(complex)), {}, TypeError, "complex128"),
        (ByInterface(points, stream=0), {}, ValueError, "stream 0"),
        (ByInterface(points, mask=object()), {}, ValueError, "mask"),
        (ByInterface(points, data=(points.ctypes.data, True)), {}, ValueError, "does not know"),
        (ByDLPack(points), {"salesmen": 2}, ValueError, "no salesmen"),
        (ByDLPack(points), {"backend": "cpu"}, ValueError, "CPU"),
        (None, {"matrix": ByDLPack(points)}, TypeError, "matrix is on a GPU"),
    ]:
        with pytest.raises(error, match=message):
            gputsp.solve(given, **keywords)
    with pytest.raises(TypeError, match=r"instances\[1\] is on the host"):
        gputsp.solve_batch([ByDLPack(points), points])
