"""An analysis as HTML, for notebooks."""

from collections import defaultdict
from collections.abc import Iterator
from html import escape
from itertools import groupby
from typing import Any
from zlib import crc32

import pyarrow

from acquisition.memory.views import Sentence

_MOST_SENTENCES, _MOST_FACTS = 40, 30
_FACT_COLUMNS = "subject", "relation", "object", "confidence"
# Translucent, so that they suit a dark theme as well as a light one.
_MARK = "background:hsla({},70%,55%,.28);color:inherit;border-radius:.25em;padding:0 .2em"
_TYPE = "font-size:.65em;opacity:.7;margin-left:.4em"


def as_html(
    sentences: list[Sentence],
    mentions: pyarrow.Table,
    entities: pyarrow.Table,
    facts: pyarrow.Table,
    notes: list[str],
) -> str:
    shown = sentences[:_MOST_SENTENCES]
    names = dict(zip(entities["entity_id"].to_pylist(), entities["name"].to_pylist(), strict=True))
    marks = defaultdict(list)
    n_shown = int((mentions["sentence_id"].to_numpy() <= len(shown)).sum())
    for mention in mentions.slice(0, n_shown).to_pylist():
        if mention["entity_id"] is not None:
            marks[mention["sentence_id"]].append(mention)
    parts = []
    for (_, title), group in groupby(enumerate(shown, 1), lambda numbered: numbered[1][:2]):
        text = " ".join("".join(_marked(sentence, marks[n], names)) for n, sentence in group)
        heading = f"<b>{escape(title)}</b><br>" if title else ""
        parts.append(f'<p style="line-height:1.9">{heading}{text}</p>')
    parts += _rest(len(sentences) - len(shown), "sentences")
    parts += (_table(facts.slice(0, _MOST_FACTS)) if len(facts) else "<p>No facts.</p>",)
    parts += _rest(len(facts) - _MOST_FACTS, "facts")
    parts += (f"<p>{escape(note)}</p>" for note in notes[:_MOST_FACTS])
    # The classes keep a notebook from reading dollars as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _marked(sentence: Sentence, mentions: list[Any], names: dict[int, str]) -> Iterator[str]:
    done = 0
    for mention in mentions:
        start, end = (mention[side] - sentence.start for side in ("char_start", "char_end"))
        if start < done:  # "the Leeds firm" holds another mention
            continue
        style, kind = _MARK.format(crc32(mention["type"].encode()) % 360), escape(mention["type"])
        yield escape(sentence.text[done:start])
        yield f'<mark style="{style}" title="{escape(names[mention["entity_id"]])}">'
        yield f'{escape(sentence.text[start:end])}<span style="{_TYPE}">{kind}</span></mark>'
        done = end
    yield escape(sentence.text[done:])


def _table(facts: pyarrow.Table) -> str:
    def row(cell: str, values: Any) -> str:
        cells = (f'<{cell} style="text-align:left">{escape(str(v))}</{cell}>' for v in values)
        return f"<tr>{''.join(cells)}</tr>"

    rows = (row("td", fact.values()) for fact in facts.select(_FACT_COLUMNS).to_pylist())
    return f"<table>{row('th', _FACT_COLUMNS)}{''.join(rows)}</table>"


def _rest(count: int, what: str) -> list[str]:
    return [f"<p>… and {count:,} more {what}.</p>"] * (count > 0)
