"""Builds the lemma table from WordNet: `python -m parser.learning.tables.lemmas WORDNET_DIR`."""

import json
import lzma
import sys
from pathlib import Path

from parser.text.lemmas import TABLE

# WordNet lists these as irregular forms, but in running text they are their own lemmas.
_NOT_INFLECTED = {"noun": {"data", "media", "is", "his"}, "verb": set(), "adj": {"further"}}
_CLOSED_CLASSES = """
    the and of to for from with without into onto upon among amongst against toward towards until
    unless because although whether whereas than that this these those which what who whom whose
    when where how you your yours she her hers him his its our ours they them their theirs myself
    yourself himself herself itself ourselves themselves anyone anybody anything everyone everybody
    everything something should would could cannot shall during
"""


def build_lemma_table(wordnet: Path) -> bytes:
    words, exceptions = {}, {}
    for pos, uninflected in _NOT_INFLECTED.items():
        entries = (wordnet / f"index.{pos}").read_text(encoding="utf-8").splitlines()
        words[pos] = _commonness(entries)
        rows = map(str.split, (wordnet / f"{pos}.exc").read_text(encoding="utf-8").splitlines())
        exceptions[pos] = {
            form: form if form in uninflected else lemma
            for form, lemma, *_ in rows
            if form.isalpha() and "_" not in lemma
        }
    adverbs = (wordnet / "index.adv").read_text(encoding="utf-8").splitlines()
    words["other"] = _commonness(adverbs) | dict.fromkeys(_CLOSED_CLASSES.split(), 1)
    return lzma.compress(json.dumps({"words": words, "exceptions": exceptions}).encode())


def _commonness(entries: list[str]) -> dict[str, int]:
    """Each word's senses, with those that WordNet's tagged corpus has counted thrice more."""
    rows = (line.split() for line in entries if not line.startswith(" "))
    return {r[0]: int(r[2]) + 3 * int(r[-int(r[2]) - 1]) for r in rows if r[0].isalpha()}


if __name__ == "__main__":
    TABLE.write_bytes(build_lemma_table(Path(sys.argv[1])))
