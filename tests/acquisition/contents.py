"""What a warehouse says, without the ids that depend on the order of its commits."""

from warehouse import Warehouse

_PLACED = """
    SELECT s.document_id, s.position, t.* EXCLUDE ({})
    FROM {} t LEFT JOIN sentences s USING (sentence_id)
"""
QUERIES = {
    "documents": "SELECT * EXCLUDE (source) FROM documents",
    "sentences": "SELECT * EXCLUDE (sentence_id) FROM sentences",
    **{
        view: _PLACED.format("sentence_id", view)
        for view in ("tokens", "relations", "names", "mentions", "triples")
    },
    "entities": "FROM entities",
    "facts": "SELECT * EXCLUDE (fact_id) FROM facts",
    "evidence": _PLACED.format("sentence_id, fact_id", "evidence"),
    "patterns": "FROM patterns",
    "thesaurus": "FROM thesaurus",
    "contexts": "SELECT * EXCLUDE (sentence_id) FROM contexts",
}


def contents(db, views=QUERIES):
    with Warehouse(db) as warehouse:
        return {view: warehouse.query(f"{QUERIES[view]} ORDER BY ALL") for view in views}
