"""Gives stored sentences new parses. Their ids and tokens stay, and so do the user's judgements."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow

from warehouse.loading import Shard
from warehouse.store import Warehouse

_SQL = Path(__file__).with_name("sql")
_READ_TABLES = "node edge mark conjunct mention profile form match triple".split()
_FROM_THE_PARSE = "token", "relation", "name", *_READ_TABLES


def reload(warehouse: Warehouse, sentence_ids: Sequence[int], shard: Shard) -> None:
    """Replaces the parses of some stored sentences, inside a transaction.

    `sentence_ids` are those of the shard's sentences, in order. A document counts as parsed by the
    shard's model once its last sentence is.
    """
    ids = np.array(sentence_ids)
    span, renewed = [int(ids[0]), int(ids[-1])], pyarrow.table({"sentence_id": ids})
    is_renewed = "sentence_id BETWEEN ? AND ? AND sentence_id IN (FROM renewed)"
    for table in _FROM_THE_PARSE:
        warehouse.query(f"DELETE FROM ccg_store.{table} WHERE {is_renewed}", span, renewed=renewed)

    def renumbered(table: pyarrow.Table) -> pyarrow.Table:
        return table.set_column(0, "sentence_id", [ids[table["sentence_id"].to_numpy()]])

    for name, rows in ("token", shard.tokens), ("relation", shard.relations), ("name", shard.names):
        if rows is not None:
            warehouse.query(
                f"INSERT INTO ccg_store.{name} BY NAME FROM added", added=renumbered(rows)
            )
    recipe = pyarrow.table({"model": [shard.model], "method": [shard.method]})
    warehouse.query(_SQL / "mark_reparsed.sql", renewed=renumbered(shard.sentences), recipe=recipe)


def forget_reading(warehouse: Warehouse, first_sentences: pyarrow.Table) -> None:
    """Deletes all that was read in some documents, inside a transaction. Their parses stay.

    The table has the column `first_sentence`. Reading that is under way is not stored either.
    """
    warehouse.query(_SQL / "mark_unread.sql", unread=first_sentences)
    for table in _READ_TABLES:
        warehouse.query(
            f"DELETE FROM ccg_store.{table} WHERE sentence_id IN (FROM unread_sentence)"
        )
