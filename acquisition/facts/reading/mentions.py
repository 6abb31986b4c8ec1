"""Finds the dates, names and pronouns of a sentence."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from acquisition.facts.dates import find_dates
from acquisition.facts.reading import vocabulary
from acquisition.facts.reading.stored import Sentence
from similarity import WordNet


class Form(Enum):
    DATE = "DATE"
    NAME = "NAME"
    PRONOUN = "PRONOUN"
    NOUN = "NOUN"


@dataclass(frozen=True, slots=True)
class Mention:
    """Covers the tokens from `start` up to `end`. A date's `text` is in ISO 8601."""

    form: Form
    start: int
    end: int
    text: str
    is_quoted: bool = False


# A sentence is spelled with a letter for each token: N a word of a name, C another capitalised
# word, R a rank or the like, I a Roman numeral, S "Jr.", H an honour, p a particle, o "of",
# t "the", d a number, q a quotation mark, D part of a date, a "'s", and x anything else.
_WORD = r"(?:[NRIS]|C(?=[-p]*[NRd]))"
_JOINED = "(?:{})".format(
    "|".join(
        (
            _WORD,
            "-[NRCId]",  # Berners-Lee
            "(?:p-?){1,3}[NRC]",  # van der Berg
            "q[NRC]{1,3}q[NR]",  # a nickname
            r"\(x?[NR]{1,2}\)[NR]",  # Jane (née Rolfe) Bolling
            "(?<=N)a(?=[NR]+R)",  # Queen's College
            ",S",
        )
    )
)
_PLAIN_NAME = rf"(?:^d)?(?:p-)?(?=[NRC]){_WORD}{_JOINED}*(?:d(?:-d)?(?!x?[nd-]){_JOINED}*)?"
_NAME = re.compile(rf"q(?P<quoted>[NRCIdD][^q]{{0,11}}?)[,.]?q(?![NR])|{_PLAIN_NAME}")
_EPITHET = re.compile(rf"(?P<of>ot?){_PLAIN_NAME}|tC(?![NRnCx])|t[NR](?![NRn])")
_HONOURS = re.compile(r"(?:,?H)*")
_MARKS = {**dict.fromkeys(('"', "“", "”", "``", "''"), "q"), **{mark: mark for mark in "-,.()"}}
_LOWER = {"of": "o", "the": "t", "'s": "a", "’s": "a", **dict.fromkeys(vocabulary.PARTICLES, "p")}
_ROMAN = re.compile(r"(?=[IVX])X{0,3}(?:IX|IV|V?I{0,3})")
_PRONOUNS = vocabulary.MALE | vocabulary.FEMALE | vocabulary.NEUTER
_HAS_DIGIT = re.compile(r"\d")


def find_mentions(sentence: Sentence, title: str | None) -> list[Mention]:
    """From left to right, without overlaps. `title` is a name however it is spelled."""
    letters = list(map(_letter, sentence.words, sentence.tags))
    if letters[0] in "Cx" and title and sentence.words[0] == title.split()[-1]:
        letters[0] = "N"  # a surname such as Bird, which could be a common word here
    elif letters[0] == "C" and not sentence.tags[0].startswith(("NN", "FW")):
        letters[0] = "x"
    mentions = list(_dates(sentence))
    for date in mentions:
        letters[date.start : date.end] = "D" * (date.end - date.start)
    names = list(_names(sentence, "".join(letters)))
    for whole in _title_mentions(sentence, title) if title else ():
        if not any(_covers(name, whole) for name in names):
            names = [name for name in names if not _overlap(name, whole)] + [whole]
    taken = {position for name in names for position in range(name.start, name.end)}
    mentions = [date for date in mentions if taken.isdisjoint(range(date.start, date.end))] + names
    taken.update(position for date in mentions for position in range(date.start, date.end))
    for position, tag in enumerate(sentence.tags):
        if tag[0] in "PN" and position not in taken:
            if (word := sentence.words[position].lower()) in _PRONOUNS:
                mentions.append(Mention(Form.PRONOUN, position, position + 1, word))
            elif tag.startswith("NN"):
                mentions.append(
                    Mention(Form.NOUN, position, position + 1, sentence.lemmas[position])
                )
    return sorted(mentions, key=lambda mention: mention.start)


@lru_cache(maxsize=200_000)
def _letter(word: str, tag: str) -> str:
    if word in _MARKS or word in _LOWER:
        return _MARKS.get(word) or _LOWER[word]
    if word in vocabulary.SUFFIXES or word in vocabulary.HONOURS:
        return "S" if word in vocabulary.SUFFIXES else "H"
    if _ROMAN.fullmatch(word) and tag != "PRP":
        return "I"
    if word[0].isdigit():
        return "d"
    if word[0].isupper() or word[1:].lstrip("'’-")[:1].isupper():
        if word in vocabulary.TAKES_OF:
            return "R"
        return "N" if tag.startswith(("NNP", "FW")) else "C" if tag[:2] in ("NN", "JJ") else "x"
    return "n" if tag.startswith("NN") else "x"


def _dates(sentence: Sentence) -> Iterator[Mention]:
    end = 0
    for date in find_dates(sentence.text) if _HAS_DIGIT.search(sentence.text) else ():
        start = max(end, bisect_right(sentence.starts, date.start) - 1)
        end = max(start, bisect_left(sentence.starts, date.end))
        if start == end:
            continue
        if end - start == 1 and date.value.isdigit() and _is_not_a_year(sentence, start):
            continue
        yield Mention(Form.DATE, start, end, date.value)


def _is_not_a_year(sentence: Sentence, position: int) -> bool:
    """A number in a code such as "NGC 1275", or one that counts: "300 people"."""
    before = sentence.words[position - 1] if position else ""
    is_short = len(sentence.words[position]) < 4
    is_code = before[:1].isupper() and position > 0 and sentence.tags[position - 1].startswith("NN")
    is_count = sentence.tags[position + 1 : position + 2] == ["NNS"]
    return (is_code and (is_short or before.isupper())) or (is_short and is_count)


def _names(sentence: Sentence, letters: str) -> Iterator[Mention]:
    at = 0
    while match := _NAME.search(letters, at):
        if match["quoted"]:
            text = sentence.text[slice(*sentence.span(*match.span("quoted")))]
            yield Mention(Form.NAME, *match.span(), text, is_quoted=True)
            at = match.end()
            continue
        start, end = match.span()
        epithet = _EPITHET.match(letters, end)
        if epithet and (not epithet["of"] or _takes_of(sentence, letters, start, end)):
            end = epithet.end()
        first = start
        while first < end - 1 and _is_before_name(sentence.words[first], letters[first:end]):
            first += 1
        honours = _HONOURS.match(letters, end)
        at = honours.end() if honours else end
        yield Mention(Form.NAME, start, at, sentence.text[slice(*sentence.span(first, end))])


def _is_before_name(word: str, letters: str) -> bool:
    """A title before a name, but not in "General Electric"."""
    return word in vocabulary.TITLES and (len(letters) > 2 or word.endswith(".") or word == "Sir")


def _takes_of(sentence: Sentence, letters: str, start: int, end: int) -> bool:
    """As in "Bank of England", "Philip II of Spain" and "Catherine of Aragon"."""
    if letters[end - 1] in "RI" or sentence.words[start] in vocabulary.RANKS:
        return True
    given = WordNet.shipped().given_names
    return all(word in given for word in sentence.words[start:end]) and end - start < 3


def _title_mentions(sentence: Sentence, title: str) -> Iterator[Mention]:
    at = sentence.text.find(title)
    while at >= 0:
        start, end = bisect_left(sentence.starts, at), bisect_left(sentence.starts, at + len(title))
        if start < end and sentence.span(start, end) == (at, at + len(title)):
            yield Mention(Form.NAME, start, end, title)
        at = sentence.text.find(title, at + len(title))


def _overlap(one: Mention, other: Mention) -> bool:
    return one.start < other.end and other.start < one.end


def _covers(outer: Mention, inner: Mention) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end
