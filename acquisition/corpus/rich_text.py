"""RTF."""

from striprtf.striprtf import rtf_to_text

from acquisition.corpus.document import Document
from parser import InputError, TextFile


def rtf_document(file: TextFile, source: str) -> Document:
    encoding = "mac-roman" if "\\mac" in source[:30] else "cp1252"
    try:
        text = rtf_to_text(source, encoding=encoding, errors="replace")
    except (LookupError, ValueError, TypeError, OverflowError) as error:
        raise InputError(f"{file.name}: not readable as RTF ({error})") from error
    # RTF writes a character past U+FFFF as two halves.
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    cells = (cell for line in text.split("\n") for cell in _cells(line))
    return Document("\n\n".join(filter(None, (" ".join(cell.split()) for cell in cells))))


def _cells(line: str) -> list[str]:
    return line.split("|") if line.endswith("|") else [line]
