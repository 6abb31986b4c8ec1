"""Copies of labelled sentences in which a name's spelling says nothing of its type.

In an encyclopedia, a rare word that says, buys or reports is a person. In news it is as likely a
company. With a rare name of another type in each place, the context has to decide.
"""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from parser.learning.treebank.iob import NamedSentence, Span
from parser.text.lemmas import is_word

_SWAPPED = (("person",), ("place",), ("organisation",))
_MOST_USES = 2  # a commoner name may be known for what it is
_SHARE_SWAPPED = 0.7


def rare_names(sentences: Iterable[NamedSentence]) -> dict[tuple[str, ...], list[str]]:
    """The rare one-word names of each type."""
    uses, types = Counter[str](), dict[str, tuple[str, ...]]()
    for words, spans in sentences:
        uses.update(words)
        types |= {words[start]: kind for start, end, kind in spans if end - start == 1}
    rare = [
        word
        for word in types
        if uses[word] <= _MOST_USES
        and len(word) > 3
        and word.isalpha()
        and word.istitle()
        and not is_word(word.lower())
    ]
    return {kind: [word for word in rare if types[word] == kind] for kind in _SWAPPED}


def with_swapped_names(
    sentences: Iterable[NamedSentence],
    names: dict[tuple[str, ...], list[str]],
    rng: random.Random,
) -> Iterator[NamedSentence]:
    """A copy of each sentence that has a name to swap. Every label stays as it was."""
    for sentence in sentences:
        words, spans, copied = list[str](), [], 0
        for span in sentence.spans:
            words += sentence.words[copied : span.start]
            name, copied = sentence.words[span.start : span.end], span.end
            others = [kind for kind in names if kind != span.types and names[kind]]
            if others and _may_swap(sentence.words, span) and rng.random() < _SHARE_SWAPPED:
                name = [rng.choice(names[rng.choice(others)])]
            spans.append(Span(len(words), len(words) + len(name), span.types))
            words += name
        words += sentence.words[copied:]
        if words != sentence.words:
            yield NamedSentence(words, spans)


def _may_swap(words: Sequence[str], span: Span) -> bool:
    """Whether one word could stand there: not in "the Senate", nor for a person's full name."""
    before = words[span.start - 1].lower() if span.start else ""
    is_one_word = span.end - span.start == 1
    return (
        span.types in _SWAPPED
        and before not in ("the", "(")
        and (is_one_word or span.types == ("organisation",))
    )
