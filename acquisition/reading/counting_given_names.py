"""Rebuilds the table of first names.

python -m acquisition.reading.counting_given_names CORPUS...
"""

import json
import lzma
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from acquisition.corpus.document import Document
from acquisition.corpus.formats import read_file
from acquisition.corpus.sources import find_files
from acquisition.english.given_names import TABLE
from acquisition.english.word_classes import FEMALE, MALE, PRONOUNS, SEX_OF_NOUN, TITLES

_WORD = r"[A-ZÀ-ÞĀ-Ž][a-zß-ž]+"
_NAME = rf"(?P<first>{_WORD})(?: [A-Z]\.| {_WORD})*? (?P<last>{_WORD})\b(?! [A-Z])"
_PERSONAL = r"\b(?P<sign>[Hh]e|[Hh]is|[Ss]he|[Hh]er)\b"
_SUBJECT = re.compile(rf"[.\n] ?{_NAME}(?: \([^()]*\))?,? [a-z][a-z\d, -]{{0,80}}? {_PERSONAL}")
_RELATIVE = re.compile(
    rf" (?P<sign>wife|daughter|mother|sister|actress|husband|son|father|brother|Sir),? {_NAME}"
)
_OPENS_A_LIFE = re.compile(r"[^.]{0,80}\([^)]*\d{3}|.{0,200}\bborn\b")


def count_given_names(documents: Iterable[tuple[str | None, str]]) -> dict[str, list[int]]:
    """The shipped table, from titles and texts. Each full name has one vote."""
    votes: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for title, text in documents:
        for match, sex, weight in _signs(title or "", text):
            if match["first"] not in TITLES:
                votes[match["first"], match["last"]][sex] += weight
    surnames = Counter(last for _, last in votes)
    table: dict[str, list[int]] = {}
    for (first, _), sexes in sorted(votes.items()):
        if sexes[FEMALE] != sexes[MALE]:
            table.setdefault(first, [0, 0, surnames[first]])[sexes[MALE] > sexes[FEMALE]] += 1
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
    records = (record for file in find_files(paths) for record in read_file(file))
    table = count_given_names((r.title, r.text) for r in records if isinstance(r, Document))
    TABLE.write_bytes(lzma.compress(json.dumps(table, separators=(",", ":")).encode()))


if __name__ == "__main__":
    _rebuild(sys.argv[1:])
