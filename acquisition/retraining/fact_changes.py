"""What another model does to the facts of a sample of the warehouse."""

import os
import tempfile
from json import dumps
from pathlib import Path
from typing import NamedTuple

from acquisition.facts.finding import find_facts
from acquisition.facts.storage import Fact
from acquisition.retraining.reparsing import reparse
from acquisition.upkeep.adding import ingest
from warehouse import Warehouse

_Path = str | os.PathLike[str]
_SAMPLE = """
    WITH opening AS (
        SELECT document_id, string_agg(text, e'\\n\\n' ORDER BY position) AS text, count(*) AS size
        FROM ccg_store.sentence WHERE position < $each AND document_id IN (
            SELECT document_id FROM ccg_store.document ORDER BY md5(document_id) LIMIT $most
        ) GROUP BY document_id
    )
    SELECT document_id, title, text FROM opening JOIN ccg_store.document USING (document_id)
    QUALIFY sum(size) OVER (ORDER BY md5(document_id)) <= $most ORDER BY document_id
"""
_MOST_SENTENCES, _OF_EACH_DOCUMENT = 3000, 40


class FactChanges(NamedTuple):
    """How two models differ on the default relations, the most confident facts first."""

    kept: int
    gained: list[Fact]
    lost: list[Fact]


def compare_facts(db: _Path, before: _Path | None, after: _Path | None) -> FactChanges:
    """Compares two models' facts in the openings of some documents. `db` is only read."""
    with Warehouse(db) as warehouse:
        each = max(_OF_EACH_DOCUMENT, _MOST_SENTENCES // max(1, warehouse.summary()["documents"]))
        rows = warehouse.query(_SAMPLE, {"each": each, "most": _MOST_SENTENCES})
    if not rows:
        return FactChanges(0, [], [])
    with tempfile.TemporaryDirectory() as folder:
        corpus, sample = Path(folder, "sample.jsonl"), Path(folder, "sample.duckdb")
        records = (dict(zip(("id", "title", "text"), row, strict=True)) for row in rows)
        corpus.write_text("".join(dumps(record) + "\n" for record in records))
        ingest(corpus, sample, model=before, workers=1)
        old = _facts(sample)
        reparse(sample, model=after, workers=1)
        new = _facts(sample)
    gained, lost = (
        [one[key] for key in one if key not in other] for one, other in ((new, old), (old, new))
    )
    return FactChanges(len(new) - len(gained), gained, lost)


def _facts(db: Path) -> dict[tuple[str, str, str], Fact]:
    facts = sorted(find_facts(db=db, workers=1).facts, key=lambda fact: -fact.confidence)
    return {(fact.relation, fact.subject, fact.object): fact for fact in facts}
