"""Runs a function over a stream of jobs on local processes or a cluster, keeping their order."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain, islice
from typing import Any, TypeVar

from acquisition.workers.cluster import Cluster, connected
from parser import InputError

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")
_MOST_BYTES_OF_GROWTH = 2_000_000_000


def every_core() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers(ExitStack):
    """A pool, for a `with` block. Local processes start only once there are two jobs."""

    def __init__(
        self,
        count: int | None,
        scheduler: str | None = None,
        before_starting: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__()
        self._before_starting = before_starting
        self.cluster: Cluster | None = (
            self.enter_context(connected(scheduler)) if scheduler else None
        )
        self._count = self.cluster.threads if self.cluster else count or every_core()
        self._executor: Executor | None = None

    def map(
        self,
        function: Callable[[_Job], _Result],
        jobs: Iterable[_Job],
        stays_here: Callable[[_Job], bool] = lambda _: False,
    ) -> Iterator[_Result]:
        """The results in order. Only a few jobs are under way at once, to bound the memory."""
        jobs = iter(jobs)
        first = list(islice(jobs, 0 if self.cluster or self._count == 1 else 2))
        if not self.cluster and len(first) < 2:
            yield from map(function, chain(first, jobs))
            return
        under_way: deque[Callable[[], _Result]] = deque()
        jobs, first = chain(iter(first), jobs), []
        try:
            for job in jobs:
                is_here = stays_here(job)
                under_way.append(partial(function, job) if is_here else self._submit(function, job))
                while len(under_way) > (0 if is_here else 2 * self._count):
                    yield under_way.popleft()()
            while under_way:
                yield under_way.popleft()()
        except BrokenExecutor as error:
            raise InputError(
                "a worker process died, perhaps for lack of memory; "
                "what was finished is kept, and the same command does the rest"
            ) from error

    def _submit(self, function: Callable[[Any], Any], job: Any) -> Callable[[], Any]:
        if self.cluster:
            return self.cluster.submit(function, job)
        if self._executor is None:
            self._before_starting()
            self._executor = self.enter_context(_processes(self._count))
        return self._executor.submit(function, job).result


def map_in_order(
    function: Callable[[_Job], _Result],
    jobs: Iterable[_Job],
    workers: int,
    scheduler: str | None = None,
) -> Generator[_Result, None, None]:
    jobs = iter(jobs)
    first = [] if scheduler else list(islice(jobs, workers))
    with Workers(len(first) or 1, scheduler) as pool:
        yield from pool.map(function, chain(first, jobs))


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    # Unlike the standard pool, loky does not re-run the caller's script in each worker.
    from loky import ProcessPoolExecutor

    env = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    # loky takes a model that a worker loads after its first job for a leak, and restarts it.
    env["LOKY_MAX_MEMORY_LEAK_SIZE"] = str(_MOST_BYTES_OF_GROWTH)
    executor = ProcessPoolExecutor(count, initializer=_follow, initargs=(os.getpid(),), env=env)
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
