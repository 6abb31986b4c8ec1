"""What training minimises. Each loss is summed over the words."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from parser.kernels.arrays import Ints
from parser.learning.fitting.examples import (
    CATEGORY,
    GOVERNOR,
    HEAD,
    IGNORED,
    LOSS_WEIGHTS,
    NAME,
    SHARE_OF_SOFT_TARGETS,
    TAG,
    UNARY,
    Example,
    SoftTargets,
)
from parser.learning.training.network import IMPOSSIBLE, Outputs


def _choices(outputs: Outputs) -> dict[int, Tensor]:
    """The layers that choose one class for each word, by their column."""
    layers = outputs.tag, outputs.category, outputs.attachment, outputs.governor, outputs.names
    columns = zip((TAG, CATEGORY, HEAD, GOVERNOR, NAME), layers, strict=True)
    return {column: logits for column, logits in columns if logits is not None}


def soft_targets(outputs: Outputs) -> SoftTargets:
    """A batch's outputs as targets. Each array has the sentence as its first axis."""
    shares = {column: logits.softmax(-1).numpy() for column, logits in _choices(outputs).items()}
    return SoftTargets.of(shares, outputs.unary.sigmoid().numpy())


def loss(outputs: Outputs, batch: Sequence[Example], labels: Ints) -> Tensor:
    """The loss against `labels`, the allowed name labels, and any teacher's probabilities."""
    classes, shares, changes = map(
        torch.from_numpy, SoftTargets.stacked(batch, outputs.unary.shape[-1])
    )
    is_soft = shares[..., CATEGORY, 0] > 0
    gold, total = torch.from_numpy(labels), torch.zeros(())
    for column, logits in _choices(outputs).items():
        logs = logits.log_softmax(-1)
        if column == NAME:
            hard, is_known = _allowed_names(batch, logs)
        else:
            hard = logs.gather(-1, gold[..., column, None].clamp(min=0))[..., 0]
            is_known = gold[..., column] != IGNORED
        soft = (logs.gather(-1, classes[..., column, :]) * shares[..., column, :]).sum(-1)
        of_hard = is_known * (1 - SHARE_OF_SOFT_TARGETS * is_soft)
        total = total - LOSS_WEIGHTS[column] * (of_hard * hard + (1 - of_hard) * soft).sum()
    bits = gold[..., UNARY, None] >> torch.arange(changes.shape[-1]).clamp(max=62) & 1
    is_known = gold[..., UNARY] != IGNORED
    of_hard = (is_known * (1 - SHARE_OF_SOFT_TARGETS * is_soft))[..., None]
    target, counts = of_hard * bits + (1 - of_hard) * changes, (is_known | is_soft)[..., None]
    unary = binary_cross_entropy_with_logits(outputs.unary, target, counts.float(), reduction="sum")
    return total + LOSS_WEIGHTS[UNARY] * unary


def _allowed_names(batch: Sequence[Example], logs: Tensor) -> tuple[Tensor, Tensor]:
    """The log-probability of all that a word's label allows, and whether it rules anything out."""
    anything = np.ones(logs.shape[1:], bool)
    allowed = torch.from_numpy(np.stack([anything if e.names is None else e.names for e in batch]))
    return logs.masked_fill(~allowed, IMPOSSIBLE).logsumexp(-1), ~allowed.all(-1)
