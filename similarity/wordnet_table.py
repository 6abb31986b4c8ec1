"""Builds the shipped WordNet table: `python -m similarity.wordnet_table WORDNET_DIR`."""

import json
import lzma
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from similarity.wordnet import TABLE

_PARTS_OF_SPEECH = ("noun", "verb", "adj", "adv")
_WOMAN = re.compile(
    r"\b(?:she|her|woman|actress|soprano|feminist|suffragist|[Qq]ueen|wife|daughter)\b"
)
_PERSON = 18  # the number of WordNet's noun.person file


def build_table(wordnet: Path) -> bytes:
    """The shipped table's bytes.

    Synsets are numbered. A name's senses are kept apart from the common word's.
    """
    synsets = {
        (pos, row[0]): row for pos in _PARTS_OF_SPEECH for row in _rows(wordnet / f"data.{pos}")
    }
    numbers = {key: number for number, key in enumerate(synsets)}
    hypernyms: list[list[int]] = []
    bearers: defaultdict[str, list[bool]] = defaultdict(list)  # of a given name: is each a woman?
    for (pos, _), row in synsets.items():
        pointers = row[5 + 2 * int(row[3], 16) :]
        above = [
            pointers[n + 1]
            for n in range(0, len(pointers) - 1, 4)
            if pointers[n] in ("@", "@i", "&")
        ]
        hypernyms.append([numbers[pos, offset] for offset in above] if row[2] != "a" else [])
        if int(row[1]) == _PERSON and "@i" in pointers:
            names = (form.split("_") for form in _forms(row))
            for given in {name[0] for name in names if len(name) > 1 and name[0].istitle()}:
                bearers[given].append(bool(_WOMAN.search(row[-1])))
    senses: dict[str, dict[str, list[int]]] = {pos: {} for pos in (*_PARTS_OF_SPEECH, "name")}
    for pos in _PARTS_OF_SPEECH:
        for row in _rows(wordnet / f"index.{pos}"):
            for offset in row[-int(row[2]) :]:
                forms = [form for form in _forms(synsets[pos, offset]) if form.lower() == row[0]]
                is_name = pos == "noun" and not any(form[0].islower() for form in forms)
                entry = senses["name" if is_name else pos].setdefault(row[0].replace("_", " "), [])
                entry.append(numbers[pos, offset])
    table = {
        "files": [int(row[1]) for row in synsets.values()],
        "hypernyms": hypernyms,
        "senses": senses,
        "given_names": {name: _gender(bearers[name]) for name in sorted(bearers)},
    }
    return lzma.compress(json.dumps(table, separators=(",", ":")).encode())


def _gender(are_women: list[bool]) -> str:
    """The sex of a given name, from its bearers.

    Many a woman's gloss does not show it, so one in five is enough, and a man needs several.
    """
    if 5 * sum(are_women) >= len(are_women):
        return "f"
    return "m" if len(are_women) >= 4 else ""


def _rows(path: Path) -> Iterator[list[str]]:
    """Each line's fields. A synset's gloss is its last."""
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line.startswith(" "):  # the licence
            fields, _, gloss = line.partition("|")
            yield [*fields.split(), gloss] if gloss else fields.split()


def _forms(row: list[str]) -> list[str]:
    return row[4 : 4 + 2 * int(row[3], 16) : 2]


if __name__ == "__main__":
    TABLE.write_bytes(build_table(Path(sys.argv[1])))
