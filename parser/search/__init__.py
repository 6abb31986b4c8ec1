"""The search for derivations, as numba kernels over flat arrays."""
