"""The tagger in PyTorch: output layers, and the small BiLSTM encoder that ships."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from parser.grammar.tables import Grammar
from parser.kernels.arrays import Floats
from parser.tagger import features

FARTHEST = 40  # longer attachments share one bias
IMPOSSIBLE = -1e4
_SHAPE_UNITS = 16


class Outputs(NamedTuple):
    """Logits, as in `Scores`. `governor` is [sentence, word, the head word that it depends on]."""

    category: Tensor
    attachment: Tensor
    unary: Tensor
    tag: Tensor
    names: Tensor | None
    governor: Tensor | None


class Sizes(NamedTuple):
    """The layers' widths. The graph adds two units to each, making multiples of 16."""

    units: int = 206  # in each direction of each LSTM
    middle: int = 158  # between the LSTMs; models before version 3 have no such layer
    hidden: int = 224
    arc: int = 96
    spelling: int = 92
    learned_words: int = 40_000  # rarer words have only their pretrained vector and their affixes
    governors: int = 64

    @classmethod
    def of(cls, arrays: dict[str, Floats]) -> "Sizes":
        return cls(
            units=arrays["layers.0.weight_hh_l0"].shape[1],
            middle=len(arrays.get("middle.bias", ())),
            hidden=arrays["labels.weight"].shape[1],
            arc=len(arrays["bilinear.bias"]),
            spelling=arrays["learned.weight"].shape[1],
            learned_words=len(arrays["learned.weight"]),
            governors=len(arrays.get("governors.bilinear.bias", ())),
        )


class Governors(nn.Module):
    """Scores each word's dependency on each other word. The root depends on itself."""

    def __init__(self, width: int, units: int) -> None:
        super().__init__()
        self.projection = nn.Linear(width, 2 * units)
        self.bilinear = nn.Linear(units, units)
        self.distance = nn.Parameter(torch.zeros(2 * FARTHEST + 1))
        nn.init.zeros_(self.bilinear.weight)

    def forward(self, states: Tensor, distances: Tensor) -> Tensor:
        dependents, heads = self.projection(states).relu().chunk(2, -1)
        pairs = (self.bilinear(dependents) @ heads.transpose(1, 2)).float()
        return pairs + self.distance[distances.clamp(-FARTHEST, FARTHEST) + FARTHEST]


class Network(nn.Module):
    """The output layers, over an encoder that a subclass gives as `encode`."""

    def __init__(
        self, width: int, grammar: Grammar, n_tags: int, n_names: int, sizes: Sizes
    ) -> None:
        super().__init__()
        self.split = [sizes.hidden, sizes.arc, sizes.arc]
        self.outputs = [grammar.n_lexical, len(grammar.unary_targets), n_tags]
        self.projection = nn.Linear(width, sum(self.split))
        self.labels = nn.Linear(sizes.hidden, sum(self.outputs))
        self.bilinear = nn.Linear(sizes.arc, sizes.arc)
        self.distance = nn.Parameter(torch.zeros(FARTHEST + 1))
        self.names = nn.Linear(width + sizes.hidden, n_names) if n_names else None
        self.governors = Governors(width, sizes.governors) if sizes.governors else None
        nn.init.zeros_(self.bilinear.weight)

    def encode(self, sentences: Sequence[Sequence[str]]) -> Tensor:
        """[sentence, word, width] for sentences of one length."""
        raise NotImplementedError

    def forward(self, sentences: Sequence[Sequence[str]]) -> Outputs:
        with torch.autocast("cpu", enabled=has_fast_bfloat16()):
            states = self.encode(sentences)
            hidden, dependents, heads = self.projection(states).relu().split(self.split, -1)
            category, unary, tag = self.labels(hidden).float().split(self.outputs, -1)
            positions = torch.arange(hidden.shape[1])
            distances = positions[:, None] - positions[None, :]
            attachment = (self.bilinear(dependents) @ heads.transpose(1, 2)).float()
            attachment = attachment + self.distance[distances.clamp(0, FARTHEST)]
            return Outputs(
                category,
                attachment.masked_fill(distances <= 0, IMPOSSIBLE),
                unary,
                tag,
                self.names and self.names(torch.cat((states.to(hidden), hidden), -1)).float(),
                self.governors and self.governors(states, distances),
            )


def has_fast_bfloat16() -> bool:
    """Whether the processor has the type, which halves training. Emulating it is slower."""
    return bool(torch.cpu._is_avx512_bf16_supported())


class SmallNetwork(Network):
    """Two BiLSTM layers over pretrained, word, affix and shape vectors."""

    def __init__(
        self,
        grammar: Grammar,
        n_tags: int,
        words: list[str],
        pretrained: Floats,
        sizes: Sizes,
        n_names: int = 0,
    ) -> None:
        super().__init__(2 * sizes.units, grammar, n_tags, n_names, sizes)
        self.words, self.dropout = words, 0.25
        self._vocabulary = {word: number for number, word in enumerate(words)}
        self._features: dict[str, list[int]] = {}
        self.pretrained = torch.from_numpy(pretrained)
        n_learned = min(len(words), sizes.learned_words)
        self.learned = nn.Embedding(n_learned, sizes.spelling, features.UNKNOWN_WORD)
        self.affixes = nn.EmbeddingBag(features.N_AFFIXES, sizes.spelling, mode="sum")
        self.shapes = nn.Embedding(features.N_SHAPES, _SHAPE_UNITS)
        nn.init.zeros_(self.learned.weight)
        nn.init.normal_(self.affixes.weight, std=0.02)
        nn.init.normal_(self.shapes.weight, std=0.3)
        self.middle = nn.Linear(2 * sizes.units, sizes.middle) if sizes.middle else None
        widths = (
            pretrained.shape[1] + sizes.spelling + _SHAPE_UNITS,
            sizes.middle or 2 * sizes.units,
        )
        self.layers = nn.ModuleList(
            nn.LSTM(width, sizes.units, batch_first=True, bidirectional=True) for width in widths
        )

    def encode(self, sentences: Sequence[Sequence[str]]) -> Tensor:
        new = list({word for words in sentences for word in words if word not in self._features})
        self._features.update(
            zip(new, features.word_features(new, self._vocabulary).tolist(), strict=True)
        )
        rows = torch.from_numpy(np.array([self._features[w] for words in sentences for w in words]))
        word = rows[:, features.WORD]
        learned = word * (word < self.learned.num_embeddings)
        if self.training:  # so that it learns to do without: the rarer the word, the more often
            chance = torch.rand(len(word)) / self.dropout
            learned = learned * (chance > 0.2 + word / 20_000)
            word = word * (chance > 0.15 * (word > 500))
        spelled = self.learned(learned) + self.affixes(rows[:, features.AFFIXES])
        parts = self.pretrained[word], spelled, self.shapes(rows[:, features.SHAPE])
        states = torch.cat(parts, -1).view(len(sentences), len(sentences[0]), -1)
        states = self._dropped(self.layers[0](self._dropped(states))[0])
        if self.middle:
            states = nn.functional.hardtanh(self.middle(states))  # the range of its int8 form
        return self._dropped(self.layers[1](states)[0])

    def _dropped(self, states: Tensor) -> Tensor:
        """One mask for the whole sentence (Gal and Ghahramani), which is also far cheaper."""
        mask = states.new_ones(states.shape[0], 1, states.shape[2])
        return states * nn.functional.dropout(mask, self.dropout, self.training)
