"""A PDF's unread pages are named, and all that it expands to is counted."""

import base64
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

from parser import InputError
from tests.acquisition.pdfs import FONT, PICTURE, deflated, line, pdf, read, stream

ONE, TWO = "The mill was sold.", "The wheel was kept."
FIRST, LAST = line(72, 600, ONE), line(72, 600, TWO)
STAMP = line(72, 20, "Copied for a reader at the county record office, and not for sale")


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        (stream(b"not deflated", "/Filter/FlateDecode"), "damaged"),
        (stream(zlib.compress(FIRST)[:9], "/Filter/FlateDecode"), "damaged"),
        (stream(FIRST, "/Filter/Unheard"), "damaged"),
        (b"<</NoStream true>>", "damaged"),
        (b"\x93\x07 qz~ \xf1k", "damaged"),
        (b"BT /F 11 Tf (never closed", "damaged"),
        (b"/Lost Do", "damaged"),
        (PICTURE, "scan"),
        (PICTURE + STAMP, "scan"),
        (b"9 9 m " + b"1 2 3 4 5 6 c " * 50 + b"f", "picture"),
        (b"BT /F 11 Tf 72 600 Td <010203040506> Tj ET", "fonts"),
    ],
    ids=range(11),
)
def test_a_page_without_text_is_named_and_the_others_are_read(tmp_path, page, cause):
    document, warning = read(tmp_path, pdf(FIRST, page, b"", LAST))
    assert document.text == f"{ONE}\n\n{TWO}"
    assert [number for _, number in document.pages] == [1, 4]
    assert "a.pdf" in warning and "page 2" in warning and cause in warning
    assert "\n" not in warning


def test_a_lost_page_keeps_its_number(tmp_path):
    content = pdf(FIRST, FIRST, LAST).replace(b"5 0 R 7 0 R", b"5 0 R 0 0 R")
    document, warning = read(tmp_path, content)
    assert document.pages[-1][1] == 3 and "page 2" in warning


def test_every_scan_is_named_and_no_sentence_is_joined_across_one(tmp_path):
    start = line(72, 100, "The baker who bought the mill after the flood was")
    pages = start, *[PICTURE] * 12, line(72, 700, "born in Orton."), PICTURE
    document, warning = read(tmp_path, pdf(*pages))
    assert document.text.endswith("was\n\nborn in Orton.") and "pages 2-13, 15;" in warning


def test_a_scan_with_a_few_words_on_it_is_named(tmp_path):
    document, warning = read(tmp_path, pdf(FIRST, PICTURE + line(200, 500, "Received 3 May")))
    assert document.text == f"{ONE}\n\nReceived 3 May" and "page 2" in warning


def test_stamped_scans_alone_are_an_error(tmp_path):
    with pytest.raises(InputError, match=r"is a scan.*pages 1, 2.*OCR"):
        read(tmp_path, pdf(PICTURE + STAMP, PICTURE + STAMP))


def lzw(codes):
    bits, entries = "100000000", 257
    for code in [*codes, 257]:
        bits += f"{code:0{min(12, max(9, (entries + 1).bit_length()))}b}"
        entries += 1
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8)


@pytest.mark.parametrize(
    "page",
    [
        stream(lzw(FIRST), "/Filter/LZWDecode"),
        stream(bytes([len(FIRST) - 1]) + FIRST + b"\xfe \x80", "/Filter/RunLengthDecode"),
        stream(base64.a85encode(zlib.compress(FIRST), wrapcol=9) + b"~>", "/Filter[/A85/Fl]"),
        stream(FIRST.hex(" ").encode() + b">", "/Filter/ASCIIHexDecode"),
        stream(zlib.compress(FIRST)[:-4], "/Filter/FlateDecode"),
        deflated(b"\0" + FIRST, f"/Filter/Fl/DecodeParms<</Predictor 12/Columns {len(FIRST)}>>"),
    ],
    ids=range(6),
)
def test_each_filter_is_decoded(tmp_path, page):
    document, warning = read(tmp_path, pdf(page))
    assert (document.text, warning) == (ONE, "")


def forms(innermost, depth):
    """Each form draws the one before it ten times."""
    contents = [innermost, *(b"/X%d Do " % n * 10 for n in range(depth))]
    names = "".join(f"/X{n} {5 + n} 0 R" for n in range(depth + 1))
    objects = [deflated(data, "/Subtype/Form/BBox[0 0 595 842]/Filter/Fl") for data in contents]
    return pdf(b"/X%d Do" % depth, objects=objects, resources=f"/XObject<<{names}>>")


def test_text_in_a_form_is_read(tmp_path):
    assert read(tmp_path, forms(FIRST, 1))[0].text == ONE


BOMBS = {
    "run length": lambda: pdf(FIRST, deflated(b"\x81 " * 4_000_000, "/Filter[/Fl/RL]")),
    "flate twice": lambda: pdf(deflated(zlib.compress(bytes(9_000_000)), "/Filter[/Fl/Fl]")),
    "lzw": lambda: pdf(
        deflated(lzw([32, *range(258, 4096), *[4095] * 200_000]), "/Filter[/Fl/LZW]")
    ),
    "ascii85": lambda: pdf(deflated(b"z" * 1_000_000, "/Filter[/Fl/A85]")),
    "predictor": lambda: pdf(
        deflated(b"\0", "/Filter/Fl/DecodeParms<</Predictor 12/Columns 2000000000>>")
    ),
    "forms": lambda: forms(b"BT ET", 9),
    "long forms": lambda: forms(b"BT ET %" + b"x" * 100_000, 4),
    "shared content": lambda: pdf(
        b"", objects=[deflated(b" " * 100_000)], page=f"/Contents[{'5 0 R ' * 99}]"
    ),
    "letters": lambda: pdf(deflated(line(72, 600, "a" * 1_900_000))),
    "states": lambda: pdf(deflated(b"q " * 900_000)),
    "character map": lambda: pdf(
        FIRST,
        font=FONT[:-2] + b"/ToUnicode 5 0 R>>",
        objects=[stream(b"1 beginbfrange <00000000> <7fffffff> <0041> endbfrange")],
    ),
    "widths": lambda: pdf(
        FIRST, font=b"<</Type/Font/Subtype/CIDFontType2/BaseFont/A/W[0 2000000000 500]>>"
    ),
}
UNDER_A_CAP = """
import resource, sys
import acquisition.corpus.pdf
from acquisition.corpus.formats import read_records
from parser import InputError, TextFile
from parser.text import unpacking

unpacking._UNSUSPICIOUS_SIZE = 2_000_000
with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * resource.getpagesize() + 200_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[1:]:
    try:
        print(path, list(read_records(TextFile(path), None)))
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
def test_every_way_of_expanding_is_refused_under_a_cap_on_memory(tmp_path):
    paths = [tmp_path / f"{name}.pdf" for name in BOMBS]
    for path in paths:
        path.write_bytes(BOMBS[path.stem]())
    command = [sys.executable, "-c", UNDER_A_CAP, *paths]
    root = Path(__file__).parents[2]
    run = subprocess.run(command, capture_output=True, text=True, timeout=120, cwd=root)
    assert run.returncode == 0, run.stderr
    refusals = [message.partition(", as ")[0] for message in run.stdout.splitlines()]
    assert refusals == [f"{path}: too large to read" for path in paths]
