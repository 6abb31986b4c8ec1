"""Maps the public sets of names onto this project's types, as IOB files for `acquire train`.

    python -m parser.learning.tables.name_files DATA OUTPUT

Where a set does not tell two of our types apart, the label allows both.
"""

import json
import random
import re
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import chain, groupby, pairwise, starmap
from pathlib import Path
from typing import Any

from parser.learning.tables.field_names import fire, litbank, model_labelled
from parser.learning.tables.name_swaps import rare_names, with_swapped_names
from parser.learning.treebank.conllu import Word, read_conllu
from parser.learning.treebank.entity_layer import EntityMention, read_entity_layer
from parser.learning.treebank.iob import NamedSentence, Span, read_iob, write_iob
from parser.text.files import read_lines
from parser.text.tokens import tokenize

_MISCELLANEOUS = ("work", "event", "product", "nationality", "other")
_ANY_NAME = ("person", "place", "organisation", "work", "event", "product", "other")
_FINE_TYPES = {
    fine: tuple(ours.split("|"))
    for ours, theirs in {
        "person": "researcher writer musicalartist politician scientist",
        "place": "country astronomicalobject",
        "organisation": "university band politicalparty group corporation",
        "work": "book poem album song creative-work",
        "work|organisation": "magazine academicjournal",
        "event|organisation": "conference",
        "event": "election",
        "product": "programlang",
        "other": "award",
    }.items()
    for fine in theirs.split()
}
_TERMS = frozenset(
    """
    algorithm task field metrics literarygenre musicgenre musicalinstrument chemicalcompound
    protein enzyme discipline chemicalelement theory
    """.split()
)
_DOCRED_TYPES = {"PER": "person", "LOC": "place", "ORG": "organisation", "TIME": "date"}
# DocRED's MISC is told apart by the Wikidata properties that it is the head or the tail of.
_TYPE_BY_PROPERTY = (
    ("product", "h", "P178 P400 P176"),
    ("product", "t", "P400"),
    ("work", "h", "P50 P57 P58 P86 P161 P162 P175 P264 P449 P577 P123 P674 P840 P676 P272"),
    ("work", "t", "P1441 P800"),
    ("event", "h", "P710 P585 P580 P582"),
    ("event", "t", "P607 P1344"),
    ("other", "t", "P166"),
)
_GUM_TYPES = {
    "person": ("person",),
    "place": ("place",),
    "organization": ("organisation",),
    "event": ("event",),
    "object": ("product", "work", "other"),
    "abstract": ("work", "product", "other", "event", "nationality", "organisation"),
}
_ENDS_LIKE_A_DEMONYM = re.compile(r"(?:an|ish|ese|ic|i|ch|ans|is|ek|ss|sh|ine)$")
_IN_NAMES = frozenset("of the and for & 's ’s - in on de".split())


def fine_grained(path: Path) -> Iterator[NamedSentence]:
    """The names of CrossNER or WNUT. CrossNER also marks common nouns, such as genres."""
    for words, spans in read_iob(path):
        kept = []
        for start, end, types in spans:
            is_lower = " ".join(words[start:end]).islower()
            if types[0] in _TERMS:
                kept += [] if is_lower else [Span(start, end, ())]
            elif is_lower and (types == _MISCELLANEOUS or "crossner" in path.name):
                kept.append(Span(start, end, ()))
            else:
                kept.append(Span(start, end, _FINE_TYPES.get(types[0], types)))
        yield NamedSentence(words, kept)


def docred(path: Path, adjectives: set[str]) -> Iterator[NamedSentence]:
    documents = [json.loads(line) for line in read_lines(path)]
    demonyms = adjectives | _demonyms([words for d in documents for words in d["sents"]])
    for document in documents:
        spans: list[list[Span]] = [[] for _ in document["sents"]]
        for number, mentions in enumerate(document["vertexSet"]):
            implied = _type_by_property(number, document["labels"])
            for mention in mentions:
                words = document["sents"][mention["sent_id"]][slice(*mention["pos"])]
                if words and mention["type"] != "NUM":
                    types = _docred_types(mention["type"], words, implied, demonyms)
                    start, end = mention["pos"]
                    spans[mention["sent_id"]].append(Span(start, end, types))
        for words, sentence_spans in zip(document["sents"], spans, strict=True):
            yield _without_blanks(words, _outermost(sentence_spans))


def _demonyms(sentences: list[list[str]]) -> set[str]:
    """The words that often follow "a", as "Maldivian" does and "Sudan" does not."""
    uses = Counter(word for words in sentences for word in words)
    after_a = Counter(b for words in sentences for a, b in pairwise(words) if a in ("a", "an"))
    return {
        word
        for word, count in after_a.items()
        if word.istitle() and _ENDS_LIKE_A_DEMONYM.search(word) and count >= uses[word] / 5
    }


def _type_by_property(entity: int, facts: list[dict[str, Any]]) -> tuple[str, ...]:
    for name, end, properties in _TYPE_BY_PROPERTY:
        if any(fact[end] == entity and fact["r"] in properties.split() for fact in facts):
            return (name,)
    return _MISCELLANEOUS


def _docred_types(
    label: str, words: list[str], implied: tuple[str, ...], demonyms: set[str]
) -> tuple[str, ...]:
    """Our types for DocRED's label. It counts "American" as a place or as miscellaneous."""
    is_short = len(words) == 1 or (len(words) == 2 and words[0] in ("South", "North", "West"))
    if label in ("LOC", "MISC", "ORG") and is_short:
        if words[-1] in demonyms or words[-1].removesuffix("s") in demonyms:
            return ("nationality",)
        if label == "LOC" and _ENDS_LIKE_A_DEMONYM.search(words[-1]):
            return "place", "nationality"
    if label != "TIME" and " ".join(words).islower():
        return ()
    return implied if label == "MISC" else (_DOCRED_TYPES[label],)


def _without_blanks(words: list[str], spans: list[Span]) -> NamedSentence:
    before = [0]
    for word in words:
        before.append(before[-1] + bool(word.strip()))
    moved = (Span(before[start], before[end], types) for start, end, types in spans)
    kept = ["_".join(word.split()) for word in words if word.strip()]
    return NamedSentence(kept, [span for span in moved if span.start < span.end])


def _outermost(spans: list[Span]) -> list[Span]:
    kept: list[Span] = []
    for span in sorted(spans, key=lambda span: span.start - span.end):
        if all(span.end <= other.start or other.end <= span.start for other in kept):
            kept.append(span)
    return sorted(kept)


def gum(path: Path) -> Iterator[NamedSentence]:
    """GUM's names, each cut out of a whole noun phrase that a proper noun heads."""
    for _, words, mentions in read_entity_layer(path):
        named = (m for m in mentions if _is_proper(words[m.head]) and m.type in _GUM_TYPES)
        spans = [_name_in(mention, words) for mention in named]
        for n, word in enumerate(words):
            if _is_proper(word) and word.relation != "nmod:desc":
                spans.append(Span(n, n + 1, ()))
            elif _is_proper_adjective(word):
                spans.append(Span(n, n + 1, ("nationality",)))
        yield NamedSentence([word.form for word in words], _outermost(spans))


def _name_in(mention: EntityMention, words: list[Word]) -> Span:
    forms, types = [word.form for word in words], _GUM_TYPES[mention.type]
    start, end = mention.head, mention.head + 1
    end = max([end] + [n + 1 for n, w in enumerate(words) if w.head == start and w.base == "flat"])
    if mention.type == "person":
        is_plain = words[start].tag == "NNP" and (start == mention.start or end > start + 1)
        return Span(start, end, types if is_plain and forms[end : end + 1] != ["of"] else ())
    title = tokenize(re.split(r" \(|,", mention.title)[0])
    for at in range(mention.start, mention.head + 1):
        if forms[at : at + len(title)] == title and end <= at + len(title) == mention.end:
            return Span(at, mention.end, types)
    while start > mention.start and (_is_proper(words[start - 1]) or forms[start - 1] in "-&"):
        start -= 1
    if end < mention.end and forms[end] in _IN_NAMES:
        rest = words[end : mention.end]
        if all(_is_proper(word) or word.form in _IN_NAMES for word in rest):
            return Span(start, mention.end, ())
    return Span(start, end, types)


def by_tags(path: Path) -> Iterator[NamedSentence]:
    """What Penn tags alone say: where no name is, and which lower-case words are names."""
    for words in read_conllu(path):
        spans, are_proper = [], list(map(_is_proper, words))
        for is_proper, group in groupby(range(len(words)), are_proper.__getitem__):
            run = list(group)
            forms = [words[n].form for n in run]
            if is_proper and all(form.isalpha() and form.islower() for form in forms):
                spans.append(Span(run[0], run[-1] + 1, () if _is_time(forms) else _ANY_NAME))
            else:
                spans += [Span(n, n + 1, ()) for n in run if _may_be_named(words, n)]
        yield NamedSentence([word.form for word in words], spans)


def _may_be_named(words: list[Word], position: int) -> bool:
    word, near = words[position], words[max(0, position - 2) : position + 3]
    may_join = not word.form.islower() or word.form in _IN_NAMES
    return (
        word.tag in ("ADD", "FW") or _is_proper(word) or (may_join and any(map(_is_proper, near)))
    )


def _is_time(forms: list[str]) -> bool:
    return bool(re.search(r"day$|ber$|uary$|^(?:march|april|may|june|july|august)$", forms[-1]))


def _is_proper(word: Word) -> bool:
    return word.tag.startswith("NNP")


def _is_proper_adjective(word: Word) -> bool:
    return word.tag == "JJ" and word.lemma.istitle() and word.form.istitle()


def main(data: Path, output: Path) -> None:
    output.mkdir(parents=True, exist_ok=True)
    ewt, gum_path = (data / "treebanks" / name / "train.conllu.xz" for name in ("ewt", "gum"))
    adjectives = {
        word.form
        for words in read_conllu(gum_path)
        for word in words
        if _is_proper_adjective(word) and _ENDS_LIKE_A_DEMONYM.search(word.form)
    }
    fiction = (data / f"field/fiction/train-{part}.jsonl.xz" for part in ("documents", "identity"))
    sources = {
        "docred": docred(data / "facts/wikidata/train.jsonl.xz", adjectives),
        "gum": gum(gum_path),
        "ewt": by_tags(ewt),
        "fire": starmap(_without_blanks, fire(data / "field/business/train.jsonl.xz")),
        "litbank": litbank(*fiction),
        "news": model_labelled(data / "corpus/other"),
    }
    for path in sorted((data / "entities/train").glob("*.iob.xz")):
        sources[path.name.removesuffix(".iob.xz")] = fine_grained(path)
    sets = {name: list(sentences) for name, sentences in sources.items()}
    rare, rng = rare_names(chain.from_iterable(sets.values())), random.Random(0)
    for name in "fire", "news":
        sets[f"{name}-swapped"] = list(with_swapped_names(sets[name], rare, rng))
    for name, sentences in sets.items():
        write_iob(output / f"{name}.iob", sentences)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
