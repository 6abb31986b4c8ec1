"""Which stored documents a user means to be rid of: by id, by source, or as no longer there."""

import os
from collections.abc import Collection, Iterable
from pathlib import Path, PurePath

from acquisition.ingestion.preparing import source_of
from acquisition.rows import TEXT, as_table, schema
from parser import InputError
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_Path = str | os.PathLike[str]
# A copy is a file or record that has a stored document's text, and so no rows of its own.
_KNOWN = """(
    SELECT document_id, source, revision FROM ccg_store.document
    UNION ALL SELECT document_id, source, 0 FROM ccg_store.copy
)"""


def named_documents(warehouse: Warehouse, names: Iterable[str]) -> list[str]:
    """Their ids. A file's may be given as any path to it. Raises InputError if one is unknown."""
    paths = {name: source_of(name) if "\0" not in name else name for name in names}
    sql = f"SELECT document_id FROM {_KNOWN} WHERE document_id IN (SELECT unnest(?::VARCHAR[]))"
    known = {identifier for (identifier,) in warehouse.query(sql, [[*paths, *paths.values()]])}
    for name, path in paths.items():
        if name not in known and path not in known:
            raise InputError(f"{warehouse.path}: no document has the id {name}; nothing is removed")
    return [name if name in known else path for name, path in paths.items()]


def documents_from(warehouse: Warehouse, path: _Path) -> list[str]:
    """The ids of those that came from a file, or from inside a folder or an archive."""
    roots = {os.fspath(path), source_of(path)}
    rows = warehouse.query(f"SELECT document_id, source FROM {_KNOWN}")
    found = [identifier for identifier, source in rows if _is_within(source, roots)]
    if not found:
        raise InputError(f"{warehouse.path}: no document came from {path}; nothing is removed")
    return found


def departed(
    warehouse: Warehouse,
    paths: Iterable[_Path],
    present: list[tuple[str, str]],
    read_whole: Collection[str],
    revision: int,
) -> list[str]:
    """The ids of the documents from under `paths` that an ingest of those did not meet.

    `present` has the id and source of each that it met. One that has moved gets its new source.
    A file that is still there counts only if it was `read_whole`, with no error. Documents that
    were stored after `revision` are another ingest's.
    """
    met = as_table(present, schema(document_id=TEXT, source=TEXT))
    sql = f"SELECT document_id, source FROM {_KNOWN} ANTI JOIN met USING (document_id, source)"
    roots, verdicts = set(map(source_of, paths)), dict[str, bool]()
    missing = []
    for identifier, source in warehouse.query(f"{sql} WHERE revision <= ?", [revision], met=met):
        if source not in verdicts:
            verdicts[source] = _is_within(source, roots) and (
                _is_within(source, read_whole) or _is_gone(source)
            )
        if verdicts[source]:
            missing.append((identifier,))
    unmet = as_table(missing, schema(document_id=TEXT))
    found = warehouse.query(_SQL / "note_moves.sql", met=met, unmet=unmet)
    return [identifier for (identifier,) in found]


def _is_within(source: str, roots: Collection[str]) -> bool:
    return source in roots or any(str(parent) in roots for parent in PurePath(source).parents)


def _is_gone(source: str) -> bool:
    """Whether it is certainly not there. One in an archive, or in a closed folder, may be."""
    try:
        os.stat(source)
    except FileNotFoundError:
        return not any(map(os.path.isfile, PurePath(source).parents))
    except OSError:
        return False
    return False
