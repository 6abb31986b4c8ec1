"""The prose of a Markdown file: no code, tables or markup."""

import itertools
import re

from markdown_it import MarkdownIt

from acquisition.corpus.document import Document

_FRONT_MATTER = re.compile(r"\A---\n(.*?)\n(?:---|\.\.\.)\n", re.DOTALL)
_TITLE = re.compile(r"""^title:\s*["']?(.+?)["']?\s*$""", re.MULTILINE | re.IGNORECASE)


def markdown_document(text: str) -> Document:
    """The prose and the title.

    The title is that of the front matter, or else a first-level heading at the very top.
    """
    front = _FRONT_MATTER.match(text)
    named = _TITLE.search(front[1]) if front else None
    tokens = MarkdownIt("commonmark").enable("table").parse(text[front.end() if front else 0 :])
    blocks = []
    for opener, token in itertools.pairwise(tokens):
        if token.type == "inline" and opener.type in ("paragraph_open", "heading_open"):
            parts = (
                " " if part.type.endswith("break") else part.content
                for part in token.children or ()
                if part.type in ("text", "code_inline", "softbreak", "hardbreak")
            )
            blocks.append("".join(parts).strip())
    heading = blocks.pop(0) if blocks and tokens[0].tag == "h1" else None
    return Document("\n\n".join(filter(None, blocks)), title=named[1] if named else heading)
