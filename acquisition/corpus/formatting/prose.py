"""Gathers formatted text into the paragraphs that a person sees, and counts the rest."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Literal, NamedTuple

from acquisition.corpus.formatting.superscripts import lowered_after, raised_between
from acquisition.corpus.formatting.symbols import UNKNOWN, shown

Height = Literal["level", "raised", "lowered"]
_CONTEXT = 12  # characters on each side that tell what raised text is


class Look(NamedTuple):
    """How text is set. Deleted text is a tracked change, and so takes up no room."""

    struck: bool = False
    hidden: bool = False
    deleted: bool = False
    height: Height = "level"
    font: str = ""
    linked: bool = False

    @property
    def is_read(self) -> bool:
        return not (self.struck or self.hidden or self.deleted)


PLAIN = Look()


class Paragraph(NamedTuple):
    """`source` is what its reader knows it by. `linked` counts the characters in links."""

    text: str
    source: Any = None
    linked: int = 0


@dataclass
class _Flow:
    """The body or a box: its finished paragraphs, the open one, and the boxes anchored in that."""

    paragraphs: list[Paragraph] = field(default_factory=list)
    pieces: list[tuple[Height, str]] = field(default_factory=list)
    anchored: list[Paragraph] = field(default_factory=list)
    linked: int = 0


class Prose:
    def __init__(self) -> None:
        self.left_out: Counter[str] = Counter()
        self._flows = [_Flow()]
        self._omission = ""  # the kind of passage being left out, however many runs it has
        self._is_gap_due = False

    def add(self, text: str, look: Look = PLAIN) -> None:
        """Adds to the open paragraph. A newline in `text` is a line break."""
        if not text:
            return
        if not look.is_read:
            self._omit(text, look)
            return
        flow, text = self._flows[-1], shown(text, look.font)
        if UNKNOWN in text:
            self.left_out["symbol"] += text.count(UNKNOWN)
            text = text.replace(UNKNOWN, " ")
        if self._omission and text[0] in ".,;:" and not text[1:2].isalnum() and flow.pieces:
            height, last = flow.pieces.pop()
            flow.pieces.append((height, last.rstrip(" ") or last))
        elif self._is_gap_due and text[0].isalnum():
            flow.pieces.append(("level", " "))
        flow.pieces.append((look.height, text))
        flow.linked += len(text.strip()) * look.linked
        self._omission, self._is_gap_due = self._omission * text.isspace(), False

    def _omit(self, text: str, look: Look) -> None:
        noun = "hidden passage" if look.hidden else "struck passage"
        if not text.isspace() and noun != self._omission:
            self.left_out[noun] += 1
            self._omission = noun
        if not (look.hidden or look.deleted) and text != text.strip():
            self._is_gap_due = True

    def add_equation(self, text: str, look: Look) -> None:
        """A fraction after a whole number is kept apart from it."""
        pieces = self._flows[-1].pieces
        is_after_digit = bool(pieces) and pieces[-1][1][-1].isdecimal()
        gap = " " * (is_after_digit and text[:1].isdecimal())
        self.add(gap + text, look._replace(font="", height="level"))

    def leave_out(self, noun: str, look: Look = PLAIN) -> None:
        """Counts something that is not read, if it can be seen."""
        if look.is_read:
            self.left_out[noun] += 1

    def end_paragraph(self, source: Any = None) -> None:
        flow = self._flows[-1]
        if flow.pieces:
            lines = self._written(flow.pieces).split("\n")
            joined = "\n".join(" ".join(line.split()) for line in lines)
            texts = filter(None, (text.strip() for text in joined.split("\n\n")))
            flow.paragraphs += [Paragraph(text, source, flow.linked) for text in texts]
        flow.paragraphs += flow.anchored
        flow.pieces, flow.anchored, flow.linked = [], [], 0
        self._omission, self._is_gap_due = "", False

    def _written(self, pieces: list[tuple[Height, str]]) -> str:
        stretches = [
            (height, "".join(text for _, text in group))
            for height, group in groupby(pieces, key=lambda piece: piece[0])
        ]
        written, before = [], ""
        for place, (height, text) in enumerate(stretches):
            if height == "raised":
                after = "".join(later[:_CONTEXT] for _, later in stretches[place + 1 : place + 3])
                mark, text = text, raised_between(before.replace("\n", " "), text, after)
                if mark.strip() and not text.strip():
                    self.leave_out("footnote mark")
            elif height == "lowered":
                text = lowered_after(before, text)
            written.append(text)
            before = (before + text[-_CONTEXT:])[-_CONTEXT:].replace("\xa0", " ")
        return "".join(written)

    def open_box(self) -> None:
        """A box's paragraphs follow the paragraph that it is anchored in."""
        self._flows.append(_Flow())

    def close_box(self) -> None:
        self.end_paragraph()
        box = self._flows.pop()
        self._flows[-1].anchored += box.paragraphs

    @contextmanager
    def box(self) -> Iterator[None]:
        self.open_box()
        yield
        self.close_box()

    def paragraphs(self) -> list[Paragraph]:
        """All of them, once everything has been added."""
        while len(self._flows) > 1:
            self.close_box()
        self.end_paragraph()
        return self._flows[0].paragraphs

    def text(self) -> str:
        return text_of(self.paragraphs())


def text_of(paragraphs: list[Paragraph]) -> str:
    return "\n\n".join(paragraph.text for paragraph in paragraphs)
