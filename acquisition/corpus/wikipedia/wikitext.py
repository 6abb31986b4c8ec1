"""Wikitext as prose."""

import html
import re
from collections.abc import Iterator

import mwparserfromhell
from mwparserfromhell import nodes
from mwparserfromhell.wikicode import Wikicode

from acquisition.corpus.formatting.superscripts import as_exponent
from acquisition.corpus.wikipedia.templates import Arguments, written_out

_REFERENCES = re.compile(
    r"<ref\b[^<>]*/>|<ref\b[^<>]*>(?:(?!<ref\b).)*?</ref\s*>", re.DOTALL | re.IGNORECASE
)
_BACK_MATTER = re.compile(
    r"^==\s*(?:See also|References|Notes|Footnotes|Further reading|External links)\s*==",
    re.MULTILINE | re.IGNORECASE,
)
# A language's code is in lower case: "CSI:NY" is a title.
_NOT_PROSE_LINK = re.compile(
    r"\s*(?:(?i:file|image|category|media):|(?:[a-z]{2,3}(?:-[a-z]+)*|simple):(?!\s))"
)
_NOT_PROSE_TAGS = frozenset(
    """
    ref references table gallery math chem timeline imagemap score source syntaxhighlight pre
    graph
    """.split()
)
_LINE_BREAK = re.compile(r"<br\s*/?>|\n|(?=\{\{\s*marriage)", re.IGNORECASE)
_BLOCKS = ("li", "p", "div", "blockquote")
_EMPHASIS = re.compile(r"'{5}|'{3}|'{2}|__[A-Z]+__")
_HOLES = re.compile(r"\s*\([\s,;:]*\)|(?<=\()[\s,;:]+|[\s,;]+(?=\))|[ \t]+(?=[,.;](?:\s|$))")
_DROPPED = "\0"  # where something stood, so that its neighbours are not joined
_BETWEEN_WORDS = re.compile(r"(?<=[^\W_])\0+(?=[^\W_])|(?<=[.,;:!?)])\0+(?=[^\W_])")


def prose_of(wikitext: str) -> str:
    """A paragraph, heading or list item a line, with an empty line after each."""
    text = _REFERENCES.sub("{{ref}}", _BACK_MATTER.split(wikitext, maxsplit=1)[0])
    rendered = _rendered(mwparserfromhell.parse(_without_tables(text), skip_style_tags=True))
    rendered = _BETWEEN_WORDS.sub(" ", _EMPHASIS.sub("", rendered)).replace(_DROPPED, "")
    paragraphs = re.split(r"\n\s*\n", rendered)
    cleaned = (_HOLES.sub("", " ".join(paragraph.split())) for paragraph in paragraphs)
    return "\n\n".join(paragraph for paragraph in cleaned if any(map(str.isalnum, paragraph)))


def infobox_values(wikitext: str, field: str) -> Iterator[str]:
    """The plain values of a field such as `birth_date`, one for each line or list item."""
    for template in mwparserfromhell.parse(_REFERENCES.sub("", wikitext)).ifilter_templates(
        recursive=False
    ):
        if str(template.name).strip().lower().startswith("infobox") and template.has(field):
            for line in prose_of(_LINE_BREAK.sub("\n\n", str(template.get(field).value))).split(
                "\n"
            ):
                if value := re.sub(r"\s*\([^()]*\)", "", line).strip(" ,;*"):
                    yield value


def _without_tables(text: str) -> str:
    """Drops tables by their lines, as too many are malformed for the parser to find an end."""
    kept, depth = [], 0
    for line in text.split("\n"):
        bare = line.lstrip(" :")
        depth += bare.startswith("{|")
        if not depth:
            kept.append(f"\n{line}\n" if line.startswith(("*", "#", ";", ":")) else line)
        elif bare.startswith("|}") and not bare.startswith("|}}"):
            depth -= 1
        elif line.startswith("=="):
            kept, depth = [*kept, line], 0
    return "\n".join(kept)


def _rendered(code: Wikicode | None) -> str:
    return "".join(map(_node, code.nodes)) if code is not None else ""


def _node(node: nodes.Node) -> str:
    if isinstance(node, nodes.Text):
        return str(node.value)
    if isinstance(node, nodes.Wikilink):
        is_shown = not _NOT_PROSE_LINK.match(title := str(node.title)) or (
            node.text and not title.lstrip().lower().startswith(("file", "image", "category"))
        )
        return _rendered(node.text or node.title).lstrip(":") if is_shown else _DROPPED
    if isinstance(node, nodes.ExternalLink):
        return _rendered(node.title) if node.brackets else str(node.url)
    if isinstance(node, nodes.Heading):
        return f"\n\n{_rendered(node.title)}\n\n"
    if isinstance(node, nodes.HTMLEntity):
        return html.unescape(str(node))
    if isinstance(node, nodes.Tag):
        name = str(node.tag).lower()
        if name in _NOT_PROSE_TAGS:
            return _DROPPED
        text = " " if name == "br" else _rendered(node.contents)
        if name == "sup":
            return as_exponent(text)
        return f"\n\n{text}\n\n" if name in _BLOCKS and text else text
    return _template(node) if isinstance(node, nodes.Template) else ""


def _template(template: nodes.Template) -> str:
    def arguments() -> Arguments:
        given = {
            str(param.name).strip(): _rendered(param.value).strip() for param in template.params
        }
        last = max((int(name) for name in given if name.isdecimal() and len(name) < 3), default=0)
        return Arguments([given.get(str(n), "") for n in range(1, last + 1)], given)

    return written_out(_rendered(template.name), arguments) or _DROPPED
