"""Signals, threads, forks and pickles. A target below the optimum makes a solve that never ends."""

import _thread
import copy
import multiprocessing
import os
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from plain import ROOT, distances, is_tour, length_of, run_python, scatter

import gputsp

ENDLESS = {"target_length": 1}


@pytest.fixture(autouse=True)
def heeds_ctrl_c():
    """A process that was started in the background ignores it."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def once_refining(action):
    """A progress function that has another thread do this, once."""
    timer = threading.Timer(0.05, action)
    return lambda progress: progress.stage == "refine" and timer.ident is None and timer.start()


@pytest.mark.parametrize(
    "ctrl_c", [lambda: os.kill(os.getpid(), signal.SIGINT), _thread.interrupt_main]
)
def test_ctrl_c_raises_with_the_best_solution(ctrl_c):
    points = scatter(3000)
    with pytest.raises(KeyboardInterrupt) as caught:
        gputsp.solve(points, progress=once_refining(ctrl_c), **ENDLESS)
    solution = caught.value.solution
    assert solution.stopped == "interrupted"
    assert is_tour(solution.tour, 3000)
    assert solution.length == pytest.approx(length_of(points, solution.tour))
    assert solution.length < 1.1 * gputsp.solve(points, effort="fast").length


def test_ctrl_c_needs_no_progress_function():
    done = run_python(
        """
import gputsp, numpy, os, signal, threading
instances = numpy.random.rand(500, 2000, 2)
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    gputsp.solve_batch(instances, effort="best")
except KeyboardInterrupt as error:
    print(error.solution.stopped, error.solution.tours.shape)
"""
    )
    assert (done.stdout, done.stderr) == ("interrupted (500, 2000)\n", "")


def test_a_handler_that_does_not_raise_lets_the_solve_go_on():
    seen, later, stop = [], [], threading.Event()
    signal.signal(signal.SIGINT, lambda *_: seen.append(True))

    def watch(progress):
        later.extend(seen or signal.raise_signal(signal.SIGINT) or ())
        if len(later) > 20:
            stop.set()

    solution = gputsp.solve(scatter(500), progress=watch, interrupt=stop, **ENDLESS)
    assert len(later) > 20
    assert solution.stopped == "interrupted"


def test_other_threads_run_meanwhile():
    points = scatter(2000)
    with ThreadPoolExecutor(2) as pool:
        turns, running = 0, pool.submit(gputsp.solve, points, time_limit=0.5)
        while not running.done():
            turns += running.running()
            threading.Event().wait(0.001)
        assert turns > 10
        problem = gputsp.Problem(points)
        tours = pool.map(lambda _: gputsp.solve(problem, effort="fast").tour.tolist(), range(4))
        assert list(tours) == [gputsp.solve(points, effort="fast").tour.tolist()] * 4


def test_nothing_is_printed_but_a_bar(capfd):
    gputsp.solve(scatter(30), solver="exact", threads=64)
    assert capfd.readouterr() == ("", "")
    solution = gputsp.solve(scatter(300), progress=True)
    out, bar = capfd.readouterr()
    assert out == ""
    assert f"[{'#' * 24}]" in bar
    assert f"length {solution.length:.7g}"[:11] in bar


def test_a_callback_runs_on_the_callers_thread_and_its_exception_passes():
    def watch(progress):
        assert threading.current_thread() is threading.main_thread()
        if progress.length > 0:
            raise ZeroDivisionError(progress.stage)

    with pytest.raises(ZeroDivisionError):
        gputsp.solve(scatter(300), progress=watch, **ENDLESS)


PROBLEMS = {
    "groups": lambda: gputsp.Problem(scatter(30), groups=np.arange(30) % 3, start=4, open=True),
    "space": lambda: gputsp.Problem(scatter(30), z=np.arange(30), fixed_edges=[[1, 2]]),
    "matrix": lambda: gputsp.Problem(matrix=distances(scatter(20)), id=range(20), end="7"),
    "geographic": lambda: gputsp.Problem(
        lon=range(20), lat=np.arange(20) % 7, salesmen=2, depot="mean"
    ),
    "file": lambda: gputsp.read(ROOT / "examples/holes.csv", groups="tool"),
}


@pytest.mark.parametrize("kind", PROBLEMS)
def test_problems_and_solutions_pickle(kind):
    solution = gputsp.solve(PROBLEMS[kind](), effort="fast")
    for twin in (pickle.loads(pickle.dumps(solution)), copy.deepcopy(solution)):
        again = gputsp.solve(twin.problem, effort="fast")
        assert twin.length == again.length == solution.length
        assert twin._repr_svg_() == again._repr_svg_() == solution._repr_svg_()


def test_batches_errors_and_a_vanished_file_pickle(tmp_path):
    batch = gputsp.solve_batch(scatter(3, 10))
    assert (pickle.loads(pickle.dumps(batch)).tours == batch.tours).all()
    error = pickle.loads(pickle.dumps(gputsp.InvalidInput("bad", [1], None, 2)))
    assert (str(error), error.stops, error.problem) == ("bad", [1], 2)
    path = tmp_path / "stops.csv"
    path.write_text("x,y\n0,0\n3,4\n")
    problem = gputsp.read(path)
    path.unlink()
    assert pickle.loads(pickle.dumps(problem)).distance(0, 1) == 5


def tour_of(seed):
    return gputsp.solve(scatter(9000, seed=seed), effort="fast").tour.tolist()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_workers_forked_after_and_during_a_solve():
    expected = [tour_of(seed) for seed in range(2)]
    stop = threading.Event()
    busy = threading.Thread(
        target=gputsp.solve, args=[scatter(20_000)], kwargs={"interrupt": stop, **ENDLESS}
    )
    busy.start()
    try:
        for _ in range(10):
            with multiprocessing.get_context("fork").Pool(2) as pool:
                assert pool.map_async(tour_of, range(2)).get(120) == expected
    finally:
        stop.set()
        busy.join()


def test_a_forked_worker_has_threads_and_ends_cleanly():
    done = run_python(
        """
import gputsp, numpy, os, sys, threading
points = numpy.random.rand(30000, 2)
gputsp.solve(points, effort="fast")
if os.fork() == 0:
    counts, stop = [0], threading.Event()
    def count():
        while not stop.wait(0.001):
            counts.append(len(os.listdir("/proc/self/task")))
    counter = threading.Thread(target=count)
    counter.start()
    gputsp.solve(points, time_limit=1)
    stop.set()
    sys.exit(max(counts) <= 3 and len(os.sched_getaffinity(0)) > 1)
print(os.wait()[1])
"""
    )
    assert done.stdout == "0\n"


def test_python_may_exit_while_a_daemon_thread_solves():
    code = """
import gputsp, numpy, threading, time
def work(size):
    while True:
        gputsp.solve(numpy.random.rand(size, 2), effort="fast")
for size in (10, 5000):
    threading.Thread(target=work, args=[size], daemon=True).start()
time.sleep(0.1)
"""
    for _ in range(5):
        done = run_python(code)
        assert (done.returncode, done.stderr) == (0, "")
