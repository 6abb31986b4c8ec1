"""What a mention gives a fact as its subject or object."""

import re
from typing import NamedTuple

from acquisition.reading.graph import Graph
from acquisition.reading.names import name_words
from acquisition.reading.nouns import noun_class
from acquisition.reading.sentence import Mention


class Argument(NamedTuple):
    """`certainty` is that of the mention's resolution. `gender` is `f`, `m` or empty."""

    name: str
    type: str
    certainty: float = 1.0
    gender: str = ""
    is_topic: bool = False


def named_argument(mention: Mention, title: str | None) -> Argument | None:
    """A document's topic goes by its `title`."""
    entity = mention.entity
    if entity is None:
        return None
    name = title if title and entity.is_topic else entity.name
    return Argument(name, entity.type, mention.confidence, entity.sex, entity.is_topic)


def common_noun(graph: Graph, mention: Mention, known: frozenset[tuple[str, ...]]) -> Argument:
    """The noun with the words before it that make a known phrase, or else a compound."""
    sentence, head = graph.sentence, mention.start
    starts = range(max(0, head - 3), head + 1)
    phrases = {
        n: sentence.text[sentence.starts[n] : sentence.starts[head]] + mention.text for n in starts
    }
    start = next((n for n, phrase in phrases.items() if name_words(phrase) in known), None)
    if start is None:
        start = head
        while start > starts[0] and (
            sentence.tags[start - 1] in ("NN", "HYPH") or noun_class(phrases[start - 1])
        ):
            start -= 1
    phrase = re.sub(r"^[-\s]*(?:[Tt]he )?", "", phrases[start])
    return Argument(phrase, f"noun:{noun_class(mention.text)}")
