"""Word's fields, in DOCX and RTF. A field shows its result, and hides its instruction."""

import re
from dataclasses import dataclass, field

from acquisition.corpus.formatting.prose import Look, Prose
from acquisition.corpus.formatting.superscripts import as_exponent
from acquisition.corpus.formatting.symbols import symbol_of

_SYMBOL = re.compile(r'SYMBOL +(0x[\da-f]{1,5}|\d{1,6})(?:.*?\\f *"?([^"\\]+))?', re.IGNORECASE)
_FRACTION = re.compile(r"EQ +\\f *\(([^(),;\\]*)[,;]([^(),;\\]*)\)", re.IGNORECASE)
_POWER = re.compile(r"EQ +([^\\]*)\\s *\\up *\d* *\(([^()]*)\)", re.IGNORECASE)
_BUTTON = re.compile(r"(?:MACRO|GOTO)BUTTON +\S+ +(.*)", re.IGNORECASE)


def add_field(prose: Prose, instruction: str, look: Look) -> None:
    """Adds what a field shows when it stores no result."""
    instruction = " ".join(instruction.split())
    if found := _SYMBOL.match(instruction):
        code = int(found[1], 16 if "x" in found[1].lower() else 10)
        prose.add(symbol_of(code), look._replace(font=found[2] or look.font))
    elif found := _FRACTION.fullmatch(instruction):
        terms = (
            t if re.fullmatch(r"[\w.]*", t) else f"({t})" for t in map(str.strip, found.groups())
        )
        prose.add_equation("/".join(terms), look)
    elif found := _POWER.fullmatch(instruction):
        prose.add(found[1] + as_exponent(found[2]), look)
    elif found := _BUTTON.match(instruction):
        prose.add(found[1], look)
    elif instruction[:3].upper() == "EQ ":
        prose.leave_out("equation", look)


@dataclass
class _Field:
    """`is_operand` says that it is within another's instruction, where its result is not shown."""

    is_operand: bool
    chosen_entry: str
    instruction: list[str] = field(default_factory=list)
    is_in_result: bool = False
    has_result: bool = False


class OpenFields:
    """The fields that have begun and not yet ended."""

    def __init__(self, prose: Prose) -> None:
        self._prose, self._open = prose, list[_Field]()

    def mark(self, kind: str, look: Look, chosen_entry: str = "") -> None:
        """`kind` is "begin", "separate" or "end"."""
        last = self._open[-1] if self._open else None
        if kind == "begin":
            is_operand = last is not None and (last.is_operand or not last.is_in_result)
            self._open.append(_Field(is_operand, chosen_entry))
        elif last and kind == "separate":
            last.is_in_result = True
        elif last and kind == "end":
            self._open.pop()
            if not (last.has_result or last.is_operand):
                self._prose.add(last.chosen_entry, look)
                add_field(self._prose, "".join(last.instruction), look)

    def add_instruction(self, text: str) -> None:
        if self._open:
            self._open[-1].instruction.append(text)

    def add_text(self, text: str, look: Look) -> None:
        if self._open:
            self._open[-1].has_result = True
        if not (self._open and self._open[-1].is_operand):
            self._prose.add(text, look)

    def end_paragraph(self) -> None:
        """So that a field that never ends cannot hide the rest of the document."""
        if self._open and (self._open[-1].is_operand or not self._open[-1].is_in_result):
            self._open.clear()
