"""The large letter that opens a chapter, put back on its word."""

import re
from collections.abc import Iterable

from acquisition.corpus.pdf.layout import FINISHED, Block
from acquisition.corpus.pdf.runs import Run
from parser import unwrapped

_INITIAL = re.compile(r"[\"'“‘(]?[^\W\d_]['’]?")
_FIRST_WORD = re.compile(r"[^\W\d_]*")


def with_drop_caps(runs: list[Run]) -> list[Block]:
    """The runs as lines. Those beside a drop cap start where it does, so they seem not indented."""
    blocks = {run: run.block() for run in runs}
    for cap in runs:
        if cap not in blocks or not _INITIAL.fullmatch(blocks[cap].text):
            continue
        if beside := _lines_beside(cap, blocks):
            initial, first = blocks.pop(cap).text, blocks[beside[0]]
            page = " ".join(block.text for block in blocks.values())
            space = " " * _is_a_word(cap, beside, page)
            blocks[beside[0]] = first._replace(text=initial + space + first.text)
            for run in beside:
                blocks[run] = blocks[run]._replace(left=cap.left)
    return [block for block in blocks.values() if block.text]


def _lines_beside(cap: Run, runs: Iterable[Run]) -> list[Run]:
    """The lines that make room for it, from the top down."""
    indented = (
        line
        for line in runs
        if cap.size > 1.45 * line.size
        and len(line.glyphs) > 3
        and -0.3 * cap.size < line.left - cap.right < 2.5 * line.size
        and -0.7 * line.size < line.base - cap.base < 1.5 * cap.size
    )
    beside: list[Run] = []
    for line in sorted(indented, key=lambda line: line.base):
        # A font that does not scale leaves the initial short of the first line.
        is_near = (
            line.base - beside[-1].base < 1.4 * line.size if beside else line.text[:1].islower()
        )
        is_next = is_near and not (beside and FINISHED.search(line.text))
        if is_next or line.base < cap.base + 0.8 * cap.size - 0.4 * line.size:
            beside.append(line)
    return beside[::-1]


def _is_a_word(cap: Run, beside: list[Run], page: str) -> bool:
    """Whether the initial stands alone, as in "A long road" and not in "Along the road"."""
    first = beside[0]
    initial, rest = cap.text[-1], _FIRST_WORD.findall(first.text)[0]
    if rest[1:].islower() and rest[0].isupper():
        return initial not in "'’"
    if initial not in "AIO":
        return False
    if cap.glyphs[-1].text.isspace() or first.glyphs[0].text.isspace():
        return True
    if beside[1:] and first.left < beside[1].left - 0.25 * first.size:  # tucked against its initial
        return False
    if not rest or re.search(rf"(?i)\b{initial}{rest}\b", page):
        return first.text[0].isdigit()
    if initial == "I" and rest.lower() in ("am", "do", "go"):
        return True
    # A hyphen at a line's end stays only between two words that do not make one.
    return "-" in unwrapped(f"{initial}-\n{rest}".lower())
