"""A JATS article's title, date, abstract and prose."""

from xml.etree.ElementTree import Element

from acquisition.corpus.articles.prose import BREAK, LINE, Prose
from acquisition.corpus.document import Document

_BLOCKS = frozenset(
    """
    p title subtitle sec list-item disp-quote attrib term def verse-group boxed-text statement
    """.split()
)
_LEFT_OUT = {
    "table-wrap": "table",
    "table": "table",
    "array": "table",
    "fig": "figure",
    "chem-struct-wrap": "figure",
    "disp-formula": "formula",
    "tex-math": "formula",
    "ref": "reference",
    "element-citation": "reference",
    "mixed-citation": "reference",
    "fn": "footnote",
    "strike": "struck passage",
    "code": "code block",
    "preformat": "code block",
    "speaker": "speaker label",
    "supplementary-material": "supplement",
    "media": "supplement",
    "ack": "acknowledgement",
    "notes": "closing note",
    "bio": "closing note",
    "glossary": "closing note",
    "trans-abstract": "translated abstract",
    "sub-article": "sub-article",
    "response": "sub-article",
}
_UNSEEN = frozenset("label object-id alt-text long-desc sec-meta permissions index-term".split())
_LISTS_OF_LEFT_OUT = "ref-list", "fn-group", "fig-group", "table-wrap-group", "disp-formula-group"


def jats_document(article: Element) -> Document | None:
    """Nothing, if it is another format's `article`."""
    if article.find("front") is None and article.find("body") is None:
        return None
    prose = _Jats()
    ids = {field.get("pub-id-type"): field.text for field in article.findall("front/*/article-id")}
    parts = [*article.findall("front/*/abstract"), *article.findall("front/*/trans-abstract")]
    parts += (part for part in article if part.tag not in ("front", "processing-meta"))
    return prose.document(
        parts,
        id=(ids.get("doi") or ids.get("pmcid") or ids.get("pmc") or "").strip() or None,
        title=prose.title(article.find("front/*/title-group/article-title")),
        date=_date(article),
    )


def _date(article: Element) -> str | None:
    """The first day of publication, or failing that the first month or year."""
    dates = []
    for date in article.findall("front/*/pub-date"):
        year, month, day = ((date.findtext(n) or "").strip() for n in ("year", "month", "day"))
        if month.isalpha():
            month = str("janfebmaraprmayjunjulaugsepoctnovdec".find(month[:3].lower()) // 3 + 1)
        fields = [year, month, day] if month.isdecimal() and int(month) else [year]
        written = "-".join(field.zfill(2) for field in fields if field.isdecimal())
        if written := date.get("iso-8601-date") or written:
            dates.append(written)
    return min(dates, key=lambda date: f"{date}~", default=None)


class _Jats(Prose):
    def write(self, element: Element) -> None:
        tag, target = element.tag, element.get("ref-type")
        if tag in _LEFT_OUT:
            self.omit(_LEFT_OUT[tag], "" if tag in ("fn", "strike") else " ")
        elif tag in _LISTS_OF_LEFT_OUT:
            for item in element:
                if item.tag in _LEFT_OUT or item.tag in _LISTS_OF_LEFT_OUT:
                    self.write(item)
        elif tag == "xref" and target in ("fn", "table-fn", "author-notes", "aff"):
            pass
        elif tag == "xref" and (
            target == "bibr" or (not target and element.find("sup") is not None)
        ):
            self.citation(element)
        elif tag in ("inline-formula", "math"):
            self.inline_formula(element)
        elif tag == "sup":
            self.raised(element)
        elif tag == "alternatives" and len(element):
            self.write(next((form for form in element if "graphic" not in form.tag), element[0]))
        elif tag in ("break", "verse-line"):
            self.children(element, after=LINE if tag == "verse-line" else " ")
        elif tag in _BLOCKS:
            self.children(element, BREAK, BREAK)
        elif tag not in _UNSEEN:
            self.children(element)
