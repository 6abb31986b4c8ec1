"""The parser: text in, derivations and grammatical relations out."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice, pairwise

import numpy as np

from parser.arrays import Floats, Ints, offsets_of
from parser.columns import Coded, Columns
from parser.grammar.derivation import from_rows
from parser.model import Model
from parser.relations.extractor import Extractor
from parser.relations.scheme import SENTENCE, Dependency, relation_from_codes
from parser.relations.word_classes import word_class
from parser.result import Parse, Token
from parser.search.astar import ATTEMPTS, best_derivations
from parser.search.batches import parse_in_batches
from parser.tagger.runtime import Tagger
from parser.tagger.scores import Scores
from parser.text.lemmas import lemma_of
from parser.text.sentences import sentence_spans
from parser.text.tokens import token_starts, tokenize

_SENTENCES_AT_ONCE = 2000
_Sentence = tuple[str, int, list[str]]  # its text, its offset and its tokens


class Parser:
    """Loads the model in the folder `model`, or the shipped one. It uses one core."""

    def __init__(self, model: str | os.PathLike[str] | None = None) -> None:
        self.model = Model.open(model)
        self._grammar = self.model.grammar()
        self._rules = self._grammar.rule_table()
        self._tagger = Tagger(self.model)
        self._extractor = Extractor(self._grammar.categories)

    def parse(self, text: str) -> Iterator[Parse]:
        """Split running text into sentences, and parse each."""
        spans = ((text[start:end], start) for start, end in sentence_spans(text))
        sentences = ((sentence, start, tokenize(sentence)) for sentence, start in spans)
        return self._parse_all(sentence for sentence in sentences if sentence[2])

    def parse_tokenized(self, sentences: Iterable[Sequence[str]]) -> Iterator[Parse]:
        """One parse for each list of tokens, with the same tokens."""
        return self._parse_all((" ".join(tokens), 0, list(tokens)) for tokens in sentences)

    def parse_to_columns(self, sentences: Sequence[Sequence[str]]) -> Columns:
        """The fast path, for bulk loading."""
        if any(isinstance(tokens, str) or not tokens for tokens in sentences):
            raise ValueError("each sentence must be a list of one or more tokens")
        token_offsets = offsets_of([len(tokens) for tokens in sentences])
        words = _coded(list(chain.from_iterable(sentences)))
        score = self._tagger.scorer(words.values)
        found = parse_in_batches(token_offsets, lambda n: score(words.codes[n]), self._search)
        tags = Coded(self.model.tags, found.tags)
        lemmas, classes = _lemmas_and_classes(words, tags)
        relations = self._extractor.relations(found.nodes, found.node_offsets, classes, token_offsets)
        return Columns(
            token_offsets,
            words,
            lemmas,
            tags,
            classes,
            found.node_offsets,
            found.nodes,
            self._grammar.categories,
            found.is_spanning,
            found.scores,
            relations,
            np.ones(len(relations), np.float32),
        )

    def _search(self, _tokens: Ints, scores: Scores) -> tuple[Ints, Ints, Ints, Floats]:
        return best_derivations(
            self._rules, scores.category, scores.attachment, scores.unary, ATTEMPTS
        )

    def _parse_all(self, sentences: Iterator[_Sentence]) -> Iterator[Parse]:
        while batch := list(islice(sentences, _SENTENCES_AT_ONCE)):
            yield from self._as_parses(batch, self.parse_to_columns([s[2] for s in batch]))

    def _as_parses(self, sentences: list[_Sentence], columns: Columns) -> Iterator[Parse]:
        slots = self._extractor.dependencies(
            columns.nodes, columns.node_offsets, columns.word_classes, columns.token_offsets
        )
        lemmas, tags = columns.lemmas.decoded(), columns.tags.decoded()
        categories = [columns.categories[code] for code in columns.supertags.codes.tolist()]
        relations, dependencies = (_by_sentence(t, len(sentences)) for t in (columns.relations, slots))
        for number, (text, offset, words) in enumerate(sentences):
            first, nodes = columns.token_offsets[number], columns.node_offsets[number : number + 2]
            spans = zip(words, token_starts(text, words), strict=True)
            yield Parse(
                text,
                offset,
                tuple(
                    Token(word, lemmas[n], tags[n], categories[n], start, start + len(word))
                    for n, (word, start) in enumerate(spans, int(first))
                ),
                tuple(from_rows(columns.nodes[slice(*nodes)].tolist(), columns.categories)),
                bool(columns.is_spanning[number]),
                float(columns.scores[number]),
                tuple(relation_from_codes(*row[1:]) for row in relations[number]),
                tuple(Dependency(head, slot, word) for _, slot, head, word, _ in dependencies[number]),
            )


def _coded(strings: list[str]) -> Coded:
    values = list(dict.fromkeys(strings))
    code_of = dict(zip(values, range(len(values)), strict=True))
    return Coded(values, np.fromiter(map(code_of.__getitem__, strings), np.int32, len(strings)))


def _lemmas_and_classes(words: Coded, tags: Coded) -> tuple[Coded, Ints]:
    """Worked out once for each distinct pair of word and tag."""
    keys = words.codes.astype(np.int64) * len(tags.values) + tags.codes
    pairs, pair_of_token = np.unique(keys, return_inverse=True)
    codes = (column.tolist() for column in np.divmod(pairs, len(tags.values)))
    analyses = [_analyse(words.values[w], tags.values[t]) for w, t in zip(*codes, strict=True)]
    classes = np.array([word_class for _, word_class in analyses], np.int32)
    return Coded([lemma for lemma, _ in analyses], pair_of_token), classes[pair_of_token]


@lru_cache(maxsize=200_000)
def _analyse(word: str, tag: str) -> tuple[str, int]:
    lemma = lemma_of(word, tag)
    return lemma, int(word_class(lemma, tag))


def _by_sentence(table: Ints, count: int) -> list[list[list[int]]]:
    offsets = np.searchsorted(table[:, SENTENCE], np.arange(count + 1)).tolist()
    rows = table.tolist()
    return [rows[start:end] for start, end in pairwise(offsets)]
