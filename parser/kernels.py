"""How kernels are compiled: once, with a notice, into a cache on disk."""

import atexit
import logging
import shutil
import tempfile
from functools import partial
from typing import Any

from numba import config, njit
from numba.core import event

kernel: Any = partial(njit, cache=True)

# Numba counts references to an array each time that it is taken out of a tuple, which can cost
# more than the work itself. A kernel that allocates nothing can do without the counting.
kernel_without_allocation = kernel(_nrt=False)


class _CompilationNotice(event.Listener):
    """A cached kernel raises no event, so this explains only a slow first run."""

    is_given = False

    def on_start(self, started: Any) -> None:
        is_ours = started.data["dispatcher"].py_func.__module__.startswith(
            ("parser.", "similarity.")
        )
        if is_ours and not self.is_given:
            self.is_given = True
            logging.getLogger("ccg_acquire").warning("Compiling kernels; later runs skip this.")

    def on_end(self, _: object) -> None:
        """Numba requires it."""


def _ensure_cache() -> None:
    """Numba tries the package and the user's cache folder, and fails if both are read-only."""
    try:
        kernel(_ensure_cache)
    except RuntimeError:
        config.CACHE_DIR = tempfile.mkdtemp(prefix="ccg-acquire-")
        atexit.register(shutil.rmtree, config.CACHE_DIR, ignore_errors=True)
        logging.getLogger("ccg_acquire").warning(
            "No folder can keep the compiled kernels; set NUMBA_CACHE_DIR to one that can."
        )


_ensure_cache()
event.register("numba:compile", _CompilationNotice())
