"""The `kernel` decorator, and the choice between compiling a kernel and running it as it is."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial, update_wrapper
from pathlib import Path
from types import FunctionType
from typing import Any


class _Mode(threading.local):
    is_interpreting = False


_mode = _Mode()


class _Kernel:
    def __init__(self, function: Any, **options: Any) -> None:
        update_wrapper(self, function)
        self._function, self._options = function, options

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return (self._function if _mode.is_interpreting else self._compiled)(*arguments, **named)

    def __getattr__(self, name: str) -> Any:
        """Numba's own attributes, so that any compiled function can call a kernel."""
        if name.startswith("__") or name in ("_function", "_options", "_compiled"):
            raise AttributeError(name)
        return getattr(self._compiled, name)

    @cached_property
    def _compiled(self) -> Any:
        from parser.kernels.compiling import compiled

        original = self._function
        used = ((name, original.__globals__.get(name)) for name in original.__code__.co_names)
        called = {n: k._compiled for n, k in used if isinstance(k, _Kernel) and k is not self}
        twin = FunctionType(
            original.__code__,
            original.__globals__ | called,
            None,
            original.__defaults__,
            original.__closure__,
        )
        twin.__qualname__ = original.__qualname__
        return compiled(twin, self._options)


def kernel(function: Callable[..., Any] | None = None, **options: Any) -> Any:
    """A decorator like numba's `njit`, with its options. Numba is imported at the first call."""
    return _Kernel(function, **options) if function else partial(_Kernel, **options)


# Numba counts references to an array each time that it is taken out of a tuple, which can cost
# more than the work itself. A kernel that allocates nothing can do without the counting.
kernel_without_allocation = kernel(_nrt=False)


class Workload:
    """Runs a family of kernels as plain Python, until they have had enough work to compile for.

    They give the same results either way only if their arithmetic is in explicit 64-bit floats.
    `main` names the family's chief kernel in the file `source`. Past `worth_loading` units of work
    in one process it is quicker to load them from the cache, and past `worth_compiling` to fill it.
    """

    def __init__(
        self, source: str | Path, main: str, *, worth_loading: int, worth_compiling: int
    ) -> None:
        self._source, self._main, self._done = Path(source), main, 0
        self._worth_loading, self._worth_compiling = worth_loading, worth_compiling

    @contextmanager
    def sized_for(self, work: int) -> Iterator[None]:
        """The block's kernels run compiled if, with this much more work, that pays."""
        self._done += work
        # Importing numba is most of the cost of loading.
        is_worth_loading = self._done > self._worth_loading or "numba" in sys.modules
        is_compiled = self._done > self._worth_compiling or (is_worth_loading and self._is_cached)
        before, _mode.is_interpreting = _mode.is_interpreting, not is_compiled
        try:
            yield
        finally:
            _mode.is_interpreting = before

    def leave_interpreting(self) -> bool:
        """From now on the kernels are compiled. Returns whether that has yet to be done."""
        self._done += self._worth_compiling + 1
        return not self._is_cached

    @cached_property
    def _is_cached(self) -> bool:
        home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        named = os.environ.get("NUMBA_CACHE_DIR")
        folders = [Path(named)] if named else [self._source.parent, Path(home, "numba")]
        pattern = f"*/{self._source.stem}.{self._main}-*.nbi"
        indices = (index for folder in folders for index in folder.glob(pattern))
        return any(index.stat().st_mtime >= self._source.stat().st_mtime for index in indices)


_PARSING = Workload(
    Path(__file__).parents[1] / "search/astar.py", "search", worth_loading=500, worth_compiling=6000
)
sized_for, leave_interpreting = _PARSING.sized_for, _PARSING.leave_interpreting  # in tokens
