"""Small hand-built parses for the reading stage, which need no model."""

import re
from itertools import accumulate

from acquisition.reading.document import finish_graph
from acquisition.reading.edges import add_edges
from acquisition.reading.graph import Graph
from acquisition.reading.mentions import find_mentions
from acquisition.reading.sentence import ParsedSentence

_TAGS = {
    word: tag
    for tag, words in {
        "DT": "the a no this",
        "IN": "in of on at by after before that if until near from",
        "TO": "to",
        "CC": "and",
        "PRP": "he she it they him",
        "PRP$": "his her its",
        "RB": "not never longer respectively",
        "MD": "may will would",
        "POS": "'s",
    }.items()
    for word in words.split()
}


def sentence(text, relations="", number=0):
    """A token is `word/TAG/lemma`, and a name `[Ida Roy:person]`. Obvious tags may be left out.

    `relations` are `name head dependent detail`, between commas. A word there stands for its first
    use, or with `#2` for its second.
    """
    tokens, names = [], []
    for name, kind, token in re.findall(r"\[(.+?):(\w+)\]|(\S+)", text):
        if name:
            names.append((len(tokens), len(tokens) + len(name.split()), kind))
        tokens += [_token(part, bool(name)) for part in (name or token).split()]
    words, tags, lemmas = map(list, zip(*tokens, strict=True))

    def position(word):
        word, _, use = word.replace("COMMA", ",").partition("#")
        return [n for n, other in enumerate(words) if other == word][int(use or 1) - 1]

    rows = [[*row.split(), "", ""] for row in relations.split(",") if row.strip()]
    found = [(r[0], position(r[1]), position(r[2]) if r[2] else -1, r[3], 1.0) for r in rows]
    found.sort(key=lambda relation: relation[2])  # as the parser gives them
    starts = list(accumulate((len(word) + 1 for word in words[:-1]), initial=0))
    return ParsedSentence(number, 0, " ".join(words), words, lemmas, tags, starts, found, names)


def _token(text, is_named):
    word, tag, lemma, *_ = [*text.split("/"), "", ""]
    guess = "CD" if word[0].isdigit() else "NNP" if is_named else "NN" if word.isalpha() else word
    return (
        word,
        tag or _TAGS.get(word.lower(), guess),
        lemma or (word if is_named else word.lower()),
    )


def graph(text, relations="", *, finished=True):
    parsed = sentence(text, relations)
    built = Graph(parsed, find_mentions(parsed))
    add_edges(built)
    if finished:
        finish_graph(built)
    return built


def shown(built, node):
    mention = built.mentions.get(node)
    return mention.text if mention and node not in built.labels else built.label(node)


def edges(built):
    return {f"{shown(built, a)} {label} {shown(built, b)}" for a, label, b in built.edges}
