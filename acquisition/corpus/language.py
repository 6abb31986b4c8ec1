"""Tells English from other languages by its commonest words."""

import re

_ENGLISH = frozenset(
    """
    the of and to is was that with for by from which were are it its his her she he this they has
    have had at you
    """.split()
)
_OTHER = frozenset(
    """
    de la el le les des du et est une un en que los las del y se por con para una es os das dos da
    não uma em der die und ist den von zu mit dem ein eine il di che della è het een van och att är
    på og er ja oli się jest na je ve bir yang dan si și
    """.split()
)
_IN_NAMES = frozenset(
    "de la el le du del los las y da das dos di della van von der den zu dan yang".split()
)
_WORD = re.compile(r"[^\W\d_]+")
_SENTENCE_END = re.compile(r"[a-z][.!?]\s+[A-Z]")
_SAMPLE, _FEWEST_CLUES, _FEWEST_WORDS = 3000, 4, 150


def is_english(text: str) -> bool:
    """Whether it is English.

    Text in Latin letters that gives too little to go by, such as a list of names, counts as
    English.
    """
    middle = max(_SAMPLE, len(text) // 2)
    sample = f"{text[:_SAMPLE]} {text[middle : middle + _SAMPLE]}"
    written = _WORD.findall(sample)
    words = [word.lower() for word in written]
    ordinary = [word for word in written if word[1:].islower() and word[0].islower()]
    ordinary = [word for word in ordinary if word not in _IN_NAMES]
    is_names = len(ordinary) < len(words) / 10
    foreign = _OTHER - _IN_NAMES if is_names else _OTHER
    english, other = (sum(word in common for word in words) for common in (_ENGLISH, foreign))
    if other >= max(_FEWEST_CLUES, len(words) / (12 if is_names else 40)) and other > 3 * english:
        return False
    letters = "".join(words)
    if english > len(words) / 50 or len(letters) < 12:
        return True
    if sum(letter < "\u0250" for letter in letters) < len(letters) / 2:
        return False
    return is_names or len(words) < _FEWEST_WORDS or not _is_foreign_prose(sample, ordinary)


def _is_foreign_prose(sample: str, ordinary: list[str]) -> bool:
    """By the spelling of the words that are not names.

    That alone would take a list of drugs for Dutch, so it needs sentences or accents as well.
    """
    import chardet

    if sum(not word.isascii() for word in ordinary) > len(ordinary) / 10:
        return True
    has_sentences = len(_SENTENCE_END.findall(sample)) >= 2
    return has_sentences and chardet.detect(" ".join(ordinary).encode())["language"] != "en"
