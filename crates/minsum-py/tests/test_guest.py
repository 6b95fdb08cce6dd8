"""minsum shares its process: with Ctrl-C, callbacks, other threads and forks."""

import contextvars
import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import joblib
import numpy as np
import pytest

import minsum

# Only so that a failure does not hang the tests.
PATIENCE = 120


class Enough(Exception):
    pass


def test_ctrl_c_ends_a_search_that_has_no_limit(solve, hard):
    # That the timer's thread runs at all shows that the GIL is free.
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        solve(hard, 60, power=2, time_limit=None)
        timer.cancel()  # Otherwise a failure here would end all the tests.
    assert solve([0, 1, 5], 2).cost == 1


def test_measuring_past_the_time_limit_can_be_abandoned():
    sphere = np.random.default_rng(3).normal(size=(60_000, 40))
    sphere /= np.linalg.norm(sphere, axis=1, keepdims=True)

    def stop_while_measuring(progress):
        if progress.measuring is not None:
            raise Enough

    with pytest.raises(Enough):
        minsum.diameters(sphere, 1, time_limit=0, progress=stop_while_measuring)


def test_progress_comes_to_the_calling_thread(hard):
    seen = []

    def note(progress):
        seen.append((threading.current_thread(), progress))
        if len(seen) == 2:
            raise Enough

    with pytest.raises(Enough):
        minsum.radii(hard, 60, power=2, time_limit=None, progress=note)
    for thread, progress in seen:
        assert thread is threading.current_thread()
        assert progress.k == 60
        assert 0 <= progress.lower_bound < progress.cost


def test_only_a_verbose_run_prints(capfd):
    minsum.radii([0, 1, 5], 2)
    assert capfd.readouterr() == ("", "")
    minsum.radii([0, 1, 5], 2, verbose=True)
    assert "k = 2  cost 1  lower bound 1  gap 0.00%" in capfd.readouterr().err


@pytest.mark.parametrize("failure", [Enough("mine"), ValueError("row 1"), KeyboardInterrupt()])
@pytest.mark.parametrize("good_calls", [0, 300])
def test_an_exception_in_a_metric_comes_through_as_itself(solve, failure, good_calls, capfd):
    calls = []

    def distance(a, b):
        calls.append((a, b))
        if len(calls) > good_calls:
            raise failure
        return abs(a - b)

    with pytest.raises(type(failure)) as caught:
        solve(range(400), 5, metric=distance, threads=4)
    assert caught.value is failure
    assert len(calls) == good_calls + 1
    assert capfd.readouterr().err == ""


def test_a_metric_is_asked_once_for_each_pair_and_may_use_minsum(solve):
    pairs = []

    def distance(a, b):
        pairs.append((a, b))
        return minsum.diameters([a, b], 1, threads=1).cost

    items = [x * x for x in range(12)]
    assert solve(items, 4, metric=distance, threads=4).cost == solve(items, 4).cost
    assert len(pairs) == len(set(pairs))


def test_a_metric_sees_the_callers_context(solve):
    scale = contextvars.ContextVar("scale", default=1.0)
    scale.set(5.0)
    assert solve([0, 2], 1, metric=lambda a, b: scale.get() * abs(a - b)).cost == 10


def test_python_ends_in_order_while_a_metric_runs():
    script = """
import threading, time, minsum
started = threading.Event()
def slow(a, b):
    started.set()
    end = time.time() + 0.5
    while time.time() < end:
        pass
    print("returned")
    return 1.0
options = {"metric": slow}
threading.Thread(target=minsum.radii, args=(range(99), 5), kwargs=options, daemon=True).start()
started.wait()
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=PATIENCE)
    assert (ended.returncode, ended.stdout.split()) == (0, [b"returned"])


def large_result(seed):
    """Large enough for the solver to share out its work."""
    X = np.random.default_rng(seed).random((40_000, 2))
    return minsum.radii(X, 2, threads=2)


def test_threads_and_joblib_give_the_same_costs():
    expected = pytest.approx([large_result(seed).cost for seed in range(4)])
    with ThreadPoolExecutor(4) as pool:
        assert [result.cost for result in pool.map(large_result, range(4))] == expected
    inputs = [np.random.default_rng(seed).random((40_000, 2)) for seed in range(4)]
    parallel = joblib.Parallel(n_jobs=2, max_nbytes=1000, timeout=PATIENCE)
    results = parallel(joblib.delayed(minsum.radii)(X, 2) for X in inputs)
    assert [result.cost for result in results] == expected


@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_does_not_wait_for_its_parents_threads():
    expected = large_result(0).cost
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(large_result, [0]).get(PATIENCE).cost == expected


def test_only_the_estimators_need_more_than_numpy():
    script = """
import sys
sys.modules.update(dict.fromkeys(["sklearn", "scipy", "networkx", "pandas", "typing_extensions"]))
from minsum import *
print(radii([0, 1, 5], 2).cost)
from minsum import MinSumRadii
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ended.stdout == "1.0\n"
    assert "pip install scikit-learn" in ended.stderr
