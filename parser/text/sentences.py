"""Sentence splitting by Punkt (Kiss and Strunk 2006), with the fixes of the 2009 report, 3.2."""

import calendar
import re
from collections.abc import Iterator

from parser.text.abbreviations import (
    ABBREVIATIONS,
    BEFORE_NUMBER,
    CITING,
    LEADING,
    MONTHS,
    MOSTLY_LEADING,
)
from parser.text.lemmas import is_word
from parser.text.paragraphs import paragraph_spans
from parser.text.punkt import is_full_stop
from parser.text.spelling import NOTE, SUPERSCRIPTS, YEAR
from parser.text.tokens import EMOJI

_STARTERS = frozenset(
    """
    The He She It They We This That These Those There His Her Its Their In On At As After When
    However But For By If During Although While An Some Many You Your Our My Then Now Here What
    Why How Where Who Nobody Nothing Everyone Everything Most Both Each All Also Yet Thus Since
    Because Despite Later Today Please Such Another Other With From Once Until Meanwhile
    """.split()
)
# Closing quotes, brackets, emoji and footnote marks stay with the sentence that they end.
_CANDIDATE = re.compile(
    rf"""[.!?…।؟۔]
    (?: (?:["'”’»)\]_] | \ ?(?-x:{NOTE}) | {SUPERSCRIPTS} | \ ?{EMOJI}){{0,8}}+
        (?: (?:(?<=[a-z)]{{3}}\.) | (?<=(?-x:{YEAR})\.)) \d{{1,3}}(?:[,–-]\d{{1,3}})*(?=\ [A-Z])
          | (?<=[a-z)\d]{{2}}\.)\ \d\d?(?=\ (?:Even|{"|".join(sorted(_STARTERS))})\ [a-z]) )?
        (?=\s+(?P<after>\S{{1,40}}))
      | (?=(?P<glued>(?:[A-Z][a-z]+|[AI])[,'’]?[a-z]{{0,2}})\ [^\W\d]) )
    """,
    re.VERBOSE,
)
_CAPTION = re.compile(r"(?:Figure|Table|Fig\.) \d+(?:\.\d+)*(?= ([A-Z][a-z]+ ))")
_OPENERS = "\"'“‘«([`_"
_INITIALS = re.compile(r"(?:[^\W\d_]\.)+")
_AMOUNT = re.compile(r"(?!(?:1[5-9]|20)\d\d$)[\d.,:]*\d")
_LETTERED = frozenset(
    """
    plan vitamin hepatitis type group class grade phase option appendix annex exhibit schedule
    figure table panel protein factor side point
    """.split()
)
_CALENDAR = frozenset([*calendar.day_name, *calendar.month_name, "Eastern", "Central", "Pacific"])
_ANY_ABBREVIATION, _NUMBERED = ABBREVIATIONS | BEFORE_NUMBER, BEFORE_NUMBER | MONTHS
_NEVER_CITED = LEADING - {"rev"}
_AFTER_AN_OUTCRY = frozenset("and or said asked cried says asks replied exclaimed thought".split())


def sentence_spans(text: str) -> Iterator[tuple[int, int]]:
    """Where each sentence starts and ends, without the space around it."""
    for start, end in paragraph_spans(text):
        if caption := _CAPTION.match(text, start, end):
            yield caption.span()
            start = caption.start(1)
        for candidate in _CANDIDATE.finditer(text, start, end):
            is_break = candidate.start() >= start and _is_break(candidate, start)
            if is_break and not _is_in_short_bracket(text, start, candidate.end()):
                yield from _trimmed(text, start, candidate.end())
                start = candidate.end()
        yield from _trimmed(text, start, end)


def _is_break(candidate: re.Match[str], start: int) -> bool:
    stop = candidate.start()
    earlier, before = ["", *candidate.string[max(start, stop - 50) : stop + 1].split()][-2:]
    word = before.lstrip(_OPENERS)
    if candidate["glued"]:
        return _lacks_only_a_space(word[:-1], candidate["glued"].rstrip(","))
    if not earlier and len(before) < 4 and before[:-1].isdigit():
        return False  # the number of an item in a list
    if candidate[0][-1].isdigit():
        return word[:-1].lower() not in _ANY_ABBREVIATION
    after = candidate["after"]
    if word[-1] in "?!" and after[0].islower():
        # Not "Yahoo! is", "Alas! he", or a quotation that its sentence goes on from.
        is_plain = len(candidate[0]) == 1 and earlier and not word[0].isupper()
        return bool(is_plain) and after not in _AFTER_AN_OUTCRY
    return _ends_sentence(earlier, word, after)


def _lacks_only_a_space(word: str, after: str) -> bool:
    """Whether a sentence ends here: in "clean.The", but not "Dr.Smith" or "System.Console"."""
    stem = word.rstrip(".!?)")
    if not stem.isalnum() or len(stem) < 2 or stem.lower() in ABBREVIATIONS:
        return False
    is_plain = stem.isdigit() or (stem.islower() and is_word(stem))
    return after in _STARTERS or (is_plain and (len(stem) > 2 or after == "I"))


def _is_in_short_bracket(text: str, start: int, at: int) -> bool:
    """Whether the stop is inside a bracket such as "(b. 22. June 1941)"."""
    opened = text.rfind("(", max(start, at - 40), at)
    return opened >= 0 and at <= text.find(")", opened, at + 40)


def _trimmed(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    piece = text[start:end]
    if stripped := piece.strip():
        start += len(piece) - len(piece.lstrip())
        yield start, start + len(stripped)


def _ends_sentence(earlier: str, word: str, after: str) -> bool:
    """Whether the stop after `word` ends a sentence, between `earlier` and `after`."""
    following = after.lstrip(_OPENERS) or after
    stem = word[:-1] if word[:-1].isalpha() else re.split(r"[-–(/]", word[:-1])[-1]
    if following[0] in ",;:.)–§¶" or (following[0].islower() and after == following):
        # Text typed without capitals still has sentences.
        is_plain = word.endswith(".") and len(stem) > 3 and stem.isalpha() and following.isalpha()
        return is_plain and is_full_stop(stem, following)
    if not word.endswith("."):
        return not (after.startswith("(") and word.endswith(("!", "?")))
    lower, first = stem.lower(), re.split("[,'’]", following)[0]
    is_starter = first in _STARTERS or (first == "I" and not stem.isupper())
    is_initials = bool(_INITIALS.fullmatch(f"{stem}."))
    if (is_initials or lower in MOSTLY_LEADING) and lower not in LEADING:
        is_unit = _AMOUNT.fullmatch(earlier) or earlier.lower() in _LETTERED
        is_common = first.istitle() and first not in _CALENDAR and is_word(first.lower())
        if is_unit and is_common and (is_initials or stem.islower()):
            return True
        return is_starter and word != "v."
    if lower in LEADING or (following[0].isdigit() and lower in _NUMBERED):
        return False
    if is_starter or not stem:
        return True
    if _is_shaped_like_an_abbreviation(earlier, stem, following):
        return False
    if stem.istitle() and lower in CITING and _is_in_citation(earlier, following):
        return False
    if lower in ABBREVIATIONS and after.startswith("("):
        return False
    return is_full_stop(stem, following)


def _is_shaped_like_an_abbreviation(earlier: str, stem: str, following: str) -> bool:
    """A title such as "Cmdt." has no vowels, and a currency leads into a number: "Ksh. 500"."""
    if not (stem.istitle() and stem.isascii() and stem.isalpha() and 1 < len(stem) <= 5):
        return False
    has_vowel = not set("aeiouy").isdisjoint(stem.lower())
    if following[0].isdigit():
        is_year = bool(re.match(r"[12]\d{3}", following))
        return not has_vowel or (
            len(stem) == 2 and earlier.islower() and not is_year and stem not in _CALENDAR
        )
    return not has_vowel and stem.lower() not in ABBREVIATIONS and not earlier.istitle()


def _is_in_citation(earlier: str, following: str) -> bool:
    is_chained = (
        following.endswith((".", ".,")) and following.rstrip(".,").lower() not in _NEVER_CITED
    )
    is_numbered = following[0].isdigit() or earlier.isdigit()
    is_law = following.rstrip(",") in ("Code", "Penal", "Civil", "Law", "Laws", "Rule", "Rules")
    return is_chained or is_numbered or is_law or earlier.endswith(".")
