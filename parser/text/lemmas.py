"""Lemmas by WordNet's method: listed exceptions, else a suffix rule that gives a known word."""

import json
import lzma
import re
from functools import cache
from pathlib import Path

TABLE = Path(__file__).with_name("lemmas.json.xz")

_PART_OF_SPEECH = {
    "NNS": "noun",
    **dict.fromkeys(("VBD", "VBG", "VBN", "VBZ"), "verb"),
    **dict.fromkeys(("JJR", "JJS", "RBR", "RBS"), "adj"),
}
_PLURAL = (("ies", "y"), ("s", ""), ("es", ""))
_PAST = (("ied", "y"), ("ed", "e"), ("ed", ""))
_SUFFIXES = {
    "NNS": (("sses", "ss"), *_PLURAL, ("men", "man")),
    "VBZ": (("sses", "ss"), *_PLURAL),
    "VBD": _PAST,
    "VBN": _PAST,
    "VBG": (("ing", "e"), ("ing", "")),
    **dict.fromkeys(("JJR", "RBR"), (("ier", "y"), ("er", "e"), ("er", ""))),
    **dict.fromkeys(("JJS", "RBS"), (("iest", "y"), ("est", "e"), ("est", ""))),
}
_VERBS = {
    **dict.fromkeys(("am", "are", "is", "'m", "'re", "'s", "ai", "s", "m"), "be"),
    **dict.fromkeys(("'ve", "'d", "has", "ve"), "have"),
    "does": "do",
    "gon": "go",
    "wan": "want",
}
_MODALS = {"'ll": "will", "wo": "will", "'d": "would", "ca": "can", "sha": "shall"}
_OTHERS = {
    "me": "I",
    "i": "I",
    "us": "we",
    "him": "he",
    "them": "they",
    "an": "a",
    "n't": "not",
    "these": "this",
    "those": "that",
}
_KEEPS_CASE = ("NNP", "NNPS", "ADD", "SYM", "FW")
_HAS_DOUBLED_END = re.compile(r"([bdgmnprt])\1$")
_NEEDS_FINAL_E = re.compile(r"([iy][sz]|[^aeiou]at|[^aeiou]ut|[cuv]|[^aeiouwrl]l|dg)$")


@cache
def _tables() -> tuple[dict[str, frozenset[str]], dict[str, dict[str, str]]]:
    table = json.loads(lzma.decompress(TABLE.read_bytes()))
    return {pos: frozenset(words) for pos, words in table["words"].items()}, table["exceptions"]


def lemma_of(word: str, tag: str) -> str:
    """Names keep their case; every other lemma is in lower case. `tag` is the Penn tag."""
    if tag in _KEEPS_CASE:
        return word
    lower = word.lower().replace("’", "'")
    if tag.startswith("VB") and lower in _VERBS:
        return _VERBS[lower]
    if tag == "MD":
        return _MODALS.get(lower, lower)
    if tag not in _PART_OF_SPEECH:
        return "she" if (lower, tag) == ("her", "PRP") else _OTHERS.get(lower, lower)
    known, exceptions = (table[_PART_OF_SPEECH[tag]] for table in _tables())
    assert isinstance(exceptions, dict)
    prefix, hyphen, stem = lower.rpartition("-")
    if stem in exceptions:
        return prefix + hyphen + exceptions[stem]
    candidates = [stem[: -len(old)] + new for old, new in _SUFFIXES[tag] if stem.endswith(old)]
    found = next((c for c in candidates if c in known and len(c) > 1), None)
    if found is None and stem not in known and candidates and len(stem) > 3:
        found = _guess(candidates, tag)
    return prefix + hyphen + (found or stem)


def _guess(candidates: list[str], tag: str) -> str:
    if tag in ("NNS", "VBZ") or candidates[0].endswith("y"):
        ends_in_sibilant = candidates[0].endswith(("xe", "che", "she"))
        return candidates[-1] if ends_in_sibilant else candidates[0]
    stem = candidates[-1]
    if _HAS_DOUBLED_END.search(stem):
        return stem[:-1]
    return stem + "e" if _NEEDS_FINAL_E.search(stem) else stem
