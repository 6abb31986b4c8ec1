"""A fine-tuned transformer: too slow to ship, but its answers make training data."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

from parser.errors import InputError
from parser.grammar.tables import Grammar
from parser.kernels.arrays import Ints
from parser.learning.training.network import IMPOSSIBLE, Network, Sizes
from parser.tagger.features import N_SHAPES, shape_of

_MOST_PIECES = 3  # per word: the first two and the last
_SHORTEST_ROW = 56
_SHARE_MASKED = 0.03  # of the pieces, in place of dropout, which is slow on a processor
# Together these save a third of the time. The top layers serve the pretraining task, and
# fine-tuning hardly moves the lowest.
_SHARE_OF_LAYERS_DROPPED, _SHARE_OF_LAYERS_FROZEN = 1 / 6, 1 / 4
_SIZES = Sizes(hidden=512, arc=256, governors=192)
_OPTIONS = {
    "attention_probs_dropout_prob": 0.0,
    "hidden_dropout_prob": 0.0,
    "attn_implementation": "eager",  # the fused kernel's gradient is slow on a processor
}


class Teacher(Network):
    """A BERT-style encoder, from a folder or by its name on Hugging Face."""

    def __init__(self, source: str, grammar: Grammar, n_tags: int, n_names: int) -> None:
        from transformers import AutoModel, AutoTokenizer, logging

        logging.set_verbosity_error()  # or it lists the pretraining layers, which go unused
        try:
            tokenizer = AutoTokenizer.from_pretrained(source)
            encoder = AutoModel.from_pretrained(source, use_safetensors=True, **_OPTIONS)
            layers = encoder.encoder.layer
        except (OSError, ValueError, TypeError, AttributeError) as error:
            raise InputError(
                f"{source}: not the folder or the Hugging Face name of a BERT-style transformer "
                f"({str(error).splitlines()[0]})"
            ) from error
        self.width = width = encoder.config.hidden_size
        super().__init__(width, grammar, n_tags, n_names, _SIZES)
        encoder.pooler = None
        self.encoder, self._tokenizer = encoder, tokenizer
        self.encoder.get_input_embeddings().requires_grad_(False)
        self.shapes = nn.Embedding(N_SHAPES + 1, width, padding_idx=N_SHAPES)
        nn.init.zeros_(self.shapes.weight)
        n_layers = len(layers)
        del layers[n_layers - int(n_layers * _SHARE_OF_LAYERS_DROPPED) :]
        # An uncased encoder learns of capitals from the shapes, which needs all of its gradient.
        if tokenizer.tokenize("Paris") != tokenizer.tokenize("paris"):
            frozen = layers[: int(n_layers * _SHARE_OF_LAYERS_FROZEN)]
            for part in self.shapes, encoder.embeddings, *frozen:
                part.requires_grad_(False)
        # RoBERTa's positions start after the number of its padding.
        self._first_position = getattr(encoder.embeddings, "padding_idx", -1) + 1
        self._spelling: dict[str, tuple[list[int], int]] = {}

    def encode(self, sentences: Sequence[Sequence[str]]) -> Tensor:
        """Each word's state.

        Several sentences share a row, unseen by each other, so that little is padding.
        """
        spelled = [[self._spell(word) for word in words] for words in sentences]
        lengths = np.array([[len(pieces) for pieces, _ in words] for words in spelled])
        sizes = lengths.sum(axis=1) + 2
        starts, shape = _packed(sizes)
        pieces, shapes, positions, owners = np.zeros((4, shape[0] * shape[1]), np.int64)
        shapes[:] = N_SHAPES
        first, last = self._tokenizer.cls_token_id, self._tokenizer.sep_token_id
        for number, (words, start, size) in enumerate(zip(spelled, starts, sizes, strict=True)):
            stretch = slice(start, start + size)
            pieces[stretch] = [first, *(piece for word, _ in words for piece in word), last]
            shapes[stretch][1:-1] = np.repeat([kind for _, kind in words], lengths[number])
            positions[stretch], owners[stretch] = np.arange(size), number + 1
        ids, kinds, places, owned = (
            torch.from_numpy(column).view(shape) for column in (pieces, shapes, positions, owners)
        )
        if self.training:
            is_masked = (torch.rand(shape) < _SHARE_MASKED) & (kinds < N_SHAPES)
            ids = ids.masked_fill(is_masked, self._tokenizer.mask_token_id)
        states = self.encoder(
            inputs_embeds=self.encoder.get_input_embeddings()(ids) + 0.1 * self.shapes(kinds),
            attention_mask=IMPOSSIBLE * (owned[:, None, :, None] != owned[:, None, None, :]),
            position_ids=places + self._first_position,
        ).last_hidden_state.flatten(0, 1)
        ends = torch.from_numpy(starts[:, None] + lengths.cumsum(axis=1))
        means: Tensor = (states[ends] + states[ends - torch.from_numpy(lengths) + 1]) / 2
        return means

    def word_vectors(self, words: Sequence[str], width: int) -> Tensor:
        """The main components of its input vectors, for a small network to start from."""
        table = self.encoder.get_input_embeddings().weight.detach().float()
        spelled = (self._spell(word)[0] for word in words)
        vectors = torch.stack([table[pieces].mean(0) for pieces in spelled])
        vectors = vectors - vectors.mean(0)
        reduced = vectors @ torch.linalg.eigh(vectors.T @ vectors)[1][:, -width:]
        return nn.functional.pad(reduced / reduced.std(), (0, width - reduced.shape[1]))

    def _spell(self, word: str) -> tuple[list[int], int]:
        if word not in self._spelling:
            pieces = self._tokenizer.encode(f" {word[:40]}", add_special_tokens=False)
            pieces = pieces or [self._tokenizer.unk_token_id]
            kept = pieces if len(pieces) <= _MOST_PIECES else [*pieces[:2], pieces[-1]]
            self._spelling[word] = kept, shape_of(word[:40])
        return self._spelling[word]


def _packed(sizes: Ints) -> tuple[Ints, tuple[int, int]]:
    """Where each sentence starts in a flattened table, and its shape. The longest go first."""
    n_rows = max(1, int(sizes.sum()) // max(_SHORTEST_ROW, int(1.4 * sizes.max())))
    filled, rows, columns = np.zeros(n_rows, np.int64), np.empty_like(sizes), np.empty_like(sizes)
    for number in np.argsort(-sizes, kind="stable"):
        rows[number] = row = filled.argmin()
        columns[number] = filled[row]
        filled[row] += sizes[number]
    width = -(-int(filled.max()) // 4) * 4  # each new shape costs the matrix library a compilation
    return rows * width + columns, (n_rows, width)
