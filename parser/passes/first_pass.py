"""The first pass over a batch of sentences: tags, lemmas, the A* parse and its relations."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from parser.columns import Coded, Columns
from parser.errors import InputError
from parser.grammar.category import parse_category
from parser.grammar.combinators import Rule, matches
from parser.grammar.derivation import CATEGORY, NODE_RULE
from parser.kernels import sized_for
from parser.kernels.arrays import Floats, Ints, offsets_of
from parser.model import Model
from parser.pruning.pruner import Pruner
from parser.relations.extractor import Extractor
from parser.relations.word_classes import word_class
from parser.search.astar import ATTEMPTS, best_derivations
from parser.search.batches import parse_in_batches
from parser.search.lattice import MOST_CATEGORIES, WIDEST_BETA, Lattice, apply_limits, build_lattice
from parser.settings import Settings
from parser.tagger.runtime import Tagger
from parser.tagger.scores import Scores
from parser.text.lemmas import lemma_of
from parser.text.spelling import plain_spelling
from parser.text.tokens import STRAY_NEGATIONS, with_usual_negations

_NEVER_PASSIVE = ("been", "got", "had", "come", "become", "happened", "arrived", "died")


class Batch(NamedTuple):
    columns: Columns
    lattices: dict[int, Lattice]  # by sentence, for those asked for and short enough


class Analyser:
    def __init__(self, model: Model, settings: Settings) -> None:
        self.grammar, self.tags = model.grammar(), model.tags
        self._pruner = Pruner(model, self.grammar, settings)
        self.rules = self._pruner.searched_grammar().rule_table(self._roots(settings.roots, model))
        self.extractor = Extractor(self.grammar.categories)
        self._tagger = Tagger(model)
        first = ATTEMPTS[0]._replace(
            beta=float(settings.beta or ATTEMPTS[0].beta),
            most_categories=min(
                settings.most_categories or ATTEMPTS[0].most_categories, self.grammar.n_lexical
            ),
        )
        self._most_categories = (
            first.most_categories if settings.most_categories else MOST_CATEGORIES
        )
        self._attempts = first, *(a._replace(beta=min(a.beta, first.beta)) for a in ATTEMPTS[1:])

    def analyse(
        self,
        sentences: Sequence[Sequence[str]],
        keep_lattice: Ints,
        adjust: Callable[[Scores], None] | None = None,
        beta: float = WIDEST_BETA,
    ) -> Batch:
        """Tags and parses the sentences, and keeps the lattices that are asked for.

        `adjust` may change each batch's scores in place, and then nothing is pruned.
        """
        if any(isinstance(tokens, str) or not tokens for tokens in sentences):
            raise ValueError("each sentence must be a list of one or more tokens")
        offsets = offsets_of([len(tokens) for tokens in sentences])
        written, lattices = _coded(list(chain.from_iterable(sentences))), {}
        words = written
        if not STRAY_NEGATIONS.isdisjoint(written.values):
            words = _coded(
                [word for sentence in sentences for word in with_usual_negations(sentence)]
            )
        words = _plainly_spelled(words)
        score = self._tagger.scorer(words.values)

        def search(tokens: Ints, scores: Scores) -> tuple[Ints, Ints, Ints, Floats]:
            if adjust:
                adjust(scores)
            limits = (
                None if adjust else self._pruner.limits(words.values, words.codes[tokens], scores)
            )
            arrays = scores.for_search()
            most = MOST_CATEGORIES if adjust else self._most_categories
            owners = np.searchsorted(offsets, tokens[:, 0], "right") - 1
            is_whole = offsets[owners + 1] - offsets[owners] == tokens.shape[1]
            for row in np.flatnonzero(keep_lattice[owners] & is_whole):
                logits = (array[row] for array in arrays)
                lattice = lattices[int(owners[row])] = build_lattice(*logits, beta, most)
                if limits:
                    apply_limits(lattice, limits, row)
            return best_derivations(self.rules, *arrays, self._attempts, limits)

        with sized_for(int(offsets[-1])):
            found = parse_in_batches(offsets, lambda tokens: score(words.codes[tokens]), search)
            tags = Coded(self.tags, found.tags)
            lemmas, classes = _lemmas_and_classes(self._with_has(words, tags, found.nodes), tags)
            relations = self.extractor.relations(found.nodes, found.node_offsets, classes, offsets)
        columns = Columns(
            sentences=np.arange(len(sentences)),
            token_offsets=offsets,
            words=written,
            lemmas=lemmas,
            tags=tags,
            word_classes=classes,
            node_offsets=found.node_offsets,
            nodes=found.nodes,
            categories=self.grammar.categories,
            is_spanning=found.is_spanning,
            scores=found.scores,
            probabilities=np.full(len(sentences), np.nan),
            relations=relations,
            weights=np.ones(len(relations), np.float32),
            name_labels=found.names,
            name_types=self._tagger.name_types,
        )
        return Batch(columns, lattices)

    def _with_has(self, words: Coded, tags: Coded, nodes: Ints) -> Coded:
        """Spells out the "'s" of a perfect, as in "she's finished"."""
        clitics = [n for n, word in enumerate(words.values) if word in ("'s", "’s", "'S")]
        is_verb = np.array([tag == "VBZ" for tag in tags.values])[tags.codes]
        places = np.flatnonzero(is_verb & np.isin(words.codes, clitics))
        if not len(places):
            return words
        codes, categories = words.codes.copy(), nodes[nodes[:, NODE_RULE] == Rule.LEXICAL, CATEGORY]
        for at in places:
            later = (n for n in range(at + 1, len(codes)) if tags.values[tags.codes[n]] != "RB")
            verb = words.values[words.codes[next(later, at)]]
            if "S[pt]" in self.grammar.categories[categories[at]].text or verb in _NEVER_PASSIVE:
                codes[at] = len(words.values)
        return Coded([*words.values, "has"], codes)

    def dependencies(self, columns: Columns) -> Ints:
        with sized_for(0):
            return self.extractor.dependencies(
                columns.nodes, columns.node_offsets, columns.word_classes, columns.token_offsets
            )

    def _roots(self, texts: Sequence[str] | None, model: Model) -> list[int] | None:
        """The numbers of the categories that may be roots. A bare S stands for any clause."""
        roots = []
        for wanted in map(parse_category, texts or ()):
            categories = enumerate(self.grammar.categories)
            found = [n for n, c in categories if matches(wanted, c) and not c.awaits_conjunct]
            if not found:
                raise InputError(f"{model.folder}: the grammar has no category {wanted} for a root")
            roots += found
        return roots or None


def _coded(strings: list[str]) -> Coded:
    values = list(dict.fromkeys(strings))
    code_of = dict(zip(values, range(len(values)), strict=True))
    return Coded(values, np.fromiter(map(code_of.__getitem__, strings), np.int32, len(strings)))


def _plainly_spelled(words: Coded) -> Coded:
    plain = _coded([w if w.isascii() and "`" not in w else plain_spelling(w) for w in words.values])
    return Coded(plain.values, plain.codes[words.codes])


def _lemmas_and_classes(words: Coded, tags: Coded) -> tuple[Coded, Ints]:
    """Each token's lemma and word class, worked out once for each pair of word and tag."""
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
