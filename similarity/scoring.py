"""How two words' contexts, dense vectors and opposition make one score."""

from typing import Any

import numpy as np

# The dense vectors see that two contexts are alike, which counting shared ones cannot.
_SHARE_OF_THE_VECTORS = 0.25
SHARE_LEFT_TO_AN_ANTONYM = 0.5


def unit_rows(vectors: Any) -> Any:
    rows = np.array(vectors, np.float32)
    rows /= np.maximum(np.linalg.norm(rows, axis=-1, keepdims=True), 1e-9)
    return rows


def normalised(shared: Any, one_size: Any, other_size: Any, is_lin: bool) -> Any:
    total = one_size + other_size if is_lin else one_size * other_size
    return np.minimum(1, shared / np.maximum(total, 1e-9))


def blended(by_contexts: Any, by_vectors: Any, is_lin: bool) -> Any:
    """One score from the contexts' and the vectors'. Lin's is left as he defined it."""
    share = 0 if is_lin else _SHARE_OF_THE_VECTORS
    return (1 - share) * by_contexts + share * np.clip(by_vectors, 0, 1)
