"""Starts a relation from example sentences: pairs that are worded like them become its seeds."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from acquisition.english.names import name_words
from acquisition.facts.learning.retrieval import sentences_with
from acquisition.facts.seeds.seed_set import Seed
from acquisition.matching.classifier import Pairing, Signature
from acquisition.matching.ends import (
    COUNTRY,
    DEMONYM,
    NUMBER,
    TERM_KINDS,
    End,
    named_ends,
    noun_ends,
    number_ends,
)
from acquisition.matching.pairs import Pair, Pairs, words_of
from acquisition.matching.symbols import GAP
from acquisition.reading.graph import IS
from acquisition.reading.sentence import DATE, NOUN, OTHER, PERSON, PLACE, TYPES
from acquisition.reading.stored import stored_graphs
from acquisition.searching.example import Example, example_error, read_example
from parser import is_word
from similarity import Neighbours
from warehouse import Warehouse

_SENTENCES, _MOST_SEEDS = 12_000, 300
_NEAREST_NOUNS, _FEWEST_USES = 5, 2
_SHORT = 2  # steps


def example_pair(source: str) -> Pairs:
    """The one pair that an example captures as `subject` and `object`. Raises InputError."""
    example = read_example(source)
    if example.captures.keys() != {"subject", "object"}:
        raise example_error(source, "mark its two ends, as in '{subject:Ada} wrote {object:Notes}'")
    subject, target = (_end(example, name) for name in ("subject", "object"))
    pairs = Pairs.between(example.graph, subject, target)
    if not pairs:
        cause = "its parse does not join the subject closely to the object; shorten it"
        raise example_error(source, cause)
    return pairs


def _end(example: Example, capture: str) -> End:
    graph, node = example.graph, example.captures[capture]
    inside = [n for n in sorted(example.inside) if set(range(*sorted((n, node)))) <= example.inside]
    words = name_words(graph.sentence.phrase(inside[0], inside[-1] + 1))
    ends = *named_ends(graph, None), *noun_ends(graph, [words]), *number_ends(graph)
    found = next((end for end in ends if end.start <= node < end.end), None)
    told = example.types.get(capture)
    is_common = found and found.kind == OTHER and all(map(is_word, words))  # "Rear Admiral"
    if found is None and all(tag[0] in "NJV" for tag in graph.sentence.tags[node : inside[-1] + 1]):
        found, is_common = End(node, inside[0], inside[-1] + 1, " ".join(words), NOUN), False
    if found and (told or is_common):
        return replace(found, kind=NOUN if told in (None, "any") else str(told))
    if found is None:
        cause = f"the {capture} must be a name, a noun, a date or a number"
        raise example_error(example.source, cause)
    return found


def seed_of(pair: Pair) -> Seed:
    return Seed(pair.subject.name, pair.object.name)


class _Likeness(NamedTuple):
    """What the examples have at one end. `traits` are its value, its last word and its nouns."""

    kinds: frozenset[str]
    traits: frozenset[str]
    sex: str  # if they agree on one

    @classmethod
    def of(cls, ends: Sequence[End], thesaurus: Neighbours) -> "_Likeness":
        nouns = {name_words(end.name)[-1] for end in ends if end.kind == NOUN}
        near = (islice(thesaurus.table.get(f"noun {n}", ()), _NEAREST_NOUNS) for n in nouns)
        traits = frozenset().union(*map(_traits, ends), *near)
        sexes = [end.entity.sex for end in ends if end.entity and end.entity.sex]
        sex = sexes[0] if len(sexes) > 1 and len(set(sexes)) == 1 else ""
        return cls(frozenset(map(_kind, ends)), traits, sex)

    def is_close(self, end: End) -> bool:
        return not self.traits.isdisjoint(_traits(end))

    def allows(self, end: End) -> bool:
        if self.sex and end.entity and end.entity.sex != self.sex:
            return False
        is_untyped = OTHER in self.kinds and end.kind not in (NOUN, DATE, NUMBER, PERSON)
        return _kind(end) in self.kinds or is_untyped or self.is_close(end)


def _kind(end: End) -> str:
    return PLACE if end.kind == COUNTRY else end.kind


def _traits(end: End) -> set[str]:
    if end.kind in (PERSON, DATE, NUMBER):
        return set()
    words = name_words(end.name)
    return {*words[:1], *words[-1:], *(end.entity.nouns.split() if end.entity else ())} - {"the"}


def seeds_like(warehouse: Warehouse, examples: Sequence[Pair]) -> list[Seed]:
    """Pairs with an example's pattern, and then those worded otherwise whose ends are alike."""
    thesaurus = Neighbours.best_for(warehouse)
    subjects = _Likeness.of([pair.subject for pair in examples], thesaurus)
    objects = _Likeness.of([pair.object for pair in examples], thesaurus)
    types = frozenset({*TYPES, COUNTRY, DEMONYM, *(end.kind for p in examples for end in p[1:3])})
    sides = [pair.subject for pair in examples], [pair.object for pair in examples]
    kinds = (kinds_like(ends, types - {DATE, NUMBER}) for ends in sides)
    signature = Signature("", next(kinds), next(kinds))
    patterns = {pair.pattern for pair in examples}
    cues = {word for pattern in patterns for word in words_of(pattern)}
    approaches = {step for pair in examples for step in _approaches(pair)}
    nouns = (side.traits for side in (subjects, objects) if NOUN in side.kinds)
    ids = sentences_with(warehouse, cues.union(*nouns) or {"NAME"}, _SENTENCES)
    known = {name_words(p.object.name): frozenset([name_words(p.subject.name)]) for p in examples}
    pairs = [
        pair
        for _, lot in Pairing([signature], known).pairs(stored_graphs(warehouse, ids))
        for pair in lot
        if GAP not in pair.route.steps
        and subjects.allows(pair.subject)
        and objects.allows(pair.object)
    ]
    # "X is Y" says nothing by itself.
    sure = [pair for pair in pairs if pair.pattern in patterns and words_of(pair.pattern)]
    if NOUN in objects.kinds:
        uses = Counter(
            name_words(pair.object.name)[-1] for pair in sure if pair.object.kind == NOUN
        )
        objects = objects._replace(
            traits=objects.traits | {w for w in uses if uses[w] >= _FEWEST_USES}
        )
    found = Counter(map(seed_of, sure))
    for pair in pairs:
        is_close = subjects.is_close(pair.subject), objects.is_close(pair.object)
        if (pair.pattern in patterns and any(is_close)) or _is_reworded(
            pair, approaches, *is_close
        ):
            found[seed_of(pair)] += 1
    return [seed for seed, _ in found.most_common(_MOST_SEEDS)]


def kinds_like(ends: Sequence[End], types: frozenset[str]) -> frozenset[str]:
    """The kinds that an end like these may have.

    The tagger seldom mistakes people for things, but often one kind of thing for another.
    """
    kinds = frozenset(end.kind for end in ends)
    terms = types.intersection(TERM_KINDS)
    if terms and NOUN in kinds:
        return types
    if kinds <= {NOUN, DATE, NUMBER}:
        return kinds
    return kinds | ({OTHER, *terms} if kinds == {PERSON} else types - {NOUN})


def _approaches(pair: Pair) -> Iterator[tuple[str, str]]:
    """The word next to the object, with the step between them."""
    if words_of(pair.pattern):
        word, step = pair.pattern.split(" ")[-3:-1]
        yield word, step


def _is_reworded(
    pair: Pair, approaches: set[tuple[str, str]], is_subject_close: bool, is_object_close: bool
) -> bool:
    steps = [step for step in pair.route.steps if step != f"-{IS}-"]
    if len(steps) > _SHORT:
        return False
    is_known_noun = is_object_close and pair.object.kind == NOUN and not steps
    return is_known_noun or (
        is_subject_close and (is_object_close or not approaches.isdisjoint(_approaches(pair)))
    )
