"""Which encoding some bytes are in."""

import codecs
import re
import unicodedata

from parser.errors import InputError

WINDOWS_1252 = "cp1252"
# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The commonest first. Given every encoding, a detector picks rare ones for short texts.
_LEGACY = """
    cp1252 mac-roman cp1250 iso8859-2 cp850 cp437 cp1254 cp1257 cp1251 koi8-r cp866 cp1253 cp1255
    cp1256 cp874 cp932 euc-jp gb18030 big5 cp949
""".split()
_TO_OVERTURN_THE_COMMONER = 1.6  # times its confidence
_ODD = re.compile(
    r"[\ufffd\x80-\x9f\u2500-\u25ff¤¦¨¬¯¸ˆ˜ˇ˘˙˚˛˝ƒ‚∂∏∫◊]"  # no prose has these
    r"|(?<=[^\W\d_])(?:[^\w\x00-\xa0\xad´·’‘“”–—…]|[ªº²³¹¼½¾])(?=[^\W\d_])"  # a sign inside a word
    r"|(?<=[a-zà-ÿ])[À-ÖØ-ÞŒŠŸŽĽĄŚŤŹŻ]|(?<=[A-Z])[À-ÖØ-ÞŒŠŸŽ](?=[a-z])| [ÐÑ] "
    r"|(?<=[A-Za-z])[¡¿£§¶]|(?<=\s)[’”](?=[a-z]{4})|[a-z][‘“„][a-z]"
    r"|(?<![^\W\d_])[À-ÖØ-Þà-öø-ÿœšž][A-Z][a-z]|[À-ÖØ-öø-ÿ]{4}"
)


def _read_as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(WINDOWS_1252, "replace"), error.end


# Scraped files mix UTF-8 with Windows-1252, even within a line.
codecs.register_error("windows-1252-fallback", _read_as_windows_1252)


def checked_encoding(name: str) -> str:
    try:
        b"a".decode(name, "replace")
    except (LookupError, ValueError):
        raise InputError(f"{name!r} is not an encoding; try cp1252, mac-roman or utf-16") from None
    return name


def marked_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, by a byte-order mark or by where the zeros are."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def guess_encoding(sample: bytes) -> str:
    """The encoding of text that is not UTF-8: chardet's choice among the least nonsensical."""
    import chardet

    as_utf8 = sample.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) > 3 * broken:
        return WINDOWS_1252
    found = chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=_LEGACY, compat_names=False
    )
    confidences = {
        codecs.lookup(f["encoding"]).name: f["confidence"] for f in found if f["encoding"]
    }
    oddities = {name: _oddities(sample.decode(name, "replace")) for name in _LEGACY}
    fewest = min(oddities[name] for name in _LEGACY if name in confidences or name == WINDOWS_1252)
    best, *others = (name for name in _LEGACY if oddities[name] <= fewest * 1.2)
    for name in others:
        if confidences.get(name, 0) > _TO_OVERTURN_THE_COMMONER * confidences.get(best, 0.03):
            best = name
    return best


def _oddities(text: str) -> int:
    beside_latin = re.findall(r"(?<=[A-Za-z])[^\0-\u036f]|[^\0-\u036f](?=[A-Za-z])", text)
    return len(_ODD.findall(text)) + sum(unicodedata.category(c)[0] == "L" for c in beside_latin)


def decoded(data: bytes, legacy: str) -> str:
    """A line in a legacy encoding."""
    if legacy == WINDOWS_1252:
        return data.decode("utf-8", "windows-1252-fallback")
    return data.decode(legacy, "replace")
