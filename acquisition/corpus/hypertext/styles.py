"""As much of CSS as tells whether text is seen, and where: on a wide screen, with no scripts."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

_PROPERTIES = frozenset(
    """
    display visibility text-decoration vertical-align font-family font-size float position
    white-space mso-hide clip top bottom
    """.split()
)
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->|<!\[CDATA\[|\]\]>", re.DOTALL)
_COMPOUND = re.compile(r"(?:[a-zA-Z][\w-]*+|\*)?(?:[.#][\w-]++)*")
_PART = re.compile(r"[.#]?[\w-]+")
_OTHER_MEDIA = re.compile(r"print|max-|speech|aural|amzn|portrait|prefers|\bnot\b")
_FARTHEST_ANCESTOR, _MOST_RULES_FOR_A_NAME = 30, 100
Declarations = dict[str, tuple[bool, str]]  # by property: whether it is important, and its value


class _Rule(NamedTuple):
    """`steps` run from the element outwards: the names it must have, and whether `>` precedes."""

    specificity: tuple[int, int, int]
    order: int
    steps: tuple[tuple[frozenset[str], bool], ...]
    declarations: Declarations


class Sheet:
    """The rules whose selectors are made of tags, classes and ids."""

    def __init__(self, source: str) -> None:
        self._by_name: dict[str, list[_Rule]] = {}
        for order, (selectors, body) in enumerate(_blocks(_COMMENT.sub(" ", source))):
            if declarations := _declarations(body):
                for selector in selectors.split(","):
                    self._add(selector, order, declarations)

    def _add(self, selector: str, order: int, declarations: Declarations) -> None:
        steps, is_child = list[tuple[frozenset[str], bool]](), False
        for compound in selector.replace(">", " > ").split():
            if compound != ">":
                if not _COMPOUND.fullmatch(compound):
                    return
                parts = (p if p[0] in ".#" else p.lower() for p in _PART.findall(compound))
                steps.append((frozenset(parts), is_child))
            is_child = compound == ">"
        if steps and steps[-1][0]:
            marks = [name[0] for names, _ in steps for name in names]
            specificity = marks.count("#"), marks.count("."), len(marks)
            rules = self._by_name.setdefault(min(steps[-1][0]), [])
            if len(rules) < _MOST_RULES_FOR_A_NAME:
                rules.append(_Rule(specificity, order, tuple(reversed(steps)), declarations))

    def rules_for(self, element: Any, names: set[str]) -> Iterator[_Rule]:
        for name in names:
            for rule in self._by_name.get(name, ()):
                if rule.steps[0][0] <= names and _has_ancestors(element, rule):
                    yield rule


def is_for_screens(media: str) -> bool:
    return any(not _OTHER_MEDIA.search(query) for query in media.lower().split(","))


def style_of(element: Any, sheets: Sequence[Sheet]) -> dict[str, str]:
    """What is declared for the element itself, by the cascade."""
    names = _names(element) if sheets else set()
    ranked = sorted(
        (rule.specificity, place, rule.order, list(rule.declarations.items()))
        for place, sheet in enumerate(sheets)
        for rule in sheet.rules_for(element, names)
    )
    declared = [item for *_, items in ranked for item in items]
    if inline := element.get("style"):
        declared += _declarations(_COMMENT.sub(" ", inline)).items()
    declared.sort(key=lambda item: item[1][0])
    return {name: value for name, (_, value) in declared}


def _names(element: Any) -> set[str]:
    classes = (f".{name}" for name in element.get("class", "").split())
    return {element.tag, f"#{element.get('id', '')}", *classes}


def _has_ancestors(element: Any, rule: _Rule) -> bool:
    ancestors, is_child = islice(element.iterancestors(), _FARTHEST_ANCESTOR), rule.steps[0][1]
    for names, is_next_child in rule.steps[1:]:
        if not any(names <= _names(above) for above in islice(ancestors, 1 if is_child else None)):
            return False
        is_child = is_next_child
    return True


def _blocks(source: str) -> Iterator[tuple[str, str]]:
    """Each rule's selectors and body, but for those under a condition that may not hold."""
    opened: list[tuple[str, bool]] = []
    pieces = re.split("([{}])", source)
    for text, brace in zip(pieces[::2], pieces[1::2], strict=False):
        if brace == "{":
            above, holds = opened[-1] if opened else ("@layer", True)
            is_screen = above.startswith("@media") and is_for_screens(above)
            holds = holds and (is_screen or above.startswith("@layer"))
            opened.append((text.rpartition(";")[2].strip(), holds))
        elif opened:
            selectors, holds = opened.pop()
            if holds:
                yield selectors, text


def _declarations(body: str) -> Declarations:
    declarations = {}
    for declaration in body.lower().split(";"):
        name, _, value = declaration.partition(":")
        if (name := name.strip().removesuffix("-line")) in _PROPERTIES:
            value, bang, _ = value.partition("!")
            declarations[name] = bool(bang), value.strip()
    return declarations
