"""Raised text, which is an exponent, an ordinal's ending or a footnote's mark."""

import re

_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_EXPONENT = re.compile(r"[-−–+]?\d{1,3}[-−+]?|[-−+]")
_BASE = re.compile(
    r"(?:(?<![\w.,])(?:10|\d)|(?<![^\W\d])(?:[ckmµn]?[ms]|ft|mi|yd|kg|mol|mc|Ca|Mg|Na|Fe|[b-zB-HJ-Z])"
    r"|\d\s?in|[×x·]10)$"
)
_MARK = re.compile(r"[\s\d\[\](),;*†‡§–-]*|\[.*\]|[a-z](?:,[a-z])*")
_NAMED_MARK = re.compile(r"(?:note|nb|fn|n)\.? ?\d+|[ivx]{2,5}|[a-z]\)", re.IGNORECASE)
_ORDINAL = re.compile(r"st|nd|rd|th|e|er|re|ème|[º°%+′'’®©.]", re.IGNORECASE)
_DEGREE = re.compile(r"[CF]\b")
_ELEMENT = re.compile(r"(?:[BCFHIKNOPSU]|[A-Z][a-z](?<!In|It|He|We|As|At|On|An|By|No|To|If))\b")
_LONG_NUMBER = re.compile(r"(?<!\d)\d{4}")


def as_exponent(text: str) -> str:
    return text.translate(_RAISED) if _EXPONENT.fullmatch(text) else text


def superscript(before: str, text: str) -> str:
    """What to write for `text` when it is raised after `before`. A footnote's mark is dropped."""
    bare = text.strip()
    if _EXPONENT.fullmatch(bare) and _BASE.search(before[-12:]):
        return text.replace(bare, as_exponent(bare))
    is_isotope = bare.isdecimal() and before[-1:] in ("", " ", "(")
    return " " * text.endswith(" ") if _MARK.fullmatch(bare) and not is_isotope else text


def raised_between(before: str, text: str, after: str) -> str:
    """As `superscript`, for a reader that also knows what follows. Nothing joins a number."""
    bare, gap = text.strip(), " " * before[-1:].isdecimal()
    if bare.isdecimal() and after.startswith(("/", "⁄")) and after[1:2].isdecimal():
        return gap + bare
    if bare in ("o", "0") and _DEGREE.match(after) and before.rstrip()[-1:].isdecimal():
        return "°"
    if bare == "TM":
        return text.replace(bare, "™")
    is_abbreviation = bare.isalpha() and re.search(r"\b[MDSN]$", before)  # Mc, Mr, Dr, St, No
    if not bare or is_abbreviation or (gap and _ORDINAL.fullmatch(bare)):
        return text
    if _LONG_NUMBER.search(bare):
        return gap + text + " " * after[:1].isdecimal()
    if _EXPONENT.fullmatch(bare) and re.search(r"(?<![\d.,])10 $", before):
        return text.replace(bare, as_exponent(bare))
    if bare.isdecimal() and before[-1:] in ("", " ", "("):
        written = as_exponent(bare) if _ELEMENT.match(after) else ""
    else:
        written = "" if _NAMED_MARK.fullmatch(bare) else superscript(before, text)
    if not written.strip():
        return " " * (bare != text or (before[-1:].strip() != "" and after[:1].isalnum()))
    return gap + written if written == text else written


def lowered_after(before: str, text: str) -> str:
    """H2O is written plainly, but a lowered digit must not lengthen a number."""
    return text.translate(_LOWERED) if before[-1:].isdecimal() else text
