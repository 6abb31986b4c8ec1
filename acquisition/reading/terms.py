"""Names that a document coins for itself: `Acme Ltd (the "Supplier")`, `kidney injury (KI)`."""

import re
from collections.abc import Iterator

from acquisition.english.names import tidied
from acquisition.reading.sentence import NAME, OTHER, Mention, ParsedSentence

_QUOTED = re.compile(r"""[“"]\s*([^“”"()]{2,40}?)[,.]?\s*[”"]""")
# All else that a defining bracket may hold.
_FILLER = re.compile(
    r"""(?:[\s,;]|the|a|an|or|and|each|hereinafter|hereafter|herein|referred|to|as|called|also
    |sometimes|together|with|its|consolidated|subsidiaries)*""",
    re.VERBOSE | re.IGNORECASE,
)
_ABBREVIATION = re.compile(r"[A-Z][A-Za-z\d&-]{0,7}[A-Z\d]s?")
_MOST_TOKENS_TO_A_DEFINITION = 9  # "Acme Inc., a Delaware corporation (the …"
WE = "we"
Words = tuple[str, ...]


class Terms:
    """The terms that have been defined so far, each with the name that it stands for."""

    def __init__(self) -> None:
        self.defined: dict[Words, Mention] = {}
        self._openers: set[str] = set()

    def define(self, sentence: ParsedSentence, names: list[Mention]) -> list[Mention]:
        """Notes the sentence's definitions, and returns its names without the terms in them."""
        for opening, closing in _brackets(sentence.words):
            inside = sentence.text[sentence.starts[opening] + 1 : sentence.starts[closing]]
            quoted = _QUOTED.findall(inside)
            if not quoted or not _FILLER.fullmatch(_QUOTED.sub("", inside)):
                continue
            if owner := _owner(sentence, names, opening):
                names = [name for name in names if not opening < name.start < closing]
                for term in (term.removeprefix("the ").removeprefix("The ") for term in quoted):
                    if term[0].isupper() or term == WE:
                        self.defined[tuple(term.split())] = owner
                        self._openers.add(term.split()[0])
        return names

    def mentions(self, sentence: ParsedSentence, names: list[Mention]) -> Iterator[Mention]:
        """The terms that the sentence uses, other than in quotes or as part of a longer name."""
        words = sentence.words
        if self._openers.isdisjoint(words):
            return
        for start in (n for n, word in enumerate(words) if word in self._openers and word != WE):
            used = (
                term for term in self.defined if tuple(words[start : start + len(term)]) == term
            )
            if not (term := max(used, key=len, default=())) or words[start - 1] in '“"':
                continue
            end = start + len(term)
            around = (n for n in names if n.start < end and start < n.end)
            if all(start <= name.start and name.end <= end for name in around):
                kind = self.defined[term].type
                yield Mention(NAME, start, end, " ".join(term), kind, is_term=True)


def abbreviated_phrases(sentence: ParsedSentence, names: list[Mention]) -> Iterator[Mention]:
    """The long and the short form of each abbreviation, whatever the tagger made of them."""
    words = sentence.words
    for opening, closing in _brackets(words):
        short = sentence.phrase(opening + 1, closing) if closing > opening + 1 else ""
        if not _ABBREVIATION.fullmatch(short):
            continue
        start = _long_form(sentence, opening, short)
        inside = [name for name in names if name.start < opening and name.end > (start or 0)]
        if start is None or any(name.start < start for name in inside):
            continue
        kind = inside[-1].type if inside and inside[-1].end == opening else OTHER
        yield Mention(NAME, start, opening, tidied(sentence.phrase(start, opening)), kind)
        yield Mention(NAME, opening + 1, closing, short, kind)


def spells(short: str, phrase: str) -> bool:
    """Whether the abbreviation's letters are in the phrase, in order and from its first."""
    letters, rest = re.findall(r"[^\W_]", short.removesuffix("s").lower()), iter(phrase.lower())
    is_started = bool(letters) and phrase.lower().startswith(letters[0])
    return is_started and len(phrase) > 2 * len(short) and all(letter in rest for letter in letters)


def _long_form(sentence: ParsedSentence, end: int, short: str) -> int | None:
    """Where it starts, after Schwartz and Hearst (2003). Words that give the initials are best."""
    starts = []
    for start in range(end - 1, max(-1, end - 2 * len(short) - 2), -1):
        tag = sentence.tags[start]
        if tag[0] not in "NJ" and tag not in ("VBG", "VBN", "HYPH", "IN", "CC", "DT", "POS", "CD"):
            break
        if tag[0] in "NJV" and spells(short, sentence.phrase(start, end)):
            starts.append(start)
    capitals = [letter.lower() for letter in short if letter.isupper()]

    def has_the_initials(start: int) -> bool:
        initials = iter(word[0].lower() for word in sentence.words[start:end])
        return all(letter in initials for letter in capitals)

    return next(filter(has_the_initials, starts), starts[0] if starts else None)


def _brackets(words: list[str]) -> Iterator[tuple[int, int]]:
    opening = None
    for position, word in enumerate(words):
        if word == "(":
            opening = position
        elif word == ")" and opening:
            yield opening, position
            opening = None


def _owner(sentence: ParsedSentence, names: list[Mention], opening: int) -> Mention | None:
    """The name just before the bracket, or before a description of it: "X, a Delaware company"."""
    for name in reversed([name for name in names if name.end <= opening]):
        between = sentence.words[name.end : opening]
        if between in ([], [","], ["."]):
            is_described = "a" in sentence.words[max(0, name.start - 3) : name.start]
            if not is_described:
                return name
        elif between[:2] in ([",", "a"], [",", "an"]) or between[:2] == ["and", "its"]:
            return name if len(between) <= _MOST_TOKENS_TO_A_DEFINITION else None
    return None
