"""The second pass over a batch, for whatever needs the forest.

A sentence whose forest does not span it, or outgrows the budget, keeps its A* result.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from parser.columns import Columns
from parser.constraints import Constraints
from parser.forest.decoding import Decoder, Derivations
from parser.kernels.arrays import Ints, offsets_of
from parser.passes.conjunct_pass import ConjunctChooser, Judge
from parser.passes.first_pass import Analyser, Batch
from parser.relations.scheme import DEPENDENT, HEAD, NAME, SENTENCE, in_reading_order
from parser.search.batches import LONGEST_PIECE
from parser.settings import Settings
from parser.tagger.scores import Scores

# Many derivations differ only in where punctuation attaches, so more are drawn than are wanted.
_DERIVATIONS_PER_PARSE = (3, 12, 40)
_MOST_NODES = 4_000_000

# BEST-AVG chooses better from weights that are sharper than the calibrated ones.
_SELECTION_TEMPERATURE = 1.5


class ForestReader:
    def __init__(self, analyser: Analyser, settings: Settings) -> None:
        self._analyser, self._settings = analyser, settings
        self.decoder = Decoder(analyser.rules, analyser.extractor, settings)

    def decoded(self, batch: Batch) -> Columns:
        """The parses by the settings' decoder, with weighted relations if they ask for them."""
        settings, columns = self._settings, batch.columns
        chosen, weighted = {}, {}
        for number, lattice in batch.lattices.items():
            if settings.decoder == "cky" and (best := self.decoder.k_best(lattice, 1)):
                chosen[number] = best
            if not (settings.weighted or settings.decoder == "best-avg"):
                continue
            if (forest := self.decoder.relation_forest(lattice, _classes(columns, number))) is None:
                continue
            if settings.weighted:
                weighted[number] = forest.weights(settings.temperature)
            if settings.decoder == "best-avg":
                nodes, cost = forest.best_on_average(forest.weights(_SELECTION_TEMPERATURE))
                chosen[number] = _single(np.array(nodes, np.int32), lattice.best_score - cost)
        columns = self._with_derivations(columns, chosen)
        if not settings.weighted:
            return columns
        kept = columns.relations[~np.isin(columns.relation_sentences, list(weighted))]
        pairs = [
            ((number, *row), weight)
            for number, weights in weighted.items()
            for row, weight in weights.items()
            if weight >= settings.min_weight
        ]
        rows = np.concatenate((kept, np.array([row for row, _ in pairs], np.int32).reshape(-1, 5)))
        weights = np.concatenate((np.ones(len(kept)), [weight for _, weight in pairs]))
        order = in_reading_order(rows)
        return replace(columns, relations=rows[order], weights=weights[order].astype(np.float32))

    def nbest(self, batch: Batch, n: int, margin: float) -> Columns:
        chosen: dict[int, Derivations] = {}
        pending = dict(batch.lattices)
        for factor in _DERIVATIONS_PER_PARSE if margin == np.inf else _DERIVATIONS_PER_PARSE[:1]:
            for number, lattice in list(pending.items()):
                k = min(factor * n, _MOST_NODES // (3 * len(lattice.counts)))
                if found := self.decoder.k_best(lattice, k, margin):
                    chosen[number] = found
                if not found or len(found.scores) < k:
                    del pending[number]
            columns = _distinct(self._with_derivations(batch.columns, chosen), n)
            counts = np.bincount(columns.sentences)
            if not (
                pending := {
                    number: lattice for number, lattice in pending.items() if counts[number] < n
                }
            ):
                break
        return columns

    def with_judged_conjuncts(self, batch: Batch, judge: Judge) -> Columns:
        revised = ConjunctChooser(self._analyser.rules, *batch).revised(judge)
        if not revised:
            return batch.columns
        numbers = np.array(sorted(revised))
        chosen = {row: _single(*revised[number]) for row, number in enumerate(numbers.tolist())}
        changed = self._with_derivations(batch.columns.take(numbers), chosen)
        return batch.columns.with_parses(numbers, changed)

    def constrained(
        self, tokens: Sequence[str], constraints: Constraints, margin: float
    ) -> Columns | None:
        is_possible = [len(tokens) <= LONGEST_PIECE]
        is_possible += (end - start > 1 for start, end in constraints.forbidden_spans)

        def adjust(scores: Scores) -> None:
            lexical = self._analyser.grammar.lexical
            constraints.limit_tags(scores.tag[0], self._analyser.tags)
            is_possible.append(constraints.limit_categories(scores.category[0], lexical))

        if not all(is_possible):
            return None
        columns, lattices = self._analyser.analyse([tokens], np.ones(1, bool), adjust)
        constraints.close_cells(lattices[0].is_open)
        found = all(is_possible) and self.decoder.constrained(
            lattices[0], _classes(columns, 0), constraints, margin
        )
        return self._with_derivations(columns, {0: _single(*found)}) if found else None

    def _with_derivations(self, columns: Columns, chosen: dict[int, Derivations]) -> Columns:
        """A row for each chosen derivation, in place of its sentence's own."""
        if not chosen:
            return columns
        parts = [
            chosen.get(number) or _single(columns.nodes[start:end], columns.scores[number])
            for number, (start, end) in enumerate(
                zip(columns.node_offsets, columns.node_offsets[1:], strict=False)
            )
        ]
        owners = np.repeat(np.arange(len(parts)), [len(part.scores) for part in parts])
        tokens = columns.take_tokens(owners)
        nodes = np.concatenate([part.nodes for part in parts])
        offsets = offsets_of(np.concatenate([np.diff(part.offsets) for part in parts]))
        extract = self._analyser.extractor.relations
        relations = extract(nodes, offsets, tokens.word_classes, tokens.token_offsets)
        return replace(
            tokens,
            nodes=nodes,
            node_offsets=offsets,
            is_spanning=tokens.is_spanning | np.isin(owners, list(chosen)),
            scores=np.concatenate([part.scores for part in parts]).astype(np.float32),
            probabilities=np.concatenate([part.probabilities for part in parts]),
            relations=relations,
            weights=np.ones(len(relations), np.float32),
        )


def _classes(columns: Columns, number: int) -> list[int]:
    return columns.word_classes[slice(*columns.token_offsets[number : number + 2])].tolist()


def _single(nodes: Ints, score: float) -> Derivations:
    return Derivations(nodes, np.array([0, len(nodes)]), np.array([score]), np.array([np.nan]))


def _distinct(columns: Columns, n: int) -> Columns:
    """Of each sentence's rows, the first n with different relations."""
    relations = columns.relations.astype(np.uint64)
    mixed = (relations[:, NAME] << 40 | relations[:, HEAD] << 20) ^ (
        relations[:, DEPENDENT] & 0xFFFFF
    )
    for multiplier in np.array([0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9], np.uint64):
        mixed = (mixed ^ (mixed >> 29)) * multiplier
    digests = columns.sentences.astype(np.uint64)
    np.add.at(digests, columns.relations[:, SENTENCE], mixed)
    rows = np.sort(
        np.unique(
            np.stack((columns.sentences.astype(np.uint64), digests)), axis=1, return_index=True
        )[1]
    )
    owners = columns.sentences[rows]
    return columns.take(rows[np.arange(len(rows)) - np.searchsorted(owners, owners) < n])
