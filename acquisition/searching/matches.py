"""Runs a pattern over the warehouse, a stretch of sentences at a time."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import pyarrow

from acquisition.analysis.stage import read_documents
from acquisition.reading.parses import rows_of
from acquisition.reading.sentence import ParsedSentence
from acquisition.reading.stored import Stored
from acquisition.reading.vocabulary import Vocabulary
from acquisition.rows import rows_by_sentence
from acquisition.searching.pattern import Node, Pattern, is_written_pattern, read_pattern
from acquisition.searching.query import matches_query
from acquisition.triples.phrases import Phrases, first_of
from acquisition.workers.passes import Db
from warehouse import Warehouse

# Stretches start short, so that a common pattern fills its first page from the first of them.
_FIRST_STRETCH, _LONGEST_STRETCH = 20_000, 320_000
_HAS_LISTINGS = "FROM duckdb_tables() WHERE schema_name = 'ccg_store' AND table_name = 'listing'"
_FIRST_LOT, _LARGEST_LOT = 64, 4096


class Hit(NamedTuple):
    """A match.

    For each capture, `values` has a name or a phrase, and `spans` its place in `sentence`.
    """

    values: list[str]
    spans: list[tuple[int, int]]
    document: str
    sentence: str
    negated: bool


def search(
    example: str,
    db: Db = "acquire.duckdb",
    *,
    count: bool = False,
    negated: bool = False,
    limit: int | None = None,
) -> pyarrow.Table:
    """A row for each match: a column for each capture, then `document` and `sentence`.

    `count` groups the rows by their captures instead. `negated` keeps negated matches, and adds a
    column that marks them. An example that cannot be searched for raises InputError.
    """
    pattern = search_pattern(example, db)
    read_documents(db)
    with Warehouse(db) as warehouse:
        columns, found = rows_for(warehouse, pattern, count=count, negated=negated)
        rows = list(islice(found, limit))
    types = [pyarrow.string()] * (len(columns) - 1)
    types.append(pyarrow.int64() if count else pyarrow.bool_() if negated else pyarrow.string())
    return pyarrow.table(
        [pyarrow.array([r[n] for r in rows], t) for n, t in enumerate(types)], columns
    )


def explain_search(example: str, db: Db | None = None) -> str:
    """The example's pattern, a path a line. `db` supplies the thesaurus for `~`."""
    return str(search_pattern(example, db))


def search_pattern(source: str, db: Db | None) -> Pattern:
    """That of an example, or the one that is written out with arrows."""
    if is_written_pattern(source):
        return read_pattern(source)
    from acquisition.searching.example import read_example
    from acquisition.searching.generalising import pattern_of

    example, thesaurus = read_example(source, partial(_vocabulary, db) if db else None), None
    if any(word.is_loose for words in example.choices.values() for word in words):
        from similarity import Neighbours

        thesaurus = Neighbours.shipped()
        if db is not None:
            with Warehouse(db) as warehouse:
                thesaurus = Neighbours.best_for(warehouse)
    return pattern_of(example, thesaurus)


def _vocabulary(db: Db, sentence: ParsedSentence) -> Vocabulary:
    from acquisition.identity.listings import listings_for

    with Warehouse(db, threads=1) as warehouse:
        words = pyarrow.table({"word": sentence.words, "lemma": sentence.lemmas})
        return Vocabulary(listings_for(warehouse, words) if warehouse.query(_HAS_LISTINGS) else ())


def why_nothing(warehouse: Warehouse, pattern: Pattern, *, negated: bool) -> str:
    """Says so if it is only the captures' types that nothing has."""
    reason = f"Nothing matches this pattern:\n{pattern}"
    typed = [node for node in pattern.nodes if node.capture and node.type]
    if not typed or not pattern.edges:
        return reason
    for freed in *([node] for node in typed), typed:
        nodes = [Node(node.capture) if node in freed else node for node in pattern.nodes]
        if next(_matches(warehouse, pattern._replace(nodes=nodes), negated), None):
            written = " and ".join(f"{{{node.capture}/any:…}}" for node in freed)
            return f"{reason}\nThere are matches of other types; for those, write {written}."
    return reason


def rows_for(
    warehouse: Warehouse, pattern: Pattern, *, count: bool, negated: bool
) -> tuple[list[str], Iterator[tuple[Any, ...]]]:
    if count:
        counts = Counter(row[4::3] for row in _matches(warehouse, pattern, negated))
        ordered = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
        return [*pattern.captures, "count"], ((*values, n) for values, n in ordered)
    columns = [*pattern.captures, "document", "sentence", "negated"][: None if negated else -1]
    found = hits(warehouse, pattern, negated=negated)
    return columns, ((*h.values, h.document, h.sentence, h.negated)[: len(columns)] for h in found)


def hits(warehouse: Warehouse, pattern: Pattern, *, negated: bool, skip: int = 0) -> Iterator[Hit]:
    """The pattern's matches, in the order of the text."""
    matches, size = islice(_matches(warehouse, pattern, negated), skip, None), _FIRST_LOT
    heads = {head for head, _, _ in pattern.edges}
    are_leaves = [n not in heads for n, node in enumerate(pattern.nodes) if node.capture]
    while lot := list(islice(matches, size)):
        sentences = _phrases(warehouse, sorted({row[0] for row in lot}))
        for sentence_id, is_negated, *cells in lot:
            document, phrases = sentences[sentence_id]
            others = cells[::3]
            captured = [
                _captured(phrases, *capture, others)
                for capture in zip(cells[::3], cells[1::3], are_leaves, strict=True)
            ]
            values, spans = [pair[0] for pair in captured], [pair[1] for pair in captured]
            yield Hit(values, spans, document, phrases.graph.sentence.text, is_negated)
        size = min(4 * size, _LARGEST_LOT)


def _matches(warehouse: Warehouse, pattern: Pattern, negated: bool) -> Iterator[tuple[Any, ...]]:
    sql, parameters = matches_query(pattern, negated=negated)
    [(first, end)] = warehouse.query(
        "SELECT coalesce(min(first_sentence), 0), coalesce(max(first_sentence + sentences), 0) "
        "FROM ccg_store.document"
    )
    size = _FIRST_STRETCH
    while first < end:
        yield from warehouse.query(sql, parameters | {"first": first, "last": first + size - 1})
        first, size = first + size, min(4 * size, _LONGEST_STRETCH)


def _phrases(warehouse: Warehouse, ids: list[int]) -> dict[int, tuple[str, Phrases]]:
    """Each sentence's document, and its phrases."""
    documents = rows_by_sentence(rows_of(warehouse, "documents", ids))
    graphs = Stored.fetch(warehouse, ids).graphs(rows_of(warehouse, "relations", ids))
    return {g.sentence.id: (documents[g.sentence.id][0][0], Phrases(g)) for g, _, _ in graphs}


def _captured(
    phrases: Phrases, node: int, name: str | None, is_leaf: bool, others: list[int]
) -> tuple[str, tuple[int, int]]:
    """A capture's text and span. A noun's stops short of its clauses and of other captures.

    A verb's is its whole clause, unless the pattern goes on below it.
    """
    holding = {
        holder for other in others if other != node for holder in (other, *phrases.ancestors(other))
    }
    clauses = [
        link.node
        for link in phrases.below[node]
        if (link.name in ("cmod", "xmod") and not phrases.is_verb(node))
        or (link.node > node and link.node in holding)
    ]
    is_alone = name or (phrases.is_verb(node) and not is_leaf)
    tokens = phrases.alone(node) if is_alone else phrases.phrase(node, clauses)
    span = phrases.graph.sentence.span(first_of(tokens), tokens.bit_length())
    return name or " ".join(phrases.text(tokens).split()), span
