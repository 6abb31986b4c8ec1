"""The thesaurus for other tools: as word2vec's text format, and as a graph."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from similarity.scoring import unit_rows
from similarity.thesaurus import Thesaurus
from warehouse import Warehouse

if TYPE_CHECKING:
    import networkx

_UNWRITABLE = re.compile(r"[\s\x00-\x1f\ufffe\uffff]")


def as_word2vec(warehouse: Warehouse) -> Iterator[str]:
    """Lines of word2vec's text format.

    A key is `black_hole`, or for a word's rarer parts of speech, `run|noun`. Each part of speech
    has axes of its own, so its vectors are at right angles to the others'.
    """
    table = Thesaurus(warehouse).vectors()
    columns = table["word"].to_pylist(), table["pos"].to_pylist(), table["vector"]
    # A vector of zeros has no direction, and gensim would divide by its length.
    rows = [row for row in zip(*columns, strict=True) if row[2].values.to_numpy().any()]
    widths = {pos: len(vector) for _, pos, vector in rows}
    seen = Counter[str]()
    yield f"{len(rows)} {sum(widths.values())}"
    for word, pos, vector in rows:
        key = _UNWRITABLE.sub("_", word)
        key += f"|{pos}" * (key in seen)
        seen[key] += 1
        numbers = " ".join(f"{value:.3f}" for value in unit_rows(vector.values.to_numpy()).tolist())
        parts = (numbers if axes == pos else " ".join("0" * widths[axes]) for axes in widths)
        yield f"{key}{f'|{seen[key]}' * (seen[key] > 1)} {' '.join(parts)}"


def as_graph(warehouse: Warehouse, *, top: int = 10) -> "networkx.DiGraph":
    """An edge from each word to each of its `top` neighbours. A node is `word|pos`."""
    import networkx

    Thesaurus(warehouse)  # it explains if there is none
    graph = networkx.DiGraph()
    sql = """
        SELECT w.word, w.pos, other.word, score, rank FROM ccg_store.neighbour n
        JOIN ccg_store.word w USING (word_id)
        JOIN ccg_store.word other ON other.word_id = neighbour_id
        WHERE rank <= ? ORDER BY w.word_id, rank
    """
    for word, pos, neighbour, score, rank in warehouse.query(sql, [top]):
        labels = [_UNWRITABLE.sub(" ", text) for text in (word, neighbour)]
        graph.add_nodes_from((f"{label}|{pos}", {"label": label, "pos": pos}) for label in labels)
        graph.add_edge(*(f"{label}|{pos}" for label in labels), weight=round(score, 4), rank=rank)
    return graph
