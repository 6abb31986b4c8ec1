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
_WORD = re.compile(r"[^\W\d_]+")
_SAMPLE, _FEWEST_CLUES = 3000, 4


def is_english(text: str) -> bool:
    """Whether it is English.

    Text that gives too little to go by, such as a list of names, counts as English.
    """
    middle = max(_SAMPLE, len(text) // 2)
    words = _WORD.findall(f"{text[:_SAMPLE]} {text[middle : middle + _SAMPLE]}".lower())
    english, other = (sum(word in common for word in words) for common in (_ENGLISH, _OTHER))
    if other >= _FEWEST_CLUES and other > 3 * english:
        return False
    letters = "".join(words)
    is_latin = sum(letter < "\u0250" for letter in letters) >= len(letters) / 2
    return english > len(words) / 50 or (is_latin and len(words) < 150) or len(letters) < 12
