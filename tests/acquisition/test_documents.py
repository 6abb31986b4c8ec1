"""Office files, PDF, subtitles, archives and legacy encodings."""

import contextlib
import datetime
import json
import random

import brotli
import pytest
import zstandard

from acquisition.corpus.document import Document
from acquisition.corpus.formats import read_file
from acquisition.corpus.wikipedia.wikitext import infobox_values, prose_of
from acquisition.facts.seeds.files import read_seeds
from parser import InputError, TextFile
from parser.text import unpacking
from tests.acquisition.documents import docx_of, epub_of, odt_of, pdf_of, tar_of, xlsx_of, zip_of

ONE, TWO = "Zoë Roy is a poet.", "She wrote of the rivers."
PROSE = f"{ONE}\n\n{TWO}"
RUN = "<w:r><w:t>{}</w:t></w:r>".format
RAISED = '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>3</w:t></w:r>'
FILES = {
    "a.docx": docx_of(
        f"<w:p>{RUN('Zoë R')}<w:del>{RUN('x')}</w:del><w:ins>{RUN('oy is a poet.')}</w:ins>{RAISED}"
        f"</w:p><w:tbl><w:tc><w:p>{RUN(TWO)}</w:p></w:tc></w:tbl>"
    ),
    "a.odt": odt_of(
        "<text:p>Zoë<text:s/>Roy<text:note><text:p>A note.</text:p></text:note> is a "
        f"<text:span>poet</text:span>.</text:p><text:p>{TWO}</text:p>"
    ),
    "a.epub": epub_of(
        f"<p>{ONE}<sup><a href='n'>1</a></sup></p>", "<p>She wrote\n of the rivers.</p>"
    ),
    "a.rtf": r"{\rtf1{\fonttbl{\f0 Arial;}}Zo\'eb Roy is a {\b poet}.\par " + TWO + "}",
    "a.srt": "1\n00:00:01,000 --> 00:00:02,000\nZoë Roy is\n\n2\n00:00:02,000 --> 00:00:03,000\n"
    f"<i>a poet.</i> [sighs]\n- {TWO}\n",
    "a.vtt": f"WEBVTT\n\nNOTE x\n\nid\n00:01.000 --> 00:02.000 line:0\n<v A>{ONE}\n\nNOTE y\n\n"
    f"00:02.000 --> 00:03.000\n<v B>{TWO}\n",
    "a.xlsx": xlsx_of(["Poets"], [], ["id", "Text", "more"], [7, PROSE]),
    "a.pdf": pdf_of([(72, 600, ONE), (72, 560, TWO)]),
    "a.zip": zip_of({"x/a.txt": PROSE, "x/a.css": "p {}", "__MACOSX/x/._a.txt": "\0\0\0"}),
    "a.tgz": tar_of({"../a.zip": zip_of({"a.txt": PROSE})}),
    "a.txt.zst": zstandard.compress(ONE.encode()) + zstandard.compress(f"\n\n{TWO}".encode()),
    "list.jsonl": json.dumps([{"text": PROSE}], indent=1),
    "cirrus.json": '{"index": {"_id": "1"}}\n' + json.dumps({"namespace": 0, "text": PROSE}),
    "e.ndjson": json.dumps({"name": "Roy", "article_body": {"wikitext": f"''{ONE}''\n\n{TWO}"}}),
    "a.html": f"<html><head><meta charset=macintosh></head><body><p>{ONE}</p><p>{TWO}</p>".encode(
        "mac-roman"
    ),
}


def records(path, content, encoding=None):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(read_file(TextFile(path, encoding)))


@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_the_prose_alone(tmp_path, name):
    [document] = records(tmp_path / name, FILES[name])
    assert document.text == PROSE


@pytest.mark.parametrize(
    "name", [name for name, content in FILES.items() if isinstance(content, bytes)]
)
def test_a_damaged_file_is_read_or_refused_cleanly(tmp_path, name):
    rng, content = random.Random(name), FILES[name]
    for _ in range(40):
        at = rng.randrange(len(content))
        damaged = content[:at] + rng.choice([b"", rng.randbytes(3) + content[at + 3 :]])
        with contextlib.suppress(InputError):
            found = records(tmp_path / name, damaged)
            assert all(isinstance(record, Document | InputError) for record in found)


def test_a_pdf_is_read_by_columns_without_its_running_heads(tmp_path):
    columns = [
        ["The river rises in the hills and", "flows north through a wide val-"],
        ["ley before it reaches the town of", "Leeds, where a bridge was built by"],
        ["the monks of the abbey, who kept", "a toll there for many years and"],
        ["spent it on the poor of the parish", "until the abbey was closed."],
    ]
    pages = [
        [(72, 800, "A History of Rivers"), (300, 30, str(number + 1))]
        + [(x, 700 - 14 * n, column[n]) for n in (0, 1) for x, column in ((320, right), (72, left))]
        for number, (left, right) in enumerate((columns[:2], columns[2:]))
    ]
    [document] = records(tmp_path / "a.pdf", pdf_of(*pages))
    assert document.text == " ".join(" ".join(column) for column in columns).replace("- ", "")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.pdf", pdf_of([]), "is a scan.*OCR"),
        ("a.pdf", pdf_of([(72, 600, ONE)], encrypt="secret"), "needs a password"),
        ("a.doc", b"\xd0\xcf\x11\xe0" + bytes(60), "save it as DOCX"),
        ("a.pptx", zip_of({"[Content_Types].xml": "", "ppt/a.xml": ""}), "slides"),
        ("a.docx", docx_of("&a;", '<!DOCTYPE d [<!ENTITY a "aa">]>'), "entities"),
        ("a.zst", zstandard.compress(PROSE.encode())[:-5], "cut short"),
    ],
    ids=range(6),
)
def test_refusals_name_the_file_and_what_to_do(tmp_path, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        records(tmp_path / name, content)


@pytest.mark.parametrize(
    "pack",
    [
        lambda text: zstandard.compress(text.encode()),
        lambda text: zip_of({"a.txt": text}),
        lambda text: zip_of({"a.tgz": tar_of({"a.txt": text.encode()})}),
        lambda text: docx_of(f"<w:p>{RUN(text)}</w:p>"),
        lambda text: pdf_of([(72, 600, text)]),
    ],
)
def test_the_limit_on_expansion_holds_in_every_container(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(unpacking, "_UNSUSPICIOUS_SIZE", 1000)
    with pytest.raises(InputError, match="expands more than"):
        records(tmp_path / "bomb", pack("a" * 3_000_000))


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "She didn’t pay £5 at the café."),
        ("mac-roman", "Müller didn’t like the “café” in Zürich."),
        ("cp1250", "Wałęsa was born near Łódź, and he worked in Gdańsk."),
        ("koi8-r", "Иван родился в Москве и открыл там магазин."),
        ("cp932", "He said 東京は日本の首都です and left."),
    ],
)
def test_a_legacy_encoding_is_detected_even_late_in_a_file(tmp_path, encoding, text):
    text = "A plain line.\n" * 6000 + text
    assert records(tmp_path / "a.txt", text.encode(encoding))[0].text == text


def test_a_guess_is_reported_and_can_be_overridden_and_code_is_counted(acquire, tmp_path):
    (tmp_path / "in").mkdir()
    for name in "a.txt", "a.txt~", "style.css", "~$a.docx":
        (tmp_path / "in" / name).write_bytes("The café is closed.".encode("cp1252"))
    run = acquire("ingest", "in")
    assert run.status == 0 and "Read 1 file as cp1252" in run.err and "3 passed over" in run.err
    assert "guess" not in acquire("ingest", "in", "--encoding", "mac-roman").err
    assert "cafÈ" in acquire("sql", "SELECT text FROM sentences").out
    assert "not an encoding" in acquire("ingest", "in", "--encoding", "nonsense").err


@pytest.mark.parametrize("coding", ["br", "zstd", "identity"])
def test_a_warc_page_is_unpacked_and_decoded_as_its_headers_say(tmp_path, coding):
    text = "Lech Wałęsa was born in the north of the country."
    pack = {"br": brotli.compress, "zstd": zstandard.compress}.get(coding, bytes)
    headers = f"Content-Type: TEXT/HTML; charset=ISO-8859-2\r\nContent-Encoding: {coding}"
    block = f"HTTP/1.1 200 OK\r\n{headers}\r\n\r\n".encode() + pack(
        f"<p>{text}</p>".encode("latin2")
    )
    head = "WARC/1.0\r\nWARC-Type: response\r\nWARC-Target-URI: http://a.test/\r\n"
    head += f"Content-Length: {len(block)}"
    [page] = records(tmp_path / "a.warc", f"{head}\r\n\r\n".encode() + block + b"\r\n\r\n")
    assert page.text == text


def test_raised_numbers_are_exponents_or_footnotes(tmp_path):
    page = "<p>In 1961<sup>4</sup> the 2<sup>nd</sup> had 10<sup>4</sup> km<sup>2</sup>.</p>"
    assert records(tmp_path / "a.html", page)[0].text == "In 1961 the 2nd had 10⁴ km²."


@pytest.mark.parametrize(
    ("wikitext", "prose"),
    [
        ("1901{{en dash}}1980, 12{{unknown}}34 and a<ref>x</ref>b", "1901–1980, 12 34 and a b"),
        ("{{USS|Hornet|CV-12|6}} in [[NCIS:LA]][[de:Schiff]]", "USS Hornet in NCIS:LA"),
        ("{{cvt|5|ft|9|in|cm}}, {{val|3|e=-8|u=m}}, {{EUR|1500}}", "5 ft 9 in, 3×10⁻⁸ m, €1,500"),
        (
            "{{nihongo|Ai Sato|愛|Satō Ai|born 1970}} said {{langx|fr|oui}}",
            "Ai Sato (born 1970) said oui",
        ),
    ],
)
def test_templates_read_as_the_page_shows_them(wikitext, prose):
    assert prose_of(wikitext) == prose


@pytest.mark.parametrize(
    "field", ["{{ubl|[[A B]]|C D}}", "{{plainlist|\n* {{marriage|A B|1950}}\n* C D (m. 1960)\n}}"]
)
def test_an_infobox_list_gives_each_item(field):
    assert list(infobox_values(f"{{{{Infobox person\n|spouse = {field}\n}}}}", "spouse")) == [
        "A B",
        "C D",
    ]


WD = "http://www.wikidata.org"
SEEDS = {
    "a.xlsx": xlsx_of(["Name", "Born"], ["AC/DC", datetime.date(1973, 11, 4)]),
    "a.csv": "item,itemLabel,itemDescription,dob\nQ1,AC/DC,a band,1973-11-04T00:00:00Z",
    "a.json": json.dumps([{"item": f"{WD}/entity/Q1", "itemLabel": "AC/DC", "dob": "1973-11-04"}]),
    "b.json": json.dumps(
        {"results": {"bindings": [{"a": {"value": "AC/DC"}, "b": {"value": "1973-11-04"}}]}}
    ),
    "a.nt": '<http://dbpedia.org/resource/AC/DC> <http://a.test/P1> "1973-11-04+10:00" .',
    "b.nt": f'<{WD}/entity/Q1> <http://schema.org/name> "AC/DC"@en .\n'
    f'<{WD}/entity/Q1> <{WD}/prop/direct/P1> "1973-11-04T00:00:00Z" .\n'
    f"<{WD}/entity/Q1> <{WD}/prop/P1> <{WD}/entity/statement/Q1-A> .\n",
}


@pytest.mark.parametrize("name", SEEDS)
def test_every_kind_of_seed_file_gives_the_same_seed(tmp_path, name):
    (tmp_path / name).write_bytes(seed if isinstance(seed := SEEDS[name], bytes) else seed.encode())
    assert read_seeds(tmp_path / name)[0] == [("AC/DC", "1973-11-04")]


def test_wikidatas_first_of_january_is_a_year_and_the_columns_taken_are_named(tmp_path):
    (tmp_path / "a.csv").write_text(SEEDS["a.csv"].replace("11-04", "01-01"))
    seeds, [note] = read_seeds(tmp_path / "a.csv")
    assert seeds == [("AC/DC", "1973")] and "took itemLabel as the subject and dob" in note
