"""The `kernel` decorator, and the choice between compiling a kernel and running it as it is."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property, partial, update_wrapper
from pathlib import Path
from types import FunctionType
from typing import Any

# Past so many tokens in one process, it is quicker to load the kernels, or even to compile them.
_TOKENS_WORTH_LOADING, _TOKENS_WORTH_COMPILING = 500, 6000


class _Mode(threading.local):
    is_interpreting = False
    tokens = 0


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

        own = self._function
        used = ((name, own.__globals__.get(name)) for name in own.__code__.co_names)
        called = {n: k._compiled for n, k in used if isinstance(k, _Kernel) and k is not self}
        twin = FunctionType(
            own.__code__, own.__globals__ | called, None, own.__defaults__, own.__closure__
        )
        twin.__qualname__ = own.__qualname__
        return compiled(twin, self._options)


def kernel(function: Callable[..., Any] | None = None, **options: Any) -> Any:
    """A decorator like numba's `njit`, with its options. Numba is imported at the first call."""
    return _Kernel(function, **options) if function else partial(_Kernel, **options)


# Numba counts references to an array each time that it is taken out of a tuple, which can cost
# more than the work itself. A kernel that allocates nothing can do without the counting.
kernel_without_allocation = kernel(_nrt=False)


@contextmanager
def sized_for(tokens: int) -> Iterator[None]:
    """Inside it kernels run uncompiled, until the process has had enough tokens to compile for.

    They give the same results only if they do their arithmetic in explicit 64-bit floats.
    """
    _mode.tokens += tokens
    most = _TOKENS_WORTH_LOADING if _is_cached() else _TOKENS_WORTH_COMPILING
    before, _mode.is_interpreting = _mode.is_interpreting, _mode.tokens <= most
    try:
        yield
    finally:
        _mode.is_interpreting = before


def leave_interpreting() -> bool:
    """From now on kernels are compiled. Returns whether that has yet to be done."""
    _mode.tokens += _TOKENS_WORTH_COMPILING + 1
    return not _is_cached()


@cache
def _is_cached() -> bool:
    """Whether the search is compiled already, in one of the folders that numba uses."""
    source = Path(__file__).parents[1] / "search" / "astar.py"
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    named = os.environ.get("NUMBA_CACHE_DIR")
    folders = [Path(named)] if named else [source.parent, Path(home, "numba")]
    indices = (index for folder in folders for index in folder.glob("*/astar.search-*.nbi"))
    return any(index.stat().st_mtime >= source.stat().st_mtime for index in indices)
