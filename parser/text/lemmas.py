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
_PLURAL = (("s", ""), ("ies", "y"), ("es", ""))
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
_NEEDS_FINAL_E = re.compile(
    r"([iy][sz]|[^aeiou]at|[^aeiou]ut|[cuv]|[^aeiouwrl]l|dg|^[^aeiou]+[aeiou][^aeiouwxy])$"
)
_LOSES_ES = re.compile(r"(?:x|ch|sh|ss|zz|[^aeiouf]us)es$")
_TIMES_COMMONER = 3


@cache
def _tables() -> tuple[dict[str, dict[str, int]], dict[str, dict[str, str]]]:
    """By part of speech: how common each word is, and the irregular forms."""
    table = json.loads(lzma.decompress(TABLE.read_bytes()))
    return table["words"], table["exceptions"]


def lemma_of(word: str, tag: str) -> str:
    """A word's lemma, given its Penn tag. Names keep their case; the rest are in lower case."""
    if tag in _KEEPS_CASE:
        return word
    lower = word.lower().replace("’", "'")
    if tag.startswith("VB") and lower in _VERBS:
        return _VERBS[lower]
    if tag == "MD":
        return _MODALS.get(lower, lower)
    if (lower, tag) == ("'s", "PRP"):
        return "we"
    if tag not in _PART_OF_SPEECH:
        return "she" if (lower, tag) == ("her", "PRP") else _OTHERS.get(lower, lower)
    prefix, hyphen, stem = lower.rpartition("-")
    return prefix + hyphen + _uninflected(stem, tag)


def is_word(word: str) -> bool:
    """Whether English has this word, which is in lower case."""
    words, exceptions = _tables()
    return word in words["other"] or any(
        word in words[pos] or word in exceptions[pos] or _uninflected(word, tag) in words[pos]
        for tag, pos in _PART_OF_SPEECH.items()
    )


def _uninflected(word: str, tag: str) -> str:
    known, exceptions = _tables()[0][_PART_OF_SPEECH[tag]], _tables()[1][_PART_OF_SPEECH[tag]]
    candidates = [word[: -len(old)] + new for old, new in _SUFFIXES[tag] if word.endswith(old)]
    found = [c for c in candidates if c in known and len(c) > 1]
    if word in exceptions:
        return next((c for c in found if c == f"{exceptions[word]}l"), exceptions[word])  # install
    if tag == "NNS" and not word.endswith(("ses", "xes", "zes", "ches", "shes", "oes", "ies")):
        found = [c for c in found if f"{c}es" != word]  # "clothes" are not cloths
    if not found:
        return (
            word
            if word in known or not candidates or len(word) <= 3
            else _guess(word, candidates, tag)
        )
    if tag != "NNS" and not found[-1].endswith("ng"):
        return found[0]
    # The plainest rule holds unless another word is far commoner: "lens", not "lense".
    rival = max([*found, word] if tag == "NNS" else found, key=lambda lemma: known.get(lemma, 0))
    return rival if known.get(rival, 0) > _TIMES_COMMONER * known.get(found[0], 0) else found[0]


def _guess(word: str, candidates: list[str], tag: str) -> str:
    if tag in ("NNS", "VBZ"):
        if word.endswith("ies"):  # a short word with "-ie" is a pet name, as "selfie" is
            is_pet_name = tag == "NNS" and len(word) <= 9 and is_word(word[:-3])
            return word[:-1] if is_pet_name else f"{word[:-3]}y"
        return word[:-2] if _LOSES_ES.search(word) else candidates[0]
    if candidates[0].endswith("y"):
        return candidates[0]
    stem = candidates[-1]
    if _HAS_DOUBLED_END.search(stem):
        return stem[:-1]
    return stem + "e" if _NEEDS_FINAL_E.search(stem) else stem
