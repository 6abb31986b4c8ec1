"""Seeds in tables, and seeds and documents that are already in memory."""

import datetime
from collections import namedtuple

import pyarrow
import pytest

from acquisition.corpus.document import Document
from acquisition.corpus.records import documents_of
from acquisition.facts.seeds.files import read_seeds
from parser import InputError
from tests.acquisition.test_tables import workbook

BORN = [("Orla Finch", "1931-05-02"), ("Ian Moss", "1940"), ("Una Tate", "1922-11-30")]
KINDS = [("Decca", "music label"), ("Volvo", "company"), ("Emma", "book"), ("Oban", "town")]
HOMES = [("Orla Finch", "Oban"), ("Ian Moss", "Fort William"), ("Una Tate", "Ayr")]


@pytest.fixture
def seeds_of(tmp_path):
    def read(rows, above=""):
        (tmp_path / "a.csv").write_text(above + "".join(",".join(row) + "\n" for row in rows))
        return read_seeds(tmp_path / "a.csv")

    return read


@pytest.mark.parametrize(
    "rows",
    [
        *(KINDS[n:] + KINDS[:n] for n in range(4)),
        [("Blind Date", "Oban"), *HOMES],
        [("eBay", "San Jose"), *HOMES],
        [*HOMES, ("Title", "Author")],
        BORN,
    ],
)
def test_a_value_that_is_like_a_heading_is_a_seed(seeds_of, rows):
    assert seeds_of(rows) == (rows, [])


@pytest.mark.parametrize(
    ("above", "rows"),
    [
        ("Weaver,Arrival\n", BORN),
        ("weaver,harbour\n", HOMES),
        ("Full name,Home town\n", HOMES),
        ("personLabel,homeLabel\n", HOMES),
        ("# from the census, by hand\n#subject,object\n", HOMES),
        ("Weavers\nSource,Census\n\nName,Born\n", BORN),
        ("Name,Type\n", KINDS),
    ],
)
def test_a_header_is_no_seed(seeds_of, above, rows):
    assert seeds_of(rows, above) == (rows, [])


def test_a_doubtful_header_and_rows_left_out_are_said(seeds_of):
    seeds, notes = seeds_of([*HOMES, ("#Ann Roe", "Uig"), ("Tam Low", "")], "Name,Harbour\n")
    assert seeds == HOMES
    assert "took line 1 (Name, Harbour) as the header" in notes[0]
    assert "#Ann Roe" in notes[1] and "Tam Low" in notes[2]


@pytest.mark.parametrize("above", [",name,born\n", "id,name,born\n", ""])
def test_the_numbers_of_rows_are_no_subjects(seeds_of, above):
    assert seeds_of([(str(n), *row) for n, row in enumerate(BORN)], above)[0] == BORN


def test_dates_for_subjects_look_swapped(seeds_of):
    _, [note] = seeds_of([row[::-1] for row in BORN])
    assert "look swapped" in note


def test_an_unclosed_quote_names_its_line(seeds_of):
    with pytest.raises(InputError, match="line 2: a quotation mark"):
        seeds_of([HOMES[0], ('"Ian Moss', "Uig"), HOMES[2]], "")


@pytest.mark.parametrize("header", [[], [("Name", "Town")]])
@pytest.mark.parametrize(
    "cover",
    [
        [["Weavers of the west coast"], ["Made for the museum"]],
        [["Weavers"], ["Author", "Tam Low"], ["Checked:", "Ann Roe"], ["Date", 2020], ["Run", 2]],
    ],
)
def test_seeds_behind_a_cover_sheet(tmp_path, cover, header):
    (tmp_path / "a.xlsx").write_bytes(workbook(first=cover, data=header + HOMES))
    seeds, notes = read_seeds(tmp_path / "a.xlsx")
    assert seeds == HOMES and all("from the sheet data" in note for note in notes)


class Stream:
    """A table that has only Arrow's protocol, as one of Polars may."""

    def __init__(self, **columns):
        self.__arrow_c_stream__ = pyarrow.table(columns).__arrow_c_stream__


DATES = [datetime.date(1931, 5, 2), 1940.0, datetime.datetime(1922, 11, 30)]
NAMES = [name for name, _ in BORN]


@pytest.mark.parametrize(
    "rows",
    [
        BORN,
        [["subject", "object"], *BORN],
        dict(BORN),
        list(zip(NAMES, DATES, strict=True)),
        [{"object": date, "n": 1, "subject": name} for name, date in BORN],
        [namedtuple("Birth", "who when")(*row) for row in BORN],
        pyarrow.table({"who": NAMES, "when": [date for _, date in BORN]}),
        Stream(who=NAMES, when=[date for _, date in BORN]),
    ],
)
def test_seeds_may_be_rows(rows):
    assert read_seeds(rows) == (BORN, [])


@pytest.mark.parametrize(
    ("rows", "message"),
    [([BORN[0], "ab"], "row 2: expected a subject"), ([], "no seeds"), (7, "not int")],
)
def test_bad_rows_of_seeds_are_explained(rows, message):
    with pytest.raises(InputError, match=message):
        read_seeds(rows)


def test_records_become_documents_or_errors():
    full = {"ID": 7.0, "Title": " Tides ", "Text": "It rose.", "date": datetime.date(2020, 1, 2)}
    missing = {"text": float("nan"), "id": float("nan")}
    found = list(documents_of(iter(["It fell.", full, None, missing, {"text": 3}, {"a": 1}, 5])))
    assert found[:4] == [
        Document("It fell.", line=1),
        Document("It rose.", "7", "Tides", 2, date="2020-01-02"),
        Document("", line=3),
        Document("", line=4),
    ]
    assert [str(error) for error in found[4:]] == [
        "the input, record 5: `text` is not a string",
        "the input, record 6: there is no `text` field, only a",
        "the input, record 7: expected a string or a mapping with `text`, not int",
    ]


def test_a_table_or_one_string_becomes_documents():
    table = Stream(id=[1, 2], Notes=["It rose.", None])
    assert list(documents_of(table, "notes")) == [
        Document("It rose.", "1", line=1),
        Document("", "2", line=2),
    ]
    assert list(documents_of("It fell.")) == [Document("It fell.", line=1)]
