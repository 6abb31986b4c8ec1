"""Where a text says that two names are of one thing."""

import re

from acquisition.english.core_names import is_acronym
from acquisition.reading.graph import OBJECT, SUBJECT, Graph
from acquisition.reading.sentence import NATIONALITY, PERSON, Mention
from acquisition.reading.terms import spells

_ADVERBS = r"(?:(?:also|better|best|more|most|now|then|often|sometimes|\w+ly|later|once) )*"
_OPENING = r"""[,;]? ?[(–—-]? ?(?:(?:who|which) )?(?:(?:is|was|are|were|has been|had been) )?"""
_ANNOUNCEMENT = re.compile(
    r"""
    (?: (?:known|referred\ to|abbreviated|styli[sz]ed|trading|doing\ business|rebranded|credited)
          (?:\ \w+ly)?(?:\ to\ \w+(?:\ \w+)?)?
          \ (?:as|by\ (?:the|his|her|its)\ (?:\w+\ )?(?:name|pseudonym)(?:\ of)?)
      | (?:has\ )?changed\ (?:its|his|her)\ name(?:\ in\ \d+)?\ to
      | (?:re-?named|nicknamed)(?:\ (?:as|to))? | formerly | a\.?k\.?a\.? | d/?b/?a | alias | n[ée]e
      | (?:whose\ )?(?:real|birth|pen|stage|full)\ name(?:\ is|\ was|:)?
      | (?<=also\ )called | (?<=ly\ )called | (?<=\()born | or\ simply )
    (?:\ simply)?,?\ (?:the\ )?["“‘']?""",
    re.VERBOSE,
)
_LEAD_IN = re.compile(_OPENING + _ADVERBS)
_LONGEST_ANNOUNCEMENT = 70  # characters


def is_stated_alias(graph: Graph, earlier: Mention, later: Mention) -> bool:
    """Whether the words between two names, one after the other, say that they are of one thing."""
    sentence = graph.sentence
    between = sentence.text[
        sentence.span(earlier.start, earlier.end)[1] : sentence.starts[later.start]
    ]
    if len(between) > _LONGEST_ANNOUNCEMENT or NATIONALITY in (earlier.type, later.type):
        return False
    if between.strip() == "(" and sentence.words[later.end : later.end + 1] == [")"]:
        short, long = sorted((earlier.text, later.text), key=len)
        return (is_acronym(short) or short[1:] != short[1:].lower()) and spells(short, long)
    is_possessor = sentence.words[later.end : later.end + 1] in (["'s"], ["’s"])
    if is_possessor or not _announces(between):
        return False
    if between.rstrip().endswith("born"):
        return earlier.type == later.type == PERSON
    has_verb = between.lstrip()[:1].isalpha()
    is_argument = any(label in (SUBJECT, OBJECT) for label, _ in graph.above.get(earlier.start, ()))
    is_inner = sentence.words[earlier.start - 1] in ("of", "in", ",") and earlier.start > 0
    return is_argument if has_verb else earlier.type == later.type or not is_inner


def _announces(between: str) -> bool:
    """The lead-in may stop at any word, since "formerly" is both an adverb and an announcement."""
    starts = (space.end() for space in re.finditer(r"[ (]|^", between))
    return any(
        _LEAD_IN.fullmatch(between, 0, start) and _ANNOUNCEMENT.fullmatch(between, start)
        for start in starts
    )
