"""The training loop, which resumes from its last checkpoint."""

import random
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import torch

from parser.learning.fitting.batching import rate_scale, steps
from parser.learning.fitting.examples import Example
from parser.learning.fitting.partial import PartialLabeller
from parser.learning.training.losses import loss
from parser.learning.training.muon import Float32Muon
from parser.learning.training.network import Network, has_fast_bfloat16

_SECONDS_BETWEEN_CHECKPOINTS = 120
_INNER_MATRIX = re.compile(r"layers\.\d\.weight_\w+|(?:middle|projection)\.weight")


@dataclass(frozen=True)
class Schedule:
    epochs: Sequence[Sequence[Example]]
    rate: float
    encoder_rate: float  # for a pretrained encoder
    words_per_batch: int
    seed: int = 0
    completer: PartialLabeller | None = None  # needed for partial examples
    muon_rate: float = 0.0  # for the inner matrices of a small network; with none, they get AdamW


def fit(
    network: Network, schedule: Schedule, checkpoint: Path, report: Callable[[str], None]
) -> None:
    """Train `network`; a finished checkpoint is just loaded."""
    trained = {name: p for name, p in network.named_parameters() if p.requires_grad}
    optimizers = _optimizers(trained, schedule)
    rates = [(group, group["lr"]) for opt in optimizers for group in opt.param_groups]
    states = {p: opt.state[p] for opt in optimizers for g in opt.param_groups for p in g["params"]}
    done = _load(checkpoint, trained, states) if checkpoint.exists() else 0
    total = sum(len(example.words) for epoch in schedule.epochs for example in epoch)
    seen, loss_sum, loss_words, saved_at = 0, 0.0, 0, time.monotonic()
    network.train()
    remaining = schedule.epochs if done < total else ()
    for step in steps(remaining, schedule.words_per_batch, random.Random(schedule.seed)):
        words = sum(len(batch) * len(batch[0].words) for batch in step)
        seen += words
        if seen <= done:
            continue
        torch.manual_seed(schedule.seed + seen)
        rng = np.random.default_rng([schedule.seed, seen])
        scale = rate_scale(seen - words, seen, total)
        for group, rate in rates:
            group["lr"] = rate * scale
        network.zero_grad()
        for batch in step:
            batch_loss = _loss(network, batch, schedule, rng)
            (batch_loss / words).backward()
            loss_sum += batch_loss.item()
        torch.nn.utils.clip_grad_norm_(trained.values(), 2.0, foreach=True)
        for optimizer in optimizers:
            optimizer.step()
        loss_words += words
        if seen == total or time.monotonic() - saved_at > _SECONDS_BETWEEN_CHECKPOINTS:
            _save(checkpoint, trained, states, seen)
            report(f"{seen:,} of {total:,} words, loss {loss_sum / loss_words:.3f}")
            loss_sum, loss_words, saved_at = 0.0, 0, time.monotonic()
    network.eval()


def load_weights(network: Network, checkpoint: Path) -> None:
    with np.load(checkpoint) as arrays:
        for name, weight in network.named_parameters():
            if weight.requires_grad:
                weight.data.copy_(torch.from_numpy(arrays[name]))
    network.eval()


def _optimizers(trained: dict[str, Any], schedule: Schedule) -> list[torch.optim.Optimizer]:
    inner = {n: p for n, p in trained.items() if schedule.muon_rate and _INNER_MATRIX.fullmatch(n)}
    groups = [
        {"params": [p], "lr": schedule.encoder_rate if n.startswith("encoder.") else schedule.rate}
        for n, p in trained.items()
        if n not in inner
    ]
    optimizers = [torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.01, fused=True)]
    if inner:
        options = {
            "weight_decay": 0.03,
            "momentum": 0.9,
            "ns_steps": 4,
            "adjust_lr_fn": "match_rms_adamw",
        }
        muon = torch.optim.Muon if has_fast_bfloat16() else Float32Muon
        optimizers.append(muon(list(inner.values()), schedule.muon_rate, **options))
    return optimizers


def _loss(
    network: Network,
    batch: list[Example],
    schedule: Schedule,
    rng: np.random.Generator,
) -> torch.Tensor:
    outputs = network([example.words for example in batch])
    if schedule.completer:
        attachment, unary = outputs.attachment.detach().numpy(), outputs.unary.detach().numpy()
        labels = schedule.completer.labels(batch, attachment, unary, rng)
    else:
        labels = np.stack([example.labels for example in batch])
    return loss(outputs, batch, labels)


def _save(path: Path, weights: dict[str, Any], states: dict[Any, Any], seen: int) -> None:
    arrays = {"seen": np.array(seen)}
    for name, weight in weights.items():
        arrays[name] = weight.detach().numpy()
        arrays |= {f"{name}/{key}": v.numpy() for key, v in states[weight].items()}
    partial = path.with_suffix(".partial.npz")
    np.savez(partial, allow_pickle=False, **arrays)
    partial.replace(path)


def _load(path: Path, weights: dict[str, Any], states: dict[Any, Any]) -> int:
    with np.load(path) as arrays:
        for key in arrays.files:
            name, _, moment = key.partition("/")
            if moment:
                states[weights[name]][moment] = torch.from_numpy(arrays[key])
            elif name != "seen":
                weights[name].data.copy_(torch.from_numpy(arrays[key]))
        return int(arrays["seen"])
