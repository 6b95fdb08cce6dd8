"""Waits for compiled work, while staying awake for Ctrl-C and for progress."""

import _thread
import atexit
import contextvars
import math
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from . import _options
from ._native import Job

T = TypeVar("T")

_POLL_SECONDS = 0.05
# Work that has not ended this long after it was abandoned ends in the background.
_GRACE_SECONDS = 0.15
_LINE_SECONDS = 1.0
# Starting many more would stall the machine.
_MAX_THREADS = 1024


@dataclass(frozen=True)
class Progress:
    """Where a running solver stands.

    Attributes
    ----------
    elapsed : float
        Seconds since the solver started.
    k : int or None
        The number of clusters being solved for, or None if it is free.
    cost : float
        The cost of the best clustering so far, infinite while there is none.
    lower_bound : float
        A proven lower bound on the optimum.
    measuring : float or None
        Set if time is up, but distances must be measured before there is any clustering: the
        share of that measurement that is done.
    """

    elapsed: float
    k: int | None
    cost: float
    lower_bound: float
    measuring: float | None = None

    @property
    def gap(self) -> float:
        """The share of the cost that is not proven necessary."""
        return 1 - self.lower_bound / self.cost if self.cost > 0 else 0.0

    def __str__(self) -> str:
        head = f"{self.elapsed:.1f} s" + ("" if self.k is None else f"  k = {self.k}")
        if self.measuring is not None:
            return f"{head}  past the time limit, {self.measuring:.0%} measured"
        if math.isinf(self.cost):
            return f"{head}  no clustering yet  lower bound {self.lower_bound:g}"
        return f"{head}  cost {self.cost:g}  lower bound {self.lower_bound:g}  gap {self.gap:.2%}"


class Reporter:
    """Passes progress to the user's callback, and prints it if asked to."""

    def __init__(self, callback: Callable[[Progress], object] | None, verbose: bool | int) -> None:
        if callback is not None and not callable(callback):
            raise TypeError(f"progress must be callable, not {callback!r}")
        self._callback = callback
        self._next_line = 0.0 if verbose else math.inf

    def __call__(self, progress: Progress, is_last: bool = False) -> None:
        if self._callback is not None:
            self._callback(progress)
        if progress.elapsed >= self._next_line or (is_last and self._next_line < math.inf):
            print(progress, file=sys.stderr, flush=True)
            self._next_line = progress.elapsed + _LINE_SECONDS


def _thread_count(threads: int | None) -> int:
    """The number of threads to start, or 0 for one on each core."""
    if threads is not None:
        if _options.count("threads", threads, 1) > _MAX_THREADS:
            raise ValueError(f"threads must be {_MAX_THREADS} or fewer, not {threads}")
        return threads
    # `OMP_NUM_THREADS` is how joblib shares out the cores among its workers.
    for variable in ("RAYON_NUM_THREADS", "OMP_NUM_THREADS"):
        if (value := os.environ.get(variable, "")).isdecimal():
            return min(int(value), _MAX_THREADS)
    return 0


# The jobs that may be inside a user's function. Python would abort if it ended while one is.
_calling_back: set[Job] = set()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_calling_back.clear)


_is_exiting = threading.Event()


@atexit.register
def _wait_for_callbacks() -> None:
    _is_exiting.set()
    try:
        while jobs := list(_calling_back):
            for job in jobs:
                job.abandon()
            time.sleep(_POLL_SECONDS)
    except KeyboardInterrupt:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        os._exit(128 + signal.SIGINT)


def _end_daemon_at_exit() -> None:
    """Ends a daemon thread at exit, since its next call of a metric would keep Python waiting."""
    if _is_exiting.is_set() and threading.current_thread() is not threading.main_thread():
        raise SystemExit


def run(
    work: Callable[[Job], T],
    threads: int | None = None,
    report: Reporter | None = None,
    calls_back: bool = False,
) -> T:
    """Do `work` on another thread, since only Python code in this one can be interrupted."""
    if calls_back:
        _end_daemon_at_exit()
    job, busy = Job(_thread_count(threads)), _thread.allocate_lock()
    results: list[T] = []
    failures: list[BaseException] = []

    def attempt() -> None:
        try:
            if calls_back:
                _calling_back.add(job)
            results.append(work(job))
        except BaseException as failure:
            failures.append(failure)
        finally:
            _calling_back.discard(job)
            busy.release()

    busy.acquire()
    try:
        # Unlike a Thread, this does not wait for the start, which small problems would notice.
        _thread.start_new_thread(contextvars.copy_context().run, (attempt,))
        reported = None
        while not busy.acquire(timeout=_POLL_SECONDS):
            if report and (standing := job.progress()) and standing != reported:
                reported = standing
                report(Progress(**standing))
    except BaseException:
        job.abandon()
        busy.acquire(timeout=_GRACE_SECONDS)
        raise
    if failures:
        _end_daemon_at_exit()
        raise failures.pop()
    return results.pop()
