"""Names in news, filings and fiction, for `name_files`."""

import csv
import json
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from parser.learning.treebank.iob import UNKNOWN, NamedSentence, Span
from parser.text.files import read_lines
from parser.text.sentences import sentence_spans
from parser.text.tokens import token_starts, tokenize

# Model-labelled. Each row has a sentence's place in `corpus/other`, and its names' in the sentence.
LABELS = Path(__file__).with_name("labelled_names.tsv")
_FIRE_TYPES = {
    "Company": ("organisation",),
    "Person": ("person",),
    "Location": ("place",),
    "GeopoliticalEntity": ("place", "nationality"),
}
_NEVER_NAMES_IN_FIRE = ("Designation", "Date", "Money", "Quantity", "Action")
_TITLES = frozenset(
    """
    mr mrs ms miss dr sir lady lord madame monsieur captain colonel major general professor judge
    aunt uncle king queen prince princess father mother squire master old young little poor
    """.split()
)


def model_labelled(corpus: Path) -> Iterator[NamedSentence]:
    @cache
    def texts(name: str) -> list[str]:
        return [json.loads(line)["text"] for line in read_lines(corpus / f"{name}.jsonl.xz")]

    for row in csv.DictReader(read_lines(LABELS), delimiter="\t"):
        sentence = texts(row["file"])[int(row["record"])][int(row["start"]) : int(row["end"])]
        names = (name.split(":") for name in row["names"].split())
        yield _tokenized(
            sentence,
            (Span(int(start), int(end), (kind,) * (kind != UNKNOWN)) for start, end, kind in names),
        )


def fire(path: Path) -> Iterator[NamedSentence]:
    """FIRE's companies, people and places. It marks a name together with any bracket after it."""
    for record in map(json.loads, read_lines(path)):
        words, spans, settled = record["tokens"], [], set[int]()
        for entity in record["entities"]:
            start, end = entity["start"], entity["end"]
            if entity["type"] in _NEVER_NAMES_IN_FIRE:
                settled.update(range(start, end))
            elif entity["type"] in _FIRE_TYPES:
                end = start + [*words[start:end], "("].index("(")
                spans += _bare_name(words, Span(start, end, _FIRE_TYPES[entity["type"]]), settled)
        yield _with_other_capitals_unknown(words, spans, settled)


def litbank(documents: Path, mentions: Path) -> Iterator[NamedSentence]:
    """LitBank's sentences that have a name. It marks the whole phrase, with its titles."""
    names = defaultdict(list)
    for mention in map(json.loads, read_lines(mentions)):
        if mention["form"] == "name":
            span = Span(mention["start"], mention["end"], (mention["type"],))
            names[mention["document"]].append(span)
    for document in map(json.loads, read_lines(documents)):
        for start, end in sentence_spans(document["text"]):
            inside = (
                name._replace(start=name.start - start, end=name.end - start)
                for name in names[document["id"]]
                if start <= name.start and name.end <= end
            )
            words, phrases = _tokenized(document["text"][start:end], inside)
            settled: set[int] = set()
            if spans := [name for span in phrases for name in _bare_name(words, span, settled)]:
                yield _with_other_capitals_unknown(words, spans, settled)


def _tokenized(sentence: str, characters: Iterable[Span]) -> NamedSentence:
    words = tokenize(sentence)
    starts = token_starts(sentence, words)
    spans = (
        Span(bisect_left(starts, start), bisect_left(starts, end), types)
        for start, end, types in characters
    )
    return NamedSentence(words, [span for span in spans if span.start < span.end])


def _bare_name(words: list[str], phrase: Span, settled: set[int]) -> list[Span]:
    """The phrase's name, if it is plain where that lies. Its titles are added to `settled`."""
    start, end, types = phrase
    is_person = types == ("person",)
    while start < end - 1 and (
        words[start].lower().rstrip(".") in _TITLES if is_person else words[start] == "the"
    ):
        settled.add(start)
        start += 1
    name = words[start:end]
    is_plain = name and not name[0].islower() and not name[-1].islower()
    if is_person and is_plain:
        is_plain = name[0].lower() not in _TITLES and {"the", "of", ","}.isdisjoint(name)
    return [Span(start, end, types)] if is_plain and name != ["Company"] else []


def _with_other_capitals_unknown(
    words: list[str], spans: list[Span], settled: set[int]
) -> NamedSentence:
    """These sets leave out some names, so a capital that they do not explain teaches nothing."""
    kept, named = [], set[int]()
    for span in sorted(spans, key=lambda span: span.end - span.start):
        if named.isdisjoint(tokens := range(span.start, span.end)):
            kept.append(span)
            named.update(tokens)
    capitals = [not word.islower() and word[:1].isalpha() and word != "I" for word in words]
    for position in sorted(set(range(len(words))) - named - settled):
        is_between = 0 < position < len(words) - 1 and all(
            capitals[position - 1 : position + 2 : 2]
        )
        if capitals[position] or (is_between and words[position] in ("of", "&", "-")):
            kept.append(Span(position, position + 1, ()))
    return NamedSentence(words, sorted(kept))
