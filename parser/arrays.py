"""What all the kernels share: array types and helpers, and the notice that they compile."""

import logging
from typing import Any

import numpy as np
from numba import njit
from numba.core import event
from numpy.typing import NDArray

Ints = NDArray[Any]
Floats = NDArray[np.floating[Any]]

# Numba counts references to an array each time that it is taken out of a tuple, which can cost
# more than the work itself. A kernel that allocates nothing can do without the counting.
kernel_without_allocation = njit(cache=True, _nrt=False)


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


event.register("numba:compile", _CompilationNotice())


@njit(cache=True)
def with_room(rows: Ints, needed: int) -> Ints:
    """`rows` itself if it has `needed` rows, else a longer copy."""
    if needed <= len(rows):
        return rows
    longer = np.empty((2 * needed, rows.shape[1]), rows.dtype)
    for row in range(len(rows)):
        for column in range(rows.shape[1]):
            longer[row, column] = rows[row, column]
    return longer


def offsets_of(lengths: Any) -> Ints:
    """Where each of several runs starts, and where the last one ends."""
    return np.concatenate(([0], np.cumsum(lengths, dtype=np.int64))).astype(np.int64)


def rows_of_runs(starts: Ints, lengths: Ints) -> Ints:
    """The row numbers of several runs, one run after another."""
    offsets = offsets_of(lengths)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], lengths)
