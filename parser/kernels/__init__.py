"""Functions over arrays that numba compiles, and that small inputs run as they are."""

from parser.kernels.dispatch import (
    Workload,
    kernel,
    kernel_without_allocation,
    leave_interpreting,
    sized_for,
)

__all__ = ["Workload", "kernel", "kernel_without_allocation", "leave_interpreting", "sized_for"]
