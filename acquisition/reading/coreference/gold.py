"""The public data that the ranker learns from, as documents with spans of known reference."""

import csv
import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from pathlib import Path
from typing import Any, NamedTuple

import parser
from acquisition.reading.coreference.ranker import DESCRIPTIONS, NAMES, PRONOUNS

NOBODY = -1  # the entity of a pronoun that stands for neither of GAP's two names
_MODIFIER = re.compile(r"(?<=\w)(?:,| (?:of|who|whom|whose|that|which|with|in|at|from|on|to)\b)")
_OPENERS = frozenset("He She It His Her Its They".split())
# The heads of these Wikidata properties are seldom what a sentence is about.
_INVERSE_PROPERTIES = frozenset(
    "P150 P527 P355 P155 P156 P1365 P1366 P179 P361 P17 P131 P27".split()
)


class GoldSpan(NamedTuple):
    """An entity's characters. A mention is this one if it covers `head`."""

    start: int
    end: int
    head: int
    entity: int


class GoldDocument(NamedTuple):
    """A text with spans of known reference.

    Where `is_whole`, a mention with no span is known to stand for nothing that has one.
    """

    title: str | None
    text: str
    spans: list[GoldSpan]
    teaches: tuple[str, ...]
    is_whole: bool = False


def gap(path: Path) -> Iterator[GoldDocument]:
    rows = csv.DictReader(parser.TextFile(path).lines(), delimiter="\t", quoting=csv.QUOTE_NONE)
    for row in rows:
        right = next((n for n, c in enumerate("AB") if row[f"{c}-coref"].upper() == "TRUE"), NOBODY)
        spans = []
        for column, entity in ("A", 0), ("B", 1), ("Pronoun", right):
            start = int(row[f"{column}-offset"])
            end = start + len(row[column])
            spans.append(GoldSpan(start, end, end - 1, entity))
        yield GoldDocument(None, row["Text"], spans, (PRONOUNS,))


def gum(path: Path) -> Iterator[GoldDocument]:
    for _, group in groupby(parser.read_entity_layer(path), lambda sentence: sentence.document):
        sentences = list(group)
        text, starts = joined([[word.form for word in s.words] for s in sentences])
        spans = [
            GoldSpan(offsets[m.start], offsets[m.end] - 1, offsets[m.head], m.entity)
            for sentence, offsets in zip(sentences, starts, strict=True)
            for m in sentence.mentions
        ]
        yield GoldDocument(None, text, spans, (NAMES, PRONOUNS, DESCRIPTIONS), is_whole=True)


def litbank(folder: Path) -> Iterator[GoldDocument]:
    """Its spans are whole phrases, so a head is taken to end where the first modifier begins."""
    mentions = defaultdict(list)
    for mention in map(json.loads, parser.TextFile(folder / "train-identity.jsonl.xz").lines()):
        mentions[mention["document"]].append(mention)
    for document in map(json.loads, parser.TextFile(folder / "train-documents.jsonl.xz").lines()):
        text, numbers, spans = document["text"], dict[str, int](), []
        for mention in mentions[document["id"]]:
            start, end = mention["start"], mention["end"]
            modifier = _MODIFIER.search(text, start, end)
            entity = numbers.setdefault(mention["entity"], len(numbers))
            head = (modifier.start() if modifier else end) - 1
            spans.append(GoldSpan(start, end, head, entity))
        yield GoldDocument(None, text, spans, (NAMES, PRONOUNS, DESCRIPTIONS), is_whole=True)


def docred(path: Path) -> Iterator[GoldDocument]:
    for document in map(json.loads, parser.TextFile(path).lines()):
        text, starts = joined(document["sents"])
        spans = [
            GoldSpan(
                offsets[m["pos"][0]], offsets[m["pos"][1]] - 1, offsets[m["pos"][1]] - 2, entity
            )
            for entity, mentions in enumerate(document["vertexSet"])
            for m in mentions
            for offsets in [starts[m["sent_id"]]]
        ]
        for sentence, token, entity in _unnamed_subjects(document):
            start, end = starts[sentence][token : token + 2]
            spans.append(GoldSpan(start, end - 1, start, entity))
        yield GoldDocument(document["title"], text, spans, (NAMES, PRONOUNS, DESCRIPTIONS))


def _unnamed_subjects(document: dict[str, Any]) -> Iterator[tuple[int, int, int]]:
    """The pronouns and descriptions whose entity a fact gives away.

    DocRED marks none. But if a fact's one sentence names only its object, and opens with "She" or
    "The film", that is its subject.
    """
    named = [{mention["sent_id"] for mention in mentions} for mentions in document["vertexSet"]]
    found: dict[int, set[int]] = {}
    for fact in document["labels"]:
        evidence = [n for n in fact["evidence"] if n not in named[fact["h"]]]
        if len(evidence) != 1 or fact["r"] in _INVERSE_PROPERTIES:
            continue
        if evidence[0] in named[fact["t"]] and min(named[fact["h"]]) < evidence[0]:
            found.setdefault(evidence[0], set()).add(fact["h"])
    for sentence, entities in found.items():
        first, second = [*list(document["sents"][sentence]), "", ""][:2]
        is_description = first == "The" and second.islower()
        if len(entities) == 1 and (first in _OPENERS or is_description):
            yield sentence, int(is_description), entities.pop()


def joined(sentences: Sequence[Sequence[str]]) -> tuple[str, list[list[int]]]:
    """The text, and where each token starts, with one more offset after each sentence's last."""
    lines, starts, at = [" ".join(words) for words in sentences], [], 0
    for words, line in zip(sentences, lines, strict=True):
        starts.append(list(accumulate((len(word) + 1 for word in words), initial=at)))
        at += len(line) + 2
    return "\n\n".join(lines), starts
