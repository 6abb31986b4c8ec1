"""Tells a web page's main text from what surrounds it.

Trafilatura finds where the main text is. It drops lists, short paragraphs and repeats there, so
its output only serves to choose among the paragraphs that a browser shows.
"""

import re
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import compress
from typing import Any, NamedTuple

from acquisition.corpus.formatting.prose import Paragraph

_SURROUNDINGS = re.compile(
    r"""(?<![a-z])(?:nav|navbar|navbox|navigation|menu|sidebar|footer|masthead|breadcrumbs?|toc
    |comments?|disqus|cookies?|consent|share|sharing|social|related|recommended|promo|ads?|advert
    |advertisement|sponsored|newsletter|subscribe|signup|login|modal|popup|widget|pagination|pager
    |toolbar|tags|banner|skip|noprint|catlinks|printfooter|editsection|copyright)(?![a-z])""",
    re.VERBOSE,
)
_SMALL_PRINT = re.compile(r"©|\bcopyright\b|rights reserved|\bcookies\b", re.IGNORECASE)
_SENTENCE_END = re.compile(r"""[.!?]["'”’)]?$""")
_WORD = re.compile(r"\w+")
_RUN = 4  # words
# Past these, the extractor is slow or runs out of stack.
_LARGEST_EXTRACTED, _DEEPEST_EXTRACTED = 2_000_000, 200


class _Layout(NamedTuple):
    """The elements within the main text's container, and those named as menus and the like."""

    inside: set[Any]
    surrounding: set[Any]
    is_declared: bool  # whether the page itself marks that container


def main_paragraphs(root: Any, paragraphs: list[Paragraph], unread: list[Any]) -> list[Paragraph]:
    """The paragraphs to keep. `unread` are elements that the extractor must not see."""
    parents = {element: element.getparent() for element in root.iter()}
    runs = _extracted_runs(root, unread) if _is_extractable(parents, paragraphs) else set()
    chosen = [_is_among(paragraph.text, runs) for paragraph in paragraphs]
    layout = _layout(root, parents, list(compress(paragraphs, chosen)), paragraphs)
    kept, is_in_list = [], False
    for paragraph, is_chosen in zip(paragraphs, chosen, strict=True):
        is_item = is_in_list and paragraph.source.tag == "li"
        is_kept = _is_main(paragraph, layout, is_chosen=is_chosen, is_next_item=is_item)
        kept += [paragraph] * is_kept
        is_in_list = is_kept and (paragraph.source.tag == "li" or paragraph.text.endswith(":"))
    return kept


def _is_main(paragraph: Paragraph, layout: _Layout, *, is_chosen: bool, is_next_item: bool) -> bool:
    text, is_inside = paragraph.text, paragraph.source in layout.inside
    is_sentence = bool(_SENTENCE_END.search(text[-2:]))
    is_small_print = len(text) < 200 and bool(_SMALL_PRINT.search(text))
    if paragraph.source in layout.surrounding:
        return is_chosen and is_sentence and is_inside and not is_small_print
    if is_chosen or (is_inside and (layout.is_declared or is_next_item)):
        return True
    if paragraph.linked > 0.8 * len(text) and not is_sentence:
        return False
    return is_inside or (is_sentence and not layout.is_declared and not is_small_print)


def _layout(
    root: Any, parents: dict[Any, Any], chosen: list[Paragraph], paragraphs: list[Paragraph]
) -> _Layout:
    held: Counter[Any] = Counter()  # how much of the main text each element holds
    for paragraph in chosen or paragraphs:
        held[paragraph.source] += len(paragraph.text)
    for element, parent in reversed(parents.items()):
        held[parent] += held[element]
    holders = [element for element in parents if held[element] >= 0.9 * held[root]]
    articles = [e for e in holders if e.tag in ("main", "article") or e.get("role") == "main"]
    containers = [e for e in holders if chosen and e.tag in ("div", "section", "td")]
    inside, surrounding = {(articles or containers or [root])[-1]}, set()
    for element, parent in parents.items():
        if parent in inside:
            inside.add(element)
        is_minor = held[element] < held[root] / 2
        if parent in surrounding or (is_minor and _is_surrounding(element)):
            surrounding.add(element)
    return _Layout(inside, surrounding, is_declared=bool(articles))


def _is_extractable(parents: dict[Any, Any], paragraphs: list[Paragraph]) -> bool:
    depths: Counter[Any] = Counter()
    for element, parent in parents.items():
        depths[element] = depths[parent] + 1
    is_small = sum(len(paragraph.text) for paragraph in paragraphs) < _LARGEST_EXTRACTED
    return len(paragraphs) > 1 and is_small and max(depths.values()) < _DEEPEST_EXTRACTED


def _is_surrounding(element: Any) -> bool:
    if not isinstance(element.tag, str):
        return False
    # A heading's or a section's id is made of its words, which say nothing of its purpose.
    identifier = element.get("id", "") if element.tag in ("div", "ul", "ol", "td") else ""
    names = f"{element.get('class', '')} {identifier} {element.get('role', '')}".lower()
    is_comments = element.tag == "section" and element.get("id") == "comments"
    return element.tag in ("button", "label") or is_comments or bool(_SURROUNDINGS.search(names))


def _extracted_runs(root: Any, unread: list[Any]) -> set[tuple[str, ...]]:
    with warnings.catch_warnings(action="ignore"):  # about proxies, for downloads never made here
        import trafilatura

    try:
        for element in unread:
            element.clear(keep_tail=True)
            element.tag = "span"
        text = trafilatura.extract(root, include_comments=False) or ""
    except (RecursionError, ValueError):
        return set()
    return {run for line in text.splitlines() for run in _runs(line)}


def _runs(line: str) -> Iterator[tuple[str, ...]]:
    """Each few words in a row, or all those of a shorter line."""
    words = _WORD.findall(line)
    starts = range(max(len(words) - _RUN + 1, bool(words)))
    return (tuple(words[start : start + _RUN]) for start in starts)


def _is_among(text: str, runs: set[tuple[str, ...]]) -> bool:
    found = [run in runs for line in text.splitlines() for run in _runs(line)] if runs else []
    return 2 * sum(found) > len(found)
