"""A transformer that scores pairs. It is too slow to ship, but it labels text to learn from."""

import time
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any
from zlib import crc32

import numpy as np
import torch
from safetensors.torch import load_file, save_file
from torch import Tensor, nn
from transformers import AutoModel, AutoTokenizer

from acquisition.facts.making.passages import Passage
from acquisition.matching.routes import MOST_STEPS

_EPOCHS, _FROZEN_LAYERS, _WORDS_PER_BATCH = 4, 3, 520
_ENCODER_RATE, _HEAD_RATE, _WARM_UP = 1.2e-4, 1e-3, 0.04
_MOST_PIECES, _MOST_POSITIONS, _KIND_BUCKETS, _HIDDEN = 3, 512, 251, 512
# Hiding some names makes it read the sentence, where it would otherwise recall the fact.
_SHARE_MASKED, _SHARE_OF_NAMES_MASKED = 0.02, 0.12
_NOT_NAMES = ("", "date", "noun")


class Teacher(nn.Module):
    """Scores each pair of a passage for each relation.

    `source` is a BERT-style encoder's folder, or its name on Hugging Face. `biases` are the
    relations' log odds to start from.
    """

    def __init__(self, source: str, biases: Any) -> None:
        super().__init__()
        self._tokenizer = AutoTokenizer.from_pretrained(source)
        self._pieces = cache(self._spell)
        self.encoder = AutoModel.from_pretrained(
            source,
            use_safetensors=True,
            add_pooling_layer=False,
            attention_probs_dropout_prob=0.0,  # dropout and fused attention are slow on a processor
            hidden_dropout_prob=0.0,
            attn_implementation="eager",
        )
        for frozen in self.encoder.embeddings, self.encoder.encoder.layer[:_FROZEN_LAYERS]:
            frozen.requires_grad_(False)
        width = self.encoder.config.hidden_size
        self.kinds = nn.Embedding(_KIND_BUCKETS, width)
        nn.init.zeros_(self.kinds.weight)
        self.normalise = nn.LayerNorm(width)
        self.subjects, self.objects = (nn.Linear(3 * width, 2 * _HIDDEN) for _ in range(2))
        self.routes = nn.Linear(width, _HIDDEN)
        self.lengths = nn.Embedding(2 * (MOST_STEPS + 1), _HIDDEN)
        nn.init.normal_(self.lengths.weight, std=0.1)
        self.output = nn.Sequential(
            nn.Linear(2 * _HIDDEN, _HIDDEN), nn.GELU(), nn.Linear(_HIDDEN, len(biases))
        )
        self.output[-1].bias.data = torch.tensor(biases, dtype=torch.float32)

    def forward(self, passages: Sequence[Passage]) -> Tensor:
        """[pair, relation]"""
        with torch.autocast("cpu", enabled=torch.cpu._is_avx512_bf16_supported()):
            described = map(self._described, self._encode(passages), passages)
            return self.output(torch.cat(list(described))).float()

    def _encode(self, passages: Sequence[Passage]) -> list[Tensor]:
        """The state of each word's first piece."""
        rows, firsts = [], []
        for passage in passages:
            row, starts = [(self._tokenizer.cls_token_id, 0)], []
            for word, kind in zip(passage.words, passage.kinds, strict=True):
                starts.append(min(len(row), _MOST_POSITIONS - 2))
                pieces = self._pieces(word)
                share = _SHARE_MASKED if kind in _NOT_NAMES else _SHARE_OF_NAMES_MASKED
                if self.training and np.random.random() < share:
                    pieces = [self._tokenizer.mask_token_id]
                code = crc32(f"{kind} {word[0].isupper()}".encode()) % _KIND_BUCKETS
                row += [(piece, code) for piece in pieces]
            rows.append([*row[: _MOST_POSITIONS - 1], (self._tokenizer.sep_token_id, 0)])
            firsts.append(starts)
        width = -(-max(map(len, rows)) // 8) * 8  # each new shape costs a compilation
        ids, kinds = torch.tensor([row + [(0, 0)] * (width - len(row)) for row in rows]).unbind(2)
        mask = -1e4 * (torch.arange(width) >= torch.tensor([[len(row)] for row in rows]))
        states = self.encoder.embeddings(input_ids=ids)
        for number, layer in enumerate(self.encoder.encoder.layer):
            if number == _FROZEN_LAYERS:
                states = states + self.kinds(kinds)
            states = layer(states, mask[:, None, None, :])
        return [
            piece_states[starts]
            for piece_states, starts in zip(self.normalise(states), firsts, strict=True)
        ]

    def _described(self, states: Tensor, passage: Passage) -> Tensor:
        """A pair is its two ends, the other mentions of their entities, and its route."""
        first, last, entity = torch.from_numpy(passage.ends).unbind(1)
        is_same = (entity[:, None] == entity).float()
        entities = is_same / is_same.sum(1, keepdim=True) @ states[first]
        ends = torch.cat([states[first], states[last], entities], 1)
        pairs = torch.from_numpy(passage.pairs).long()
        x_summand, x_shared = self.subjects(ends)[pairs[:, 0]].chunk(2, 1)
        y_summand, y_shared = self.objects(ends)[pairs[:, 1]].chunk(2, 1)
        on_route = (pairs[:, 3:, None] == torch.arange(len(states))).sum(1).float()
        route = on_route / on_route.sum(1, keepdim=True).clamp(min=1).sqrt() @ self.routes(states)
        length = self.lengths(2 * pairs[:, 2] + (first[pairs[:, 0]] < first[pairs[:, 1]]))
        summed = nn.functional.gelu(x_summand + y_summand + route + length)
        return torch.cat([summed, x_shared * y_shared], 1)

    def _spell(self, word: str) -> list[int]:
        pieces = self._tokenizer.encode(word[:40], add_special_tokens=False)
        pieces = pieces or [self._tokenizer.unk_token_id]
        return list(pieces if len(pieces) <= _MOST_PIECES else [*pieces[:2], pieces[-1]])

    def logits(self, passages: Sequence[Passage]) -> Any:
        """[pair, relation], in the order of the passages' rows."""
        self.eval()
        batches = list(_batches(passages, np.random.default_rng(0)))
        with torch.inference_mode():
            logits = np.concatenate([self(batch).numpy() for batch in batches])
        return logits[np.concatenate([p.rows for batch in batches for p in batch]).argsort()]


def train_teacher(
    source: str, passages: Sequence[Passage], labels: Any, worth: Any, checkpoint: Path
) -> Teacher:
    """Trains a teacher on the passages.

    `labels` and `worth` are [row, relation]. It resumes after the last whole epoch.
    """
    torch.manual_seed(0)
    np.random.seed(0)
    teacher = Teacher(source, np.log(((labels * worth).sum(0) + 1) / (worth.sum(0) + 1e3)))
    saved = load_file(checkpoint) if checkpoint.exists() else {"epochs": torch.tensor(0)}
    done = int(saved.pop("epochs"))
    teacher.load_state_dict(saved, strict=done > 0)
    encoder = [p for p in teacher.encoder.parameters() if p.requires_grad]
    head = [p for name, p in teacher.named_parameters() if not name.startswith("encoder.")]
    optimiser = torch.optim.AdamW([{"params": encoder}, {"params": head}], fused=True)
    has_fact = np.array([labels[passage.rows].any() for passage in passages])
    for epoch in range(done, _EPOCHS):
        rng, start, total = np.random.default_rng(epoch), time.monotonic(), 0.0
        # Each passage without a fact comes up in one epoch or two.
        is_taken = has_fact | ((np.arange(len(passages)) + epoch) % 3 == 0)
        batches = list(_batches([passages[n] for n in np.flatnonzero(is_taken).tolist()], rng))
        for step, batch in enumerate(batches):
            progress = (epoch + step / len(batches)) / _EPOCHS
            for group, rate in zip(
                optimiser.param_groups, (_ENCODER_RATE, _HEAD_RATE), strict=True
            ):
                group["lr"] = rate * min(progress / _WARM_UP, 1 - progress)
            rows = np.concatenate([passage.rows for passage in batch])
            loss = nn.functional.binary_cross_entropy_with_logits(
                teacher.train()(batch),
                *(torch.from_numpy(array[rows]).float() for array in (labels, worth)),
                reduction="sum",
            )
            optimiser.zero_grad()
            (loss / 50).backward()
            nn.utils.clip_grad_norm_(encoder + head, 1.0, foreach=True)
            optimiser.step()
            total += loss.item()
            if (step + 1) % 200 == 0:
                seconds = time.monotonic() - start
                print(
                    f"epoch {epoch + 1}, {step + 1} of {len(batches)}: "
                    f"loss {total / (step + 1):.2f} after {seconds:.0f} s",
                    flush=True,
                )
        partial = checkpoint.with_suffix(".partial")
        save_file({**teacher.state_dict(), "epochs": torch.tensor(epoch + 1)}, partial)
        partial.replace(checkpoint)
    return teacher


def _batches(passages: Sequence[Passage], rng: np.random.Generator) -> Iterator[list[Passage]]:
    """Shuffled batches, each of passages of about one length, so that little is padding."""
    batches, size = [list[Passage]()], 0
    for passage in sorted(passages, key=lambda p: len(p.words) + 3 * rng.random()):
        if size >= _WORDS_PER_BATCH:
            batches.append([])
            size = 0
        batches[-1].append(passage)
        size += len(passage.words)
    return (batches[n] for n in rng.permutation(len(batches)))
