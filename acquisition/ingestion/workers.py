"""Runs a function over a stream of jobs on local processes or a cluster, keeping their order."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import chain, islice
from typing import TypeVar

from parser import InputError

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")
_SECONDS_TO_CONNECT = 20


def every_core() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_in_order(
    function: Callable[[_Job], _Result],
    jobs: Iterable[_Job],
    workers: int,
    scheduler: str | None = None,
) -> Generator[_Result, None, None]:
    """Only a few jobs are under way at once, so memory does not grow with their number."""
    if scheduler:
        with _cluster(scheduler) as (remote, threads):
            yield from _ordered(remote, function, jobs, 2 * threads)
        return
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
    executor = ProcessPoolExecutor(
        count, initializer=_follow, initargs=(os.getpid(),), env=one_thread
    )
    try:
        yield executor
    except BaseException:
        executor.shutdown(kill_workers=True)
        raise
    executor.shutdown()


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """Dask runs a job again if its worker dies."""
    if not find_spec("distributed"):
        raise InputError(
            '--scheduler needs the `cluster` extra: pip install ".[cluster]" in a clone'
        )
    from distributed import Client, KilledWorker

    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: cannot reach a Dask scheduler there ({error})") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_SECONDS_TO_CONNECT)
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except (KilledWorker, TimeoutError, CancelledError, ImportError) as error:
            message = f"{address}: the cluster failed ({error}); the same command does the rest"
            raise InputError(message) from error


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and stop if it is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
