"""A tokeniser with the conventions of the English UD treebanks, which keeps character offsets."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

from parser.text.abbreviations import ABBREVIATIONS, BEFORE_NUMBER, CITING
from parser.text.spelling import APOSTROPHES, without_marks

# The treebanks split hyphenated words, except after these.
_PREFIXES = """
    anti bi co counter cross de e ex extra inter intra macro micro mid mini mis multi neo non over
    pan para post pre pro proto pseudo quasi re semi sub super trans tri ultra un uni vice
""".split()
_MARKS = (
    "\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0610-\u065f\u0900-\u0963\u0981-\u0dff\u0e31-\u0e4e"
)
_LETTER = rf"[\w{_MARKS}\u00ad\u200c\u200d]"
_CLITIC = rf"(?i:[{APOSTROPHES}](?:s|re|ve|ll|d|m)|n[{APOSTROPHES}]t)(?!\w)"
_PICTURE = "[\u2300-\u23ff\u2600-\u27bf\u2b00-\u2bff\U0001f000-\U0001faff]"
_TINT = "[\ufe0f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"
EMOJI = (
    f"(?:[\U0001f1e6-\U0001f1ff]{{2}}|{_PICTURE}{_TINT}(?:\u200d{_PICTURE}{_TINT})*"
    "|[\\d\\#*]\ufe0f?\u20e3)"
)
# The ends of addresses and file names. Those that are words, such as "it", are left out.
_ENDINGS = """
    com org net edu gov mil int info biz io ai co dev app tv uk eu de fr nl ca au nz ch jp cn ru br
    js ts py rb sh cpp java html htm php css json xml yaml csv tsv txt md pdf doc docx xls xlsx ppt
    pptx zip gz tar exe dll jpg jpeg png gif svg mp3 mp4 log ini cfg NET COM
""".split()
_ADDRESS = r"""(?:[^\s<>"“”()]|\([^\s()]*\))*(?<=[\w/=)])"""
_TOKEN = re.compile(
    rf"""
      (?:https?://|ftp://|www\.|10\.\d{{4,9}}/){_ADDRESS}
    | \w[\w.+-]{{0,63}}@\w[\w-]*(?:\.\w[\w-]*)+
    | (?:\w[\w-]{{0,63}}\.){{1,5}}(?:{"|".join(_ENDINGS)})\b(?:/{_ADDRESS})?
    | (?<!\w)(?:@\w+|\#(?=\d*[^\W\d])\w+|[CF]\#|\.NET\b|(?<![.)%])\.\d+)
    | {EMOJI} | (?<![\w)])(?:[:;=]-?[)(DPp]|:-?/|<3)(?![\w(/])
    | v\d+(?:\.\d+)+
    | (?:[A-Za-z]\.){{2,}}(?![a-z]) | [A-Za-z](?:\.[A-Za-z])+(?!\w)
    | (?i:{"|".join(map(re.escape, sorted(ABBREVIATIONS)))})\.(?![a-z.])
    | [A-Z]\.(?![a-z.])
    | \d{{4}}-\d\d-\d\d(?!\w) | \d+(?:[.:/]\d+|,\d{{3}}(?!\d))+(?:s|th)?
    | \d+(?=(?:km|kg|cm|mm|mph|am|pm|ft|lbs?)\b)
    | {_CLITIC} | ['’](?:\d0s|t)\b
    | (?i:can(?=not\b)|gon(?=na\b)|wan(?=na\b)|got(?=ta\b))
    | (?:US|A|C|HK|NZ)\$ | [A-Z]{{1,3}}&[A-Z]{{1,3}}\b | C\+\+
    | (?i:(?:{"|".join(_PREFIXES)})-(?=\w))*
      (?:(?!{_CLITIC})(?:{_LETTER}|(?<=\w)[{APOSTROPHES}](?=[^\W\d])))+
    | \.{{2,}} | -{{2,}} | [!?]+ | `` | '' | \*+ | =+
    | \S
    """,
    re.VERBOSE,
)
_INVISIBLE = str.maketrans(
    dict.fromkeys([*range(32), *range(127, 160), 0x200B, 0x200E, 0x200F, 0xFEFF], " ")
)
_LONGEST_CACHED = 40
_NEGATED = re.compile(
    r"(?i:do|does|did|is|are|was|were|has|have|had|ai|ca|wo|sha|(?:c|w|sh)ould|must|need)n"
)
STRAY_NEGATIONS = frozenset(("'t", "’t"))


def tokenize(sentence: str) -> list[str]:
    """The tokens of one sentence. Each is a substring of it; see `token_starts`."""
    tokens: list[str] = []
    previous = ""
    for chunk in (sentence if sentence.isprintable() else sentence.translate(_INVISIBLE)).split():
        # Most chunks are one word, but not "cannot", "gonna" or "isnʼt".
        if chunk.isalpha() and len(chunk) != 6 and chunk[-1] != "a" and "ʼ" not in chunk:
            tokens.append(previous := chunk)
            continue
        if chunk[0].isdigit() and previous.endswith(".") and _abbreviates_number(previous, tokens):
            tokens[-2:] = [f"{tokens[-2]}."]
        previous = chunk
        if chunk[-1] == "." and chunk[:-1].lower() in CITING and _is_inner(chunk, sentence):
            tokens.append(chunk)
            continue
        tokens += _split_cached(chunk) if len(chunk) <= _LONGEST_CACHED else _TOKEN.findall(chunk)
    return tokens


def _is_inner(chunk: str, sentence: str) -> bool:
    return chunk[0].isupper() and not sentence.rstrip().endswith(chunk)


def _abbreviates_number(chunk: str, tokens: list[str]) -> bool:
    """Whether the chunk is an abbreviation before a number, as in "No. 5"."""
    is_split = len(chunk) > 1 and tokens[-1] == "." and len(tokens) > 1
    return is_split and tokens[-2].lower() in BEFORE_NUMBER


@lru_cache(maxsize=100_000)
def _split_cached(chunk: str) -> tuple[str, ...]:
    return tuple(_TOKEN.findall(chunk))


def with_usual_negations(tokens: Sequence[str]) -> list[str]:
    """The tokens with the treebanks' "did n't" for another tool's "didn 't"."""
    usual = list(tokens)
    for position, (verb, clitic) in enumerate(pairwise(tokens)):
        if clitic in STRAY_NEGATIONS and _NEGATED.fullmatch(verb):
            usual[position : position + 2] = verb[:-1], "n't"
    return usual


def token_starts(sentence: str, tokens: list[str]) -> list[int]:
    """Where each of a sentence's tokens begins in it."""
    if (unmarked := without_marks(sentence)) != sentence:
        has_no_marks = sum(map(len, tokens)) <= len("".join(unmarked.split()))
        with suppress(ValueError):
            return _starts(unmarked if has_no_marks else sentence, tokens)
    return _starts(sentence, tokens)


def _starts(sentence: str, tokens: list[str]) -> list[int]:
    starts, at = [], 0
    for token in tokens:
        at = sentence.index(token, at)
        starts.append(at)
        at += len(token)
    return starts
