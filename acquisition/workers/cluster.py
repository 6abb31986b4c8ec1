"""A Dask cluster as an executor that fails with a message, and never waits for ever."""

import logging
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any

from parser import InputError

SECONDS_TO_WAIT = 20  # for the scheduler, and for a worker when there is none
_AGAIN = "what was finished is kept, and the same command does the rest"


class Cluster:
    """A connected scheduler. Dask runs a job again if its worker dies and another is there."""

    def __init__(self, address: str, client: Any) -> None:
        self._address, self._client = address, client
        with self._explained():
            self._check_versions(client.get_versions()["scheduler"], "the scheduler")
            self._wait_for_a_worker()
            for worker, versions in client.get_versions()["workers"].items():
                self._check_versions(versions, f"the worker {worker}")
            self.threads = sum(client.nthreads().values())

    def submit(self, function: Callable[[Any], Any], job: Any) -> Callable[[], Any]:
        """Starts a job, and returns a function that waits for its result."""
        # Dask would search a job's lists and tuples for futures, which is slow.
        with self._explained(), warnings.catch_warnings(action="ignore"):
            future = self._client.submit(_Job(function, job), pure=False)
        return lambda: self._result(future)

    def hold(self, shares: list[Any]) -> list[Any]:
        """Sends each share as a job, so that Dask can send it again if its worker dies."""
        with self._explained(), warnings.catch_warnings(action="ignore"):
            return [self._client.submit(_Job(list, share), pure=False) for share in shares]

    def on_each(self, function: Callable[..., Any], held: list[Any], *arguments: Any) -> list[Any]:
        with self._explained(), warnings.catch_warnings(action="ignore"):
            futures = [self._client.submit(function, item, *arguments, pure=False) for item in held]
        return [self._result(future) for future in futures]

    def all_agree(self, function: Callable[..., bool], *arguments: Any) -> bool:
        with self._explained():
            return all(self._client.run(function, *arguments).values())

    def _result(self, future: Any) -> Any:
        with self._explained():
            while True:
                with suppress(TimeoutError):
                    return future.result(timeout=2)
                if future.done():
                    return future.result()
                self._wait_for_a_worker()

    def _wait_for_a_worker(self) -> None:
        deadline = time.monotonic() + SECONDS_TO_WAIT
        while self._client.status != "running" or not self._client.nthreads():
            if time.monotonic() > deadline:
                is_up = self._client.status == "running"
                lack = "the cluster has had no worker" if is_up else "the scheduler has been gone"
                raise InputError(f"{self._address}: {lack} for {SECONDS_TO_WAIT} seconds; {_AGAIN}")
            time.sleep(0.3)

    def _check_versions(self, described: Any, who: str) -> None:
        ours = {"distributed": version("distributed"), "python": "{}.{}".format(*sys.version_info)}
        for name, our_version in ours.items():
            theirs = str(described["packages"].get(name))
            if not f"{theirs}.".startswith(f"{our_version}."):
                raise InputError(
                    f"{self._address}: {who} has {name} {theirs}, and this machine {our_version}; "
                    "install the same everywhere"
                )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # a lost connection surfaces as any of a dozen types
            cause = " ".join(str(error).split())[:200] or type(error).__name__
            raise InputError(f"{self._address}: the cluster failed ({cause}); {_AGAIN}") from error


class _Job:
    def __init__(self, function: Callable[[Any], Any], job: Any) -> None:
        self._function, self._job, self.__name__ = function, job, "acquire"

    def __call__(self) -> Any:
        return self._function(self._job)


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    if not find_spec("distributed"):
        raise InputError(
            '--scheduler needs the `cluster` extra: pip install ".[cluster]" in a clone'
        )
    from distributed import Client

    with _quiet():
        try:
            with warnings.catch_warnings(action="ignore"):  # about versions, which are checked
                client = Client(address, timeout=SECONDS_TO_WAIT, set_as_default=False)
        except Exception as error:  # another version fails anywhere in the handshake
            raise InputError(
                f"{address}: cannot reach a Dask scheduler there, or it is not of version "
                f"{version('distributed')} ({str(error)[:200]})"
            ) from error
        try:
            yield Cluster(address, client)
        finally:
            with suppress(Exception):
                client.close(timeout=5)


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for each failure, which is then reported in plain words."""
    names = "distributed", "distributed.client", "tornado.application", "asyncio"
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)
