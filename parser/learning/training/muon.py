"""Muon for processors without bfloat16 instructions."""

import math
from typing import Any

import torch


class Float32Muon(torch.optim.Muon):
    """PyTorch's Muon with Nesterov momentum and AdamW's step size, computed in float32.

    PyTorch always orthogonalises in bfloat16, which is tens of times slower where it is emulated.
    The state is the same, so either optimiser resumes the other's checkpoint.
    """

    @torch.no_grad()
    def step(self) -> None:
        for group in self.param_groups:
            for weight in group["params"]:
                if weight.grad is not None:
                    self._update(weight, group)

    def _update(self, weight: torch.Tensor, group: dict[str, Any]) -> None:
        velocity = self.state[weight].setdefault("momentum_buffer", torch.zeros_like(weight))
        velocity.lerp_(weight.grad, 1 - group["momentum"])
        direction = _orthogonalised(weight.grad.lerp(velocity, group["momentum"]), group)
        weight *= 1 - group["lr"] * group["weight_decay"]
        # An orthogonal matrix, so scaled, has entries the size of a typical AdamW update's.
        weight -= group["lr"] * 0.2 * math.sqrt(max(weight.shape)) * direction


def _orthogonalised(matrix: torch.Tensor, group: dict[str, Any]) -> torch.Tensor:
    """`matrix` with its singular values brought near 1, by Newton-Schulz iteration."""
    rows, columns = matrix.shape
    if rows > columns:  # the transpose has the smaller Gram matrix
        return _orthogonalised(matrix.T, group).T
    linear, cubic, quintic = group["ns_coefficients"]
    matrix = matrix / max(float(matrix.norm()), group["eps"])
    for _ in range(group["ns_steps"]):
        gram = matrix @ matrix.T
        matrix = linear * matrix + (cubic * gram + quintic * gram @ gram) @ matrix
    return matrix
