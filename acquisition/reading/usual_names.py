"""The names that a document uses, for the sentences in which the tagger misses them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from acquisition.english.word_classes import TITLES
from acquisition.reading.sentence import DATE, ORGANISATION, PLACE, ParsedSentence

_MOST_WORDS = 3


class UsualNames:
    """Short names in capitals, and the initials of longer ones, each with its commonest type."""

    def __init__(self, sentences: Iterable[ParsedSentence]) -> None:
        uses = Counter[tuple[tuple[str, ...], str]]()
        for sentence in sentences:
            for start, end, kind in sentence.names:
                words = (*sentence.words[start:end],)
                capitals = "".join([word[0] for word in words if word[0].isupper()])
                if len(capitals) == len(words) <= _MOST_WORDS and kind != DATE and start:
                    uses[words, kind] += 1
                if len(capitals) > 1 and kind in (ORGANISATION, PLACE):
                    uses[(capitals,), kind] += 1
        self._types = {words: kind for (words, kind), _ in reversed(uses.most_common())}
        self._openers = {words[0] for words in self._types} - TITLES

    def missed_in(
        self, sentence: ParsedSentence, covering: Sequence[object]
    ) -> Iterator[tuple[int, int, str]]:
        """Spans of nouns that no mention covers, and that no other capital extends."""
        words, tags = sentence.words, sentence.tags
        if self._openers.isdisjoint(words) or sentence.text.isupper():
            return
        for start, word in enumerate(words):
            if covering[start] or word not in self._openers:
                continue
            if start > 1 and words[start - 1][0].isupper() and words[start - 1] not in TITLES:
                continue
            end = start + 1
            while end < len(words) and words[end][0].isupper() and not covering[end]:
                end += 1
            is_proper = tags[end - 1].startswith("NNP") or (words[start].isupper() and word[1:])
            if is_proper and (kind := self._types.get((*words[start:end],))):
                yield start, end, kind
