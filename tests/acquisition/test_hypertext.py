"""Web pages, EPUB and Markdown give what a person sees, and count the rest."""

import pytest

from acquisition.corpus.document import Document
from acquisition.corpus.formats import read_records
from acquisition.corpus.hypertext.markdown import markdown_document
from parser import InputError, TextFile
from parser.text import unpacking
from tests.acquisition.documents import epub_of, zip_of

LONG = "The harbour was dredged each spring, so that the herring boats could land their catch. " * 4
STYLE = """<style>/* } */ .old { text-decoration: line-through } .off, #off { display: none }
.off.on { display: inline } .a > .b { visibility: hidden } @media print { .web { display: none } }
.up { font-size: .6em; position: relative; top: -.33em } .cap { float: left }</style>"""
CASES = [
    ("in <del>1811</del><s>1810</s><strike>9</strike>1812", "in 1812", "struck passage"),
    ('in <b class="x old"><i>1811</i></b> 1812', "in 1812", "struck passage"),
    ('in <b style="TEXT-DECORATION-LINE: line-through">1811</b>1812', "in 1812", "struck passage"),
    (
        'a <b hidden>b</b> <b style="display : none">c</b> <b id="off">d</b> e',
        "a e",
        "hidden passage",
    ),
    ('<b class="off on">a</b> <b class="web b">b</b>', "a b", None),
    (
        '<b class="a">a<i class="b">b<i style="visibility:visible">c</i></i></b>',
        "ac",
        "hidden passage",
    ),
    (
        '1812<b class="up">3</b>, 10<b style="vertical-align:super">3</b>',
        "1812, 10³",
        "footnote mark",
    ),
    ("1812<sup>note 3</sup> on", "1812 on", "footnote mark"),
    ("<sup>3</sup>1812 on", "1812 on", "footnote mark"),
    (
        "2<sup>3</sup>&frasl;<sub>8</sub> of <sup>14</sup>C, H<sub>2</sub>O",
        "2 3⁄8 of ¹⁴C, H2O",
        None,
    ),
    ("M<sup>c</sup>Kay, 4<sup>o</sup>C", "McKay, 4°C", None),
    ('4 <font face="Symbol">m</font>g', "4 µg", None),
    ("2<math><mfrac><mn>3</mn><mn>8</mn></mfrac></math>", "2 3/8", None),
    ('<b class="cap">G</b>ulls', "Gulls", None),
    ('<img alt="G" src="g.png"/>ulls', "Gulls", None),
    ('<b class="cap">A</b> gull', "A gull", None),
    ('a <b style="float:right">In the margin</b>b', "a b\n\nIn the margin", None),
    ("a <![CDATA[b < c]]>", "a b < c", None),
    ('a</p><div class="footnote">b</div><p>', "a", "footnote"),
    ("a</p><pre><code>b</code></pre><p>", "a", "code block"),
    ("a</p></body></html><p>b", "a\n\nb", None),
    (
        "a</p>" + "<div>" * 2500 + "<s>x</s>b" + "</div>" * 2500 + "<p>c",
        "a\n\nb\n\nc",
        "struck passage",
    ),
]


def page(body, head=""):
    return Document(
        f"<html><head>{head}</head><body>{body}</body></html>", markup="html"
    ).as_prose()


@pytest.fixture
def read(tmp_path):
    def records(content):
        (tmp_path / "a.epub").write_bytes(content)
        return list(read_records(TextFile(tmp_path / "a.epub"), None))

    return records


@pytest.mark.parametrize(("content", "text", "noun"), CASES, ids=range(len(CASES)))
def test_a_page_and_a_chapter_read_alike(read, content, text, noun):
    body = f"<p>{content}</p>"
    for document in page(body, STYLE), *read(epub_of(STYLE + body)):
        assert (document.text, document.left_out) == (text, {noun: 1} if noun else {})


def test_a_text_node_may_be_longer_than_libxml2_allows_by_default():
    assert len(page(f"<p>{'x' * 10_500_000}</p><p>End</p>").text) == 10_500_005


def test_the_main_text_keeps_its_lists_and_short_paragraphs_and_the_rest_is_counted():
    document = page(
        f'<nav>Home</nav><div class="cookie-bar">We use cookies.</div><div><p>{LONG}</p>'
        '<p>Boats:</p><ul><li><a href="t">Tern</a></li><li>Skua</li></ul><div>It silted up.</div>'
        "<table><tr><th>Year</th><th>Catch</th></tr></table></div>"
        '<div id="comments"><p>I liked this.</p></div>'
    )
    assert document.text.split("\n\n") == [LONG.strip(), "Boats:", "Tern", "Skua", "It silted up."]
    assert document.left_out == {"menu": 1, "table": 1, "outlying paragraph": 2}


def test_a_table_that_only_lays_the_page_out_is_read():
    assert page("<table><tr><td>Dear Mo,</td></tr><tr><td>Come.</td></tr></table>").text == (
        "Dear Mo,\n\nCome."
    )


LINKED = '<script type="application/ld+json">{}</script>'.format


@pytest.mark.parametrize(
    ("markup", "date"),
    [
        ('<meta property="article:published_time" content="2017-08-09">', "2017-08-09"),
        ('<meta name="DC.date" content="9 August 2017">', "9 August 2017"),
        (LINKED('{"@graph": [{"@type": "NewsArticle", "datePublished": "2017"}]}'), "2017"),
        (
            '<article><header><time datetime="2017-08-09">Today</time></header></article>',
            "2017-08-09",
        ),
        ('<p>Posted on <time datetime="2017-08-09">Wednesday</time></p>', "2017-08-09"),
        (LINKED('{"@type": "Movie", "datePublished": "1954"}') + LINKED("{"), None),
        ('<p>It sank on <time datetime="1912-04-15">15 April</time>.</p>', None),
        ('<time pubdate datetime="2017-08-09"></time><time pubdate>2016-01-01</time>', None),
        ("<p>9 August 2017</p>", None),
    ],
)
def test_a_page_is_dated_only_by_what_it_declares(markup, date):
    assert page(f"{markup}<p>Text.</p>").date == date


def test_a_date_and_counts_that_a_document_has_already_are_kept():
    source = '<meta name="date" content="2017"><p>a <s>b</s></p>'
    document = Document(source, markup="html", date="2001", left_out={"struck passage": 1})
    assert (document.as_prose().date, document.as_prose().left_out) == (
        "2001",
        {"struck passage": 2},
    )


def book(spine, chapter):
    items = '<item id="a" href="t/a%20b.html"/><item id="gone" href="gone.html"/>'
    references = "".join(f'<itemref idref="{name}"/>' for name in spine)
    return zip_of(
        {
            "META-INF/container.xml": '<container><rootfile full-path="p.opf"/></container>',
            "p.opf": f"<package><date>1998-02-03</date>{items}{references}</package>",
            "t/a b.html": f'<html><link rel="stylesheet" href="../s.css"/><p>{chapter}</p></html>',
            "s.css": ".off { display: none }",
        }
    )


def test_a_book_has_linked_styles_a_date_and_a_warning_for_a_missing_chapter(read):
    document, note = read(book(["gone", "a"], 'a<b class="off">b</b>'))
    assert (document.text, document.date) == ("a", "1998-02-03")
    assert note.kind == "warning" and note.about.endswith(
        "a.epub: the chapter gone.html is missing"
    )


def test_a_chapter_counts_each_time_that_the_spine_names_it(read, monkeypatch):
    monkeypatch.setattr(unpacking, "_UNSUSPICIOUS_SIZE", 1000)
    assert len(read(book(["a"], "x" * 20_000))[0].text) == 20_000
    with pytest.raises(InputError, match="too large"):
        read(book(["a"] * 100, "x" * 20_000))


@pytest.mark.parametrize(
    ("source", "text", "noun"),
    [
        ("in ~~1811~~ <del>1810</del> 1812", "in 1812", "struck passage"),
        ("1812<sup>3</sup> and 10<sup>3</sup>", "1812 and 10³", "footnote mark"),
        ("a[^n] b\n\n[^n]: One.\n\n    Two.", "a b", "footnote"),
        ("a\n\n| b |\n|---|\n| c |", "a", "table"),
        ("a\n\n    b", "a", "code block"),
        ("<div>\na\n</div>\n\nThe <title> tag\nends.", "a\n\nThe <title> tag ends.", None),
        (">" * 40 + " a", "a", None),
        (">" * 300 + " a\n\nb", "b", "deeply nested block"),
        ("---\nIt is no front matter.\n\n---\na", "It is no front matter.\n\na", None),
    ],
)
def test_markdown(source, text, noun):
    document = markdown_document(source)
    assert (document.text, document.left_out) == (text, {noun: 1} if noun else {})


@pytest.mark.parametrize(
    "front",
    [
        "---\ntitle: >\n  Tides: a\n  guide\ndate: 2017-08-09 # draft\n---",
        '+++\ntitle = "Tides: a guide"\ndate = "2017-08-09"\n+++',
    ],
)
def test_front_matter_gives_the_title_and_the_date(front):
    document = markdown_document(f"{front}\nText.")
    assert (document.title, document.date, document.text) == (
        "Tides: a guide",
        "2017-08-09",
        "Text.",
    )
