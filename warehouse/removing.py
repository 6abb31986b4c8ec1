"""Takes documents out of a warehouse."""

from collections.abc import Collection
from pathlib import Path

import pyarrow

from warehouse.store import Warehouse

_SQL = Path(__file__).with_name("sql")


def unload(warehouse: Warehouse, document_ids: Collection[str]) -> dict[str, str]:
    """Removes documents and all their sentences' rows, inside a transaction.

    Where another file has the very same text, the rows become that file's. It returns the new id
    of each such document. Facts with other evidence stay as they were weighed.
    """
    outdated = pyarrow.table({"document_id": pyarrow.array(document_ids, pyarrow.string())})
    warehouse.query(_SQL / "hand_over.sql", outdated=outdated)
    warehouse.query(_SQL / "remove_documents.sql", outdated=outdated)
    return dict(warehouse.query("SELECT old_id, new_id FROM heir"))
