"""Small tables that expand to huge ones are refused before they fill the memory."""

import io
import subprocess
import sys
import zipfile

import openpyxl
import pyarrow
import pyarrow.parquet
import pytest

from acquisition.corpus.formats import read_file
from acquisition.corpus.tabular.reader import read_parquet
from parser import InputError, TextFile

LONG = "The tide came in again. " * 1300
READ_UNDER_A_CAP = """
import resource, sys
import openpyxl, pyarrow.parquet
from acquisition.corpus.formats import read_records
from parser import InputError, TextFile

resource.setrlimit(resource.RLIMIT_DATA, (1_000_000_000, 1_000_000_000))
for path in sys.argv[1:]:
    try:
        print(path, len(list(read_records(TextFile(path), None))))
    except InputError as error:
        print(error)
"""


def write_workbook(path, rows):
    """A workbook with this XML for its rows. Its shared strings are "text" and a long one."""
    openpyxl.Workbook().save(empty := io.BytesIO())
    namespace = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    with zipfile.ZipFile(empty) as source:
        parts = {name: source.read(name).decode() for name in source.namelist()}
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
        "</Types>", f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    )
    strings = f"<si><t>text</t></si><si><t>{LONG}</t></si><si><t>a_x005F_x0020_b</t></si>"
    parts["xl/sharedStrings.xml"] = f"<sst {namespace}>{strings}</sst>"
    parts["xl/worksheets/sheet1.xml"] = (
        f'<worksheet {namespace}><dimension ref="A1"/><sheetData>'
        f'<row><c t="s"><v>0</v></c></row>{rows}</sheetData></worksheet>'
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def write_repeated(path, text, count, **options):
    column = pyarrow.DictionaryArray.from_arrays([0] * count, [text])
    pyarrow.parquet.write_table(
        pyarrow.table({"text": column}), path, compression="zstd", **options
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_every_way_of_expanding_counts(tmp_path):
    write_workbook(tmp_path / "shared.xlsx", '<row><c t="s"><v>1</v></c></row>' * 60_000)
    write_workbook(tmp_path / "wide.xlsx", '<row><c r="XFD2"><v>1</v></c></row>' * 1000)
    write_workbook(tmp_path / "deep.xlsx", '<row r="4000000000"><c><v>1</v></c></row>')
    write_workbook(tmp_path / "crowded.xlsx", f"<row>{'<c/>' * 10_000_000}</row>")
    write_repeated(tmp_path / "dictionary.parquet", LONG * 300, 500)
    write_repeated(tmp_path / "strings.parquet", LONG * 300, 500, store_schema=False)
    write_repeated(tmp_path / "packed.parquet", LONG * 2200, 1)
    options = {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}
    table = pyarrow.table({"text": [LONG] * 2500})
    pyarrow.parquet.write_table(table, tmp_path / "prefixes.parquet", compression="zstd", **options)
    paths = sorted(map(str, tmp_path.iterdir()))
    command = [sys.executable, "-c", READ_UNDER_A_CAP, *paths]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    expected = [f"{path}: too large to read, as it expands more than 200 times" for path in paths]
    assert run.stdout.splitlines() == expected, run.stderr


def test_row_groups_that_are_read_apart_share_one_allowance(tmp_path):
    write_repeated(tmp_path / "a.parquet", LONG, 10_000, row_group_size=1000)
    file = TextFile(tmp_path / "a.parquet")
    with pytest.raises(InputError, match="too large"), file.binary() as stream:
        list(read_parquet(file, stream, None, range(3, 4)))


def test_shared_strings_within_the_allowance_are_read(tmp_path):
    cells = (f'<row><c t="s"><v>{n}</v></c></row>' for n in [1] * 100 + [2])
    write_workbook(tmp_path / "a.xlsx", "".join(cells))
    texts = [document.text for document in read_file(TextFile(tmp_path / "a.xlsx"))]
    assert texts == [LONG.strip()] * 100 + ["a_x0020_b"]
