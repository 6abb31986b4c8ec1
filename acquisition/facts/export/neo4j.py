"""The two CSV files of `neo4j-admin database import`, for its default options."""

import re
from collections.abc import Iterable, Iterator

from acquisition.facts.export.graph import as_graph
from acquisition.facts.storage import Fact

# It refuses a field of several lines, unless given --multiline-fields.
_LINE_BREAK = re.compile(r"[\r\n]+")
_QUALIFIERS = "since", "until", "former:boolean", "role_at", "amount:double", "currency"


def as_neo4j(facts: Iterable[Fact], part: str) -> Iterator[str]:
    """The lines of the `nodes` or of the `edges`."""
    graph = as_graph(facts)
    if part == "nodes":
        yield "name:ID,:LABEL"
        kinds = {_field(name): kind for name, kind in graph.nodes(data="kind")}
        yield from (f"{name},{kind}" for name, kind in kinds.items())
        return
    yield ":START_ID,:END_ID,:TYPE,confidence:float,document,sentence," + ",".join(_QUALIFIERS)
    for subject, value, about in graph.edges(data=True):
        relation = about["relation"].upper().replace("-", "_")
        sentence = " ".join(about["sentence"].split())
        row = subject, value, relation, f"{about['confidence']:.7g}", about["document"], sentence
        said = (about.get(column.partition(":")[0], "") for column in _QUALIFIERS)
        yield ",".join(map(_field, (*row, *("true" if v is True else str(v) for v in said))))


def _field(text: str) -> str:
    """Quoted as in RFC 4180, where a backslash is itself."""
    text = _LINE_BREAK.sub(" ", text)
    needs_quotes = "," in text or '"' in text or text != text.strip()
    return '"{}"'.format(text.replace('"', '""')) if needs_quotes else text
