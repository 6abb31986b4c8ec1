"""DOCX, ODT, PPTX and RTF give what a person sees, and count the rest."""

import io

import docx
import pptx
import pytest
from pptx.util import Inches

from acquisition.corpus.document import Note
from acquisition.corpus.formats import read_records
from parser import InputError, TextFile
from parser.text import unpacking
from tests.acquisition.documents import zip_of

SPACES = " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in "w m r mc o t s d a p".split())
RAISED, HIDDEN, STRUCK = '<w:vertAlign w:val="superscript"/>', "<w:vanish/>", "<w:strike/>"


@pytest.fixture
def read(tmp_path):
    def records(content):
        (tmp_path / "file").write_bytes(content)
        return list(read_records(TextFile(tmp_path / "file"), None))

    return records


def saved(document):
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def r(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def p(*content, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(content)}</w:p>"


def field(instruction, result=""):
    mark = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    return mark("begin") + instruction + (result and mark("separate") + result) + mark("end")


def code(text):
    return f"<w:r><w:instrText>{text}</w:instrText></w:r>"


def math(name, **parts):
    inside = "".join(f"<m:{k}><m:r><m:t>{v}</m:t></m:r></m:{k}>" for k, v in parts.items())
    return f"<m:oMath><m:{name}>{inside}</m:{name}></m:oMath>"


def links(**targets):
    listed = "".join(f'<Relationship Id="{k}" Target="{v}"/>' for k, v in targets.items())
    return f"<Relationships>{listed}</Relationships>"


def word(body, insert=None, name="in.dat"):
    styles = (
        f'<w:style w:styleId="Old"><w:rPr>{STRUCK}</w:rPr></w:style>'
        '<w:style w:styleId="Older"><w:basedOn w:val="Old"/></w:style>'
        '<w:style w:styleId="Loop"><w:basedOn w:val="Loop"/></w:style>'
        '<w:style w:styleId="Inhalt1"><w:name w:val="toc 1"/></w:style>'
    )
    parts = {
        "[Content_Types].xml": "<Types/>",
        "word/document.xml": f"<w:document {SPACES}><w:body>{body}</w:body></w:document>",
        "word/styles.xml": f"<w:styles {SPACES}>{styles}</w:styles>",
        "word/_rels/document.xml.rels": links(c=name),
    }
    return zip_of(parts | ({f"word/{name}": insert} if insert else {}))


BOX = f"<w:txbxContent>{p(r('Box'))}</w:txbxContent>"
OLDER = '<w:pStyle w:val="Older"/>'
WORD_CASES = [
    (p(r("in "), r("18", STRUCK), r("11", "<w:dstrike/>"), r("1812")), "in 1812", "struck passage"),
    (p(r("in"), r(" 1811 ", STRUCK), r("1812")), "in 1812", "struck passage"),
    (
        p(r("a", '<w:rStyle w:val="Older"/>'), r("b", '<w:rStyle w:val="Loop"/>')),
        "b",
        "struck passage",
    ),
    (p(r("a"), r("b", '<w:strike w:val="0"/>'), properties=OLDER), "b", "struck passage"),
    (p(r("a", '<w:rStyle w:val="Old"/>'), properties=OLDER), "a", None),
    (p(r("a", f"<w:rPrChange><w:rPr>{STRUCK}</w:rPr></w:rPrChange>")), "a", None),
    (p(r("a "), r("b", HIDDEN), r(".")), "a.", "hidden passage"),
    (p(r("to "), properties="<w:rPr><w:del/></w:rPr>") + p(r("Ayr")), "to Ayr", None),
    (f"<w:tr><w:trPr><w:del/></w:trPr>{p(r('a'))}</w:tr>{p(r('b'))}", "b", "struck passage"),
    (p(r("2 "), r("W", '<w:rFonts w:ascii="Symbol"/>')), "2 Ω", None),
    (p('<w:r><w:sym w:font="Symbol" w:char="F0B1"/></w:r>', r("3")), "±3", None),
    (p(r("a"), '<w:r><w:sym w:font="Webdings" w:char="F061"/></w:r>', r("b")), "a b", "symbol"),
    (p(r("Ayr"), "<w:r><w:ptab/></w:r>", r("Fife")), "Ayr Fife", None),
    (p(r("2"), math("f", num="3", den="8")), "2 3/8", None),
    (p(math("f", num="a+b", den="2")), "(a+b)/2", None),
    (p(math("sSup", e="10", sup="-4")), "10⁻⁴", None),
    (p(r("1812"), r("1", RAISED), r(",2", RAISED), r(" on")), "1812 on", "footnote mark"),
    (p(r("1812"), r("7", '<w:position w:val="8"/>')), "1812", "footnote mark"),
    (p(r("10"), r("−", RAISED), r("12", RAISED)), "10⁻¹²", None),
    (p(r("G"), properties='<w:framePr w:dropCap="margin"/>') + p(r("ulls")), "Gulls", None),
    (
        p(
            r("a "),
            f"<w:r><mc:AlternateContent><mc:Choice>{BOX}</mc:Choice><mc:Fallback>{BOX}"
            "</mc:Fallback></mc:AlternateContent></w:r>",
            r("b"),
        ),
        "a b\n\nBox",
        None,
    ),
    (p(field(code("IF ") + field(code("REF x"), r("7")) + code("= 7 yes"), r("yes"))), "yes", None),
    (p(field(code(r'SYMBOL 97 \f "Symbol"')), field(code(r"EQ \f(1,3)"))), "α1/3", None),
    (p('<w:r><w:fldChar w:fldCharType="begin"/></w:r>' * 2) + p(r("a")), "a", None),
    (f"<w:sdt><w:sdtContent>{p(r('a'))}</w:sdtContent></w:sdt>", "a", None),
    (p(r("a"), "<w:r><w:footnoteReference/></w:r>"), "a", "footnote"),
    (p(r("a"), properties='<w:pStyle w:val="Inhalt1"/>') + p(r("b")), "b", "contents line"),
    ("<w:sdt>" * 1500 + p(r("a")) + "</w:sdt>" * 1500, "a", None),
]


@pytest.mark.parametrize(("body", "text", "noun"), WORD_CASES, ids=range(len(WORD_CASES)))
def test_docx(read, body, text, noun):
    [document] = read(word(body))
    assert (document.text, document.left_out) == (text, {noun: 1} if noun else {})


def test_a_run_may_be_longer_than_libxml2_allows_by_default(read):
    assert len(read(word(p(r("x" * 10_500_000))))[0].text) == 10_500_000


@pytest.mark.parametrize(
    "insert",
    [
        "<html><body><p>Caf&eacute; <s>shut</s></p></body></html>",
        r"{\rtf1 Caf\'e9}",
        "Café".encode("utf-16"),
        "Café".encode("cp1252"),
        "MIME-Version: 1.0\nContent-Type: text/html\nContent-Transfer-Encoding: quoted-printable"
        "\n\n<p>Caf=C3=A9</p>",
        word(p(r("Café"))),
    ],
    ids=range(6),
)
def test_an_inserted_file_is_read_in_its_place(read, insert):
    [document] = read(word(p(r("a")) + '<w:altChunk r:id="c"/>' + p(r("b")), insert))
    assert document.text == "a\n\nCafé\n\nb"


def test_a_missing_insert_is_named(read):
    _, note = read(word(p(r("a")) + '<w:altChunk r:id="c"/>'))
    assert isinstance(note, Note) and note.about.endswith("word/in.dat is missing")


def test_an_insert_counts_each_time_that_it_is_used(read, monkeypatch):
    monkeypatch.setattr(unpacking, "_UNSUSPICIOUS_SIZE", 1000)
    assert read(word('<w:altChunk r:id="c"/>', "x" * 20_000))[0].text == "x" * 20_000
    with pytest.raises(InputError, match="too large"):
        read(word('<w:altChunk r:id="c"/>' * 100, "x" * 20_000))


def test_a_templates_date_is_not_the_documents(read):
    document = docx.Document()
    document.add_paragraph("a")
    assert read(saved(document))[0].date is None
    document.core_properties.created = document.core_properties.created.replace(2018, 4, 2)
    assert read(saved(document))[0].date == "2018-04-02"


def open_text(body):
    def style(name, properties, parent=""):
        names = f's:name="{name}" s:family="text" s:parent-style-name="{parent}"'
        return f"<s:style {names}><s:text-properties {properties}/></s:style>"

    common = style("Old", 's:text-line-through-style="solid"')
    automatic = (
        style("T1", "", "Old")
        + style("T2", 's:text-position="33% 58%"')
        + style("T3", 't:display="none"')
        + style("T4", 's:font-name="Symbol"')
        + style("T5", 's:text-line-through-style="none"', "Old")
    )
    content = f"<o:automatic-styles>{automatic}</o:automatic-styles><o:body>{body}</o:body>"
    return zip_of(
        {
            "mimetype": "application/vnd.oasis.opendocument.text",
            "content.xml": f"<o:content {SPACES}>{content}</o:content>",
            "styles.xml": f"<o:all {SPACES}><o:styles>{common}</o:styles></o:all>",
            "F/content.xml": "<math><mfrac><mn>3</mn><mn>8</mn></mfrac></math>",
        }
    )


span = '<t:span t:style-name="T{}">{}</t:span>'.format


@pytest.mark.parametrize(
    ("content", "text", "noun"),
    [
        (f"in {span(1, 1811)}{span(5, 1812)}", "in 1812", "struck passage"),
        (f"1812{span(2, 3)}, 4 m{span(2, 2)}", "1812, 4 m²", "footnote mark"),
        (f"a{span(3, 'b')} {span(4, 'p')}", "a π", "hidden passage"),
        ("<t:title>Tides</t:title><t:tab/>turn", "Tides turn", None),
        ("a <d:g><d:rect><t:p>Box</t:p><s:title>x</s:title></d:rect></d:g>b", "a b\n\nBox", None),
        ('2<d:frame><d:object d:href="./F"/><d:image/></d:frame> in', "2 3/8 in", None),
        ("a<o:annotation><t:p>b</t:p></o:annotation>", "a", "comment"),
        (
            f'a</t:p><t:section t:display="none"><t:p>{span(5, "b")}</t:p></t:section><t:p>',
            "a",
            "hidden passage",
        ),
    ],
)
def test_odt(read, content, text, noun):
    [document] = read(open_text(f"<t:p>{content}</t:p>"))
    assert (document.text, document.left_out) == (text, {noun: 1} if noun else {})


@pytest.mark.parametrize(
    ("body", "text", "noun"),
    [
        (r"in {\strike 1811}1812", "in 1812", "struck passage"),
        (r"a\v  b\v0  c\deleted\plain  d", "a c d", "hidden passage"),
        (r"1812{\super 3}, 10{\up6 5}", "1812, 10⁵", "footnote mark"),
        (r"4 {\f1 m}g {\f1\'b1}1 {\f2\'e4\'e0} {\f3\'83A}", "4 µg ±1 да ア", None),
        (r"\u8722\'2d4 \uc2\u-10179??\u-8704??", "−4 😀", None),
        (r"a{\*\footnote b\par c} d", "a d", "footnote"),
        (
            r"a {\shp{\*\shpinst{\sp{\sn n}{\sv 1}}{\shptxt Box\par}}{\shprslt Box}}b",
            "a b\n\nBox",
            None,
        ),
        (r"{\field{\*\fldinst HYPERLINK x}{\fldrslt a}} b|c\cell d\cell\row", "a b|c\n\nd", None),
        (r"2{\mmath{\*\moMath{\mf{\mnum{\mr 3}}{\mden{\mr 8}}}}}", "2 3/8", None),
        (r"\pard\dropcapli3 G\par\pard ulls", "Gulls", None),
        (r"a{\pict\bin2 }}} b{\*\unknown c}", "a b", "picture"),
    ],
)
def test_rtf(read, body, text, noun):
    fonts = r"{\fonttbl{\f0 Arial;}{\f1\fcharset2 Symbol;}{\f2\fcharset204 A;}{\f3\fcharset128 B;}}"
    [document] = read(rf"{{\rtf1{fonts}{body}}}".encode())
    assert (document.text, document.left_out) == (text, {noun: 1} if noun else {})


def test_slides_are_read_in_order_with_their_numbers_as_pages(read):
    deck = pptx.Presentation()
    last, hidden, first = (deck.slides.add_slide(deck.slide_layouts[n]) for n in (5, 1, 4))
    order = deck.slides._sldIdLst
    order[:] = list(order)[::-1]
    for placeholder, text in zip(first.placeholders, ["Tides", *"abcd"], strict=True):
        placeholder.text = text  # two columns, each with a heading
    first.notes_slide.notes_text_frame.text = "Spoken."
    hidden.shapes.title.text = "Unseen"
    hidden.element.set("show", "0")
    size = Inches(2), Inches(1)
    table = last.shapes.add_table(1, 2, Inches(1), Inches(5), *size).table
    table.cell(0, 0).text, table.cell(0, 1).text = "e", "f"
    last.shapes.add_textbox(Inches(-5), Inches(2), *size).text = "Off the slide"
    group = last.shapes.add_group_shape().shapes
    group.add_textbox(Inches(5), Inches(2), *size).text = "right"
    line = group.add_textbox(Inches(1), Inches(2), *size).text_frame.paragraphs[0]
    for text, look in ("1811", {"strike": "sngStrike"}), ("1812", {}), ("3", {"baseline": "30000"}):
        run = line.add_run()
        run.text = text
        run.font._element.attrib.update(look)
    last.shapes.title.text = "Ebb"

    [document] = read(saved(deck))
    assert document.text.split("\n\n") == "Tides a b c d Spoken. Ebb 1812 right e f".split()
    assert document.pages == ((0, 1), (document.text.index("Ebb"), 3))
    assert (document.title, document.date) == ("Tides", None)
    nouns = "hidden slide", "hidden shape", "struck passage", "footnote mark"
    assert document.left_out == dict.fromkeys(nouns, 1)
