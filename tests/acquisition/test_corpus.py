import contextlib
import gzip
import io

import pyarrow
import pyarrow.parquet
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from warcio.statusandheaders import StatusAndHeaders
from warcio.warcwriter import WARCWriter

from acquisition.corpus.formats import read_file
from acquisition.corpus.language import is_english
from acquisition.corpus.wikipedia.wikitext import prose_of
from acquisition.facts.seeds.files import read_seeds
from parser import InputError, TextFile

TEXT = "Ida Roy is a poet, and she has written many books about the rivers of her country."
ADDRESS = "http://example.org/ida"
PAGE = (
    "<!DOCTYPE html><html><head><title>Ida Roy - Poets</title><script>x = 1</script></head><body>"
    f"<nav><a href='/'>Home</a></nav><article><h1>Ida Roy</h1><p>{TEXT}</p></article></body></html>"
)
DUMP = f"""<mediawiki>
<page><title>Roy</title><ns>0</ns><id>6</id><redirect title="Ida Roy"/>
<revision><text>#REDIRECT</text></revision></page>
<page><title>Talk:Ida Roy</title><ns>1</ns><id>5</id><revision><text>Chat.</text></revision></page>
<page><title>Ida Roy</title><ns>0</ns><id>7</id><revision><id>99</id><text>{{{{Infobox|a=b}}}}
{TEXT.replace("poet", "[[Poetry|poet]]")}&lt;ref&gt;A book.&lt;/ref&gt;</text></revision></page>
</mediawiki>"""


def documents(path, content, column=None):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(read_file(TextFile(path), column))


def warc_of(page):
    buffer, headers = (
        io.BytesIO(),
        StatusAndHeaders("200 OK", [("Content-Type", "text/html")], "HTTP/1.1"),
    )
    writer = WARCWriter(buffer, gzip=False)
    body = page.encode()
    writer.write_record(
        writer.create_warc_record(
            ADDRESS, "response", io.BytesIO(body), len(body), http_headers=headers
        )
    )
    return buffer.getvalue()


def parquet_of(table):
    buffer = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table(table), buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "identifier"),
    [
        ("a.JSONL", f'{{"id": 7, "title": "Ida Roy", "text": "{TEXT}"}}\n', "7"),
        ("a.json", f'[\n{{"id": 7, "title": "Ida Roy", "text": "{TEXT}"}}\n]', "7"),
        ("a.csv", f'Poets\n\nID;Title;Text\n7;Ida Roy;"{TEXT}"\n;;\n', "7"),
        ("a.tsv", f"id\ttitle\tblurb\n7\tIda Roy\t{TEXT}\n", "7"),
        ("a.parquet", parquet_of({"id": [7], "title": ["Ida Roy"], "text": [TEXT]}), "7"),
        ("dump.xml", DUMP, "7"),
        ("wiki_00", f'<doc id="7" url="u" title="Ida Roy">\nIda Roy\n\n{TEXT}\n</doc>\n', "7"),
        ("a.warc.gz", gzip.compress(warc_of(PAGE)), ADDRESS),
        ("a.html", PAGE, None),
        (
            "a.md",
            f"# Ida Roy\n\n{TEXT.replace('a poet', 'a **[poet](u)**')}\n\n```\ncode\n```\n",
            None,
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 12 else "",
)
def test_every_format_gives_the_same_document(tmp_path, name, content, identifier):
    [document] = documents(tmp_path / name, content)
    assert (document.id, document.title, document.text) == (identifier, "Ida Roy", TEXT)


@pytest.mark.parametrize(
    ("wikitext", "prose"),
    [
        (
            "'''Ida''' ({{IPA|x}}; born {{birth date|df=y|1961|6|03}}) sang.",
            "Ida (born 3 June 1961) sang.",
        ),
        (
            "It is {{convert|5|to|7|km|mi}} long for {{formatnum:12345}} people.",
            "It is 5 to 7 km long for 12,345 people.",
        ),
        (
            "A[[File:a.png|thumb|B [[c]]]].\n{|\n|x\n|}\n== D ==\n* e\n* f\n== References ==\ng",
            "A.\n\nD\n\ne\n\nf",
        ),
    ],
)
def test_wikitext_becomes_prose(wikitext, prose):
    assert prose_of(wikitext) == prose


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.xml", '<!DOCTYPE mediawiki [<!ENTITY a "aa">]><mediawiki>&a;</mediawiki>', "entities"),
        ("a.xml", "<mediawiki>" + "<a>" * 100, "nested"),
        ("a.xml", DUMP[:-30], "cut short"),
        ("a.xml", "<?xml version='1.0'?><other/>", "only MediaWiki"),
        ("a.csv", "x,y\none two three,four five six\n", "--text-column one of x, y"),
        ("a.warc", warc_of(PAGE)[:-60], "cut short"),
        ("a.parquet", b"PAR1 broken", "not a readable Parquet"),
    ],
    ids=range(7),
)
def test_refusals_name_the_file_and_the_cause(tmp_path, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        documents(tmp_path / name, content)


def test_a_named_column_is_used(tmp_path):
    assert documents(tmp_path / "a.csv", "text,Notes\nno,yes\n", "notes")[0].text == "yes"


def test_other_languages_are_told_apart():
    assert is_english(TEXT) and is_english("Ludwig van der Rohe")
    assert not is_english("Die Stadt liegt an der Donau und ist die Hauptstadt von Österreich.")
    assert not is_english("Город расположен на берегу реки.")


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.sampled_from([*'ab,;\t\n"#<>. ', "1961", "subject", "text", "<a> ", '{"text":', "\\u"])
    )
)
def test_any_table_is_read_or_refused_cleanly(tmp_path, pieces):
    with contextlib.suppress(InputError):
        assert all(
            isinstance(d, InputError) or isinstance(d.text, str)
            for d in documents(tmp_path / "a.csv", "".join(pieces))
        )
    with contextlib.suppress(InputError):
        assert all(len(seed) == 2 for seed in read_seeds(tmp_path / "a.csv")[0])
