"""Equations in Office's markup or in MathML, written on one line."""

import re
from collections.abc import Iterable
from typing import Any

from acquisition.corpus.formatting.superscripts import as_exponent
from acquisition.corpus.formatting.trees import attribute, name_of

_DEEPEST = 50
_TERM = re.compile(r"[-−]?[\w.]*|\([^()]*\)")
_OPEN_END = re.compile(r"[/^_]\w+$")
_INVISIBLE = re.compile("[\u2061-\u2064\u200b]")
_UNSEEN = frozenset("del moveFrom annotation annotation-xml mphantom".split())
_TOKENS = frozenset("t mi mn mo mtext ms".split())
_ROWS = frozenset("eqArr m mtable oMathPara".split())
# What MathML's children are, in order, by the names that Office gives them.
_ROLES = {
    "mfrac": ("num", "den"),
    "mroot": ("e", "deg"),
    "msup": ("e", "sup"),
    "msub": ("e", "sub"),
    "msubsup": ("e", "sub", "sup"),
    "munder": ("e", "sub"),
    "munderover": ("e", "sub", "sup"),
}


def equation_text(element: Any) -> str:
    return " ".join(_INVISIBLE.sub("", _written(element, 0)).split())


def _written(element: Any, depth: int) -> str:
    name = name_of(element)
    if name in _UNSEEN or name.endswith("Pr") or (name == "r" and _is_unread(element)):
        return ""
    if name in _TOKENS or depth > _DEEPEST:
        text = "".join(element.itertext())
        return text.strip() if name in ("mi", "mn", "mo") else text
    children = [child for child in element if name_of(child)]
    texts = [_written(child, depth + 1) for child in children]
    part = dict(zip(_ROLES.get(name) or map(name_of, children), texts, strict=False)).get
    scripts = _lowered(part("sub", "") or part("lim", "")) + _raised(part("sup", ""))
    if name in ("f", "mfrac"):
        is_binomial = _setting(element, "type", "") == "noBar"
        return _term(part("num", "")) + (", " if is_binomial else "/") + _term(part("den", ""))
    if name in ("rad", "mroot", "msqrt"):
        return f"{_raised(part('deg', ''))}√{_term(part('e') or _joined(texts))}"
    if name == "nary":
        return f"{_setting(element, 'chr', '∫')}{scripts} {part('e', '')}"
    if name == "sPre":
        return scripts + part("e", "")
    if name in _ROLES or name in ("sSup", "sSub", "sSubSup", "limLow"):
        return part("e", "") + scripts
    if name == "d":
        inside = _setting(element, "sepChr", "|").join(filter(None, texts))
        return _setting(element, "begChr", "(") + inside + _setting(element, "endChr", ")")
    if name == "mfenced":
        return element.get("open", "(") + ",".join(texts) + element.get("close", ")")
    if name in _ROWS or name in ("func", "mr", "mtr"):
        return ("; " if name in _ROWS else " ").join(filter(None, texts))
    is_built = [name_of(child) not in ("r", "ins") for child in children]
    return _joined(texts, is_built)


def _joined(texts: list[str], is_built: Iterable[bool] = ()) -> str:
    """Runs may split a number, but a fraction's digits must not join their neighbours'."""
    pieces, was_built, flags = [""], False, iter(is_built)
    for text in texts:
        built = next(flags, True)
        if text:
            would_join = pieces[-1][-1:].isdecimal() and text[0].isdecimal()
            is_after_term = was_built and _OPEN_END.search(pieces[-1][-20:]) and text[0].isalnum()
            pieces.append(
                " " * ((would_join and (built or was_built)) or bool(is_after_term)) + text
            )
            was_built = built
    return "".join(pieces)


def _is_unread(run: Any) -> bool:
    marks = (run.find(f"{{*}}rPr/{{*}}{name}") for name in ("strike", "dstrike", "vanish"))
    return any(m is not None and attribute(m, "val") not in ("0", "false", "off") for m in marks)


def _setting(element: Any, name: str, default: str) -> str:
    found = element.find(f"{{*}}{name_of(element)}Pr/{{*}}{name}")
    return default if found is None else attribute(found, "val") or found.text or ""


def _term(text: str) -> str:
    text = text.strip()
    return text if _TERM.fullmatch(text) else f"({text})"


def _raised(text: str) -> str:
    text = text.strip()
    if text in ("", "′", "″", "°", "∘") or as_exponent(text) != text:
        return as_exponent(text).replace("∘", "°")
    return f"^{_term(text)}"


def _lowered(text: str) -> str:
    return text.strip() and f"_{_term(text)}"
