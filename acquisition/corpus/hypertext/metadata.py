"""A web page's title, and the date on which it says that it was published."""

import json
import re
from collections.abc import Iterator
from typing import Any

_SITE_NAME = re.compile(r" [-|–—·] [^-|–—·]*$")
# The surest first.
_DATE_NAMES = """
    article:published_time og:article:published_time og:published_time datepublished
    citation_publication_date citation_date dcterms.issued dc.date.issued dcterms.date dc.date
    parsely-pub-date sailthru.date pubdate publishdate publish-date publish_date publication_date
    date dcterms.created dc.date.created created
""".split()
_PAGE_TYPE = re.compile(r"Article|Posting|Page|Report|Blog")
_PUBLISHED = re.compile(r"publish|pubdate|posted|(?:entry|post|article)[-_]+date|byline|dateline")
_CHANGED = re.compile(r"updated|modified|edited|revised|comment|related")
_LEAD_IN = re.compile(r"(?:first |originally )?(?:published|posted)\b")
_YEAR = re.compile(r"(?<!\d)(?:1[5-9]|20)\d\d")


def title_of(root: Any, headings: list[str]) -> str | None:
    """`headings` are the first-level ones, as they are shown."""
    titles = (t.text or "" for t in root.iter("title") if t.getparent().tag != "svg")
    title = " ".join(next(titles, "").split())
    shown = next((heading for heading in headings if heading in title), None)
    return shown or _SITE_NAME.sub("", title) or next(iter(headings), None)


def date_of(root: Any) -> str | None:
    dates = (date.strip() for date in _stated_dates(root) if isinstance(date, str))
    return next((date for date in dates if _YEAR.search(date)), None)


def _stated_dates(root: Any) -> Iterator[object]:
    named: dict[str, str] = {}
    for meta in root.iter("meta"):
        is_of_page = meta.get("itemprop") is None or _is_of_page(meta)
        for key in ("property", "name", "itemprop") * is_of_page:
            for name in meta.get(key, "").lower().split():
                named.setdefault(name, meta.get("content", ""))
    yield named.get(_DATE_NAMES[0])
    for script in root.iter("script"):
        if script.get("type", "").lower().startswith("application/ld+json"):
            yield from _linked_data_dates(script.text or "")
    yield from map(named.get, _DATE_NAMES)
    times = {t.get("datetime") or t.text or "" for t in root.iter("time") if _is_publication(t)}
    if len({time[:10] for time in times}) == 1:  # a list of posts has no one date
        yield min(times)


def _linked_data_dates(source: str) -> Iterator[object]:
    """Of the page itself, and not of a book or film that it is about."""
    try:
        data = json.loads(source, strict=False)
    except (ValueError, RecursionError):
        return
    for item in _objects(data):
        for node in item, *_objects(item.get("@graph")), *_objects(item.get("mainEntity")):
            if _PAGE_TYPE.search(str(node.get("@type", "Page"))):
                yield node.get("datePublished") or node.get("dateCreated")


def _objects(data: Any) -> list[dict[str, Any]]:
    return [item for item in (data if isinstance(data, list) else [data]) if isinstance(item, dict)]


def _is_of_page(element: Any) -> bool:
    kinds = element.xpath("ancestor::*[@itemtype][1]/@itemtype")
    return not kinds or bool(_PAGE_TYPE.search(kinds[0]))


def _is_publication(time: Any) -> bool:
    """A time in a sentence is what the page is about, and not when it was written."""
    parent = time.getparent()
    marks = f"{' '.join(time.keys())} {time.get('class', '')} {time.get('itemprop', '')}".lower()
    previous = time.getprevious()
    before = ((parent.text if previous is None else previous.tail) or "").strip().lower()
    aside = (
        "ancestor::*[self::aside or self::nav or starts-with(@class, 'comment') or @id='comments']"
    )
    if time.xpath(f"boolean({aside})") or not _is_of_page(time):
        return False
    if _PUBLISHED.search(marks):
        return True
    around = parent.get("class", "").lower()
    if _CHANGED.search(f"{marks} {around} {before[-30:]}"):
        return False
    is_alone = not before and not (time.tail or "").strip() and parent.tag in ("article", "main")
    is_in_header = time.xpath("boolean(ancestor::header[ancestor::article or .//h1])")
    is_byline = (
        before.startswith("by ") and len(before) < 60 and not (time.tail or "").strip(" .\n")
    )
    return bool(
        is_alone or is_in_header or is_byline or _LEAD_IN.match(before) or _PUBLISHED.search(around)
    )
