"""What RTF's control words mean."""

from acquisition.corpus.formatting.prose import Height, Look

CHARACTERS = {
    **dict.fromkeys(("tab", "emspace", "enspace", "qmspace", "~"), " "),
    **dict.fromkeys(("pmartabql", "pmartabqc", "pmartabqr", "pindtabqr"), " "),
    **{sign: sign for sign in "\\{}"},
    "line": "\n",
    "_": "-",
    "emdash": "—",
    "endash": "–",
    "bullet": "•",
    "lquote": "‘",
    "rquote": "’",
    "ldblquote": "“",
    "rdblquote": "”",
}
PARAGRAPH_ENDS = frozenset(["\n", "\r", *"par cell nestcell row sect page column".split()])
COUNTED = {
    **{f"{kind}{pages}": kind for kind in ("header", "footer") for pages in ("", "l", "r", "f")},
    "footnote": "footnote",
    "annotation": "comment",
    "pict": "picture",
    "object": "embedded object",
}
NOT_TEXT = frozenset(
    """
    colortbl stylesheet info listtable listoverridetable revtbl filetbl listtext pntext pn xe tc
    txe rxe shprslt nonshppict nonesttables mmathPict mmathPr ftnsep ftnsepc ftncn aftnsep
    aftnsepc aftncn template
    """.split()
)
READ_THOUGH_STARRED = frozenset(
    "fldinst shpinst shpgrp shp shppict shptxt do dptxbxtext ud cs".split()
)
MATH = frozenset(
    f"m{name}"
    for name in """
    math oMath oMathPara r f fPr type num den e sSup sSub sSubSup sPre sup sub rad deg d dPr begChr
    endChr sepChr nary naryPr chr func fName limLow lim eqArr m mr ctrlPr
    """.split()
)
CHARSETS = {
    2: "latin-1",  # a symbol font's codes, as they are
    77: "mac-roman",
    128: "cp932",
    129: "cp949",
    134: "gbk",
    136: "cp950",
    161: "cp1253",
    162: "cp1254",
    163: "cp1258",
    177: "cp1255",
    178: "cp1256",
    186: "cp1257",
    204: "cp1251",
    222: "cp874",
    238: "cp1250",
}
_SWITCHES = {"strike": "struck", "striked": "struck", "v": "hidden", "deleted": "deleted"}
_HEIGHTS: dict[str, Height] = {"super": "raised", "sub": "lowered", "nosupersub": "level"}
_LEAST_LIFT = 5  # half points; less only nudges a line


def changed_look(look: Look, word: str, number: int | None) -> Look | None:
    """None if the word has nothing to do with how text looks."""
    if word == "plain":
        return Look()
    if word in _SWITCHES:
        return look._replace(**{_SWITCHES[word]: number != 0})  # type: ignore[arg-type]
    if word in _HEIGHTS:
        return look._replace(height="level" if number == 0 else _HEIGHTS[word])
    if word == "up":
        return look._replace(
            height="raised" if number is None or number >= _LEAST_LIFT else "level"
        )
    return None
