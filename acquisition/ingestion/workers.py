"""Runs a function over a stream of jobs on local processes, keeping their order."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from itertools import chain, islice
from typing import TypeVar

from parser import InputError

_Job, _Result = TypeVar("_Job"), TypeVar("_Result")


def every_core() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_in_order(
    function: Callable[[_Job], _Result], jobs: Iterable[_Job], workers: int
) -> Iterator[_Result]:
    """Only a few jobs are under way at once, so memory does not grow with their number."""
    jobs = iter(jobs)
    first = list(islice(jobs, workers))
    if len(first) < 2:
        yield from map(function, chain(first, jobs))
        return
    with _processes(len(first)) as executor:
        yield from _ordered(executor, function, chain(first, jobs), 2 * len(first))


def _ordered(
    executor: Executor, function: Callable[[_Job], _Result], jobs: Iterable[_Job], window: int
) -> Iterator[_Result]:
    under_way: deque[Future[_Result]] = deque()
    try:
        for job in jobs:
            under_way.append(executor.submit(function, job))
            if len(under_way) > window:
                yield under_way.popleft().result()
        while under_way:
            yield under_way.popleft().result()
    except BrokenExecutor as error:
        raise InputError(
            "a worker process died, perhaps for lack of memory; "
            "what was finished is kept, and the same command does the rest"
        ) from error


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    # Unlike the standard pool, loky does not re-run the caller's script in each worker.
    from loky import ProcessPoolExecutor

    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    executor = ProcessPoolExecutor(count, initializer=_follow, initargs=(os.getpid(),), env=one_thread)
    try:
        yield executor
    except BaseException:
        executor.shutdown(kill_workers=True)
        raise
    executor.shutdown()


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and stop if it is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
