"""What a parse must obey."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from parser.grammar.category import Category, parse_category
from parser.kernels.arrays import Floats, Ints
from parser.relations.scheme import RELATION_NAMES, WITH_SUBTYPE, Relation

_SPAN = re.compile(r"(!?)\[(\d+)-(\d+)\]")
_FORBIDDEN = -1e9


@dataclass(frozen=True)
class Constraints:
    """What a parse must obey.

    Positions count tokens from 0, and a span is (start, end) with the end excluded.
    `categories` lists the categories allowed for some words, and `tags` fixes Penn tags. A required
    relation is matched by its name, head and dependent.
    """

    categories: Mapping[int, Collection[str]] = field(default_factory=dict)
    tags: Mapping[int, str] = field(default_factory=dict)
    spans: Collection[tuple[int, int]] = ()
    forbidden_spans: Collection[tuple[int, int]] = ()
    relations: Sequence[Relation] = ()

    @classmethod
    def read(cls, texts: Sequence[str], words: Sequence[str]) -> "Constraints":
        """From `(dobj bought firm_1)`, `bought=(S[dcl]\\NP)/NP`, `[2-5]` or `![2-5]`.

        A span includes its last token. Raises ValueError, or LookupError for a word not there.
        """
        categories: dict[int, list[str]] = {}
        spans: tuple[list[tuple[int, int]], ...] = [], []
        relations = []
        for text in map(str.strip, texts):
            if span := _SPAN.fullmatch(text):
                spans[bool(span[1])].append((int(span[2]), int(span[3]) + 1))
            elif len(parts := text.removeprefix("(").removesuffix(")").split()) > 1:
                relations.append(_read_relation(parts, words))
            elif "=" in text:
                word, _, category = text.rpartition("=")
                category = parse_category(category).text
                categories.setdefault(_position(word, words), []).append(category)
            else:
                raise ValueError(f"{text!r} is not a relation, a word=category or a [span]")
        return cls(categories, {}, spans[0], spans[1], relations)

    @classmethod
    def check(cls, text: str) -> None:
        """Raise ValueError if `read` could not understand the text, whatever the sentence."""
        with suppress(LookupError):
            cls.read([text], [])

    def fit(self, n_words: int) -> bool:
        """Whether every position is in a sentence of this length."""
        ends = [n for r in self.relations for n in (r.head, r.dependent) if n is not None]
        spans = (*self.spans, *self.forbidden_spans)
        in_range = all(0 <= n < n_words for n in (*self.categories, *self.tags, *ends))
        return in_range and all(0 <= start < end <= n_words for start, end in spans)

    def has_relations_in(self, relations: Collection[Relation]) -> bool:
        """Whether every required relation is among these."""
        found = {(r.name, r.head, r.dependent) for r in relations}
        return all((r.name, r.head, r.dependent) in found for r in self.relations)

    def limit_categories(self, logits: Floats, lexical: Sequence[Category]) -> bool:
        """Rule out the other categories in place; False if a word is left with none."""
        for position, texts in self.categories.items():
            allowed = set(map(parse_category, texts))
            is_other = np.array([category not in allowed for category in lexical])
            if is_other.all():
                return False
            logits[position, is_other] = _FORBIDDEN
        return True

    def limit_tags(self, logits: Floats, tags: Sequence[str]) -> None:
        """Forces the fixed tags in place. One that the model does not know is left to it."""
        for position, tag in self.tags.items():
            if tag in tags:
                logits[position, tags.index(tag)] = -_FORBIDDEN

    def close_cells(self, is_open: Ints) -> None:
        """Closes the forbidden spans, and every cell that crosses a required one."""
        for start, end in self.spans:
            is_open[:start, start + 1 : end] = is_open[start + 1 : end, end + 1 :] = False
        for span in self.forbidden_spans:
            is_open[span] = False

    def relation_tests(self) -> list[Callable[[tuple[int, ...]], bool]]:
        def test_for(relation: Relation) -> Callable[[tuple[int, ...]], bool]:
            dependent = -1 if relation.dependent is None else relation.dependent
            wanted = RELATION_NAMES.index(relation.name), relation.head, dependent
            return lambda row: row[:3] == wanted

        return [test_for(relation) for relation in self.relations]


def _read_relation(parts: list[str], words: Sequence[str]) -> Relation:
    name, *slots = parts
    if name not in RELATION_NAMES:
        raise ValueError(f"{name!r} is not a grammatical relation")
    slots = slots[1:] if name in WITH_SUBTYPE and len(slots) > 2 else slots
    if name == "passive":
        return Relation(name, _position(slots[0], words), None)
    if len(slots) < 2:
        raise ValueError(f"{name} needs a head and a dependent")
    return Relation(name, _position(slots[0], words), _position(slots[1], words))


def _position(text: str, words: Sequence[str]) -> int:
    """From `word_3`, or from a word that occurs once."""
    word, _, number = text.rpartition("_")
    if number.isdecimal() and int(number) < len(words) and word in ("", words[int(number)]):
        return int(number)
    if list(words).count(text) != 1:
        how_often = "more than once; write word_position" if text in words else "nowhere"
        raise LookupError(f"{text!r} is in the sentence {how_often}")
    return list(words).index(text)
