"""What a document is about: its title, or with no title the name that opens the text."""

import re
from difflib import SequenceMatcher

from acquisition.english.dates import year_of
from acquisition.english.given_names import is_given_name
from acquisition.english.names import name_words, qualifier_of, without_qualifier
from acquisition.english.word_classes import KIN, SEX_OF_NOUN
from acquisition.reading.coreference.referents import Referent
from acquisition.reading.graph import OBJECT, OF, SUBJECT, WHEN, Graph
from acquisition.reading.nouns import noun_class
from acquisition.reading.sentence import DATE, NAME, NATIONALITY, NOUN, PERSON, Mention

_OTHER_NAME = re.compile(r"known (?:\w+ ){0,4}(?:as|by)|name|called")
_LOWER_CASE = re.compile(r"[a-z]+")
_LONGEST_PERSONAL_NAME = 5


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


def birth_year(graph: Graph, node: int) -> int | None:
    dates = graph.dependents(node, "(life-from)") + graph.dependents(node, "(years-from)")
    for verb in graph.heads(node, OBJECT):
        dates += graph.dependents(verb, WHEN) if graph.label(verb) == "bear" else []
    values = (graph.mentions[date].text for date in dates if graph.form(date) == DATE)
    return next(map(year_of, filter(None, values)), None)


def _may_open(graph: Graph, mention: Mention) -> bool:
    """A name at the very start, or an argument of a verb."""
    if mention.form != NAME or (
        mention.type == NATIONALITY and mention.start + 1 in graph.mentions
    ):
        return False
    before = graph.sentence.words[mention.start - 1].lower() if mention.start else ""
    is_argument = any(label in (SUBJECT, OBJECT) for label, _ in graph.above.get(mention.start, ()))
    return (mention.start < 3 or is_argument) and before not in ("in", "on", "at", "of")


def _are_spelled_alike(one: str, other: str) -> bool:
    return one == other or (one[0] == other[0] and SequenceMatcher(None, one, other).ratio() > 0.75)
