"""For each "and" or "or", the pairs of conjuncts that the n best parses offer."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from parser import Columns, Parser

COORDINATORS = frozenset({"and", "or"})
_PARSES, _MARGIN = 10, 8.0
_TEMPERATURE = 1.5
Pair = tuple[int, int]


@dataclass
class Candidate:
    """The conjuncts on either side of a coordinator. `parses` are rows of the n best."""

    pair: Pair
    parses: list[int] = field(default_factory=list)
    probability: float = 0.0
    conjuncts: int = 2


@dataclass
class Coordination:
    """`in_phrase` and `is_subject` give, for a word, the share of parses in which it is so."""

    sentence: int
    coordinator: int
    candidates: list[Candidate]
    lemmas: list[str]
    tags: list[str]
    in_phrase: dict[int, float]
    is_subject: dict[int, float]


def alternatives(parser: Parser, sentences: Sequence[Sequence[str]]) -> Columns:
    only = [not COORDINATORS.isdisjoint(map(str.lower, tokens)) for tokens in sentences]
    return parser.nbest_columns(sentences, _PARSES, only=only, margin=_MARGIN)


def shares(columns: Columns) -> np.ndarray:
    """Each parse's share of the probability of its sentence's parses."""
    best = columns.scores[np.searchsorted(columns.sentences, columns.sentences)]
    masses = np.exp((columns.scores - best) / _TEMPERATURE)
    return np.asarray(masses / np.bincount(columns.sentences, masses)[columns.sentences])


def contested_coordinations(columns: Columns) -> Iterator[Coordination]:
    """Those on which the parses disagree."""
    probability, owners = shares(columns).tolist(), columns.sentences.tolist()
    lists: defaultdict[tuple[int, int], dict[int, list[int]]] = defaultdict(dict)
    for parse, coordinator, conjunct in _rows(columns, "conj", columns.sentences >= 0):
        lists[owners[parse], coordinator].setdefault(parse, []).append(conjunct)
    contested = {}
    for (sentence, coordinator), by_parse in lists.items():
        candidates: dict[Pair, Candidate] = {}
        for parse, conjuncts in by_parse.items():
            if pair := pair_around(coordinator, conjuncts):
                candidate = candidates.setdefault(pair, Candidate(pair, conjuncts=len(conjuncts)))
                candidate.parses.append(parse)
                candidate.probability += probability[parse]
        if len(candidates) > 1:
            contested[sentence, coordinator] = list(candidates.values())
    wanted = np.isin(columns.sentences, [sentence for sentence, _ in contested])
    roles: dict[str, defaultdict[int, dict[int, float]]] = {}
    for name in "dobj", "ncsubj":
        roles[name] = defaultdict(dict)
        for parse, _, word in {
            (p, 0, w) for p, _, w in _rows(columns, name, wanted, name == "dobj")
        }:
            own = roles[name][owners[parse]]
            own[word] = own.get(word, 0.0) + probability[parse]
    for (sentence, coordinator), found in contested.items():
        tokens = slice(*columns.token_offsets[found[0].parses[0] :][:2])
        lemmas, tags = (
            [c.values[n] for n in c.codes[tokens].tolist()] for c in (columns.lemmas, columns.tags)
        )
        if lemmas[coordinator].lower() in COORDINATORS:
            context = lemmas, tags, roles["dobj"][sentence], roles["ncsubj"][sentence]
            yield Coordination(sentence, coordinator, found, *context)


def pair_around(coordinator: int, conjuncts: Sequence[int]) -> Pair | None:
    before, after = (
        [n for n in conjuncts if n < coordinator],
        [n for n in conjuncts if n > coordinator],
    )
    return (max(before), min(after)) if before and after else None


def _rows(
    columns: Columns, name: str, parses: np.ndarray, of_preposition: bool = False
) -> list[list[int]]:
    """Parse, head and dependent of each relation with this name."""
    names, owners = columns.relation_names, columns.relation_sentences
    chosen = (names.codes == names.values.index(name)) & parses[owners]
    if of_preposition:
        is_preposition = np.array([tag in ("IN", "TO") for tag in columns.tags.values])
        chosen &= is_preposition[columns.tags.codes[columns.token_offsets[owners] + columns.heads]]
    return list(
        np.stack((owners[chosen], columns.heads[chosen], columns.dependents[chosen]), 1).tolist()
    )
