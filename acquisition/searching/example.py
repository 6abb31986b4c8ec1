"""An example such as `{who:Steve Jobs} founded|started {what:Apple}`, parsed and read."""

import re
from collections.abc import Callable
from functools import cache
from threading import Lock
from typing import NamedTuple

import parser
from acquisition.reading.document import Place, read_document
from acquisition.reading.graph import Graph
from acquisition.reading.parses import sentences_of
from acquisition.reading.sentence import DATE, NAME, OTHER, ParsedSentence
from acquisition.reading.vocabulary import Vocabulary
from acquisition.searching.pattern import RESERVED
from acquisition.triples.phrases import Phrases
from parser import InputError

_NOTATION = re.compile(
    r"\{\s*(?P<name>[^{}:/]*?)(?:/(?P<type>[\w-]+))?\s*:\s*(?P<words>[^{}]*?)\s*\}"
    r"|(?<![\w~])(?P<choices>~?[^\W\d][\w-]*(?:\|~?[^\W\d][\w-]*)+|~[^\W\d][\w-]*)"
)
_LONGEST = 60  # tokens
_PARSING = Lock()


class Word(NamedTuple):
    """One of a node's alternatives. With `is_loose`, its neighbours in the thesaurus match too."""

    lemma: str
    is_loose: bool


class Example(NamedTuple):
    """A parsed example.

    `captures` has each one's head node, and `inside` all the tokens that they cover.
    `types` has those that were given, as in `{what/product:Apple}`.
    """

    source: str
    graph: Graph
    captures: dict[str, int]
    inside: frozenset[int]
    choices: dict[int, list[Word]]
    types: dict[str, str]


class _Marked(NamedTuple):
    start: int
    end: int
    capture: str | None
    choices: list[str]
    type: str | None


def example_error(source: str, cause: str) -> InputError:
    return InputError(f"the example {source!r}: {cause}")


def read_example(
    source: str, listed: Callable[[ParsedSentence], Vocabulary] | None = None
) -> Example:
    """Parses and reads an example. Raises InputError, with the reason, if it will not do.

    `listed` gives the vocabulary that the text was read with.
    """
    text, marked = _without_notation(source)
    stop = "" if re.search(r"[.!?][\"'”’)]*$", text) else " ."  # the parser expects one
    if len(list(parser.split_sentences(text))) > 1:
        raise example_error(source, "it has several sentences; give one")
    sentence = _parsed(source, text + stop)
    spans = [_tokens_of(sentence, mark) for mark in marked]
    for mark, span in zip(marked, spans, strict=True):
        if not span:
            raise example_error(source, f"{text[mark.start : mark.end]!r} is not a whole word")
        if mark.capture:
            _take_as_one_name(sentence, span)
    vocabulary = listed(sentence) if listed else None
    [graph] = read_document([sentence], None, Place(is_start=False), vocabulary=vocabulary).graphs
    captures, choices, inside = {}, {}, set[int]()
    for mark, span in zip(marked, spans, strict=True):
        if mark.capture:
            captures[mark.capture] = _head(graph, span)
            inside.update(span)
        else:
            choices[graph.node_of[span[-1]]] = [
                Word(_label(source, text + stop, mark, word.lstrip("~")), word.startswith("~"))
                for word in mark.choices
            ]
    if len(set(captures.values())) < len(captures):
        raise example_error(source, "two captures are parts of one name")
    types = {mark.capture: mark.type for mark in marked if mark.capture and mark.type}
    return Example(source, graph, captures, frozenset(inside), choices, types)


def _without_notation(source: str) -> tuple[str, list[_Marked]]:
    text, marked, at = "", list[_Marked](), 0
    for match in _NOTATION.finditer(source := source.strip()):
        name, choices = match["name"], (match["choices"] or "").split("|")
        if name is not None:
            _check_capture(source, name, match["words"], [earlier.capture for earlier in marked])
        text += source[at : match.start()]
        words = match["words"] or choices[0].lstrip("~")
        marked.append(_Marked(len(text), len(text) + len(words), name, choices, match["type"]))
        text, at = text + words, match.end()
    text += source[at:]
    if "{" in text or "}" in text:
        raise example_error(source, "write a capture as {name:some words}")
    if not any(map(str.isalnum, text)):
        raise example_error(source, "it has no words")
    return text, marked


def _check_capture(source: str, name: str, words: str, earlier: list[str | None]) -> None:
    if not re.fullmatch(r"\w[\w-]*", name) or not words:
        raise example_error(source, "a capture needs a one-word name and an example: {who:Ada}")
    if name in earlier:
        raise example_error(source, f"two captures are called {name}")
    if name in RESERVED:
        raise example_error(source, f"{name} is a column of its own; call the capture otherwise")


@cache
def _parser() -> "parser.Parser":
    return parser.Parser()


def _parsed(source: str, text: str) -> ParsedSentence:
    words = parser.tokenize(text)
    if len(words) > _LONGEST:
        raise example_error(source, f"it has more than {_LONGEST} words; give one short sentence")
    with _PARSING:
        columns = _parser().parse_to_columns([words])
    if not columns.is_spanning[0]:
        raise example_error(source, "it does not parse; write it as one plain, whole sentence")
    return sentences_of([parser.Sentence(text, 0, words)], columns)[0]


def _tokens_of(sentence: ParsedSentence, marked: _Marked) -> range:
    inside = [n for n, start in enumerate(sentence.starts) if marked.start <= start < marked.end]
    return range(inside[0], inside[-1] + 1) if inside else range(0)


def _take_as_one_name(sentence: ParsedSentence, span: range) -> None:
    """Makes a capitalised capture a name, even where the tagger missed it or cut it short."""
    start = span.start + (sentence.words[span.start].lower() == "the" and len(span) > 1)
    first, last = sentence.words[start], sentence.words[span[-1]]
    overlapping = [name for name in sentence.names if name[0] < span.stop and start < name[1]]
    is_proper = overlapping or start > 0 or sentence.tags[start].startswith("NNP")
    if is_proper and first[0].isupper() and not last[0].islower() and first != "I":
        kind = max(overlapping, key=lambda name: name[1] - name[0])[2] if overlapping else OTHER
        if kind != DATE:
            others = [name for name in sentence.names if name not in overlapping]
            sentence.names = sorted([*others, (start, span.stop, kind)])


def _head(graph: Graph, span: range) -> int:
    phrases, nodes = Phrases(graph), sorted({graph.node_of[token] for token in span})
    linked = [node for node in nodes if graph.below.get(node) or graph.above.get(node)] or nodes
    return min(linked, key=lambda n: (sum(a in nodes for a in phrases.ancestors(n)), -n))


def _label(source: str, text: str, marked: _Marked, word: str) -> str:
    """The label that the node would have with this word in its place."""
    sentence = _parsed(source, text[: marked.start] + word + text[marked.end :])
    [graph] = read_document([sentence], None, Place(is_start=False)).graphs
    node = graph.node_of[_tokens_of(sentence, marked._replace(end=marked.start + len(word)))[-1]]
    return graph.mentions[node].text if graph.form(node) == NAME else graph.label(node)
