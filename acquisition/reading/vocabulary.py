"""Finds the names that the user has listed, whatever the tagger made of them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from acquisition.english.core_names import is_acronym
from acquisition.english.names import spelled_words, tidied, without_qualifier
from acquisition.english.word_classes import TITLES
from acquisition.reading.nouns import noun_class
from acquisition.reading.sentence import NAME, OTHER, TYPES, Entry, Mention, ParsedSentence

Words = tuple[str, ...]
_POSSESSIVE = re.compile(r"['’]s\b")  # a token of its own in the text
_LONGEST_ACRONYM = 4  # of those that may be taken for a word


class Listing(NamedTuple):
    """An entry, under its name or one of its aliases."""

    spelling: str
    entry: Entry


class Vocabulary:
    def __init__(self, listings: Iterable[Listing] = ()) -> None:
        self._by_words: defaultdict[Words, list[Listing]] = defaultdict(list)
        self._openings: set[Words] = set()
        for listing in listings:
            words = listed_words(listing.spelling)
            self._by_words[words].append(listing)
            self._openings.update(words[:size] for size in range(1, len(words)))

    def __bool__(self) -> bool:
        return bool(self._by_words)

    def mentions(self, sentence: ParsedSentence) -> Iterator[Mention]:
        """From left to right, and the longest where several start together."""
        parts, start = list(map(spelled_words, sentence.words)), 0
        while start < len(parts):
            found = list(self._from(sentence, parts, start)) if parts[start] else ()
            yield from found[-1:]
            start = found[-1].end if found else start + 1

    def _from(self, sentence: ParsedSentence, parts: list[Words], start: int) -> Iterator[Mention]:
        words: Words = ()
        for end in range(start + 1, len(parts) + 1):
            if not parts[end - 1]:
                if sentence.words[end - 1] in ";:()" or (not words[1:] and end - start > 2):
                    return
                continue
            singular, words = (
                words + spelled_words(sentence.lemmas[end - 1]),
                words + parts[end - 1],
            )
            listings = self._by_words.get(words)
            if not listings and sentence.tags[end - 1] == "NNS":
                listings = self._by_words.get(singular)
            if listings and (entry := _meant(listings, sentence, start, end)):
                text = tidied(sentence.phrase(start, end))
                yield Mention(NAME, start, end, text, entry.type, entry=entry)
            if words not in self._openings:
                return


def listed_words(spelling: str) -> Words:
    """The words that a text must have. A closing bracket or a leading "the" need not be there."""
    words = spelled_words(_POSSESSIVE.sub(" s", without_qualifier(spelling)))
    return words[1:] if words[1:] and words[0] == "the" else words


def _meant(listings: list[Listing], sentence: ParsedSentence, start: int, end: int) -> Entry | None:
    """The one entry that these tokens stand for. A name outranks an alias, and so does its case."""
    text = sentence.phrase(start, end)
    fitting = [listing for listing in listings if _fits(listing, sentence, start, end)]
    exact = [listing for listing in fitting if listing.spelling == text] or fitting
    named = [listing for listing in exact if listing.spelling == listing.entry.name] or exact
    entries = {listing.entry for listing in named}
    return entries.pop() if len(entries) == 1 else None


def _fits(listing: Listing, sentence: ParsedSentence, start: int, end: int) -> bool:
    """Whether the words stand as a name or a noun phrase, and in a case that cannot mislead."""
    (spelling, entry), words, text = listing, sentence.words, sentence.phrase(start, end)
    is_proper = entry.type in TYPES and entry.type != OTHER and not spelling.islower()
    around = [(a, b) for a, b, _ in sentence.names if a < end and start < b]
    for first, last in around if is_proper else ():
        if any(_extends_a_name(word) for word in words[first:start] + words[end:last]):
            return False  # "York" in "New York"
    if is_acronym(spelling) and len(spelling) <= _LONGEST_ACRONYM:
        return text.replace(".", "").removesuffix("s") == spelling.replace(".", "")
    is_word = end - start == 1 and bool(noun_class(sentence.lemmas[start].lower()))
    is_nominal = sentence.tags[end - 1][0] in "NF" or (end - start > 1 and not is_proper)
    if text.islower():
        is_unknown = end - start == 1 and not is_word and sentence.tags[start][0] == "J"
        return (is_nominal or is_unknown) and not (is_proper and is_word)
    return is_nominal or bool(around) or start > 0 or end - start > 1


def _extends_a_name(word: str) -> bool:
    return word[0].isupper() and word not in TITLES and word != "The" and not word.endswith(".")
