"""A TEI text's title, date, abstract and prose, from GROBID or from an edition."""

import re
from xml.etree.ElementTree import Element

from acquisition.corpus.articles.citations import CLOSE
from acquisition.corpus.articles.prose import BREAK, JOIN, LINE, PAGE, Prose
from acquisition.corpus.document import Document

_BLOCKS = frozenset(
    """
    p ab head div div1 div2 div3 item lg sp opener closer salute signed dateline byline trailer
    epigraph argument postscript addrLine u castItem
    """.split()
)
_LEFT_OUT = {
    "table": "table",
    "figure": "figure",
    "note": "note",
    "del": "struck passage",
    "fw": "running head",
    "speaker": "speaker label",
    "stage": "stage direction",
    "titlePage": "title page",
}
_DIVISIONS_LEFT_OUT = {
    "contents": "contents list",
    "toc": "contents list",
    "titlepage": "title page",
    "acknowledgement": "acknowledgement",
    "funding": "closing note",
    "availability": "closing note",
}
_UNSEEN = frozenset("index interp interpGrp desc figDesc rdg teiHeader".split())
_AS_WRITTEN = "sic", "orig", "abbr", "am"
# An edition's own date is that of its typing, so its source's comes first.
_DATES = (
    "teiHeader/profileDesc/creation//date",
    "teiHeader/profileDesc/correspDesc//date",
    "teiHeader/fileDesc/sourceDesc//*[@type='firstEdition']//date",
    "teiHeader/fileDesc/sourceDesc//date",
    "text/front//docDate",
    "teiHeader/fileDesc/publicationStmt//date",
)


def tei_document(root: Element) -> Document:
    prose = _Tei()
    titles = root.findall("teiHeader/fileDesc/titleStmt/title")
    title = min(titles, key=lambda title: title.get("type") != "main", default=None)
    parts = [*root.findall("teiHeader/profileDesc/abstract"), *root.findall(".//text")[:1]]
    parts += root.findall("TEI/text")[root.find("text") is None :]
    dates = (
        date.get("when") or date.get("value") or " ".join("".join(date.itertext()).split())
        for path in _DATES
        for date in root.findall(path)
    )
    return prose.document(parts, title=prose.title(title), date=next(filter(None, dates), None))


class _Tei(Prose):
    def write(self, element: Element) -> None:
        tag, kind = element.tag, element.get("type", "").lower()
        style = element.get("rend", "") + element.get("rendition", "")
        if tag in _LEFT_OUT:
            gap = "" if tag in ("note", "del") else " "
            self.omit("table" if kind == "table" else _LEFT_OUT[tag], gap)
        elif tag.startswith("div") and kind in _DIVISIONS_LEFT_OUT:
            self.omit(_DIVISIONS_LEFT_OUT[kind], BREAK)
        elif tag == "listBibl":
            self.left_out["reference"] += sum(entry.tag != "head" for entry in element)
        elif tag == "ref" and kind == "bibr":
            self.citation(element)
        elif tag == "ref" and kind in ("foot", "note", "noteanchor"):
            pass
        elif tag == "formula":
            self.inline_formula(element)
        elif tag == "hi" and re.search("strike|line-through", style):
            self.omit("struck passage", "")
        elif tag == "hi" and "sup" in style:
            self.raised(element)
        elif tag in ("choice", "app") and len(element):
            self.children(min(element, key=lambda form: form.tag in (*_AS_WRITTEN, "rdg", "note")))
        elif tag == "subst":
            for change in element:
                self.write(change)
        elif tag in ("lb", "cb", "pb"):
            self._line_end(element)
        elif tag == "gap":
            self.omit("gap", "…")
        elif tag == "l":
            self.children(element, after=LINE)
        elif tag in ("s", "forename", "surname") and self._is_after_sibling():
            self.children(element, " ")
        elif tag in _BLOCKS:
            self.children(element, BREAK, BREAK)
        elif tag not in _UNSEEN:
            self.children(element)

    def _is_after_sibling(self) -> bool:
        """Whether a word or a sentence ends just here. GROBID puts no space between sentences."""
        last = "".join(self.pieces[-8:])[-1:]
        return last.isalnum() or last in (".", "!", "?", ")", "”", CLOSE)

    def _line_end(self, element: Element) -> None:
        is_in_word = element.get("break") == "no"
        if is_in_word:
            self.pieces[-1] = self.pieces[-1].rstrip().rstrip("-\xad¬") + JOIN
        if element.tag == "pb" and re.fullmatch(r"[0-9]{1,6}", number := element.get("n", "")):
            self.pieces += PAGE, number, PAGE
        self.pieces.append(JOIN if is_in_word else " ")
