"""What a document is about: its title, or with no title the name that opens the text."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from acquisition.english.given_names import is_given_name
from acquisition.english.names import name_words, qualifier_of, without_qualifier
from acquisition.english.word_classes import KIN, PRONOUNS, SEX_OF_NOUN
from acquisition.reading.coreference.name_features import SMALL_WORDS
from acquisition.reading.coreference.referents import Referent
from acquisition.reading.graph import OBJECT, OF, SUBJECT, Graph
from acquisition.reading.nouns import noun_class
from acquisition.reading.sentence import (
    NAME,
    NATIONALITY,
    NOUN,
    PERSON,
    Mention,
    ParsedSentence,
)
from parser import is_word

_OTHER_NAME = re.compile(r"known (?:\w+ ){0,4}(?:as|by)|name|called")
_LOWER_CASE = re.compile(r"[a-z]+")
_LONGEST_PERSONAL_NAME, _LONGEST_UNSAID_NAME = 5, 4
_SENTENCES_TO_NAME_IT, _MOST_WORDS_IN_A_NAME = 60, 12


def is_a_topic(title: str, sentences: Sequence[ParsedSentence]) -> bool:
    """Whether the title is a name that the text is about, as a headline or a subject line is not.

    The text must use it as a name, or open with one like it, or else speak of it from the start.
    """
    name = without_qualifier(title)
    body = [s for s in sentences[:_SENTENCES_TO_NAME_IT] if s.text.rstrip(".") not in title]
    words = [word for word in name_words(name.partition(", ")[0]) if word not in SMALL_WORDS]
    if not body or not words or len(words) > _MOST_WORDS_IN_A_NAME:
        return False
    if _is_used(name, body) or _is_of_one_unnamed(body):
        return True
    tokens = [word for word in name.split() if word.lower() not in SMALL_WORDS]
    if any(word.islower() and word.isalpha() for word in tokens) or name[-1] in "?:":
        return False
    first = body[0]
    for start, end, _ in first.names[:3]:
        named = name_words(first.phrase(start, end))
        unmatched = [w for w in words if not any(_are_spelled_alike(w, other) for other in named)]
        is_defined = start < 4 and "(" in first.words[end : end + 2]
        if not unmatched and (len(words) > 1 or (start < 3 and len(named) == 1)):
            return True
        if is_defined and len(unmatched) < min(3, len(words)):
            return True
    if len(words) <= _LONGEST_UNSAID_NAME and all(word in _all_words(first) for word in words):
        return len(words) > 1 and "(" in first.words
    return name != title or _is_spoken_of(name, words, first)


def _is_of_one_unnamed(body: Sequence[ParsedSentence]) -> bool:
    """Whether it opens with "he" or "she", and names nobody whom that could be."""
    names = (kind for sentence in body for _, _, kind in sentence.names)
    return body[0].words[0] in ("He", "She") and PERSON not in names


def _all_words(sentence: ParsedSentence) -> set[str]:
    return set(name_words(f"{sentence.text} ."))


def _is_used(name: str, sentences: Sequence[ParsedSentence]) -> bool:
    """Whether the opening has it in any case, or a later sentence as it is spelled."""
    whole = rf"(?<!\w){re.escape(name.partition(', ')[0])}(?!\w)"
    opening = re.search(whole, sentences[0].text, re.IGNORECASE)
    if opening and (opening.start() < 5 or " " in name):
        return True
    used = re.compile(whole)
    return any(used.search(sentence.text) for sentence in sentences)


def _is_spoken_of(name: str, words: list[str], first: ParsedSentence) -> bool:
    """Whether a name that the text never uses is a person's, or is what it opens by speaking of."""
    opener = name.split()[0]
    if len(words) > _LONGEST_PERSONAL_NAME:
        return False
    common = [word for word in words[1:] if is_word(word) or is_word(word.removesuffix("s"))]
    is_personal = (is_given_name(opener) or opener.lower() in SEX_OF_NOUN) and len(words) > 1
    if len(common) <= is_personal and (is_personal or not is_word(words[0])) and len(words) > 1:
        return True
    has_pronoun = any(PRONOUNS.get(word.lower()) in ("m", "f", "it") for word in first.words[:1])
    is_described = first.words[0] in ("The", "This") and first.tags[1:2] == ["NN"]
    return len(words) <= (_LONGEST_UNSAID_NAME if has_pronoun else 2 * is_described)


def titled_referent(title: str) -> Referent:
    """The referent of a document's title.

    Until the text names it, its type is known only if it looks like a person's name.
    """
    topic, name = Referent(""), without_qualifier(title)
    topic.title, topic.qualifier, topic.is_topic = title, qualifier_of(title), True
    topic.add_name(name)
    topic.sex = ""  # the text's own pronouns outweigh a first name: Joan may be a Catalan man
    words = name.split(",")[0].split()
    is_personal = words and (
        is_given_name(words[0])
        or words[0].lower() in SEX_OF_NOUN
        or not any(noun_class(w.lower()) for w in words)
    )
    if (
        is_personal
        and len(words) <= _LONGEST_PERSONAL_NAME
        and not _LOWER_CASE.fullmatch(words[-1])
    ):
        topic.vote(PERSON, 0.1)
    for noun in topic.qualifier.split()[-1:]:
        topic.describe(noun)
    return topic


def lead_name(graph: Graph, title: str | None) -> Mention | None:
    """The topic's name in the opening sentence, which is often its fullest."""
    words = graph.sentence.words
    name = next((m for m in graph.mentions.values() if _may_open(graph, m)), None)
    if name is None or title is None:
        return name
    if words[name.end : name.end + 1] in (["'s"], ["’s"]) or kinship(graph, name.start):
        return None
    named, titled = name_words(name.text), name_words(title)
    shared = sum(any(_are_spelled_alike(a, b) for b in named) for a in titled if len(a) > 2)
    is_defined = name.start < 4 and "(" in words[name.end : name.end + 2]
    is_alike = shared >= min(2, len(named), len(titled)) or (shared and is_defined)
    is_other_name = title in graph.sentence.text and _OTHER_NAME.search(graph.sentence.text)
    return name if is_alike or named == titled or is_other_name else None


def kinship(graph: Graph, node: int) -> str | None:
    """The noun of "his father, John Smith", who is not the topic John Smith."""
    for noun in graph.equals(node):
        is_possessed = any(owner < noun for owner in graph.dependents(noun, OF))
        if graph.form(noun) == NOUN and graph.label(noun) in KIN and is_possessed:
            return graph.label(noun)
    return None


def _may_open(graph: Graph, mention: Mention) -> bool:
    """A name at the very start, or an argument of a verb."""
    if (
        mention.form != NAME
        or mention.start in graph.modality
        or (mention.type == NATIONALITY and mention.start + 1 in graph.mentions)
    ):
        return False
    before = graph.sentence.words[mention.start - 1].lower() if mention.start else ""
    is_argument = any(label in (SUBJECT, OBJECT) for label, _ in graph.above.get(mention.start, ()))
    return (mention.start < 3 or is_argument) and before not in ("in", "on", "at", "of")


def _are_spelled_alike(one: str, other: str) -> bool:
    return one == other or (one[0] == other[0] and SequenceMatcher(None, one, other).ratio() > 0.75)
