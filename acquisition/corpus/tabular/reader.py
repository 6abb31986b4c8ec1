"""Tables with a document in each row: CSV, TSV, XLSX and Parquet."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, takewhile
from statistics import mode
from zipfile import ZipFile

from acquisition.corpus.document import Document, Note, Records
from acquisition.corpus.tabular.columns import choose_columns
from acquisition.corpus.tabular.delimited import delimited_rows
from acquisition.corpus.tabular.headers import Row, decide_header, opening_of
from acquisition.corpus.tabular.parquet import read_parquet
from parser import InputError, TextFile

__all__ = ["read_delimited", "read_parquet", "read_workbook"]


def read_delimited(file: TextFile, lines: Iterable[str], text_column: str | None) -> Records:
    """A document for each row, as far as any damage to the file."""
    failures, left_out = list[Exception](), Counter[str]()

    def readable() -> Iterator[str]:
        try:
            yield from lines
        except (EOFError, OSError) as failure:
            failures.append(failure)

    rows = delimited_rows(file, readable(), may_be_prose=True)
    opening = opening_of(rows)
    yield from (row for row in opening if isinstance(row, InputError))
    if sound := [row for row in opening if isinstance(row, Row)]:
        try:
            table = _Table(file.name, sound, text_column, left_out, is_sheet=False)
        except InputError:
            if not failures:
                raise
        else:
            yield from _with_counts(table.records(rows), left_out)
    if failures:
        raise failures[0]


def read_workbook(file: TextFile, archive: ZipFile, text_column: str | None) -> Records:
    """A document for each row. A sheet with no text is passed over, unless all are so."""
    left_out = Counter[str]()
    return _with_counts(_sheets_records(file, archive, text_column, left_out), left_out)


def _sheets_records(
    file: TextFile, archive: ZipFile, text_column: str | None, left_out: Counter[str]
) -> Records:
    from acquisition.corpus.tabular.spreadsheets import read_sheets

    refusals, has_text = [], False
    for sheet in read_sheets(file, archive):
        name = f"{file.name}/{sheet.name}"
        if sheet.is_hidden:
            left_out["hidden sheet"] += 1
        elif opening := opening_of(sheet.rows):
            try:
                table = _Table(name, opening, text_column, left_out, is_sheet=True)
            except InputError as error:
                refusals.append((len(opening), name, error))
            else:
                has_text = True
                yield from table.records(sheet.rows)
    if refusals and not has_text:
        raise max(refusals, key=lambda refusal: refusal[0])[2]
    yield from (Note("passed over", name) for _, name, _ in refusals)


def _with_counts(records: Records, left_out: Counter[str]) -> Records:
    """Puts what has been left out on a document with text, which waits until the next comes."""
    waiting: Document | None = None
    after: list[Document | Note | InputError] = []

    def release() -> Records:
        if waiting:
            yield replace(waiting, left_out=+left_out) if left_out else waiting
            left_out.clear()
        yield from after
        after.clear()

    try:
        for record in records:
            if isinstance(record, Document) and record.text:
                yield from release()
                waiting = record
            elif waiting and len(after) < 1000:
                after.append(record)
            else:
                yield from chain(release(), [record])
                waiting = None
    except (InputError, OSError, EOFError):
        yield from release()
        raise
    yield from release()


class _Table:
    """A table whose header and columns have been decided from its opening rows.

    A sheet's rows end at their last filled cell. In a file, a row of another width is a fault.
    """

    def __init__(
        self,
        name: str,
        opening: list[Row],
        text_column: str | None,
        left_out: Counter[str],
        *,
        is_sheet: bool,
    ) -> None:
        self._name, self._left_out, self._is_sheet = name, left_out, is_sheet
        header = decide_header(opening, text_column)
        self._header = opening[header.place] if header else None
        self._rows = opening[header.place + 1 :] if header else opening
        headings = self._header.cells if self._header else []
        if is_sheet:
            self._width = max(len(row.cells) for row in opening)
        else:
            self._width = len(headings) or mode(len(row.cells) for row in reversed(opening))
        headings = headings + [""] * (self._width - len(headings))
        self._columns = choose_columns(name, headings, self._rows, text_column)
        if header:
            above = opening[: header.place]
        else:
            above = list(takewhile(self._is_title, opening))
            self._rows = opening[len(above) :]
        left_out.update("comment line" if row.is_comment else "title row" for row in above)
        if self._columns.n_other_texts:
            left_out["other text column"] += self._columns.n_other_texts

    def _is_title(self, row: Row) -> bool:
        return row.n_filled == 1 and not row.cell(self._columns.text)

    def records(self, later: Iterator[Row | InputError]) -> Records:
        if decision := self._decision():
            yield Note("warning", f"{self._name}: {decision}")
        if not self._rows:
            yield Note("empty", self._name)
        columns = self._columns
        for row in chain(self._rows, later):
            if isinstance(row, InputError):
                yield row
            elif self._header and row.cells == self._header.cells:
                self._left_out["repeated header"] += 1
            elif row.is_comment and self._is_title(row):
                self._left_out["comment line"] += 1
            elif not self._is_sheet and (
                len(row.cells) <= columns.text or any(row.cells[self._width :])
            ):
                yield InputError(
                    f"{self._name}, line {row.line}: {len(row.cells)} cells, but "
                    f"{self._width} {'headings' if self._header else 'in most rows'}"
                )
            else:
                yield columns.document(row)

    def _decision(self) -> str | None:
        """What was guessed. Nothing is, where there is one column and every row of it is read."""
        number = self._columns.text + 1
        if not self._columns.is_guess:
            return None
        if self._header:
            heading = self._header.cell(self._columns.text) or number
            return (
                f"took line {self._header.line} as the header and the column {heading!r} as the "
                "text; --text-column names another"
            )
        if all(row.n_filled == 1 for row in self._rows):
            return None
        return (
            f"found no header, and took column {number} as the text; "
            "head the columns text, id, title and date to choose"
        )
