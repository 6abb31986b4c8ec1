"""Files that are not read: those that hold no prose, and formats that must be converted first."""

import re
from pathlib import PurePath

from parser import InputError, TextFile

_NOT_PROSE = frozenset(
    """
    py pyc pyi pyd ipynb js mjs cjs jsx ts tsx map c h cc cpp hpp cs java class jar kt scala go rs
    rb php pl pm lua r jl swift m sh bash zsh bat ps1 sql o a so dll dylib exe whl css scss sass
    less xsl xslt sty cls bst toml yaml yml ini cfg lock woff woff2 ttf otf eot ico
    bak old orig rej swp swo tmp temp part crdownload aux toc bbl blg fls lnk duckdb wal msf
    """.split()
)
_LEFTOVER = re.compile(r"\..*|~\$.*|.*~|#.*#|(?i:thumbs\.db|desktop\.ini|makefile|dockerfile)")
_MAIL_INDEX = re.compile(
    r"dovecot[-.].*|courier(?:imap|pop).*|maildir(?:folder|size)|\.?uidvalidity"
)
_MAILDIR_NAME = re.compile(r"\d{9,}\.[^.]*[A-Z_][^.]*\..+")  # the time, a unique part and the host
_TOOLS_FOLDERS = frozenset(["__MACOSX", "__pycache__", "node_modules"])
_OCR = "if it shows text, run OCR on it first, with Tesseract for one"
_SAVE = "save it as DOCX, XLSX or PDF first; `soffice --convert-to` does that"
_UNPACK = "unpack it first"
_KNOWN = (
    (rb"\x89PNG", "a PNG image", _OCR),
    (rb"\xff\xd8\xff", "a JPEG image", _OCR),
    (rb"GIF8[79]a|RIFF....WEBP|....ftyp(?:hei|avif)", "an image", _OCR),
    (rb"II\*\x00|MM\x00\*", "a TIFF image", _OCR),
    (rb"AT&TFORM", "a DjVu book", "convert it with djvutxt"),
    (rb"\xd0\xcf\x11\xe0", "an old or encrypted Microsoft Office file", _SAVE),
    (rb"!BDN", "an Outlook mailbox", "convert it to mbox, with readpst for one"),
    (rb"\x78\x9f\x3e\x22", "Outlook's winmail.dat", "unpack it first, with tnef for one"),
    (rb"\xffWPC", "a WordPerfect file", _SAVE),
    (rb".{60}BOOKMOBI", "a Kindle book", "convert it to EPUB, with Calibre for one"),
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"\x04\x22\x4d\x18", "an LZ4 file", _UNPACK),
    (rb"SQLite format 3|.{8}DUCK.\x00", "a database", "export its text as CSV or Parquet"),
    (rb"ARROW1\x00", "an Arrow file", "save it as Parquet"),
    (
        rb"ID3[\x02-\x04]|OggS\x00|fLaC|RIFF....(?:WAVE|AVI )|\x00...ftyp|\x1a\x45\xdf\xa3",
        "sound or video",
        "give its transcript or subtitles",
    ),
)
_TEXT_FORMATS = {
    ".tex": "LaTeX; convert it with `pandoc --to plain`, or give the PDF",
    ".ps": "PostScript; convert it with ps2pdf",
    ".eps": "PostScript; convert it with ps2pdf",
    ".mht": "a web archive; save the page as HTML",
    ".mhtml": "a web archive; save the page as HTML",
    ".svg": "a drawing; give its text as plain text",
}


def is_passed_over(path: PurePath) -> bool:
    """Whether it is code, a style sheet, or something that editors and systems leave behind."""
    # A message's name ends in its host's, such as ".pl", and Maildir's folders start with a dot.
    if _MAILDIR_NAME.fullmatch(path.name):
        return False
    if _MAIL_INDEX.fullmatch(path.name):
        return True
    is_leftover = _LEFTOVER.fullmatch(path.name) or path.suffix[1:].lower() in _NOT_PROSE
    return bool(is_leftover) or any(map(is_tools_folder, path.parts[:-1]))


def is_tools_folder(name: str) -> bool:
    return name in _TOOLS_FOLDERS or (name.startswith(".") and name.strip(".") != "")


def refuse_if_unread(file: TextFile, start: bytes) -> None:
    if file.suffix == ".msg" and start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{file.name}: this is an Outlook message; save it as .eml first")
    for magic, what, advice in _KNOWN:
        if re.match(magic, start, re.DOTALL):
            raise InputError(f"{file.name}: this is a binary file, {what}; {advice}")
    if file.suffix in _TEXT_FORMATS:
        raise InputError(f"{file.name}: this is {_TEXT_FORMATS[file.suffix]}")
