"""Takes citation marks out of a paragraph, with the brackets and commas that only they needed."""

import re

OPEN, CLOSE = "\x01", "\x02"  # around each mark; XML cannot have these characters
_MARK = rf"{OPEN}[^{OPEN}{CLOSE}]*{CLOSE}"
_NUMBER = rf"{OPEN}[\W\d]*?(?:\d[a-z]?[\W\d]*?)?{CLOSE}"
_NUMBERS = re.compile(rf" ?{_NUMBER}(?:[ ,;–−-]*{_NUMBER})*")
_BRACKETS = re.compile(rf" ?([(\[])((?:{_MARK}|[^()\[\]{OPEN}])*+)([)\]])")
_BETWEEN_BRACKETS = re.compile(rf"(?<={CLOSE})[)\]][ ,;–−-]*[(\[](?={OPEN})")
_WORD = re.compile(r"(?<!\w)[a-z]+")
_BESIDE_NAMES = frozenset(
    "see also e g i cf for a review reviewed in ref refs and et al p pp van von de der".split()
)


def without_citations(text: str) -> tuple[str, int]:
    """The text, and how many marks it had.

    Authors who are part of the sentence stay in it: "Roy (2001) found" becomes "Roy found".
    """
    if not (count := text.count(OPEN)):
        return text, 0
    text = re.sub(_MARK, _with_punctuation_outside, text)
    text = _BRACKETS.sub(_bracket, _BETWEEN_BRACKETS.sub(",", text))
    text = _NUMBERS.sub(lambda run: " " * text[run.end() : run.end() + 1].isalnum(), text)
    text = re.sub(rf" ?[(\[]\d[^()\[\]{OPEN}{CLOSE}]*[)\]](?={CLOSE})", "", text)
    return " ".join(re.sub(f"[{OPEN}{CLOSE}]", "", text).split()), count


def _with_punctuation_outside(mark: re.Match[str]) -> str:
    """GROBID's marks take in the brackets and semicolons around them."""
    text = mark[0][1:-1].strip()
    before = text[:1] if text[:1] in ("(", "[") else ""
    inner = text[len(before) :].rstrip(",;")
    if inner.count(")") + inner.count("]") > inner.count("(") + inner.count("["):
        inner = inner[: max(inner.rfind(")"), inner.rfind("]"))]
    space = " " * mark[0].startswith(f"{OPEN} ")
    return f"{space}{before}{OPEN}{inner}{CLOSE}{text[len(before) + len(inner) :]}"


def _bracket(found: re.Match[str]) -> str:
    if OPEN not in found[2]:
        return found[0]
    parts = re.sub(_MARK, lambda mark: mark[0].replace(";", ","), found[2]).split(";")
    kept = ";".join(part for part in parts if not _is_citation(part)).strip()
    if not kept:
        return " " * found.string[found.end() : found.end() + 1].isalnum()
    return f"{found[0].partition(found[1])[0]}{found[1]}{kept}{found[3]}"


def _is_citation(part: str) -> bool:
    """Some journals mark only the year, and leave the authors beside it."""
    rest = re.sub(_MARK, " ", part)
    has_names = re.search(r"[A-Z]", rest) and not re.match(r"\s*(?:See|Refs?)\b", rest)
    if OPEN not in part or (has_names and not re.search(rf"{OPEN}\d{{4}}", part)):
        return False
    return _BESIDE_NAMES.issuperset(_WORD.findall(rest)) and not re.match(r"\s*\d", rest)
