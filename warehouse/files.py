"""Opening a warehouse file: creating it, checking what it is, waiting for it, migrating it."""

import os
import shutil
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import duckdb

from parser import InputError

# Script n takes a warehouse from version n - 1 to version n. A released script never changes.
# A view must be made anew to gain a column, and a user may have one of this name that is not ours.
_HAS_OUR_ENTITIES = """
    FROM duckdb_views() WHERE database_name = current_database() AND schema_name = 'main'
    AND view_name = 'entities' AND sql LIKE '% AS SELECT * FROM ccg_store.entity;'
"""
MIGRATIONS = sorted(Path(__file__).with_name("sql").glob("[0-9][0-9][0-9]_*.sql"))
SECONDS_TO_WAIT_FOR_LOCK = 5.0
OLDEST_DUCKDB = "v1.4.0"  # that can open a new file
_CONVERTING = ".converting"


def is_in_memory(path: Path) -> bool:
    return str(path) == ":memory:"


@cache
def _in_memory() -> duckdb.DuckDBPyConnection:
    settings: Any = {"autoinstall_known_extensions": False, "temp_directory": ""}
    connection = duckdb.connect(config=settings)
    _migrate(connection, 0)
    return connection


def connect(path: Path, *, write: bool, create: bool) -> duckdb.DuckDBPyConnection:
    if is_in_memory(path):
        return _in_memory().cursor().execute("SET enable_progress_bar = false")
    if create and not (path.exists() and (path.is_dir() or path.stat().st_size)):
        _create(path)
    _check_is_duckdb(path)
    # Read-only first, so that a file which is refused is not touched.
    connection = _connect_when_free(path, read_only=True)
    try:
        version = _version(connection, path)
    except InputError:
        connection.close()
        raise
    _remove_leftovers(path.resolve())
    if write:
        connection.close()
        return _migrated(_connect_when_free(path, read_only=False), path)
    if version < len(MIGRATIONS):
        connection.close()
        # Later versions only add to version 1, so a file that cannot be written is read as it is.
        with suppress(duckdb.Error, InputError):
            _migrated(duckdb.connect(str(path.absolute())), path).close()
        connection = _connect_when_free(path, read_only=True)
    return connection


def stored_version(path: Path) -> int:
    """The file's format version, read without migrating it or touching it in any way."""
    _check_is_duckdb(path)
    with _connect_when_free(path, read_only=True) as connection:
        return _version(connection, path)


def _migrated(connection: duckdb.DuckDBPyConnection, path: Path) -> duckdb.DuckDBPyConnection:
    try:
        _migrate(connection, _version(connection, path))
    except duckdb.Error as error:
        connection.close()
        raise InputError(f"{path}: cannot bring the warehouse up to date ({error})") from error
    return connection


def _create(path: Path) -> None:
    """Makes a warehouse under another name first, so that none is ever left half-made."""
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no folder {path.parent}")
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        storage: Any = {"storage_compatibility_version": OLDEST_DUCKDB}
        with duckdb.connect(str(partial.absolute()), config=storage) as connection:
            _migrate(connection, 0)
        with suppress(OSError):
            os.link(partial, path)  # unlike renaming, it cannot replace what another has just made
        if not path.exists() or not path.stat().st_size:
            partial.replace(path)
    except duckdb.Error as error:
        raise InputError(f"{path}: cannot create the warehouse ({error})") from error
    finally:
        partial.unlink(missing_ok=True)


def convert(db: str | os.PathLike[str] = "acquire.duckdb") -> None:
    """Rewrite a warehouse, users' own tables included, so that DuckDB 1.4 and later can open it."""
    path = Path(db).resolve()
    partial = path.with_name(f".{path.name}{_CONVERTING}")
    if is_in_memory(Path(db)):
        raise InputError(f"{db}: this warehouse has no file to rewrite")
    with connect(Path(db), write=True, create=False) as connection:
        try:
            [(name,)] = connection.execute("SELECT current_database()").fetchall()
            quoted_name, quoted_path = name.replace('"', '""'), str(partial).replace("'", "''")
            connection.execute(
                f"CHECKPOINT; ATTACH '{quoted_path}' AS ccg_converted "
                f"(STORAGE_VERSION '{OLDEST_DUCKDB}');"
                f'COPY FROM DATABASE "{quoted_name}" TO ccg_converted; DETACH ccg_converted'
            )
            shutil.copymode(path, partial)
            if os.name != "posix":  # elsewhere it stays locked, so that nobody's commit is lost
                connection.close()
            partial.replace(path)
        except duckdb.Error as error:
            raise InputError(
                f"{db}: cannot convert the warehouse, so it is unchanged ({error})"
            ) from error
        finally:
            _remove_leftovers(path)


def _remove_leftovers(path: Path) -> None:
    """Deletes what a killed `convert` left. The caller has the file open, so none is running."""
    for suffix in "", ".wal":
        with suppress(OSError):
            path.with_name(f".{path.name}{_CONVERTING}{suffix}").unlink()


def _check_is_duckdb(path: Path) -> None:
    try:
        with path.open("rb") as file:
            header = file.read(12)
    except FileNotFoundError:
        message = f"{path}: there is no warehouse here; make one with `acquire ingest PATH`"
        raise InputError(message) from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    if header[8:] != b"DUCK":
        raise InputError(f"{path}: not a warehouse (it is not a DuckDB file)")


def _connect_when_free(path: Path, *, read_only: bool) -> duckdb.DuckDBPyConnection:
    deadline = time.monotonic() + SECONDS_TO_WAIT_FOR_LOCK
    while True:
        try:
            connection = duckdb.connect(str(path.absolute()), read_only=read_only)
        except duckdb.Error as error:
            is_locked = isinstance(error, duckdb.ConnectionException) or any(
                sign in str(error) for sign in ("set lock", "another process")
            )
            if not is_locked:
                raise InputError(f"{path}: cannot open the warehouse ({error})") from error
            if time.monotonic() > deadline:
                message = (
                    "is in use by another connection (a notebook, say); close it and try again"
                )
                raise InputError(f"{path}: the warehouse {message}") from error
            time.sleep(0.1)
        else:
            connection.execute("SET autoinstall_known_extensions = false")
            connection.execute("SET enable_progress_bar = false")
            return connection


def _version(connection: duckdb.DuckDBPyConnection, path: Path) -> int:
    try:
        [(version,)] = connection.execute("SELECT version FROM ccg_store.state").fetchall()
    except (duckdb.Error, ValueError) as error:
        raise InputError(f"{path}: a DuckDB file, but not a ccg-acquire warehouse") from error
    if version > len(MIGRATIONS):
        raise InputError(
            f"{path}: the warehouse has format version {version}, and this release reads up to "
            f"{len(MIGRATIONS)}; upgrade ccg-acquire"
        )
    return int(version)


def _migrate(connection: duckdb.DuckDBPyConnection, version: int) -> None:
    for script in MIGRATIONS[version:]:
        connection.begin()
        connection.execute(script.read_text(encoding="utf-8"))
        if connection.execute(_HAS_OUR_ENTITIES).fetchone():
            connection.execute("CREATE OR REPLACE VIEW entities AS SELECT * FROM ccg_store.entity")
        connection.execute("UPDATE ccg_store.state SET version = version + 1")
        connection.commit()
