"""The parser: text in, derivations and grammatical relations out."""

import math
import os
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from parser.columns import Columns
from parser.constraints import Constraints
from parser.kernels import leave_interpreting, sized_for
from parser.model import Model
from parser.passes.conjunct_pass import BEAM, COORDINATORS, Judge
from parser.passes.first_pass import Analyser
from parser.passes.forest_pass import ForestReader
from parser.result import Parse, Sentence, parses_of
from parser.search.batches import LONGEST_PIECE
from parser.settings import Settings
from parser.text.clauses import with_clauses_cut
from parser.text.long_sentences import short_pieces
from parser.text.repairs import Repaired, repaired
from parser.text.sentences import sentence_spans
from parser.text.spelling import without_marks
from parser.text.tokens import tokenize

_TOKENS_AT_ONCE = 40_000


class Parser:
    """Loads the model in the folder `model`, or the shipped one. It uses one core."""

    def __init__(
        self, model: str | os.PathLike[str] | None = None, settings: Settings | None = None
    ) -> None:
        self.model, self.settings = Model.open(model), settings or Settings()
        self._analyser = Analyser(self.model, self.settings)
        self._forests = ForestReader(self._analyser, self.settings)

    def parse(self, text: str, *, nbest: int = 1) -> Iterator[Parse]:
        """Split running text into sentences, and give up to `nbest` parses of each in turn."""
        return self.parse_sentences(split_sentences(text), nbest=nbest)

    def parse_tokenized(
        self, sentences: Iterable[Sequence[str]], *, nbest: int = 1
    ) -> Iterator[Parse]:
        """Like `parse`, for lists of tokens, which are kept as they are."""
        return self.parse_sentences(map(Sentence.of_tokens, sentences), nbest=nbest)

    def parse_sentences(self, sentences: Iterable[Sentence], *, nbest: int = 1) -> Iterator[Parse]:
        """Up to `nbest` parses of each sentence in turn.

        Parses beyond the first differ from all before them in their relations.
        """
        for group in _groups(sentences, _TOKENS_AT_ONCE // nbest):
            tokens = [sentence.tokens for sentence in group]
            columns = (
                self.nbest_columns(tokens, nbest) if nbest > 1 else self.parse_to_columns(tokens)
            )
            yield from self.parses_of(group, columns)

    def parse_constrained(
        self,
        sentence: Sentence | Sequence[str],
        constraints: Constraints,
        *,
        margin: float = np.inf,
    ) -> Parse | None:
        """The best spanning parse that obeys the constraints, if the widest beams hold one.

        A `margin` saves time: relations are not sought much further than that below the best score.
        """
        sentence = sentence if isinstance(sentence, Sentence) else Sentence.of_tokens(sentence)
        if not constraints.fit(len(sentence.tokens)):
            raise ValueError("a constraint names a position outside the sentence")
        columns = self._forests.constrained(sentence.tokens, constraints, margin)
        return next(self.parses_of([sentence], columns)) if columns else None

    def parse_to_columns(self, sentences: Sequence[Sequence[str]]) -> Columns:
        """The best parse of each list of tokens, as flat arrays: the fast path for bulk loading."""
        needs_forest = self.settings.weighted or self.settings.decoder != "astar"
        batch = self._analyser.analyse(sentences, np.full(len(sentences), needs_forest))
        return self._forests.decoded(batch) if needs_forest else batch.columns

    def nbest_columns(
        self,
        sentences: Sequence[Sequence[str]],
        nbest: int,
        *,
        only: Sequence[bool] | None = None,
        margin: float = np.inf,
    ) -> Columns:
        """Up to `nbest` rows for each sentence, or for those marked in `only`.

        `margin` leaves out parses whose log-probability is that far below the best.
        """
        wanted = np.ones(len(sentences), bool) if only is None else np.array(only, bool)
        return self._forests.nbest(self._analyser.analyse(sentences, wanted), nbest, margin)

    def parse_with_judge(self, sentences: Sequence[Sequence[str]], judge: Judge) -> Columns:
        """Like `parse_to_columns`, with the conjuncts that `judge` prefers where there is doubt.

        It is given the first parses and their `Conjuncts`, and returns a probability for each pair.
        """
        only = np.array([not COORDINATORS.isdisjoint(tokens) for tokens in sentences], bool)
        batch = self._analyser.analyse(sentences, only, beta=math.exp(-BEAM))
        with sized_for(0):
            return self._forests.with_judged_conjuncts(batch, judge)

    @classmethod
    def compile_kernels(
        cls, model: str | os.PathLike[str] | None = None, settings: Settings | None = None
    ) -> None:
        """Compiles the kernels now, so that processes started later do not each compile them."""
        if leave_interpreting():
            cls(model, settings).parse_to_columns([["Compile", "."]])

    def parses_of(self, sentences: Sequence[Sentence], columns: Columns) -> Iterator[Parse]:
        return parses_of(sentences, columns, self._analyser.dependencies(columns))


def split_sentences(text: str, *, repair: bool = False) -> Iterator[Sentence]:
    """The text's sentences with their tokens. Each one's start is its offset in `text`.

    Text with no punctuation is cut into clauses, and a sentence of over 250 tokens into pieces.
    With `repair`, their texts are without line-end hyphens, HTML entities and stray tags, and their
    tokens leave out footnote marks and the underscores around italics.
    """
    mended = repaired(text) if repair else Repaired(text, [0], [0])
    for start, end in with_clauses_cut(mended.text, sentence_spans(mended.text)):
        sentence = mended.text[start:end]
        tokens = tokenize(without_marks(sentence) if repair else sentence)
        if len(tokens) > LONGEST_PIECE:
            for first, last, piece in short_pieces(sentence, tokens, LONGEST_PIECE):
                yield Sentence(sentence[first:last], mended.original_offset(start + first), piece)
        elif tokens:
            yield Sentence(sentence, mended.original_offset(start), tokens)


def _groups(sentences: Iterable[Sentence], n_tokens: int) -> Iterator[list[Sentence]]:
    group, size = [], 0
    for sentence in sentences:
        group.append(sentence)
        size += len(sentence.tokens)
        if size >= n_tokens:
            yield group
            group, size = [], 0
    if group:
        yield group
