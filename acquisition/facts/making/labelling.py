"""Draws sentences to label, and takes in their labels. `labels/GUIDELINES.md` has the format.

    python -m acquisition.facts.making.labelling draw DATA WORK COUNT
    python -m acquisition.facts.making.labelling take WORK

`draw` writes the next round's sentences to WORK/sheet.txt. `take` reads WORK/answers*.txt.
"""

import json
import random
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from acquisition.analysis.stage import read_documents
from acquisition.facts.making import field_text
from acquisition.facts.making.field_text import LABELS, Document, Fact, Labelled, Span
from acquisition.matching.catalogue import BUILTIN, shipped_classifier
from acquisition.matching.classifier import Classifier
from acquisition.matching.pairs import Pair
from acquisition.matching.symbols import GAP
from acquisition.reading.sentence import DATE
from acquisition.reading.stored import stored_graphs
from acquisition.upkeep.adding import ingest
from warehouse import Warehouse

_SHARES_OF_KINDS = {
    "wiki-recent-01": 0.2,
    "wikinews": 0.28,
    "filings": 0.2,
    "press-releases": 0.16,
    "masc": 0.07,
    "reports": 0.05,
    "novels": 0.04,
}
_SHARES_OF_REASONS = {"unsure": 0.42, "confident": 0.15, "rejected": 0.28, "random": 0.15}
_WORDS = range(3, 76)
_UNSURE, _CONFIDENT = 0.12, 0.7
_MOST_OF_A_PATTERN = 4  # for one kind of text and one reason, in a round
_STEPS_OF_A_PATTERN, _FREQUENT = 3, 4
_STRAIGHT = str.maketrans("‘’“”", "''\"\"")
_QUALIFIERS = "at", "since", "until", "amount"


class Candidate(NamedTuple):
    """A sentence, and for each reason to draw it the patterns that give that reason."""

    kind: str
    document: int
    span: Span
    text: str
    patterns: dict[str, list[str]]


def read_field_text(documents: Iterable[Document], db: Path) -> Path:
    records = (
        {"id": f"{kind} {number}", "title": title, "text": text, "date": date}
        for kind, number, title, text, date in documents
    )
    ingest(records, db)
    read_documents(db)
    return db


def candidates(db: Path, documents: Iterable[Document], judge: Classifier) -> Iterator[Candidate]:
    """The sentences that have a pair, and that stand in their file as they were stored."""
    texts = {f"{document.kind} {document.number}": document for document in documents}
    with Warehouse(db) as warehouse:
        owners = dict(warehouse.query("SELECT sentence_id, document_id FROM sentences"))
        for lot, pairs in judge.pairing.pairs(stored_graphs(warehouse, sorted(owners))):
            reasons = defaultdict[int, dict[str, list[str]]](lambda: defaultdict(list))
            chances = judge.probabilities(pairs).max(axis=1, initial=0)
            for pair, number, chance in zip(pairs, pairs.sentences.tolist(), chances, strict=True):
                pattern = f"{pair.subject.kind} {pair.pattern} {pair.object.kind}"
                reasons[number][_reason(pair, chance)].append(pattern)
            for number, patterns in reasons.items():
                sentence = lot[number].graph.sentence
                document = texts[owners[sentence.id]]
                span = sentence.start, sentence.start + len(sentence.text)
                if len(sentence.words) in _WORDS and document.text[slice(*span)] == sentence.text:
                    text = " ".join(sentence.text.split())
                    yield Candidate(document.kind, document.number, span, text, dict(patterns))


def _reason(pair: Pair, chance: float) -> str:
    if chance >= _UNSURE:
        return "confident" if chance >= _CONFIDENT else "unsure"
    is_short = GAP not in pair.route.steps and len(pair.route.steps) <= _STEPS_OF_A_PATTERN
    is_of_names = DATE not in (pair.subject.kind, pair.object.kind)
    return "rejected" if is_short and is_of_names else "random"


def draw(found: Sequence[Candidate], count: int, rng: random.Random) -> list[Labelled]:
    """Sentences that have no labels yet. No pattern is drawn often, and no text twice."""
    done = {labelled[:3] for labels in field_text.labelled_rounds() for labelled in labels}
    seen = {_outline(candidate.text) for candidate in found if candidate[:3] in done}
    rejections = Counter(p for c in found for p in set(c.patterns.get("rejected", ())))
    drawn: list[Labelled] = []
    for (kind, of_kind), (reason, share) in product(
        _SHARES_OF_KINDS.items(), _SHARES_OF_REASONS.items()
    ):
        uses, wanted = Counter[str](), len(drawn) + round(count * of_kind * share)
        for candidate in rng.sample(found, len(found)):
            if candidate.kind != kind or _outline(candidate.text) in seen or len(drawn) == wanted:
                continue
            patterns = [
                pattern
                for pattern in candidate.patterns.get(reason, ())
                if uses[pattern] < _MOST_OF_A_PATTERN
                and (reason != "rejected" or rejections[pattern] >= _FREQUENT)
            ]
            if patterns or reason == "random":
                uses.update(patterns)
                seen.add(_outline(candidate.text))
                drawn.append(Labelled(kind, candidate.document, candidate.span, reason, []))
    return sorted(drawn)


def _outline(text: str) -> str:
    """What boilerplate has in common."""
    return re.sub(r"[^a-z]", "", text.lower())[:120]


def read_answer(line: str, text: str, offset: int) -> Fact:
    """The fact that a line gives, less its number. `text` is its sentence, which is at `offset`."""
    relation, *parts = (part.strip() for part in line.split("|"))
    if relation.lstrip("? ") not in BUILTIN or len(parts) < 2:
        raise ValueError("expected a relation, a subject and an object")
    choices = product(*(_spans(words, text, offset) for words in parts[:2]))
    apart = [(x, y) for x, y in choices if x != y]
    if not apart:
        raise ValueError("the two ends are the same words")
    subject, target = min(apart, key=lambda ends: _distance(*ends))
    qualifiers = {}
    for key, _, words in (part.partition(" ") for part in parts[2:] if part != "former"):
        if key not in _QUALIFIERS:
            raise ValueError(f"{key!r} is no qualifier")
        qualifiers[key] = min(_spans(words, text, offset), key=lambda at: _distance(at, target))
    flags = "former" in parts[2:], relation.startswith("?")
    return Fact(relation.lstrip("? "), subject, target, qualifiers, *flags)


def _spans(words: str, text: str, offset: int) -> list[Span]:
    wanted = r"\s+".join(map(re.escape, words.translate(_STRAIGHT).split()))
    found = re.finditer(rf"(?<![^\W\d_]){wanted}(?![^\W\d_])", text.translate(_STRAIGHT))
    if not words or not (spans := [(offset + at.start(), offset + at.end()) for at in found]):
        raise ValueError(f"{words!r} is not in the sentence")
    return spans


def _distance(one: Span, other: Span) -> int:
    """A name within the other end is likelier to be meant where it stands alone."""
    gap = max(one[0] - other[1], other[0] - one[1])
    return gap if gap >= 0 else 10_000


def answered(work: Path, answers: Iterable[Path]) -> tuple[list[Labelled], list[str]]:
    """The sentences of the sheet that have answers, and what is wrong with any line."""
    sheet = json.loads((work / "sheet.json").read_text(encoding="utf-8"))
    labels, faults = dict[int, Labelled](), list[str]()
    for path in answers:
        for line in filter(str.strip, path.read_text(encoding="utf-8").splitlines()):
            number, _, rest = line.strip().partition(" ")
            try:
                drawn, text = sheet[int(number)]
                labelled = labels.setdefault(int(number), Labelled.of_line(drawn))
                if rest.strip() != "-":
                    labelled.facts.append(read_answer(rest, text, labelled.span[0]))
            except (ValueError, IndexError) as error:
                faults.append(f"{path.name}: {line}: {error}")
    return [labels[number] for number in sorted(labels)], faults


def write_sheet(work: Path, drawn: Sequence[Labelled], documents: Iterable[Document]) -> None:
    texts = {document[:2]: document.text for document in documents}
    rows = [(labelled.as_line(), texts[labelled[:2]][slice(*labelled.span)]) for labelled in drawn]
    (work / "sheet.json").write_text(json.dumps(rows), encoding="utf-8")
    lines = (f"{number} {' '.join(text.split())}\n" for number, (_, text) in enumerate(rows))
    (work / "sheet.txt").write_text("".join(lines), encoding="utf-8")


def take(work: Path) -> None:
    labels, faults = answered(work, sorted(work.glob("answers*.txt")))
    if faults:
        sys.exit("\n".join(faults))
    path = LABELS / f"round-{len(field_text.labelled_rounds()) + 1}.jsonl"
    path.write_text("".join(f"{labelled.as_line()}\n" for labelled in labels), encoding="utf-8")


def draw_sheet(data: Path, work: Path, count: int) -> None:
    work.mkdir(parents=True, exist_ok=True)
    documents = list(field_text.field_documents(data))
    db = read_field_text(documents, work / "field.duckdb")
    found = list(candidates(db, documents, shipped_classifier()))
    write_sheet(work, draw(found, count, random.Random(0)), documents)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["draw", data, work, count]:
            draw_sheet(Path(data), Path(work), int(count))
        case ["take", work]:
            take(Path(work))
        case _:
            sys.exit(__doc__)
