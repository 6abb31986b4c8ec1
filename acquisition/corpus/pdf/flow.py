"""Paragraphs as running text: joined across columns and pages, around whatever cuts them."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from acquisition.corpus.pdf.layout import (
    CAPTION,
    FINISHED,
    Block,
    Page,
    columns,
    ends_mid_phrase,
    line_spacings,
    paragraphs,
)
from parser import unwrapped

_FARTHEST_PAGE, _FARTHEST_PARAGRAPH = 4, 300  # that a sentence's rest is sought in
_ABBREVIATION = re.compile(r"(?:\b(?:Mrs?|Ms|Dr|Prof|St|Mt|Gen|Rev|No|Fig|vs|pp?)|(?:^| )[A-Z])\.$")
_SHORT_FORM = re.compile(r"\b(?:\w|[A-Z][a-z]{1,3}|etc|al|cf|ca|approx)\.$")
_FIGURE = re.compile(r"Fig(?:ure|\.) ?\d+\.(?: |$)")
_TURN = re.compile("\0(\\d+)\0")


@dataclass(eq=False, slots=True)
class _Paragraph:
    """`column` counts through the document, and is the last line's. `is_atop` is of its page."""

    lines: list[Block]
    column: int
    is_across: bool
    is_atop: bool

    @property
    def is_caption(self) -> bool:
        return bool(CAPTION.match(self.lines[0].text))

    @property
    def starts_low(self) -> bool:
        return self.lines[0].text.lstrip("(“‘\"'[")[:1].islower()

    @property
    def is_cut(self) -> bool:
        last = self.lines[-1]
        return not FINISHED.search(last.text) or bool(
            last.is_full and _ABBREVIATION.search(last.text)
        )

    @property
    def is_prose(self) -> bool:
        """Whether it is more than a heading, a table's row or a label in a figure."""
        first = self.lines[0]
        is_long = first.is_full and len(first.text) > 20
        return not first.is_row and (is_long or any(FINISHED.search(b.text) for b in self.lines))


def running_text(pages: Sequence[Page], unread: Collection[int]) -> list[tuple[int, str]]:
    """The text in stretches, each with its page. No sentence is joined across an `unread` page.

    Captions, tables and footnotes follow the paragraph that they cut.
    """
    spacings = line_spacings(pages)
    pieces = [
        _Paragraph(lines, number, page.is_across, lines[0].top > 0.85 * page.height)
        for number, (page, column) in enumerate((p, c) for p in pages for c in columns(p.blocks))
        for lines in paragraphs(column, spacings)
    ]
    whole, used = list[list[Block]](), set[_Paragraph]()
    for start, paragraph in enumerate(pieces):
        if paragraph in used:
            continue
        place = start
        while True:
            ahead = pieces[place + 1 : place + _FARTHEST_PARAGRAPH]
            rest = _rest(paragraph, _reachable(paragraph, ahead, used, unread))
            if rest is None:
                break
            used.add(rest)
            place += ahead.index(rest) + 1
            paragraph.lines, paragraph.column = paragraph.lines + rest.lines, rest.column
        whole.append(paragraph.lines)
    return _stretches(whole)


def _reachable(
    paragraph: _Paragraph, ahead: list[_Paragraph], used: set[_Paragraph], unread: Collection[int]
) -> Iterator[_Paragraph]:
    page = paragraph.lines[-1].page
    for other in ahead:
        between = range(page + 1, other.lines[0].page + 1)
        if len(between) > _FARTHEST_PAGE or any(number in unread for number in between):
            return
        if other not in used and other.is_across == paragraph.is_across:
            yield other


def _rest(paragraph: _Paragraph, ahead: Iterator[_Paragraph]) -> _Paragraph | None:
    """The piece that goes on from where this one stops."""
    last = paragraph.lines[-1]
    if last.is_row:
        return None
    is_broken = paragraph.is_cut and (
        ends_mid_phrase(last.text) or (last.is_full and len(last.text) > 20)
    )
    passed: list[_Paragraph] = []
    for other in ahead:
        first = other.lines[0]
        is_alike = abs(first.size - last.size) <= 0.8 and first.is_note <= last.is_note
        if not is_alike or first.is_note < last.is_note:
            if last.is_note and is_broken and is_alike and first.page == last.page + 1:
                if other.starts_low:
                    return other
            elif not is_broken and first.size > last.size:
                return None
        elif first.label and first.is_note:
            return None
        elif other.starts_low and (other.is_prose or not (is_broken or passed or first.is_row)):
            is_taken = any(p.is_prose and p.is_cut and _could_lead(p, other) for p in passed)
            is_wanted = is_broken or (paragraph.is_cut and not passed) or _stops_early(last)
            is_beyond_caption = paragraph.is_caption and passed
            return other if is_wanted and not (is_taken or is_beyond_caption) else None
        elif not is_broken or paragraph.is_caption:
            return None
        elif other.is_prose and (not other.is_caption or _cites(last, other)):
            return _capitalised_rest(paragraph, passed, other, ahead)
        passed.append(other)
    return _short_rest(paragraph, passed) if is_broken else None


def _cites(line: Block, other: _Paragraph) -> bool:
    """Whether "Figure 2.", with no room for a picture above it, ends the line's sentence."""
    is_invited = line.text.endswith((" in", "see", " also"))
    return is_invited and other.is_atop and bool(_FIGURE.match(other.lines[0].text))


def _stops_early(line: Block) -> bool:
    """Whether a full stop at its end may be an abbreviation's."""
    return line.is_full and bool(_SHORT_FORM.search(line.text))


def _could_lead(piece: _Paragraph, rest: _Paragraph) -> bool:
    last = piece.lines[-1]
    is_alike = abs(last.size - rest.lines[0].size) <= 0.8
    return (
        is_alike
        and last.is_full
        and not (piece.is_caption or last.is_note)
        and len(piece.lines) > 1
    )


def _capitalised_rest(
    paragraph: _Paragraph, passed: list[_Paragraph], prose: _Paragraph, ahead: Iterator[_Paragraph]
) -> _Paragraph | None:
    """The rest of a broken paragraph, when the next `prose` in its type starts with a capital."""
    last = paragraph.lines[-1]
    # That may be a box or an unlabelled caption, if what follows starts in mid-sentence.
    end = prose.lines[-1]
    if not prose.is_cut or not (end.is_full or ends_mid_phrase(end.text)):
        for other in ahead:
            if abs(other.lines[0].size - last.size) <= 0.8 and other.is_prose:
                is_near = other.lines[0].page <= last.page + 1 and len(prose.lines) < 8
                if other.starts_low and is_near and not _stops_early(end):
                    return other
                break
    if any(p.is_prose and len(p.lines) > 3 and p.lines[0].size > last.size + 0.8 for p in passed):
        return None  # a note or a caption does not go on beyond the body
    in_the_way = [p for p in passed if not p.lines[0].is_note and p.lines[0].size > last.size - 0.8]
    has_float = any(p.is_caption or p.lines[0].is_row for p in passed)
    if in_the_way and not has_float:
        return _short_rest(paragraph, passed)
    if prose.column == paragraph.column and not has_float:
        return prose if ends_mid_phrase(last.text) and last.is_full and not passed else None
    return prose


def _short_rest(paragraph: _Paragraph, passed: list[_Paragraph]) -> _Paragraph | None:
    """The few words that end a broken paragraph without a full stop, or a figure's name."""
    last = paragraph.lines[-1]
    for other in passed:
        first = other.lines[0]
        if abs(first.size - last.size) <= 0.8 and not first.is_note:
            is_next = other.column != paragraph.column and ends_mid_phrase(last.text)
            is_float = first.is_row or other.is_caption
            return other if (other.starts_low or is_next) and not is_float else None
    return None


def _stretches(whole: list[list[Block]]) -> list[tuple[int, str]]:
    """Hyphens are mended over the whole text, so each turn of the page is marked in it."""
    texts, page = list[str](), 0
    for lines in whole:
        marked: list[str] = []
        for line in lines:
            text = line.text
            if line.page != page:
                is_mid_word = marked and marked[-1].endswith(("-", "\xad", "‐"))
                at = len(text.partition(" ")[0]) + 1 if is_mid_word else 0
                if at < len(text):
                    text, page = f"{text[:at]}\0{line.page}\0{text[at:]}", line.page
            marked.append(text)
        texts.append("\n".join(marked))
    parts = _TURN.split(unwrapped("\n\n".join(texts)))
    return list(zip(map(int, parts[1::2]), parts[2::2], strict=True))
