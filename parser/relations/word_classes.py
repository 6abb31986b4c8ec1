"""What a category alone does not say about a word.

"Is going" and "began going" have the same categories, as do "gave him money" and "made him
king", but their relations differ.
"""

from enum import IntEnum


class WordClass(IntEnum):
    OTHER = 0
    VERB = 1
    BE = 2
    GET = 3
    MODAL = 4  # "do" too
    TO = 5
    LINKING = 6  # its noun phrase is a predicate: "became king"
    NAMING = 7  # its second noun phrase is a predicate: "made him king"
    WH = 8
    WHOSE = 9
    THAT = 10
    POSSESSIVE = 11
    PARTICLE = 12
    NUMBER = 13
    ADVERB = 14
    AND = 15
    OTHER_COORDINATOR = 16
    COMMA = 17
    SETS_OFF = 18  # a mark that opens a text adjunct
    PROMISING = 19  # its subject, not its object, controls its infinitive


_LINKING = "become remain seem appear prove stay sound"
_NAMING = """
    appoint believe brand call christen consider crown declare deem designate dub elect entitle
    find judge keep label make name nickname nominate ordain proclaim pronounce rank rate rename
    render style term title vote
"""
_VERBS = {
    **dict.fromkeys(_LINKING.split(), WordClass.LINKING),
    **dict.fromkeys(_NAMING.split(), WordClass.NAMING),
    **dict.fromkeys(("promise", "vow", "pledge"), WordClass.PROMISING),
    "be": WordClass.BE,
    "get": WordClass.GET,
    "do": WordClass.MODAL,
}
_WH = "who whom which what where when why how whoever whatever whichever whenever wherever whereby"
_WORDS = {
    **dict.fromkeys(_WH.split(), WordClass.WH),
    **dict.fromkeys(["(", "[", "{", ":", ";", "-lrb-", "--", "–", "—"], WordClass.SETS_OFF),
    "whose": WordClass.WHOSE,
    "that": WordClass.THAT,
    "and": WordClass.AND,
    ",": WordClass.COMMA,
}
_TAGS = {
    "MD": WordClass.MODAL,
    "TO": WordClass.TO,
    "PRP$": WordClass.POSSESSIVE,
    "POS": WordClass.POSSESSIVE,
    "RP": WordClass.PARTICLE,
    "CD": WordClass.NUMBER,
    "CC": WordClass.OTHER_COORDINATOR,
    **dict.fromkeys(["WDT", "WP", "WRB"], WordClass.WH),
    **dict.fromkeys(["RB", "RBR", "RBS", "JJ", "JJR", "JJS"], WordClass.ADVERB),
}


def word_class(lemma: str, tag: str) -> WordClass:
    lemma = lemma.lower()
    if tag.startswith("VB"):
        return _VERBS.get(lemma, WordClass.VERB)
    return _WORDS.get(lemma) or _TAGS.get(tag, WordClass.OTHER)
