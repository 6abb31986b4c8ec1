"""The posts that a sentence names, in its own words: "deputy mayor", "Secretary of State"."""

import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from acquisition.english.names import tidied
from acquisition.english.word_classes import KIN
from acquisition.matching.ends import POST, End
from acquisition.reading.graph import Graph
from acquisition.reading.nouns import noun_type
from acquisition.reading.sentence import NAME, NOUN, OTHER, PERSON

POST_WORDS = Path(__file__).with_name("shipped") / "posts.json"
_MOST_WORDS_BEFORE, _MOST_WORDS_AFTER = 4, 4


class PostWords(NamedTuple):
    """What labelled text shows of posts, in lower case.

    `heads` are their nouns. Before one, an adjective is part of it if it is `inside`, and a noun
    unless it is `outside`. `tails` are phrases after one, as "of the board" is. `ties` has for each
    head the relations in which its holder stands to the organisation, with their chances. The empty
    head stands for any other.
    """

    heads: frozenset[str]
    inside: frozenset[str]
    outside: frozenset[str]
    tails: frozenset[str]
    ties: dict[str, dict[str, float]]


@cache
def shipped_post_words() -> PostWords:
    saved = json.loads(POST_WORDS.read_text(encoding="utf-8"))
    return PostWords._make(
        [*(frozenset(saved[name]) for name in PostWords._fields[:-1]), saved["ties"]]
    )


def post_ends(graph: Graph) -> Iterator[End]:
    """From right to left."""
    known, sentence, taken = shipped_post_words(), graph.sentence, len(graph.node_of)
    for node, mention in reversed(graph.mentions.items()):
        if node >= taken:
            continue
        if mention.form == NOUN:
            is_a_person = noun_type(mention.text) == PERSON and mention.text not in KIN
            if mention.text in known.heads or is_a_person:
                taken, end = _first_word(graph, node, known), _last_word(graph, node, known) + 1
                if graph.form(end) != NOUN or end > node + 1:
                    yield End(node, taken, end, _singular(graph, taken, node, end), POST)
                else:
                    taken = node  # "the army chief's" is one, but "union member benefits" none
        elif mention.form == NAME and mention.type == OTHER:
            edges = sentence.words[node].lower(), sentence.words[mention.end - 1].lower()
            if not known.heads.isdisjoint(edges) and mention.end - node > 1:
                yield End(node, node, mention.end, mention.text, POST)


def _first_word(graph: Graph, head: int, known: PostWords) -> int:
    words, tags, first = graph.sentence.words, graph.sentence.tags, head
    while first > max(0, head - _MOST_WORDS_BEFORE):
        at = first - 1 - (first > 1 and words[first - 1] == "-")
        word, form = words[at].lower(), graph.form(graph.node_of[at])
        is_plain = (form == NOUN and not word.startswith("ex-")) or (
            tags[at][0] == "J" and at > 0 and words[at].istitle()
        )
        if (
            form not in (NOUN, None)
            or word in known.outside
            or not (is_plain or word in known.inside)
        ):
            break
        first = at
    return first


def _last_word(graph: Graph, head: int, known: PostWords) -> int:
    words, tags = graph.sentence.words, graph.sentence.tags
    for last in range(min(len(words) - 1, head + _MOST_WORDS_AFTER), head, -1):
        is_known = " ".join(words[head + 1 : last + 1]).lower() in known.tails
        if is_known and graph.node_of[last + 1 : last + 2] != [graph.node_of[last]]:
            return last
    last = head
    if words[head + 1 : head + 2] in (["of"], ["for"]):
        for at in range(head + 2, min(len(words), head + 2 + _MOST_WORDS_AFTER)):
            if graph.form(graph.node_of[at]) == NOUN:
                last = at
            elif tags[at] != "JJ" or graph.form(graph.node_of[at]):
                break
    return last


def _singular(graph: Graph, start: int, head: int, end: int) -> str:
    sentence = graph.sentence
    text, word = sentence.phrase(start, end), sentence.words[head]
    if sentence.tags[head].endswith("S"):
        is_regular = word.endswith("s") and sentence.lemmas[head] == word
        text = text.replace(
            word, word[:-1] if is_regular else word[0] + sentence.lemmas[head][1:], 1
        )
    return tidied(text)
