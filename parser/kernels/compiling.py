"""How kernels are compiled: once for each kind of argument, with a notice, into a cache on disk."""

import atexit
import logging
import shutil
import tempfile
from collections.abc import Callable
from typing import Any

from numba import config, njit, types
from numba.core import event


def compiled(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    dispatcher = njit(function, cache=True, no_cfunc_wrapper=True, **options)
    if template_for := getattr(dispatcher, "get_call_template", None):
        # Numba would compile a kernel anew for each constant and each width of integer it is given.
        dispatcher.get_call_template = lambda args, kws: template_for(
            tuple(map(_widened, args)), kws
        )
    return dispatcher


def _widened(kind: Any) -> Any:
    plain = types.unliteral(kind)
    return types.int64 if isinstance(plain, types.Integer) and plain.signed else plain


class _CompilationNotice(event.Listener):
    """Explains a slow first run. A cached kernel raises no event."""

    is_given = False

    def on_start(self, started: Any) -> None:
        is_ours = started.data["dispatcher"].py_func.__module__.startswith(
            ("parser.", "similarity.", "acquisition.")
        )
        if is_ours and not self.is_given:
            self.is_given = True
            logging.getLogger("ccg_acquire").warning("Compiling kernels; later runs skip this.")

    def on_end(self, _: object) -> None:
        """Numba requires it."""


def _ensure_cache() -> None:
    """Falls back on a temporary folder if neither the package nor the user's is writable."""
    try:
        njit(_ensure_cache, cache=True)
    except RuntimeError:
        config.CACHE_DIR = tempfile.mkdtemp(prefix="ccg-acquire-")
        atexit.register(shutil.rmtree, config.CACHE_DIR, ignore_errors=True)
        logging.getLogger("ccg_acquire").warning(
            "No folder can keep the compiled kernels; set NUMBA_CACHE_DIR to one that can."
        )


_ensure_cache()
event.register("numba:compile", _CompilationNotice())
