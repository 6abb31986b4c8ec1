"""The tagger in PyTorch: output layers, and the small BiLSTM encoder that ships."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

from parser.arrays import Floats
from parser.grammar.tables import Grammar
from parser.tagger import features
from parser.tagger.scores import Scores
from parser.training.examples import CATEGORY, HEAD, IGNORED, TAG, UNARY

FARTHEST = 40  # longer attachments share one bias
_LEARNED_WORDS = 30_000  # rarer words have only their pretrained vector and their affixes


class Network(nn.Module):
    """An encoder's subclass gives `encode`; the output layers are the same for all."""

    def __init__(self, width: int, grammar: Grammar, n_tags: int, hidden: int, arc: int) -> None:
        super().__init__()
        self.split = [hidden, arc, arc]
        self.outputs = [grammar.n_lexical, len(grammar.unary_targets), n_tags]
        self.projection = nn.Linear(width, sum(self.split))
        self.labels = nn.Linear(hidden, sum(self.outputs))
        self.bilinear = nn.Linear(arc, arc)
        self.distance = nn.Parameter(torch.zeros(FARTHEST + 1))
        nn.init.zeros_(self.bilinear.weight)

    def encode(self, sentences: Sequence[Sequence[str]]) -> Tensor:
        """[sentence, word, width] for sentences of one length."""
        raise NotImplementedError

    def forward(self, sentences: Sequence[Sequence[str]]) -> tuple[Tensor, ...]:
        hidden, dependents, heads = (
            self.projection(self.encode(sentences)).relu().split(self.split, -1)
        )
        category, unary, tag = self.labels(hidden).split(self.outputs, -1)
        positions = torch.arange(hidden.shape[1])
        distances = positions[:, None] - positions[None, :]
        attachment = self.bilinear(dependents) @ heads.transpose(1, 2)
        attachment = attachment + self.distance[distances.clamp(0, FARTHEST)]
        return category, attachment.masked_fill(distances <= 0, -1e4), unary, tag

    @staticmethod
    def loss(outputs: tuple[Tensor, ...], labels: Tensor) -> Tensor:
        """Summed over the words."""
        category, attachment, unary, tag = outputs

        def cross_entropy(logits: Tensor, column: int) -> Tensor:
            gold = labels[..., column].flatten()
            return nn.functional.cross_entropy(logits.flatten(0, 1), gold, reduction="sum")

        is_known = labels[..., UNARY] != IGNORED
        bits = labels[..., UNARY][is_known][:, None] >> torch.arange(unary.shape[-1]).clamp(max=62)
        changes = nn.functional.binary_cross_entropy_with_logits(
            unary[is_known], (bits & 1).float(), reduction="sum"
        )
        main = cross_entropy(category, CATEGORY) + cross_entropy(attachment, HEAD)
        return main + 0.5 * (changes + cross_entropy(tag, TAG))

    @staticmethod
    def divergence(outputs: Sequence[Tensor], earlier: Sequence[Tensor]) -> Tensor:
        """The same loss, against the probabilities of `earlier` outputs in place of labels."""
        category, attachment, tag = (
            -(earlier[n].softmax(-1) * outputs[n].log_softmax(-1)).sum() for n in (0, 1, 3)
        )
        changes = nn.functional.binary_cross_entropy_with_logits(
            outputs[2], earlier[2].sigmoid(), reduction="sum"
        )
        return category + attachment + 0.5 * (changes + tag)

    def scores(self, sentences: Sequence[Sequence[str]]) -> Scores:
        with torch.inference_mode():
            return Scores(*(np.ascontiguousarray(logits.numpy()) for logits in self(sentences)))


class SmallNetwork(Network):
    """Two BiLSTM layers over pretrained, word, affix and shape vectors."""

    def __init__(
        self, grammar: Grammar, n_tags: int, words: list[str], pretrained: Floats, units: int
    ) -> None:
        super().__init__(2 * units, grammar, n_tags, hidden=units, arc=units // 2)
        self.words, self.dropout = words, 0.25
        self._vocabulary = {word: number for number, word in enumerate(words)}
        self._features: dict[str, list[int]] = {}
        self.pretrained = torch.from_numpy(pretrained)
        self.learned = nn.Embedding(min(len(words), _LEARNED_WORDS), 94, features.UNKNOWN_WORD)
        self.affixes = nn.EmbeddingBag(features.N_AFFIXES, 94, mode="sum")
        self.shapes = nn.Embedding(features.N_SHAPES, 16)
        nn.init.zeros_(self.learned.weight)
        nn.init.normal_(self.affixes.weight, std=0.02)
        nn.init.normal_(self.shapes.weight, std=0.3)
        self.layers = nn.ModuleList(
            nn.LSTM(width, units, batch_first=True, bidirectional=True)
            for width in (pretrained.shape[1] + 94 + 16, 2 * units)
        )

    def encode(self, sentences: Sequence[Sequence[str]]) -> Tensor:
        new = list({word for words in sentences for word in words if word not in self._features})
        self._features.update(
            zip(new, features.word_features(new, self._vocabulary).tolist(), strict=True)
        )
        rows = torch.tensor([self._features[word] for words in sentences for word in words])
        word = rows[:, features.WORD]
        learned = word * (word < self.learned.num_embeddings)
        if self.training:  # so that it learns to do without: the rarer the word, the more often
            chance = torch.rand(len(word)) / self.dropout
            learned = learned * (chance > 0.2 + 1.5 * word / _LEARNED_WORDS)
            word = word * (chance > 0.15 * (word > 500))
        spelled = self.learned(learned) + self.affixes(rows[:, features.AFFIXES])
        parts = self.pretrained[word], spelled, self.shapes(rows[:, features.SHAPE])
        states = torch.cat(parts, -1).view(len(sentences), len(sentences[0]), -1)
        for layer in self.layers:
            states = layer(self._dropped(states))[0]
        return self._dropped(states)

    def _dropped(self, states: Tensor) -> Tensor:
        """One mask for the whole sentence (Gal and Ghahramani), which is also far cheaper."""
        mask = states.new_ones(states.shape[0], 1, states.shape[2])
        return states * nn.functional.dropout(mask, self.dropout, self.training)
