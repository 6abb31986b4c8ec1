"""A fine-tuned transformer: too slow to ship, but its parses make training data."""

from collections.abc import Sequence
from pathlib import Path

import torch
from torch import Tensor, nn

from parser.errors import InputError
from parser.grammar.tables import Grammar
from parser.tagger.features import N_SHAPES, shape_of
from parser.training.network import Network

_MOST_PIECES = 3  # per word: the first two and the last


class Teacher(Network):
    """A BERT-style encoder from a local folder, with word shapes added since it may be uncased."""

    def __init__(self, folder: Path, grammar: Grammar, n_tags: int) -> None:
        from transformers import AutoModel, AutoTokenizer

        try:
            tokenizer = AutoTokenizer.from_pretrained(folder, local_files_only=True)
            encoder = AutoModel.from_pretrained(
                folder, local_files_only=True, attention_probs_dropout_prob=0.0
            )
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"{folder}: not a BERT-style transformer folder ({error})") from error
        width = encoder.config.hidden_size
        super().__init__(width, grammar, n_tags, hidden=512, arc=256)
        self.encoder, self._tokenizer = encoder, tokenizer
        self.encoder.get_input_embeddings().requires_grad_(False)
        self.shapes = nn.Embedding(N_SHAPES, width)
        nn.init.zeros_(self.shapes.weight)
        self._spelling: dict[str, tuple[list[int], int]] = {}

    def encode(self, sentences: Sequence[Sequence[str]]) -> Tensor:
        """Each word is one position, the sum of its pieces, so a batch needs no padding."""
        embeddings = self.encoder.get_input_embeddings()
        spelled = [self._spell(word) for words in sentences for word in words]
        pieces = torch.tensor([pieces for pieces, _ in spelled])
        is_piece = (pieces >= 0)[..., None]
        vectors = (embeddings(pieces.clamp(min=0)) * is_piece).sum(1) / is_piece.sum(1).sqrt()
        vectors = vectors + 0.1 * self.shapes(torch.tensor([shape for _, shape in spelled]))
        ends = torch.tensor([self._tokenizer.cls_token_id, self._tokenizer.sep_token_id])
        first, last = embeddings(ends).expand(len(sentences), 2, -1).split(1, dim=1)
        inputs = torch.cat((first, vectors.view(len(sentences), len(sentences[0]), -1), last), 1)
        states: Tensor = self.encoder(inputs_embeds=inputs).last_hidden_state[:, 1:-1]
        return states

    def _spell(self, word: str) -> tuple[list[int], int]:
        if word not in self._spelling:
            pieces = self._tokenizer.encode(word[:40], add_special_tokens=False)
            pieces = pieces or [self._tokenizer.unk_token_id]
            kept = pieces if len(pieces) <= _MOST_PIECES else [*pieces[:2], pieces[-1]]
            self._spelling[word] = (kept + [-1] * (_MOST_PIECES - len(kept)), shape_of(word[:40]))
        return self._spelling[word]
