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
    is_work: bool = False


# A sentence is spelled with a letter for each token, so that names are regular expressions.
#   N a word of a name   C a capitalised noun or adjective   U any other capitalised word
#   R a rank or the like   I a Roman numeral   S "Jr."   H an honour   D part of a date
#   p a particle   o "of"   t "the"   & "and"   a "'s"   f another small word of a title
#   d a number   n a common noun   q a quotation mark   x anything else
_WORD = r"(?:[NRIS]|C(?=[-p]*[NRd]))"
_JOINED = "(?:{})".format(
    "|".join(
        (
            _WORD,
            "-[NRCId]",  # Berners-Lee
            "(?:p-?){1,3}[NRC]",  # van der Berg
            "q[NRC]{1,3}q[NR]",  # a nickname
            r"\([xn]?[NR]{1,2}\)[NR]",  # Jane (née Rolfe) Bolling
            "(?<=N)a(?=[NR]+R)",  # Queen's College
            ",S",
        )
    )
)
_PLAIN_NAME = rf"(?:^d)?(?:p-)?(?=[NRC]){_WORD}{_JOINED}*(?:d(?:-d)?(?!x?[nd-]){_JOINED}*)?"
_NAME = re.compile(rf"q(?P<quoted>[NRCUIdD][^q]{{0,11}}?)[,.]?q(?![NR])|{_PLAIN_NAME}")
_EPITHET = re.compile(rf"(?P<of>ot?){_PLAIN_NAME}|tC(?![NRnCx])|t[NR](?![NRn])")
_WORK = re.compile(r"U*[NRC](?:[NRCUI]|(?:[oft]t?|&t|[ap-])[NRCU]){1,9}")
_HONOURS = re.compile(r"(?:,?H)*")
_MARKS = {**dict.fromkeys(('"', "“", "”", "``", "''"), "q"), **{mark: mark for mark in "-,.()"}}
_LOWER = {
    "of": "o",
    "and": "&",
    "the": "t",
    "'s": "a",
    "’s": "a",
    **dict.fromkeys(vocabulary.PARTICLES, "p"),
}
_IN_TITLES = frozenset("in on to for from with a an at et".split())
_ROMAN = re.compile(r"(?=[IVX])X{0,3}(?:IX|IV|V?I{0,3})")
_PRONOUNS = vocabulary.MALE | vocabulary.FEMALE | vocabulary.NEUTER
_HAS_DIGIT = re.compile(r"\d")


def find_mentions(sentence: Sentence, title: str | None) -> list[Mention]:
    """From left to right, without overlaps. `title` is a name however it is spelled."""
    letters = list(map(_letter, sentence.words, sentence.tags))
    if letters[0] in "CU" and title and sentence.words[0] == title.split()[-1]:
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
        return "N" if tag.startswith(("NNP", "FW")) else "C" if tag[:2] in ("NN", "JJ") else "U"
    return "n" if tag.startswith("NN") else "f" if word in _IN_TITLES else "x"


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
        start, end = match.span()
        if start > 1 and sentence.words[start - 1] == "The" and start > at and not match["quoted"]:
            start -= 1  # capitalised in mid-sentence, it is part of the name
        work = _WORK.match(letters, start)
        if match["quoted"]:
            at, named, is_work = end, match.span("quoted"), True
        elif work and work.end() > end and _is_work(sentence, *work.span()):
            at, named, is_work = work.end(), work.span(), True
        else:
            named, is_work = _name_itself(sentence, letters, start, end), False
            honours = _HONOURS.match(letters, named[1])
            at = honours.end() if honours else named[1]
        yield Mention(Form.NAME, start, at, sentence.text[slice(*sentence.span(*named))], is_work)


def _name_itself(sentence: Sentence, letters: str, start: int, end: int) -> tuple[int, int]:
    """With an epithet such as "the Great", and without a title such as "Dr."."""
    epithet = _EPITHET.match(letters, end)
    if epithet and (not epithet["of"] or _takes_of(sentence, letters, start, end)):
        end = epithet.end()
    words = sentence.words
    while start < end - 1 and _is_before_name(words[start], words[start + 1], letters[start:end]):
        start += 1
    return start, end


def _is_work(sentence: Sentence, start: int, end: int) -> bool:
    """A title without quotes, as in "the film Taste of Cherry" or "Taste of Cherry (1997)"."""
    before = [
        word.lower()
        for word in sentence.words[max(0, start - 2) : start]
        if word not in ("The", ",")
    ]
    after = sentence.words[end : end + 3]
    has_year = len(after) == 3 and after[::2] == ["(", ")"] and after[1].isdigit()
    return has_year or (
        bool(before) and before[-1] in ("film", "novel", "book", "play", "movie", "collection")
    )


def _is_before_name(word: str, following: str, letters: str) -> bool:
    """A title or nationality before a person's name, but not in "General Electric"."""
    wordnet = WordNet.shipped()
    if len(letters) > 2 and word not in wordnet.given_names and word.endswith(("an", "ish", "ese")):
        return bool(wordnet.senses(word, "adj")) and following in wordnet.given_names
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
