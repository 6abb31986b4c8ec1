"""Strings as integers, for the kernels: labels, lemmas, and the fixed words of features."""

from acquisition.reading.graph import COMPOUND, IS, MODIFIER, OBJECT, SUBJECT, arrows
from acquisition.reading.sentence import DATE, PERSON

NONE = -1
GAP = "..."  # in a pattern, where the parse does not join two ends
_fixed: list[str] = []


def fixed(text: str) -> int:
    """The symbol that `text` has in every table. It is for modules' constants."""
    if text not in _fixed:
        _fixed.append(text)
    return _fixed.index(text)


EMPTY = fixed("")
ZERO, *_ = (fixed(str(number)) for number in range(8))  # the symbol of n is ZERO + n
FALSE, TRUE = fixed("False"), fixed("True")
IS_LABEL, SUBJECT_LABEL, OBJECT_LABEL = fixed(IS), fixed(SUBJECT), fixed(OBJECT)
MODIFIER_LABEL, COMPOUND_LABEL = fixed(MODIFIER), fixed(COMPOUND)
GAP_STEP, IS_STEP = fixed(GAP), fixed(arrows(IS)[0])
DATE_KIND, PERSON_KIND = fixed(DATE), fixed(PERSON)
X, Y, XY, YX = fixed("X"), fixed("Y"), fixed("XY"), fixed("YX")

# The words of features. They are all here, since compiled kernels keep their numbers.
A, ABOUT, ABOUT_A_NAME = fixed("a"), fixed("about"), fixed("about a name")
ABOUT_NOTHING, AFTER, ANOTHER = fixed("about nothing"), fixed("after"), fixed("another")
APART, BEFORE, BETWEEN, COMMA = fixed("apart"), fixed("before"), fixed("between"), fixed("comma")
ENCLOSES, FAR, FIRST, GAP_WORD = fixed("encloses"), fixed("far"), fixed("first"), fixed("gap")
HANGS, HAS, IN_ONE_LIST, KINDS = fixed("hangs"), fixed("has"), fixed("in one list"), fixed("kinds")
KNOWN_OBJECT, LAST, LENGTH = fixed("Y is another seed's object"), fixed("last"), fixed("length")
LISTED, LOOSE, NAMES_BETWEEN = fixed("listed"), fixed("loose in no article"), fixed("names between")
NAMES_ON_IT, NO_VERB, OF, ON_IT = (
    fixed("names on it"),
    fixed("no verb"),
    fixed("of"),
    fixed("on it"),
)
SENTENCE_START, SENTENCE_END, STEPS, TOPIC = fixed("^"), fixed("$"), fixed("steps"), fixed("topic")
TOPIC_X, TOPIC_Y, UNDER = fixed("topic's X"), fixed("topic's Y"), fixed("under")
UNJOINED, XY_WORDS, YX_WORDS = fixed("unjoined"), fixed("XY:"), fixed("YX:")


class Symbols(dict[str, int]):
    """Numbers strings as they are met. Its keys are in the order of their numbers."""

    def __init__(self) -> None:
        super().__init__((text, number) for number, text in enumerate(_fixed))

    def __missing__(self, text: str) -> int:
        self[text] = number = len(self)
        return number
