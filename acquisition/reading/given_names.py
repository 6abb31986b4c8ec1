"""The sex that a first name suggests, counted in a corpus.

python -m acquisition.reading.given_names CORPUS...    rebuilds the shipped table
"""

import json
import lzma
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from acquisition.reading.vocabulary import FEMALE, MALE, PRONOUNS, SEX_OF_NOUN, TITLES

_TABLE = Path(__file__).with_name("given_names.json.xz")
_FEWEST_BEARERS, _CLEAR_SHARE = 3, 0.9
_SURNAMES_PER_BEARER = 0.04  # with more, a name that stands alone may well be a surname
_WORD = r"[A-ZÀ-ÞĀ-Ž][a-zß-ž]+"
_NAME = rf"(?P<first>{_WORD})(?: [A-Z]\.| {_WORD})*? (?P<last>{_WORD})\b(?! [A-Z])"
_PERSONAL = r"\b(?P<sign>[Hh]e|[Hh]is|[Ss]he|[Hh]er)\b"
_SUBJECT = re.compile(rf"[.\n] ?{_NAME}(?: \([^()]*\))?,? [a-z][a-z\d, -]{{0,80}}? {_PERSONAL}")
_RELATIVE = re.compile(
    rf" (?P<sign>wife|daughter|mother|sister|actress|husband|son|father|brother|Sir),? {_NAME}"
)
_OPENS_A_LIFE = re.compile(r"[^.]{0,80}\([^)]*\d{3}|.{0,200}\bborn\b")


class GivenName(NamedTuple):
    """What a first name suggests.

    `sex` is empty unless it is all but certain. `female` is a probability.
    """

    sex: str
    female: float


@cache
def _shipped() -> dict[str, list[int]]:
    """For each name, how many women and men have it first, and how many people have it last."""
    return dict(json.loads(lzma.decompress(_TABLE.read_bytes())))


def is_given_name(word: str) -> bool:
    return word in _shipped()


@lru_cache(maxsize=50_000)
def given_name(word: str, *, is_alone: bool) -> GivenName:
    women, men, surnames = _shipped().get(word, (0, 0, 0))
    is_sure = women + men >= _FEWEST_BEARERS and max(women, men) >= _CLEAR_SHARE * (women + men)
    doubt = surnames * is_alone
    prior = 0.7 if word.endswith("a") else 0.4
    female = (women + prior * (1 + doubt)) / (women + men + 1 + doubt)
    if not is_sure or doubt > _SURNAMES_PER_BEARER * (women + men):
        return GivenName("", female)
    return GivenName(FEMALE if women > men else MALE, female)


def count_given_names(documents: Iterable[tuple[str | None, str]]) -> dict[str, list[int]]:
    """The shipped table, from titles and texts. Each full name has one vote."""
    votes: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for title, text in documents:
        for match, sex, weight in _signs(title or "", text):
            if match["first"] not in TITLES:
                votes[match["first"], match["last"]][sex] += weight
    surnames = Counter(last for _, last in votes)
    table: dict[str, list[int]] = {}
    for (first, _), own in sorted(votes.items()):
        if own[FEMALE] != own[MALE]:
            table.setdefault(first, [0, 0, surnames[first]])[own[MALE] > own[FEMALE]] += 1
    return table


def _signs(title: str, text: str) -> Iterator[tuple[re.Match[str], str, int]]:
    """An article's own pronouns, the next pronoun after a subject, and "his wife, Ida Roy"."""
    if (name := re.match(_NAME, title)) and _OPENS_A_LIFE.match(text):
        sexes = Counter(PRONOUNS[word.lower()] for word in re.findall(_PERSONAL, text[:3000]))
        for sex, count in sexes.items():
            if count >= 0.8 * sexes.total():
                yield name, sex, 5
    for match in _SUBJECT.finditer(text):
        yield match, PRONOUNS[match["sign"].lower()], 1
    for match in _RELATIVE.finditer(text):
        yield match, SEX_OF_NOUN[match["sign"].lower()], 2


def _rebuild(paths: list[str]) -> None:
    from acquisition.corpus.document import Document
    from acquisition.corpus.formats import read_file
    from acquisition.corpus.sources import find_files

    records = (record for file in find_files(paths) for record in read_file(file))
    table = count_given_names((r.title, r.text) for r in records if isinstance(r, Document))
    _TABLE.write_bytes(lzma.compress(json.dumps(table, separators=(",", ":")).encode()))


if __name__ == "__main__":
    _rebuild(sys.argv[1:])
