"""Many sentences' graphs and ends as arrays of integers. A node is a row of `tokens`."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from acquisition.english.word_classes import FEMALE, MALE, PRONOUNS
from acquisition.matching.ends import NOWHERE, End, traits_of
from acquisition.matching.symbols import EMPTY, NONE, Symbols
from acquisition.reading.graph import Graph, arrows
from acquisition.reading.nouns import noun_class
from acquisition.reading.sentence import DATE, MONEY, NAME, NOUN, PRONOUN
from acquisition.reading.syntax import LEAST_WEIGHT

# Columns of `tokens`. SHOWN is a word's label, or a name's type in capitals; LABEL is a pattern's.
LABEL, SHOWN, IS_NAME, NOUN_CLASS, FORM, TYPE, HAS_ENTITY, PRONOUN_SEX = range(8)
NODE_OF, IS_VERB, MARK, IS_DOUBTED, LIST, RANK, IS_LAST, IS_PAIRED = range(8, 16)
NO_FORM, NAME_FORM, DATE_FORM, PRONOUN_FORM, NOUN_FORM = range(5)
NO_MARK, COMMA_MARK, CONJUNCTION_MARK = range(3)
# Columns of `sentences`.
FIRST_TOKEN, STOP_TOKEN, HAS_FINITE_VERB, HAS_DOUBTS = range(4)
# Columns of `links`. STEP is how a pattern shows the walk to OTHER.
OTHER, EDGE_LABEL, STEP, IS_UP = range(4)
# Columns of `ends`. Two have the same IDENTITY if they have a name, and it is the same.
SENTENCE, NODE, START, STOP, IS_IN_ARTICLE, IS_ENCLOSING = range(6)
IDENTITY, KIND, ENTITY_TYPE, SEX, NOUN_1, NOUN_2, FIRST_TRAIT, STOP_TRAIT = range(6, 14)

_FORMS = {
    NAME: NAME_FORM,
    DATE: DATE_FORM,
    MONEY: DATE_FORM,
    PRONOUN: PRONOUN_FORM,
    NOUN: NOUN_FORM,
}
_SEXES = {MALE: 0, FEMALE: 1}
_MARKS = {",": COMMA_MARK, "and": CONJUNCTION_MARK, "or": CONJUNCTION_MARK}
_FINITE = frozenset(("VBD", "VBZ", "VBP", "MD"))


class Arrays(NamedTuple):
    """A node's links are the rows from `first_link[node]` up to the next node's.

    Those down to its dependents come first, and the parse's own before the shortcuts.
    """

    sentences: Any
    tokens: Any
    first_link: Any
    links: Any
    weights: Any  # [link]
    ends: Any
    traits: Any  # symbols, of which each end has a run


def as_arrays(graphs: Sequence[Graph], ends: Sequence[tuple[int, End]], symbols: Symbols) -> Arrays:
    """Each of `ends` comes with the number of its graph."""
    offsets = np.cumsum([0, *(len(graph.node_of) for graph in graphs)])
    tokens = _tokens(graphs, offsets.tolist(), symbols)
    has_verb = [not _FINITE.isdisjoint(graph.sentence.tags) for graph in graphs]
    has_doubts = np.add.reduceat(tokens[:, IS_DOUBTED], offsets[:-1]) > 0
    sentences = np.stack((offsets[:-1], offsets[1:], has_verb, has_doubts), axis=1)
    links = _links(graphs, offsets, symbols)
    return Arrays(sentences, tokens, *links, *_ends(ends, offsets, symbols))


class _Memo(dict[Any, Any]):
    """Calls `function` once for each distinct key, and looks the rest up at the speed of C."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        super().__init__()
        self._function = function

    def __missing__(self, key: Any) -> Any:
        self[key] = value = self._function(key)
        return value


def _column(function: Callable[[Any], Any], lists: Iterable[Iterable[Any]]) -> Any:
    return np.fromiter(map(_Memo(function).__getitem__, chain.from_iterable(lists)), np.int64)


def _tokens(graphs: Sequence[Graph], offsets: list[int], symbols: Symbols) -> Any:
    tokens, sentences = (
        np.zeros((offsets[-1], IS_PAIRED + 1), np.int64),
        [g.sentence for g in graphs],
    )
    tokens[:, [TYPE, PRONOUN_SEX, LIST]] = NONE
    tokens[:, NODE_OF] = np.arange(len(tokens))
    tokens[:, LABEL] = _column(lambda lemma: symbols[lemma.lower()], (s.lemmas for s in sentences))
    tokens[:, IS_VERB] = _column(lambda tag: tag[0] == "V", (s.tags for s in sentences))
    tokens[:, MARK] = _column(lambda word: _MARKS.get(word, NO_MARK), (s.words for s in sentences))
    placed = list(zip(graphs, offsets, strict=False))
    for graph, offset in placed:
        for node, label in graph.labels.items():
            if graph.has_node(node):
                tokens[offset + node, LABEL] = symbols[label]
        if graph.negated or graph.modality:
            for node in graph.marked_nodes():
                tokens[offset + node, IS_DOUBTED] = True
    tokens[:, SHOWN] = tokens[:, LABEL]
    _add_mentions(tokens, placed, symbols)
    listed = [
        (offset + node, offset + first, rank, is_last, is_paired)
        for graph, offset in placed
        for node, (first, rank, is_last, is_paired) in graph.conjuncts.items()
    ]
    table = np.array(listed, np.int64).reshape(-1, 5)
    tokens[table[:, 0], LIST:] = table[:, 1:]
    return tokens


def _add_mentions(tokens: Any, placed: list[tuple[Graph, int]], symbols: Symbols) -> None:
    def columns(key: tuple[str, str, str, bool]) -> tuple[int, ...]:
        form, word, kind, has_entity = key
        label = word if form == NOUN else form.upper()
        shown = kind.upper() if kind and (has_entity or form != NOUN) else label
        return (
            symbols[label],
            symbols[shown],
            shown.isupper(),
            EMPTY if shown.isupper() else symbols[noun_class(shown)],
            _FORMS[form],
            symbols[kind],
            has_entity,
            _SEXES.get(PRONOUNS[word], NONE) if form == PRONOUN else NONE,
        )

    kinds: dict[tuple[str, str, str, bool], int] = {}
    rows: list[Any] = []
    for graph, offset in placed:
        for node, mention in graph.mentions.items():
            form = mention.form
            word = graph.labels.get(node, mention.text) if form in (NOUN, PRONOUN) else ""
            key = form, word, mention.type, mention.entity is not None
            rows += offset + node, mention.end - node, kinds.setdefault(key, len(kinds))
    nodes, sizes, numbers = np.array(rows, np.int64).reshape(-1, 3).T
    table = np.array(list(map(columns, kinds)), np.int64).reshape(-1, NODE_OF)
    tokens[nodes, :NODE_OF] = table[numbers]
    inside = np.arange(sizes.sum()) + np.repeat(nodes - (np.cumsum(sizes) - sizes), sizes)
    tokens[inside, NODE_OF] = np.repeat(nodes, sizes)


def _links(graphs: Sequence[Graph], offsets: Any, symbols: Symbols) -> tuple[Any, Any, Any]:
    edges = list(chain.from_iterable(graph.edges for graph in graphs))
    weights = np.fromiter(chain.from_iterable(g.edges.values() for g in graphs), np.float32)
    is_shortcut = np.array([edge in g.shortcuts for g in graphs for edge in g.edges], bool)
    heads, labels, dependents = zip(*edges, strict=True) if edges else ((), (), ())
    names = sorted(set(labels))  # ties are broken by spelling, so not by the batch
    ranks = _column(names.index, [labels])
    shift = np.repeat(offsets[:-1], [len(graph.edges) for graph in graphs])
    above, below = np.array(heads, np.int64) + shift, np.array(dependents, np.int64) + shift

    nodes, others = np.concatenate((above, below)), np.concatenate((below, above))
    is_up, ranks, weights = np.repeat((0, 1), len(edges)), np.tile(ranks, 2), np.tile(weights, 2)
    is_shortcut = np.tile(is_shortcut, 2)
    order = np.lexsort((others * len(names) + ranks, 4 * nodes + 2 * is_up + is_shortcut))
    order = order[weights[order] >= LEAST_WEIGHT]  # earlier releases stored lighter ones
    spelled = [[symbols[text] for text in (*arrows(name), name)] for name in names]
    table = np.array(spelled, np.int64).reshape(-1, 3)
    links = np.stack((others, table[ranks, 2], table[ranks, is_up], is_up), axis=1)[order]
    first_link = np.searchsorted(nodes[order], np.arange(offsets[-1] + 1))
    return first_link, links, weights[order].astype(np.float64)


def _ends(ends: Sequence[tuple[int, End]], offsets: Any, symbols: Symbols) -> tuple[Any, Any]:
    traits: list[int] = []

    def columns(key: tuple[Any, ...]) -> tuple[int, ...]:
        name, kind, entity = key
        nouns = [symbols[noun] for noun in entity.nouns.split()[:2]] if entity else []
        first = len(traits)
        traits.extend(map(symbols.__getitem__, traits_of(name, kind, entity)))
        return (
            identities[name] if name else NONE,
            symbols[kind],
            symbols[entity.type] if entity else NONE,
            _SEXES.get(entity.sex, NONE) if entity else NONE,
            *(*nouns, NONE, NONE)[:2],
            first,
            len(traits),
        )

    identities, described, rows = Symbols(), _Memo(columns), list[int]()
    for number, end in ends:
        rows += number, end.node, end.start, end.end, end.is_in_article, end.is_enclosing
        rows += described[end.name, end.kind, end.entity]
    table = np.array(rows, np.int64).reshape(-1, STOP_TRAIT + 1)
    shift = offsets[table[:, SENTENCE]] * (table[:, NODE] != NOWHERE)
    table[:, NODE : STOP + 1] += shift[:, None]
    unnamed = np.flatnonzero(table[:, IDENTITY] == NONE)
    table[unnamed, IDENTITY] = len(identities) + unnamed
    return table, np.array(traits, np.int64)
