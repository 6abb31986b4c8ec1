"""Whom "I" stands for, and the "we" that a company's report has defined."""

from acquisition.reading.coreference.referents import Referent
from acquisition.reading.graph import Graph
from acquisition.reading.sentence import PERSON, PRONOUN, Mention, ParsedSentence
from acquisition.reading.speech import FIRST_PERSON, introduced, quoted_speaker, quoted_tokens

_FIRST_PERSON_PLURAL = frozenset(("we", "us", "our", "ourselves"))
_MARKS = frozenset(("“", "”", '"', "``", "''", "‘", "’", "'"))
_SURE = 0.9
_SENTENCES_OF_A_TURN = 12  # after these, a label or an introduction may well have lapsed


class Speakers:
    """`author` is the referent of "we"."""

    def __init__(self) -> None:
        self.author: Referent | None = None
        self._narrator: Referent | None = None
        self._sentences_left = 0
        self._is_quoting = False

    def quoted(self, sentence: ParsedSentence) -> list[bool]:
        """Which tokens of the next sentence are in a quotation."""
        if _MARKS.isdisjoint(sentence.words):
            return [self._is_quoting] * len(sentence.words)
        quoted, self._is_quoting = quoted_tokens(sentence, self._is_quoting)
        return quoted

    def links(
        self,
        graph: Graph,
        quoted: list[bool],
        label: Mention | None,
        referents: dict[Mention, Referent],
    ) -> list[tuple[Mention, Referent]]:
        """The sentence's first-person pronouns, given what its other mentions stand for."""
        sentence = graph.sentence
        self._sentences_left -= 1
        if label or sentence.words[1:2] == [":"]:
            self._narrate(referents.get(label) if label else None)
        pronouns = [
            mention
            for mention in graph.mentions.values()
            if mention.form == PRONOUN
            and (
                mention.text in FIRST_PERSON
                or (self.author and mention.text in _FIRST_PERSON_PLURAL)
            )
        ]
        if not pronouns:
            return []
        name = introduced(graph)
        if name and not quoted[name.start]:
            self._narrate(referents.get(name))
        speaker = name if name and quoted[name.start] else None
        speaker = speaker or (quoted_speaker(graph, quoted) if any(quoted) else None)
        found = []
        for mention in pronouns:
            if mention.text in _FIRST_PERSON_PLURAL:
                referent = None if quoted[mention.start] else self.author
            elif quoted[mention.start]:
                referent = referents.get(speaker) if speaker else None
                referent = referent if referent and referent.type == PERSON else None
            else:
                referent = self._narrator if self._sentences_left > 0 else None
            if referent:
                mention.confidence = _SURE * (speaker.confidence if speaker else 1.0)
                found.append((mention, referent))
        return found

    def _narrate(self, referent: Referent | None) -> None:
        self._narrator, self._sentences_left = referent, _SENTENCES_OF_A_TURN
