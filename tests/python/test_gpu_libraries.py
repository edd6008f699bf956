"""Real arrays of PyTorch, CuPy and Numba, where those and a GPU are.

Each array holds NaN until a slow kernel fills it, so a solve that does not wait refuses it.
"""

import os

import numpy as np
import pytest
from fake_cuda import IS_SIMULATED, make_stream

import gputsp

pytestmark = pytest.mark.skipif(
    "GPUTSP_HAS_DEVICE" not in os.environ or IS_SIMULATED, reason="needs a real GPU"
)
CYCLES = 1_000_000_000  # About half a second.
INSTANCES = np.random.default_rng(1).random((64, 200, 2), np.float32)


def check(tours, lengths):
    """The tours are as short as the CPU's, and have the lengths that they claim."""
    assert (np.sort(tours) == np.arange(200)).all()
    paths = np.take_along_axis(INSTANCES.astype(float), tours[:, :, None].astype(int), axis=1)
    assert lengths == pytest.approx(np.linalg.norm(paths - np.roll(paths, 1, 1), axis=2).sum(1))
    assert lengths.mean() <= 1.01 * gputsp.solve_batch(INSTANCES, backend="cpu").lengths.mean()


@pytest.fixture(autouse=True)
def load_the_kernels():
    """Loading a kernel waits for the device, which would hide a missing wait."""
    gputsp.solve_batch(INSTANCES, backend="cuda")


def behind_a_slow_producer(produce):
    """`produce()` returns an array, and a function that tells whether it is filled."""
    for is_rehearsal in (True, False):  # The first turn loads all other kernels.
        points, is_filled = produce()
        assert is_rehearsal or not is_filled()
        batch = gputsp.solve_batch(points)
    return batch


@pytest.mark.parametrize("is_default", [True, False])
def test_torch(is_default):
    torch = pytest.importorskip("torch")
    source = torch.from_numpy(INSTANCES).cuda()
    torch.cuda.synchronize()
    stream = torch.cuda.default_stream() if is_default else torch.cuda.Stream()

    def produce():
        points = torch.full_like(source, torch.nan)
        torch.cuda._sleep(CYCLES)
        return points.copy_(source).requires_grad_(), stream.query

    with torch.cuda.stream(stream):
        batch = behind_a_slow_producer(produce)
        tours, lengths = torch.from_dlpack(batch.tours), torch.from_dlpack(batch.lengths)
        assert tours.is_cuda and tours.data_ptr() == batch.tours.__cuda_array_interface__["data"][0]
        check(tours.cpu().numpy(), lengths.cpu().numpy())


def test_torch_reads_a_tour_that_is_dropped_meanwhile():
    torch = pytest.importorskip("torch")
    points, stream = torch.from_numpy(INSTANCES).cuda(), torch.cuda.Stream()
    others = points.flip(0)
    torch.cuda.synchronize()
    with torch.cuda.stream(stream):
        tours = torch.from_dlpack(gputsp.solve_batch(points).tours)
        copy = tours.clone()
        expected = copy.cpu()
        torch.cuda._sleep(CYCLES)
        copy.copy_(tours)
        del tours
        assert not stream.query()
    gputsp.solve_batch(others)  # Its tours would take the place of those, if that were free.
    stream.synchronize()
    assert torch.equal(copy.cpu(), expected)


@pytest.mark.parametrize("is_default", [True, False])
def test_cupy(is_default):
    cupy = pytest.importorskip("cupy")
    spin = cupy.RawKernel(
        'extern "C" __global__ void spin(long long cycles) {'
        "  for (const long long begun = clock64(); clock64() - begun < cycles;) {} }",
        "spin",
    )
    source = cupy.asarray(INSTANCES)
    cupy.cuda.Device().synchronize()
    stream = cupy.cuda.Stream.null if is_default else cupy.cuda.Stream(non_blocking=True)

    def produce():
        points = cupy.full_like(source, np.nan)
        spin((1,), (1,), (np.int64(CYCLES),))
        points[...] = source
        return points, lambda: stream.done

    with stream:
        batch = behind_a_slow_producer(produce)
        check(cupy.asarray(batch.tours).get(), cupy.from_dlpack(batch.lengths).get())


@pytest.mark.parametrize("is_default", [True, False])
def test_numba(is_default, monkeypatch):
    # Numba's compiler for CUDA asks for this alias, which NumPy 2.5 no longer has.
    monkeypatch.setattr(np, "row_stack", np.vstack, raising=False)
    cuda = pytest.importorskip("numba.cuda")

    @cuda.jit
    def fill_slowly(points, source):
        for _ in range(2000):
            cuda.nanosleep(250_000)
        for i in range(source.shape[0]):
            for j in range(source.shape[1]):
                points[i, j, 0] = source[i, j, 0]
                points[i, j, 1] = source[i, j, 1]

    source = cuda.to_device(INSTANCES)
    # Numba's own streams all wait for the default one, and it for them.
    stream = 0 if is_default else cuda.external_stream(make_stream().value)

    def produce():
        points = cuda.to_device(np.full_like(INSTANCES, np.nan), stream=stream)
        fill_slowly[1, 1, stream](points, source)
        filled = cuda.event()
        filled.record(stream)
        return points, filled.query

    batch = behind_a_slow_producer(produce)
    check(*(cuda.as_cuda_array(own).copy_to_host() for own in (batch.tours, batch.lengths)))
