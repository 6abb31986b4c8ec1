"""What training minimises. Each loss is summed over the words."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from parser.arrays import Ints
from parser.training.examples import (
    CATEGORY,
    GOVERNOR,
    HEAD,
    IGNORED,
    NAME,
    TAG,
    UNARY,
    Example,
    SoftTargets,
)
from parser.training.network import IMPOSSIBLE, Outputs

_WEIGHTS = {CATEGORY: 1.0, HEAD: 1.0, TAG: 0.5, UNARY: 0.5, GOVERNOR: 0.7, NAME: 1.0}
_SHARE_OF_SOFT_TARGETS = 0.6  # where a word has a label too
_RUNNERS = 4  # how many of a teacher's best choices are kept


def _choices(outputs: Outputs) -> dict[int, Tensor]:
    """The layers that choose one class for each word, by their column."""
    layers = outputs.tag, outputs.category, outputs.attachment, outputs.governor, outputs.names
    columns = zip((TAG, CATEGORY, HEAD, GOVERNOR, NAME), layers, strict=True)
    return {column: logits for column, logits in columns if logits is not None}


def soft_targets(outputs: Outputs) -> SoftTargets:
    """For a whole batch: each array has the sentence as its first axis."""
    shape = *outputs.tag.shape[:2], NAME + 1, _RUNNERS
    classes, shares = np.zeros(shape, np.int16), np.zeros(shape, np.float16)
    for column, logits in _choices(outputs).items():
        best = logits.topk(min(_RUNNERS, logits.shape[-1]))
        kept = slice(best.indices.shape[-1])
        classes[..., column, kept] = best.indices.numpy()
        shares[..., column, kept] = best.values.softmax(-1).numpy()
    shares[:, 0, HEAD] = 0  # the first word attaches to nothing
    return SoftTargets(classes, shares, outputs.unary.sigmoid().numpy().astype(np.float16))


def loss(outputs: Outputs, batch: Sequence[Example], labels: Ints) -> Tensor:
    """Against `labels`, the allowed name labels, and a teacher's probabilities where given."""
    classes, shares, changes = _stacked_soft_targets(batch, outputs)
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
        of_hard = is_known * (1 - _SHARE_OF_SOFT_TARGETS * is_soft)
        total = total - _WEIGHTS[column] * (of_hard * hard + (1 - of_hard) * soft).sum()
    bits = gold[..., UNARY, None] >> torch.arange(changes.shape[-1]).clamp(max=62) & 1
    is_known = gold[..., UNARY] != IGNORED
    of_hard = (is_known * (1 - _SHARE_OF_SOFT_TARGETS * is_soft))[..., None]
    target, counts = of_hard * bits + (1 - of_hard) * changes, (is_known | is_soft)[..., None]
    unary = binary_cross_entropy_with_logits(outputs.unary, target, counts.float(), reduction="sum")
    return total + _WEIGHTS[UNARY] * unary


def _stacked_soft_targets(batch: Sequence[Example], outputs: Outputs) -> list[Tensor]:
    shape = outputs.tag.shape[1], NAME + 1, _RUNNERS
    none = SoftTargets(np.zeros(shape), np.zeros(shape), np.zeros(outputs.unary.shape[1:]))
    arrays = zip(*(example.soft or none for example in batch), strict=True)
    types = np.int64, np.float32, np.float32
    return [torch.from_numpy(np.array(a, kind)) for a, kind in zip(arrays, types, strict=True)]


def _allowed_names(batch: Sequence[Example], logs: Tensor) -> tuple[Tensor, Tensor]:
    """The log-probability of all that a word's label allows, and whether it rules anything out."""
    anything = np.ones(logs.shape[1:], bool)
    allowed = torch.from_numpy(np.stack([anything if e.names is None else e.names for e in batch]))
    return logs.masked_fill(~allowed, IMPOSSIBLE).logsumexp(-1), ~allowed.all(-1)


def divergence(outputs: Outputs, rows: list[int], earlier: Outputs) -> Tensor:
    """The same loss for some `rows`, against all the probabilities of `earlier` outputs."""
    total = _WEIGHTS[UNARY] * binary_cross_entropy_with_logits(
        outputs.unary[rows], earlier.unary.sigmoid(), reduction="sum"
    )
    own = _choices(outputs)
    for column, logits in _choices(earlier).items():
        kept = (logits.softmax(-1) * own[column][rows].log_softmax(-1)).sum()
        total = total - _WEIGHTS[column] * kept
    return total
