"""Functions over arrays that numba compiles, and that small inputs run as they are."""

from parser.kernels.dispatch import kernel, kernel_without_allocation, leave_interpreting, sized_for

__all__ = ["kernel", "kernel_without_allocation", "leave_interpreting", "sized_for"]
