"""Speakers' labels, and the turns of their speech.

Labels are not stored: even on a line of its own, a name would be taken for the next "he".
"""

import re

_CLOCK = r"[\[(]?\d{1,2}:\d\d(?::\d\d)?(?:[.,]\d+)?(?: ?[AP]M)?[\])]?"
_LABEL = re.compile(
    rf"(?:{_CLOCK}[ \t–-]+)?(?:\*\*|\[)?(?P<name>[^\W\d_][^:!?\"“”\[\]*]{{0,60}}?)\]?"
    rf"(?:[ \t]+{_CLOCK})?(?:\*\*)? ?:(?:\*\*)?(?:\s+|$)(?:\[{_CLOCK}\s+)?"
)
# The name and the time may have a line of their own, above the speech.
_HEADING = re.compile(
    rf"(?=.*\d:\d\d)(?:{_CLOCK}[ \t–-]+)?\[?(?P<name>[^\W\d_][^:!?\"“”\[\]]{{0,60}}?)\]?"
    rf"(?:[ \t]+{_CLOCK})?$"
)
_PARTICLES = frozenset("van von der den de da di del du la le bin ibn al el".split())
_FIELDS = frozenset(
    """
    title name date time place location venue subject topic from to cc re author source note notes
    summary abstract description text content body headline comment review background objective
    methods results conclusion example warning error info debug tip step chapter section part figure
    table item born died present attendees participants action decision definition update problem
    solution pros cons reason status day
    """.split()
)
_SENTENCE_END = re.compile(r"[.!?…][\"'”’)\]]*$")
_JOINED_DOTS = re.compile(r"(?:\.\.\.|…) (?:\.\.\.|…) ?")
_MOST_WORDS = 5


def split_label(line: str) -> tuple[str, str]:
    """What may be a label, or else nothing, and the rest of the line."""
    found = _LABEL.match(line) or (len(line) < 80 and _HEADING.match(line))
    if not found:
        return "", line
    name = " ".join(re.sub(r"\([^()]*\)", " ", found["name"]).split())
    words = name.split()
    is_field = name.rstrip("0123456789 ").lower() in _FIELDS
    if is_field or len(words) > _MOST_WORDS + 3 * is_name(name):
        return "", line
    if found.re is _HEADING and not is_name(name):
        return "", line
    return name, line[found.end() :]


def is_name(label: str) -> bool:
    words = [word for word in label.split() if word not in _PARTICLES]
    return bool(words) and not any(word[0].islower() for word in words)


def ends_sentence(text: str) -> bool:
    return bool(_SENTENCE_END.search(text[-6:]))


class Turns:
    """Speech, with a paragraph for each turn."""

    def __init__(self) -> None:
        self._turns: list[tuple[str | None, list[str]]] = []
        self._current: list[str] = []
        self._speaker: str | None = None

    @property
    def is_mid_sentence(self) -> bool:
        return bool(self._current) and not ends_sentence(self._current[-1])

    def change(self, speaker: str | None) -> None:
        """What follows is this speaker's, or starts the turn of one who is not named."""
        if speaker is None or speaker != self._speaker:
            self._speaker, self._current = speaker, []

    def add(self, words: str) -> None:
        if not self._current:
            speaker, earlier = self._turns[-2] if len(self._turns) > 1 else (None, [])
            # A sentence goes on after another speaker's "mm-hm".
            resumes = speaker and speaker == self._speaker and words[0].islower()
            if resumes and not ends_sentence(earlier[-1]):
                self._current = earlier
                self._turns.append((None, []))
            else:
                self._turns.append((self._speaker, self._current))
        self._current.append(words)

    def text(self) -> str:
        paragraphs = (" ".join(words) for _, words in self._turns if words)
        return "\n\n".join(_JOINED_DOTS.sub(" ", paragraph) for paragraph in paragraphs)
