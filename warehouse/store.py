"""An open warehouse."""

from __future__ import annotations

import json
import os
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import duckdb

from parser import InputError
from warehouse.files import connect, is_in_memory

if TYPE_CHECKING:
    import pyarrow

Parameters = Sequence[Any] | Mapping[str, Any]
Sql = str | Path  # a statement, or the .sql file that holds it
_SQL = Path(__file__).with_name("sql")


class Rows(NamedTuple):
    columns: list[str]
    rows: Iterator[tuple[Any, ...]]


class Warehouse:
    """An open warehouse, read-only unless `write`.

    Use it in a `with` block: while open, it locks out writers. `create` makes the file if it is
    missing. `threads` limits the cores that queries use. The path `:memory:` names a warehouse
    that has no file, and lasts as long as the process.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] = "acquire.duckdb",
        *,
        write: bool = False,
        create: bool = False,
        threads: int | None = None,
    ) -> None:
        self.path = Path(path)
        self._connection = connect(self.path, write=write, create=create)
        if threads:
            self._connection.execute("SET threads = ?", [threads])

    def __enter__(self) -> Warehouse:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    def limit_memory(self, size: str) -> None:
        """Beyond `size`, such as `400MB`, DuckDB works from the disk, if there is a file."""
        if not is_in_memory(self.path):
            self.query("SET memory_limit = ?", [size])

    def query(self, sql: Sql, parameters: Parameters = (), **tables: pyarrow.Table) -> list[Any]:
        """All the rows, as tuples. Each of `tables` can be read under its name."""
        with self._holding(tables):
            return self._connection.execute(_text(sql), parameters or None).fetchall()

    def arrow(
        self, sql: Sql, parameters: Parameters = (), **tables: pyarrow.Table
    ) -> pyarrow.Table:
        with self._holding(tables):
            return self._connection.sql(_text(sql), params=parameters or None).to_arrow_table()

    def stream(self, sql: Sql, parameters: Parameters = ()) -> Rows:
        """Rows as they are produced. Read them all before the next query."""
        with self._explained():
            result = self._connection.execute(_text(sql), parameters or None)
            columns = [column[0] for column in result.description or ()]

        def rows() -> Iterator[tuple[Any, ...]]:
            with self._explained():
                while batch := result.fetchmany(2048):
                    yield from batch

        return Rows(columns, rows())

    def summary(self) -> dict[str, int]:
        """The format version, and how many of everything there are."""
        columns, rows = self.stream(_SQL / "summary.sql")
        return dict(zip(columns, next(rows), strict=True))

    def require_documents(self) -> None:
        """Raises InputError if there are none."""
        if not self.query("FROM ccg_store.document WHERE tokens > 0 LIMIT 1"):
            raise InputError(
                f"{self.path}: the warehouse has no documents; run `acquire ingest PATH`"
            )

    def outdated(self) -> list[tuple[str, str]]:
        """What was built before the documents last changed: (`thesaurus` or `facts`, name)."""
        return self.query(
            "SELECT kind, name FROM ccg_store.build b, ccg_store.state s "
            "WHERE b.revision < s.revision ORDER BY ALL"
        )

    def build_options(self, kind: str, name: str = "") -> dict[str, Any] | None:
        """What `building` recorded, or None if nothing has been built."""
        rows = self.query(
            "SELECT options FROM ccg_store.build WHERE kind = ? AND name = ?", [kind, name]
        )
        return json.loads(rows[0][0]) if rows else None

    @contextmanager
    def building(self, kind: str, name: str, options: Mapping[str, Any]) -> Iterator[None]:
        """A transaction that replaces something built from the documents."""
        with self.transaction():
            yield
            self.record_build(kind, name, options)

    def record_build(
        self, kind: str, name: str, options: Mapping[str, Any], *, is_complete: bool = True
    ) -> None:
        """What `building` does at its end, for a transaction that builds several things.

        What was built from only some of the documents counts as outdated.
        """
        self.query("DELETE FROM ccg_store.build WHERE kind = ? AND name = ?", [kind, name])
        self.query(
            "INSERT INTO ccg_store.build SELECT ?, ?, revision - ?, ? FROM ccg_store.state",
            [kind, name, int(not is_complete), json.dumps(options)],
        )

    @contextmanager
    def confined(self, seconds: float) -> Iterator[None]:
        """For SQL from a less trusted source: no files, extensions or settings, and limited time.

        The confinement lasts until every connection of this process to the file is closed.
        """
        for setting in (
            "autoload_known_extensions = false",
            "memory_limit = '2GB'",
            "temp_directory = ''",
            "enable_external_access = false",
            "lock_configuration = true",
        ):
            self.query(f"SET {setting}")
        timer = threading.Timer(seconds, self._connection.interrupt)
        timer.start()
        try:
            yield
        except KeyboardInterrupt:
            if timer.is_alive() and not timer.finished.wait(0.1):
                raise
            raise InputError(f"{self.path}: the query took more than {seconds:g} seconds") from None
        finally:
            timer.cancel()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.query("BEGIN")
        try:
            yield
        except BaseException:
            # After a full disk DuckDB may refuse even this; closing the file rolls back too.
            with suppress(duckdb.Error):
                self._connection.rollback()
            raise
        self.query("COMMIT")

    @contextmanager
    def _holding(self, tables: Mapping[str, pyarrow.Table]) -> Iterator[None]:
        with self._explained():
            for name, table in tables.items():
                self._connection.register(name, table)
            yield
            for name in tables:
                self._connection.unregister(name)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except duckdb.InterruptException:
            raise KeyboardInterrupt from None
        except RuntimeError as error:
            if "interrupted" in str(error):
                raise KeyboardInterrupt from None
            raise
        except duckdb.Error as error:
            raise InputError(f"{self.path}: {error}") from error


def _text(sql: Sql) -> str:
    return sql.read_text(encoding="utf-8") if isinstance(sql, Path) else sql
