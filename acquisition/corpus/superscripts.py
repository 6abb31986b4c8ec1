"""Raised text, which is an exponent, an ordinal's ending or a footnote's mark."""

import re

_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")
_EXPONENT = re.compile(r"[-−–+]?\d{1,3}[-−+]?|[-−+]")
_BASE = re.compile(
    r"(?:(?<![\w.,])(?:10|\d)|(?<![^\W\d])(?:[ckmµn]?[ms]|ft|mi|yd|kg|mol|mc|Ca|Mg|Na|Fe|[b-zB-HJ-Z])"
    r"|\d\s?in|[×x·]10)$"
)
_MARK = re.compile(r"[\s\d\[\](),;*†‡§–-]*|\[.*\]|[a-z](?:,[a-z])*")


def as_exponent(text: str) -> str:
    return text.translate(_RAISED) if _EXPONENT.fullmatch(text) else text


def superscript(before: str, text: str) -> str:
    """What to write for `text` when it is raised after `before`. A footnote's mark is dropped."""
    bare = text.strip()
    if _EXPONENT.fullmatch(bare) and _BASE.search(before[-12:]):
        return text.replace(bare, as_exponent(bare))
    is_isotope = bare.isdecimal() and before[-1:] in ("", " ", "(")
    return " " * text.endswith(" ") if _MARK.fullmatch(bare) and not is_isotope else text
