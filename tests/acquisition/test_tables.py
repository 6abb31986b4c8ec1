"""Headers, quotation marks and dates in tables of documents."""

import csv
import datetime
import gzip
import io
import json

import openpyxl
import pyarrow
import pyarrow.parquet
import pytest
from hypothesis import given
from hypothesis import strategies as st

from acquisition.corpus.document import Document, Note
from acquisition.corpus.formats import read_records
from acquisition.corpus.tabular.quoting import Splitter
from acquisition.english.dates import iso_date
from parser import InputError, TextFile

A = "The ferry to Mull leaves Oban twice a day."
B = "Rain closed the upper road for a week."
C = "Her second novel sold badly at first."
D = "The mill was rebuilt in brick after the fire."
COMMAS = [
    "Orla Finch, a weaver, opened the shop.",
    "By noon, 1,200 people had come to the quay.",
    '"It will hold," the engineer told them.',
    "The bridge, which was new, stood firm.",
]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def parquet(**columns):
    pyarrow.parquet.write_table(pyarrow.table(columns), buffer := io.BytesIO())
    return buffer.getvalue()


class Reading:
    def __init__(self, path, content, text_column=None):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        records = list(read_records(TextFile(path), text_column))
        self.documents = [r for r in records if isinstance(r, Document)]
        self.texts = [document.text for document in self.documents]
        self.notes = [r.about for r in records if isinstance(r, Note)]
        self.errors = [str(r) for r in records if isinstance(r, InputError)]
        self.left_out = {kind: n for d in self.documents for kind, n in d.left_out.items()}


@pytest.fixture(params=["csv", "tsv", "xlsx"])
def table(request, tmp_path):
    def read(rows, text_column=None):
        buffer = io.StringIO()
        csv.writer(buffer, delimiter="\t" if request.param == "tsv" else ",").writerows(rows)
        content = workbook(data=rows) if request.param == "xlsx" else buffer.getvalue()
        return Reading(tmp_path / f"a.{request.param}", content, text_column)

    return read


@pytest.mark.parametrize(
    "rows",
    [
        [["no", "kind", "summary"], [1, "Body", A], [2, "Text", B], [3, "Abstract", C]],
        [["genre", "story"], ["Review", A], ["Comment", B], ["Review", C]],
        [["", "text"], [0, A], [1, B], [2, C]],
        [["text"], [A], [B], [C]],
        [[A], [B], [C]],
        [["#", "text"], [1, A], [2, B], [3, C]],
        [["article", "body"], [17, A], [18, B], [19, C]],
        [["review", "Full Text"], ["good", A], ["poor", B], ["good", C]],
        [["place", "text", "2019", "2020"], ["Oban", A, 1, 2], ["Ayr", B, 3, 4], ["Uig", C, 5, 6]],
    ],
)
def test_a_plain_table_gives_every_row_and_no_warning(table, rows):
    found = table(rows)
    assert (found.texts, found.notes, found.errors, found.left_out) == ([A, B, C], [], [], {})


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([[1, A], [2, B], [3, C]], "no header, and took column 2"),
        ([["Review", A], ["News", B], ["Text", C]], "no header, and took column 2"),
        ([["", A], [2, B], [3, C]], "no header, and took column 2"),
        ([[A, "comment"], [B, "article"], [C, "body"]], "no header, and took column 1"),
        ([["ref", "blurb"], ["a1", A], ["a2", B], ["a3", C]], "the column 'blurb'"),
        ([["", "0"], [0, A], [1, B], [2, C]], "line 1 as the header"),
        ([["", "blurb"], [0, A], [1, B], [2, C]], "the column 'blurb'"),
        ([["blurb"], [A], [B], [C]], "the column 'blurb'"),
        ([["When", "What did you see on the way?"], [1, A], [2, B], [3, C]], "What did you see"),
    ],
)
def test_a_guess_is_said(table, rows, said):
    found = table(rows)
    assert found.texts == [A, B, C]
    assert len(found.notes) == 1 and said in found.notes[0]


@pytest.mark.parametrize("first", ["#ferries ran late all through May.", "# Oban", "No comment"])
@pytest.mark.parametrize("header", [[], [["text"]]])
def test_an_odd_first_text_is_kept(table, header, first):
    assert table([*header, [first], [A], [B], [C]]).texts == [first, A, B, C]


@pytest.mark.parametrize("header", ["", "text\n"])
@pytest.mark.parametrize("texts", [COMMAS, [COMMAS[0], A, B], [COMMAS[0], COMMAS[3]], COMMAS[:1]])
def test_one_column_may_have_commas_without_quotes(tmp_path, header, texts):
    found = Reading(tmp_path / "a.csv", header + "\n".join(texts))
    assert (found.texts, found.notes, found.errors) == (texts, [], [])


@pytest.mark.parametrize(
    "rows", [f"id, text\n1, {A}\n2, {B}", f"Title, Text\nMull, {A}\nRain, {B}"]
)
def test_a_space_may_follow_each_delimiter(tmp_path, rows):
    assert Reading(tmp_path / "a.csv", rows).texts == [A, B]


def test_what_is_passed_over_is_counted(table):
    above = [["# made on Monday", " by hand"], ["Island news"], ["Source", "Harbour office"], []]
    header = ["id", "text", "reply"]
    found = table([*above, header, [1, "", ""], [2, A, C], header, [3, B, D], ["# the end"]])
    assert [(d.id, d.text) for d in found.documents] == [("1", ""), ("2", A), ("3", B)]
    assert found.documents[1].line == 7
    assert sum((d.left_out.get("comment line", 0) for d in found.documents), 0) == 2
    assert found.left_out.items() >= {"title row": 2, "repeated header": 1}.items()
    assert found.left_out["other text column"] == 1


@pytest.mark.parametrize(
    "rows",
    [
        [["Harbour news", "March 2020"], ["id", "text"], [1, A]],
        [["Sentences from the log of that year"], ["text"], [A]],
    ],
)
def test_a_title_may_be_shaped_like_a_row(table, rows):
    found = table(rows)
    assert (found.texts, found.notes, found.left_out) == ([A], [], {"title row": 1})


def test_a_text_of_several_lines_may_be_in_any_column(table):
    assert table([["id", "text", "date"], [1, f"{A}\n{B}", 2020]]).texts == [f"{A}\n{B}"]


def test_a_number_in_the_next_column_is_no_thousand(table):
    rows = [["Blurb", "Pages"], ["It was rebuilt in 1999", 320], ["It was closed in 2001", 145]]
    assert table(rows).texts == [rows[1][0], rows[2][0]]


def test_a_column_without_a_heading_is_named_by_its_number(table):
    with pytest.raises(InputError, match="--text-column one of 1, 2"):
        table([[A, B], [C, D]])
    assert table([[A, B], [C, D]], "2").texts == [B, D]


@pytest.mark.parametrize(
    ("later", "text"),
    [(C, C), (f'"{COMMAS[0]}"', COMMAS[0]), (f'{C} It is 6"', f'{C} It is 6"'), ('""', "")],
)
def test_an_unclosed_quote_costs_only_its_line(tmp_path, later, text):
    found = Reading(tmp_path / "a.csv", f'id,text\n1,{A}\n2,"{B}\n3,{later}\n4,{D}\n')
    assert [(d.line, d.text) for d in found.documents] == [(2, A), (4, text), (5, D)]
    assert len(found.errors) == 1 and "a.csv, line 3: a quotation mark" in found.errors[0]


def test_a_quotation_may_span_the_rows_of_a_tsv(tmp_path):
    found = Reading(tmp_path / "a.tsv", f'who\ttext\nOrla\t"{A}\nOrla\t{B}"\nIan\t{C}\n')
    assert found.texts == [f'"{A}', f'{B}"', C]


@pytest.mark.parametrize("cell", ['"She said "no", twice"', r'"She said \"no\", twice"'])
def test_inner_quotes_need_not_be_doubled(tmp_path, cell):
    [document] = Reading(tmp_path / "a.csv", f"text,id\n{cell},7\n").documents
    assert (document.text, document.id) == ('She said "no", twice', "7")


@given(st.lists(st.lists(st.text('ab ,"\n\\'), min_size=2, max_size=3), max_size=4))
def test_whatever_python_writes_is_split_as_it_was(rows):
    csv.writer(buffer := io.StringIO(), lineterminator="\n").writerows(rows)
    assert [cells for _, cells in Splitter(buffer.getvalue().split("\n")[:-1], ",")] == rows


def test_the_rows_before_damage_are_kept(tmp_path):
    rows = "".join(f"{n},{A}\n" for n in range(300))
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(f"id,text\n{rows}".encode())[:-4])
    found = []
    with pytest.raises(InputError, match="cut short"):
        found.extend(read_records(TextFile(tmp_path / "a.csv.gz"), None))
    assert len(found) == 300


def test_a_workbooks_escapes_are_decoded_once(tmp_path):
    cell = "One_x000D__x000A_two_x0009_three_x0002_four _xD83D__xDE00_ a_x005F_x0020_b"
    found = Reading(tmp_path / "a.xlsx", workbook(data=[["text"], [cell]]))
    assert found.texts == ["One\ntwo\tthree four 😀 a_x0020_b"]


def test_sheets_that_are_not_read_are_named_or_counted(tmp_path):
    sheets = {"sums": [["n"], [1]], "data": [["text"], [A]], "hidden": [["text"], [B]]}
    found = Reading(tmp_path / "a.xlsx", workbook(**sheets))
    assert (found.texts, found.left_out) == ([A], {"hidden sheet": 1})
    assert [note.rpartition("/")[2] for note in found.notes] == ["sums"]


NANOSECONDS = pyarrow.array([1_615_000_000_123_456_789], pyarrow.timestamp("ns", "UTC"))
DATED = {
    "a.csv": f"Date,text\n6 March 2021,{A}",
    "a.jsonl": json.dumps({"text": A, "Date": "2021-03-06T09:30:00Z"}),
    "a.json": json.dumps([{"text": A, "date": 1_615_000_000}]),
    "a.xlsx": workbook(data=[["date", "text"], [datetime.datetime(2021, 3, 6, 9, 30), A]]),
    "a.parquet": parquet(text=[A], date=[datetime.date(2021, 3, 6)]),
    "b.parquet": parquet(text=[A.encode()], date=NANOSECONDS, tags=[["x", "y"]]),
}


@pytest.mark.parametrize("name", DATED)
def test_a_date_field_is_the_documents_date(tmp_path, name):
    [document] = Reading(tmp_path / name, DATED[name]).documents
    assert (document.text, iso_date(document.date)) == (A, "2021-03-06")


def test_a_guessed_column_of_parquet_is_said(tmp_path):
    found = Reading(tmp_path / "a.parquet", parquet(id=[1, 2], blurb=[A, None]))
    assert [(d.id, d.text) for d in found.documents] == [("1", A), ("2", "")]
    assert "took the column 'blurb'" in found.notes[0]


def test_a_header_alone_is_said_to_be_empty(table):
    found = table([["id", "text"]])
    assert not found.texts and len(found.notes) == 1
