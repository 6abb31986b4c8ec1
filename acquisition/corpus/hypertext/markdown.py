"""The prose of a Markdown file: no code, tables or markup."""

import re
from collections.abc import Sequence

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.footnote import footnote_plugin

from acquisition.corpus.document import Document
from acquisition.corpus.formatting.prose import Prose, text_of
from acquisition.corpus.hypertext.parsing import html_tree
from acquisition.corpus.hypertext.roles import is_data_table
from acquisition.corpus.hypertext.visible import VisibleText

# YAML or TOML. It opens with a key, unlike prose between two rules.
_FRONT_MATTER = re.compile(
    r"""\A(?:---|\+\+\+)[ \t]*\n((?=(?:\n|\#.*\n)*+["']?[\w-]+(?: [\w-]+)?["']? *[:=])(?s:.*?))"""
    r"\n(?:---|\.\.\.|\+\+\+)[ \t]*(?:\n|\Z)"
)
_DATE_KEYS = "date", "published", "pubdate", "publishdate", "date_published", "created"
# Tags that would swallow what follows them, when prose only mentions them.
_SWALLOWING = re.compile(
    r"<(title|textarea|style|script|xmp|iframe|noembed|noframes|noscript|plaintext|template|select"
    r"|nav|table|svg|video|audio|button|dialog|pre|math)\b",
    re.IGNORECASE,
)
_DEEPEST = 200


def markdown_document(text: str) -> Document:
    """The title is that of the front matter, or else a first-level heading at the very top."""
    front = _FRONT_MATTER.match(text)
    fields, prose = front[1] if front else "", Prose()
    reader = MarkdownIt("commonmark", {"maxNesting": _DEEPEST}).enable(["table", "strikethrough"])
    reader.use(footnote_plugin, move_to_end=False, always_match_refs=True)
    tokens = _prose_tokens(reader.parse(text[front.end() if front else 0 :]), prose)
    root = html_tree(reader.renderer.render(tokens, reader.options, {}))
    VisibleText(prose, leaves_table=is_data_table).read(root)
    paragraphs = prose.paragraphs()
    heading = paragraphs.pop(0).text if paragraphs and paragraphs[0].source.tag == "h1" else None
    dates = (_field(fields, key) for key in _DATE_KEYS)
    return Document(
        text_of(paragraphs),
        title=_field(fields, "title") or heading,
        date=next((date for date in dates if re.search(r"\d{4}", date)), None),
        left_out=prose.left_out,
    )


def _field(front_matter: str, key: str) -> str:
    found = re.search(rf"^{key} *[:=](.*(?:\n[ \t]+.*)*)", front_matter, re.IGNORECASE | re.M)
    value = " ".join(found[1].split()) if found else ""
    if quoted := re.fullmatch(r"""(["'])(.*)\1(?: #.*)?""", value):
        return quoted[2]
    return re.sub(r"^[>|][-+]? | #.*", "", value)


def _prose_tokens(tokens: Sequence[Token], prose: Prose) -> list[Token]:
    """Without the tables and footnotes, which are counted."""
    kept, skipped = [], 0
    for token in tokens:
        if token.type in ("table_open", "footnote_reference_open") and not skipped:
            prose.leave_out("table" if token.type == "table_open" else "footnote")
            skipped = 1
        elif skipped:
            skipped += token.nesting
        else:
            if token.nesting > 0 and token.level == _DEEPEST - 1:  # the parser goes no further
                prose.leave_out("deeply nested block")
            if token.children:
                token.children = [_mended(child, token.content, prose) for child in token.children]
            kept.append(token)
    return kept


def _mended(token: Token, paragraph: str, prose: Prose) -> Token:
    if token.type == "footnote_ref":
        if "label" not in token.meta:  # written in place
            prose.leave_out("footnote")
        return Token("text", "", 0)
    if token.type == "hardbreak":
        return Token("softbreak", "br", 0)
    tag = _SWALLOWING.match(token.content) if token.type == "html_inline" else None
    if tag and f"</{tag[1]}" not in paragraph:
        return Token("text", "", 0, content=token.content)
    return token
