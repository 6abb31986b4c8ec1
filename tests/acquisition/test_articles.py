"""JATS and TEI."""

import pytest

from acquisition.corpus.document import Document
from acquisition.corpus.formats import read_records
from parser import InputError, TextFile

CITE = '<xref ref-type="bibr">{}</xref>'.format
REF = '<ref type="bibr">{}</ref>'.format
FRONT = """<front><article-meta><article-id pub-id-type="doi">10.1/{}</article-id><title-group>
<article-title>On <italic>eels</italic></article-title></title-group><contrib>Roy</contrib>
<pub-date><year>2004</year></pub-date><pub-date><day>9</day><month>3</month><year>2004</year>
</pub-date><abstract><p>Eels swim.</p></abstract></article-meta></front>"""


def jats(body, name="a", back=""):
    return f"<article>{FRONT.format(name)}<body>{body}</body><back>{back}</back></article>"


def tei(body, header=""):
    return f'<TEI xmlns="urn:tei"><teiHeader>{header}</teiHeader><text>{body}</text></TEI>'


def records(path, content):
    path.write_text(content, "utf-8")
    return list(read_records(TextFile(path), None))


@pytest.mark.parametrize("name", ["a.nxml", "a"])
@pytest.mark.parametrize(
    "prologue", ["", '\n<?xml version="1.0"?>', '<!DOCTYPE article PUBLIC "-//NLM//x" "no.dtd">']
)
def test_a_jats_article_gives_its_prose_and_counts_the_rest(tmp_path, name, prologue):
    body = """<sec><label>1</label><title>Diet</title><p>Zo&euml; fed
    them 5 <inline-formula><mml:math><mml:mi>&mu;</mml:mi></mml:math></inline-formula>g per
    m<sup>2</sup><fn><p>Wet.</p></fn>.<table-wrap><td>7</td></table-wrap></p>
    <disp-formula>a = b</disp-formula></sec>"""
    content = prologue + jats(body, back="<ref-list><title>Works</title><ref>A</ref></ref-list>")
    text = "Eels swim.\n\nDiet\n\nZoë fed them 5 μg per m²."
    left_out = dict.fromkeys(["footnote", "table", "formula", "reference"], 1)
    expected = Document(text, title="On eels", date="2004-03-09", left_out=left_out)
    assert records(tmp_path / name, content) == [expected]


@pytest.mark.parametrize(
    ("marked", "prose"),
    [
        (f"in 1990 [{CITE(1)}, {CITE(2)}–{CITE(4)}].", "in 1990."),
        (f"in 1990 {CITE('[1]')}, {CITE('[2]')}–{CITE('[4]')}, then", "in 1990, then"),
        (f"in 1990<sup>{CITE(1)},{CITE(2)}</sup> and", "in 1990 and"),
        (f"in 1990.{CITE('<sup>1,2</sup>')} It", "in 1990. It"),
        (f"eels (see {CITE('Roy, 2001')}; {CITE('Oh (2002)')}) swim", "eels swim"),
        (f"eels (Roy et al., {CITE('2001a')}; Oh, {CITE(2002)}) swim", "eels swim"),
        (f"eels (a fish; {CITE('Roy 2001')}) swim (fast)", "eels (a fish) swim (fast)"),
        (f"as {CITE('Roy (2001)')} and Oh ({CITE(2002)}) saw", "as Roy and Oh saw"),
    ],
)
def test_citation_marks_go_with_their_brackets(tmp_path, marked, prose):
    [document] = records(tmp_path / "a.xml", jats(f"<p>{marked}</p>"))
    assert document.text == f"Eels swim.\n\n{prose}"


def test_a_set_gives_each_article_before_any_damage(tmp_path):
    (tmp_path / "set").write_text(f"<pmc-articleset>{jats('', 'a')}\n{jats('', 'b')}<article></b>")
    found = read_records(TextFile(tmp_path / "set"), None)
    assert [next(found).id, next(found).id] == ["10.1/a", "10.1/b"]
    with pytest.raises(InputError, match=r"set, line \d+: the XML is damaged"):
        next(found)


def test_declared_entities_are_refused_and_unknown_ones_named(tmp_path):
    with pytest.raises(InputError, match="declares XML entities"):
        records(tmp_path / "a.nxml", '<!DOCTYPE article [<!ENTITY a "b">]>' + jats("<p>&a;</p>"))
    assert "&odd;" in records(tmp_path / "a.nxml", jats("<p>&odd;</p>"))[1].about


def test_grobids_tei(tmp_path):
    header = """<fileDesc><titleStmt><title type="main">On eels</title></titleStmt><publicationStmt>
    <date when="2004-03-09"/></publicationStmt></fileDesc>
    <profileDesc><abstract><p>Eels swim.</p></abstract></profileDesc>"""
    body = f"""<body><p><s>They eat {REF("(Roy, 2001;")}{REF("Oh, 2002)")}.</s><s>They rest
    {REF("[3,")}{REF("4]")}.</s></p><figure type="table"><head>T</head></figure></body>
    <back><div><listBibl><biblStruct>A</biblStruct></listBibl></div></back>"""
    left_out = {"citation mark": 4, "table": 1, "reference": 1}
    text = "Eels swim.\n\nThey eat. They rest."
    expected = Document(text, title="On eels", date="2004-03-09", left_out=left_out)
    assert records(tmp_path / "a.tei", tei(body, header)) == [expected]


def test_an_edition_is_read_as_corrected_with_its_pages(tmp_path):
    header = """<fileDesc><publicationStmt><date>2010</date></publicationStmt>
    <sourceDesc><bibl><date>1850</date></bibl></sourceDesc></fileDesc>"""
    body = """<body><pb n="7"/><p>She <choice><sic>lft</sic><corr>left</corr></choice> in
    <del>1840</del><add>1841</add><note>Or so.</note> for Not-
    <lb break="no"/>tingham <pb n="8"/> <fw>8</fw> by coach.</p>
    <lg><l>One line</l><l>And more</l></lg></body>"""
    [document] = records(tmp_path / "a.xml", tei(body, header))
    assert document.text == "She left in 1841 for Nottingham by coach.\n\nOne line\nAnd more"
    assert (document.date, document.pages) == ("1850", ((0, 7), (32, 8)))
    assert document.left_out == {"struck passage": 1, "note": 1, "running head": 1}
