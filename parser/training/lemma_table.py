"""Builds the lemma table from WordNet: `python -m parser.training.lemma_table WORDNET_DIR`."""

import json
import lzma
import sys
from pathlib import Path

from parser.text.lemmas import TABLE

# WordNet lists these as irregular forms, but in running text they are their own lemmas.
_NOT_INFLECTED = {"noun": {"data", "media", "is", "his"}, "verb": set(), "adj": {"further"}}


def build_lemma_table(wordnet: Path) -> bytes:
    words, exceptions = {}, {}
    for pos, uninflected in _NOT_INFLECTED.items():
        entries = (wordnet / f"index.{pos}").read_text(encoding="utf-8").splitlines()
        words[pos] = [word for line in entries if (word := line.partition(" ")[0]).isalpha()]
        rows = map(str.split, (wordnet / f"{pos}.exc").read_text(encoding="utf-8").splitlines())
        exceptions[pos] = {
            form: form if form in uninflected else lemma
            for form, lemma, *_ in rows
            if form.isalpha()
        }
    return lzma.compress(json.dumps({"words": words, "exceptions": exceptions}).encode())


if __name__ == "__main__":
    TABLE.write_bytes(build_lemma_table(Path(sys.argv[1])))
