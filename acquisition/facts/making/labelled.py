"""The labelled text that the built-in relations are learned from."""

import json
import random
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from acquisition.english.names import without_qualifier
from acquisition.facts.making.field_text import ordinary_blocks
from acquisition.facts.seeds.files import read_seeds
from acquisition.facts.seeds.seed_set import SeedSet
from acquisition.matching.catalogue import BUILTIN
from acquisition.matching.ends import NOWHERE, End
from acquisition.matching.pairs import Pair
from acquisition.reading.coreference.gold import joined
from parser import TextFile

FOLDER = Path(__file__).parent
Span = tuple[int, int]  # characters of a document
EVERY_RELATION = frozenset(BUILTIN) - {"role"}  # which only the project's own labels have
_OPENING = 900  # characters of an article
_ARTICLES_OF_A_FILE = 1500
_FILLINGS = 3
_SLOT = re.compile(r"\[([A-Z]+)\d?(?:=([^\]]+))?\]")
# Wikidata's properties that state a built-in relation too, and whether their ends are swapped.
_OTHER_DOCRED_LABELS = (
    ("P22", "parent", False),  # father
    ("P25", "parent", False),  # mother
    ("P40", "parent", True),  # child
    ("P26", "spouse", True),
    ("P3373", "sibling", True),
    ("P710", "participation", True),  # participant
    ("P355", "parent-organisation", True),  # subsidiary
    ("P150", "location", True),  # contains
    ("P1376", "capital", True),  # capital of
)


class Verdict(NamedTuple):
    """What a source says of a pair, by relation. Of any other relation it says nothing.

    `some` holds for at least one of its relations. `likely` is true, but may not be what the
    sentence says. `unlisted` was not labelled, by a source that misses many facts. `presumed`
    is wrong unless it plainly reads as right.
    """

    right: frozenset[str] = frozenset()
    wrong: frozenset[str] = frozenset()
    unlisted: frozenset[str] = frozenset()
    likely: frozenset[str] = frozenset()
    some: frozenset[str] = frozenset()
    presumed: frozenset[str] = frozenset()


class Source(NamedTuple):
    """Labelled documents.

    `judge` is given a document's number and its pairs. `worth` is that of each verdict.
    """

    name: str
    documents: list[tuple[str | None, str]]  # titles and texts
    judge: Callable[[int, list[Pair]], Iterable[Verdict]]
    worth: float = 1.0


def span_of(pair: Pair, end: End) -> Span:
    sentence = pair.graph.sentence
    first, last = sentence.span(end.start, end.end)
    return sentence.start + first, sentence.start + last


def identities(pairs: list[Pair], spans: dict[Span, Any]) -> Callable[[End], set[Any]]:
    """What the gold `spans` say that an end is, by any mention of its entity."""
    found: defaultdict[object, set[Any]] = defaultdict(set)
    for end, pair in {either: both for both in pairs for either in both[1:3]}.items():
        if end.node != NOWHERE:
            start, stop = span_of(pair, end)
            overlaps = {span: min(stop, span[1]) - max(start, span[0]) for span in spans}
            for span, shared in overlaps.items():
                if 2 * shared >= max(stop - start, span[1] - span[0]) or (
                    shared == stop - start and stop == span[1]
                ):
                    found[end.name or end].add(spans[span])
    return lambda end: found[end.name or end]


def both_ways(facts: Iterable[tuple[str, Any, Any]]) -> set[tuple[str, Any, Any]]:
    listed = set(facts)
    return listed | {
        (r, b, a) for r, a, b in listed if r in BUILTIN and "mutual" in BUILTIN[r].traits
    }


def docred(data: Path) -> Source:
    """DocRED, whose labels are of entities, with the sentences that are their evidence."""
    meanings = defaultdict(list)
    for name, relation in BUILTIN.items():
        meanings[relation.wikidata].append((name, False))
    for label, name, is_reversed in _OTHER_DOCRED_LABELS:
        meanings[label].append((name, is_reversed))
    records = list(map(json.loads, TextFile(data / "facts/wikidata/train.jsonl.xz").lines()))
    texts = [joined(record["sents"]) for record in records]

    def judge(number: int, pairs: list[Pair]) -> Iterator[Verdict]:
        record, starts = records[number], texts[number][1]
        spans = {
            (starts[m["sent_id"]][m["pos"][0]], starts[m["sent_id"]][m["pos"][1]] - 1): entity
            for entity, mentions in enumerate(record["vertexSet"])
            for m in mentions
        }
        evidence: defaultdict[tuple[int, int], dict[str, set[int]]] = defaultdict(dict)
        for fact in record["labels"]:
            for relation, is_reversed in meanings[fact["r"]]:
                ends = (fact["t"], fact["h"]) if is_reversed else (fact["h"], fact["t"])
                evidence[ends].setdefault(relation, set()).update(fact["evidence"])
        identify = identities(pairs, spans)
        for pair in pairs:
            line = sum(word_starts[0] <= pair.graph.sentence.start for word_starts in starts) - 1
            meant = [(a, b) for a in identify(pair.subject) for b in identify(pair.object)]
            facts = {r: lines for both in meant for r, lines in evidence[both].items()}
            right = frozenset(r for r, lines in facts.items() if line in lines)
            is_named = pair.subject.name and pair.object.name
            unlisted = (
                EVERY_RELATION.difference(facts, ["ceo", "inventor"]) if is_named else frozenset()
            )
            yield Verdict(right, frozenset(), unlisted, frozenset(facts) - right)

    documents = [(record["title"], text) for record, (text, _) in zip(records, texts, strict=True)]
    return Source("docred", documents, judge)


@dataclass
class _Judged:
    """A text with all its facts of some relations. A name with `|` stands for any of its parts."""

    text: str
    relations: list[str]
    facts: list[tuple[str, Span, Span]] = field(default_factory=list)
    title: str | None = None

    def verdicts(self, pairs: list[Pair]) -> Iterator[Verdict]:
        identify = identities(pairs, {span: span for fact in self.facts for span in fact[1:]})
        facts = both_ways(self.facts)
        judged = frozenset(name for names in self.relations for name in names.split("|"))
        for pair in pairs:
            subjects, objects = identify(pair.subject), identify(pair.object)
            held = {r for r, a, b in facts if a in subjects and b in objects}
            some = frozenset(name for r in held if "|" in r for name in r.split("|"))
            yield Verdict(frozenset(held) & judged, judged - held - some, some=some)


def _of_judged(name: str, texts: list[_Judged], worth: float) -> Source:
    documents = [(judged.title, judged.text) for judged in texts]
    return Source(name, documents, lambda number, pairs: texts[number].verdicts(pairs), worth)


def profiles(data: Path) -> Source:
    records = map(json.loads, TextFile(data / "facts/profiles/train.jsonl.xz").lines())
    texts = [
        _Judged(
            r["text"],
            r["judged"],
            [(f["relation"], (*f["subject"],), (*f["object"],)) for f in r["facts"]],
        )
        for r in records
    ]
    return _of_judged("profiles", texts, 1.5)


def examples() -> Source:
    """The sentences of `examples.txt`, each filled with several sets of names."""
    rng, texts = random.Random(0), list[_Judged]()
    fillers = {
        kind: names.split("; ")
        for kind, _, names in (line.partition(": ") for line in _lines(FOLDER / "fillers.txt"))
    }
    for line in _lines(FOLDER / "examples.txt"):
        texts += (_filled(line, fillers, rng) for _ in range(_FILLINGS))
    return _of_judged("examples", texts, 2.0)


def _lines(path: Path) -> list[str]:
    return [line for line in TextFile(path).lines() if line and not line.startswith("#")]


def _filled(line: str, fillers: dict[str, list[str]], rng: random.Random) -> _Judged:
    template, _, facts = line.partition(" | ")
    is_titled = template.startswith("= ")
    text, spans, used = "", dict[str, Span](), dict[str, str]()
    template, at = template.removeprefix("= "), 0
    for slot in _SLOT.finditer(template):
        key = slot[0][1:-1].partition("=")[0]
        unused = [name for name in fillers.get(slot[1], ()) if name not in used.values()]
        used[key] = slot[2] or used.get(key) or rng.choice(unused)
        text += template[at : slot.start()]
        spans.setdefault(key, (len(text), len(text) + len(used[key])))
        text, at = text + used[key], slot.end()
    listed = [fact.split() for fact in facts.split(", ") if fact]
    if unknown := {relation for relation, _, _ in listed} - EVERY_RELATION:
        raise ValueError(f"examples.txt: {unknown.pop()} is not built in")
    found = [(relation, spans[a], spans[b]) for relation, a, b in listed]
    return _Judged(
        text + template[at:],
        sorted(EVERY_RELATION),
        found,
        next(iter(used.values())) if is_titled else None,
    )


def ordinary(data: Path) -> Source:
    """Text that was not chosen for its facts, so that nearly every pair in it is unrelated.

    Every other block of MASC and EWT is left for testing.
    """
    blocks = ordinary_blocks(data, "gum") + ordinary_blocks(data, "masc", "ewt")[::2]
    texts = [joined(block)[0] for block in blocks]
    verdict = Verdict(presumed=EVERY_RELATION)
    return Source(
        "ordinary", [(None, text) for text in texts], lambda _, pairs: [verdict] * len(pairs), 0.5
    )


def seeded(data: Path) -> Source:
    """Articles on the subjects of knowledge-base pairs: their openings, and where objects occur."""
    seeds: dict[str, SeedSet] = {}
    for relation, definition in BUILTIN.items():
        files = [data / f"facts/seeds/{folder}{relation}.tsv" for folder in ("", "t-rex/")]
        files.append(FOLDER / f"{relation}.seeds.tsv")
        if pairs := [seed for file in files if file.exists() for seed in read_seeds(file)[0]]:
            seeds[relation] = SeedSet(pairs, has_dates=definition.object == "date")
    documents = []
    for path in sorted(data.glob("corpus/wiki-*.jsonl.xz")):
        for record in map(json.loads, TextFile(path).lines()):
            subject = without_qualifier(record["title"])
            clues = {
                value[:4] if seed_set.has_dates else value.split(",")[0]
                for seed_set in seeds.values()
                for value in seed_set.objects_of(subject)
            }
            if clues:
                documents.append((record["title"], _around(record["text"], clues)))

    def judge(_: int, pairs: list[Pair]) -> Iterator[Verdict]:
        for pair in pairs:
            holds = {
                r: seed_set.holds(pair.subject.name, pair.object.name)
                for r, seed_set in seeds.items()
            }
            others = frozenset(
                r for r, is_held in holds.items() if is_held is False and "one" in BUILTIN[r].traits
            )
            dates = frozenset(r for r in others if seeds[r].has_dates)
            likely = frozenset(r for r, is_held in holds.items() if is_held)
            yield Verdict(wrong=dates, unlisted=others - dates, likely=likely)

    return Source("seeded", documents, judge, 0.5)


def wikipedia(data: Path) -> Source:
    """The openings of articles, with no labels but those that the teacher gives them."""
    documents = []
    for path in sorted(data.glob("corpus/wiki-*.jsonl.xz")):
        for record in islice(map(json.loads, TextFile(path).lines()), _ARTICLES_OF_A_FILE):
            documents.append((record["title"], _opening(record["text"])))
    return Source("wikipedia", documents, lambda _, pairs: [Verdict()] * len(pairs))


def _opening(text: str) -> str:
    return text[: text.rfind(".", 0, _OPENING) + 1]


def _around(text: str, clues: set[str]) -> str:
    opening = _opening(text)
    later = re.split(r"(?<=[a-z\d]{2}\.)\s+(?=[A-Z])", text[len(opening) :])
    return "\n".join(
        (opening, *islice((is_held for is_held in later if any(c in is_held for c in clues)), 5))
    )
