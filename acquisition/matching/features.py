"""Kernels for what a classifier sees of a pair: its pattern, what hangs off it, its surroundings.

A feature is a run of symbols, and its name is their texts between spaces. One that ends in a word
of the text ends in EMPTY too, so that the word has a space on each side, and another can stand in.
"""

from typing import Any

import numpy as np

from acquisition.matching import symbols as s
from acquisition.matching.arrays import (
    COMMA_MARK,
    EDGE_LABEL,
    ENTITY_TYPE,
    FIRST_TOKEN,
    FIRST_TRAIT,
    HAS_ENTITY,
    HAS_FINITE_VERB,
    IS_ENCLOSING,
    IS_IN_ARTICLE,
    IS_LAST,
    IS_NAME,
    IS_UP,
    KIND,
    LIST,
    MARK,
    NO_MARK,
    NODE,
    NODE_OF,
    NOUN_1,
    NOUN_2,
    NOUN_CLASS,
    OTHER,
    RANK,
    SENTENCE,
    SHOWN,
    START,
    STOP,
    STOP_TOKEN,
    STOP_TRAIT,
    TYPE,
    Arrays,
)  # fmt: skip
from acquisition.matching.ends import NOWHERE
from acquisition.matching.routes import (
    N_STEPS,
    NODES,
    ROUTE_STEPS,
    SOURCE,
    TARGET,
    helper,
    is_argument,
    is_on,
)  # fmt: skip
from acquisition.matching.symbols import EMPTY, NONE, ZERO

MOST_SYMBOLS = 1200  # of one pair
END_OF_FEATURE = -1
# A buffer of symbols starts with where the next goes, and what stands before each feature for now.
CURSOR, _PREFIX, FIRST_SYMBOL = range(3)
_MOST_WORDS_BETWEEN, _MOST_HANGING, _MOST_UNDER_AN_END = 7, 5, 3
_DISTANCES = np.array((0, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 7))


@helper
def write_features(arrays: Arrays, routes: Any, is_known: Any, out: Any, stops: Any) -> None:
    """Writes each pair's features into `out`, and where they stop into `stops`."""
    out[CURSOR] = FIRST_SYMBOL
    for number in range(len(routes)):
        route = routes[number]
        subject, target = arrays.ends[route[SOURCE]], arrays.ends[route[TARGET]]
        has_topic = subject[NODE] == NOWHERE or target[NODE] == NOWHERE
        out[_PREFIX] = s.TOPIC if has_topic else NONE
        _say(out, s.KINDS, subject[KIND], target[KIND])
        _of_route(arrays.tokens, route, subject, target, out)
        for at in range(1, route[N_STEPS]):
            _of_word(arrays, route, at, out)
        if has_topic:
            _of_topic(arrays, route, subject, target, out)
        else:
            _of_surface(arrays, route, subject, target, out)
        out[_PREFIX] = s.TOPIC_X if has_topic else s.X
        _of_end(arrays, subject, out)
        out[_PREFIX] = s.TOPIC_Y if has_topic else s.Y
        _of_end(arrays, target, out)
        out[_PREFIX] = NONE
        if is_known[number]:
            _say(out, s.KNOWN_OBJECT)
        stops[number] = out[CURSOR]


@helper
def _put(out: Any, symbol: int) -> None:
    out[out[CURSOR]] = symbol
    out[CURSOR] += 1


@helper
def _begin(out: Any, symbol: int) -> None:
    if out[_PREFIX] != NONE:
        _put(out, out[_PREFIX])
    _put(out, symbol)


@helper
def _say(out: Any, *symbols: int) -> None:
    """Writes one whole feature."""
    _begin(out, symbols[0])
    for at in range(1, len(symbols)):
        _put(out, symbols[at])
    _put(out, END_OF_FEATURE)


@helper
def _part(tokens: Any, route: Any, at: int) -> int:
    """How a feature shows a route's node."""
    return s.X if at == 0 else s.Y if at == route[N_STEPS] else tokens[route[NODES + at], SHOWN]


@helper
def _of_route(tokens: Any, route: Any, subject: Any, target: Any, out: Any) -> None:
    n_steps, last_step = route[N_STEPS], route[ROUTE_STEPS + route[N_STEPS] - 1]
    names, looseness, has_gap, last_word = 0, 0, False, NONE
    _begin(out, s.X)
    for at in range(1, n_steps + 1):
        step = route[ROUTE_STEPS + at - 1]
        _put(out, step)
        _put(out, _part(tokens, route, at))
        looseness, has_gap = looseness + int(step != s.IS_STEP), has_gap or step == s.GAP_STEP
        if at < n_steps and tokens[route[NODES + at], IS_NAME]:
            names += 1
        elif at < n_steps:
            last_word = _part(tokens, route, at)
    _put(out, END_OF_FEATURE)
    for has_kinds in range(2):
        _begin(out, s.STEPS)
        for at in range(n_steps):
            _put(out, route[ROUTE_STEPS + at])
        if has_kinds:
            _put(out, subject[KIND])
            _put(out, target[KIND])
        _put(out, END_OF_FEATURE)
    _say(out, s.LENGTH, ZERO + n_steps)
    _say(out, s.FIRST, route[ROUTE_STEPS])
    _say(out, s.LAST, last_step, target[KIND])
    _say(out, s.NAMES_ON_IT, ZERO + names)
    # An article's names all bear on its topic, so a loose link says more there than elsewhere.
    if (has_gap or looseness > 1) and not (subject[IS_IN_ARTICLE] or target[IS_IN_ARTICLE]):
        _say(out, s.LOOSE, s.GAP_WORD if has_gap else ZERO + looseness)
    if last_word != NONE:  # "by" gives a novel its author, and a song its performer
        _say(out, subject[KIND], s.OF, last_word, last_step, target[KIND])
        for column in range(NOUN_1, NOUN_2 + 1):
            if subject[column] != NONE:
                _say(out, s.A, subject[column], s.OF, last_word, last_step)


@helper
def _of_word(arrays: Arrays, route: Any, at: int, out: Any) -> None:
    """A word on the route, and its dependents off it: "fashion" in "the fashion capital of"."""
    tokens, links, node = arrays.tokens, arrays.links, route[NODES + at]
    word, before, after = tokens[node, SHOWN], route[ROUTE_STEPS + at - 1], route[ROUTE_STEPS + at]
    _say(out, s.ON_IT, word, EMPTY)
    _say(out, before, word, after)
    _say(out, _part(tokens, route, at - 1), before, word, EMPTY)
    if route[N_STEPS] > 2:
        _say(out, EMPTY, word, after, _part(tokens, route, at + 1), EMPTY)
    else:
        _say(out, EMPTY, word, after, s.Y)
    if tokens[node, IS_NAME]:
        return
    if tokens[node, NOUN_CLASS] != EMPTY:
        _say(out, before, s.A, tokens[node, NOUN_CLASS], after)
    first = arrays.first_link[node]
    for link in range(first, min(first + _MOST_HANGING, arrays.first_link[node + 1])):
        label, other = links[link, EDGE_LABEL], links[link, OTHER]
        if links[link, IS_UP] or _stands_for_a_node(arrays, route, other):
            continue
        _say(out, s.UNDER, word, label)
        if label == s.MODIFIER_LABEL or label == s.COMPOUND_LABEL or is_argument(links, link):
            _say(out, s.UNDER, word, label, tokens[other, SHOWN], EMPTY)
            _say(out, s.HANGS, label, tokens[other, SHOWN], EMPTY)


@helper
def _stands_for_a_node(arrays: Arrays, route: Any, node: int) -> bool:
    """Whether it is on the route, or is said to be something that is."""
    for link in range(arrays.first_link[node], arrays.first_link[node + 1]):
        is_equal = arrays.links[link, EDGE_LABEL] == s.IS_LABEL
        if is_equal and is_on(route, route[N_STEPS] + 1, arrays.links[link, OTHER]):
            return True
    return is_on(route, route[N_STEPS] + 1, node)


@helper
def _of_surface(arrays: Arrays, route: Any, subject: Any, target: Any, out: Any) -> None:
    tokens, is_forwards = arrays.tokens, subject[START] < target[START]
    first, last = (subject, target) if is_forwards else (target, subject)
    order, n_nodes, n_names, has_x, has_y = s.XY if is_forwards else s.YX, 0, 0, False, False
    for node in range(first[STOP], last[START]):
        n_nodes += int(tokens[node, NODE_OF] == node)
        if tokens[node, HAS_ENTITY]:
            n_names += 1
            has_x = has_x or tokens[node, TYPE] == subject[ENTITY_TYPE]
            has_y = has_y or tokens[node, TYPE] == target[ENTITY_TYPE]
    _say(out, order, s.APART, ZERO + _DISTANCES[min(n_nodes, len(_DISTANCES) - 1)])
    _say(out, order, s.NAMES_BETWEEN, ZERO + min(3, n_names))
    if has_x:
        _say(out, order, s.ANOTHER, s.X, s.BETWEEN)
    if has_y:
        _say(out, order, s.ANOTHER, s.Y, s.BETWEEN)
    if tokens[subject[NODE], LIST] == tokens[target[NODE], LIST] != NONE:
        _say(out, s.IN_ONE_LIST)
    _of_words_between(tokens, first[STOP], last[START], n_nodes, order, out)
    _of_sentence(arrays, first, last, out)
    if route[ROUTE_STEPS] == s.GAP_STEP:
        _say(out, order, s.UNJOINED, subject[KIND], target[KIND])


@helper
def _of_words_between(tokens: Any, start: int, stop: int, count: int, order: int, out: Any) -> None:
    """All of them if they are few, and else the first two and the last three."""
    if count > _MOST_WORDS_BETWEEN:
        seen = 0
        for node in range(start, stop):
            if tokens[node, NODE_OF] == node:
                if seen < 2 or seen >= count - 3:
                    _say(out, order, s.FAR, tokens[node, SHOWN], EMPTY)
                seen += 1
        return
    _begin(out, s.XY_WORDS if order == s.XY else s.YX_WORDS)
    first_word = out[CURSOR]
    for node in range(start, stop):
        if tokens[node, NODE_OF] == node:
            _put(out, tokens[node, SHOWN])
    for _ in range(1 if count else 2):
        _put(out, EMPTY)
    _put(out, END_OF_FEATURE)
    for at in range(first_word, first_word + count):
        earlier = first_word
        while out[earlier] != out[at]:
            earlier += 1
        if earlier == at:
            _say(out, order, s.BETWEEN, out[at], EMPTY)


@helper
def _of_sentence(arrays: Arrays, first: Any, last: Any, out: Any) -> None:
    """Signs that the sentence states nothing.

    A signature, an address or a citation has no verb, and a list of places runs on.
    """
    tokens, sentence = arrays.tokens, arrays.sentences[first[SENTENCE]]
    if not sentence[HAS_FINITE_VERB]:
        _say(out, s.NO_VERB, first[KIND], last[KIND])
    if last[START] == first[STOP] + 1 and tokens[first[STOP], MARK] == COMMA_MARK:
        goes_on = False
        for node in range(last[STOP] + 1, min(last[STOP] + 3, sentence[STOP_TOKEN])):
            is_alike = tokens[node, TYPE] == last[ENTITY_TYPE] != NONE
            goes_on = goes_on or (is_alike and tokens[last[STOP], MARK] != NO_MARK)
        _say(out, s.COMMA, first[KIND], last[KIND], s.TRUE if goes_on else s.FALSE)


@helper
def _of_topic(arrays: Arrays, route: Any, subject: Any, target: Any, out: Any) -> None:
    """Whether the clause is about something else."""
    tokens, n_steps, about = arrays.tokens, route[N_STEPS], NONE
    topic = subject if subject[NODE] == NOWHERE else target
    top = route[NODES + (1 if subject[NODE] == NOWHERE else n_steps - 1)]
    for link in range(arrays.first_link[top], arrays.first_link[top + 1]):
        node = arrays.links[link, OTHER]
        if is_argument(arrays.links, link) and node < top and not is_on(route, n_steps + 1, node):
            about = node
            break
    if about == NONE:
        _say(out, s.ABOUT_NOTHING)
    else:
        _say(out, s.ABOUT, tokens[about, SHOWN], EMPTY)
    _say(out, s.ABOUT_A_NAME, s.TRUE if about != NONE and tokens[about, IS_NAME] else s.FALSE)
    if topic[NOUN_1] != NONE:
        first_step, last_step = route[ROUTE_STEPS], route[ROUTE_STEPS + n_steps - 1]
        _say(out, EMPTY, topic[NOUN_1], first_step, last_step, tokens[top, SHOWN], EMPTY)


@helper
def _of_end(arrays: Arrays, end: Any, out: Any) -> None:
    tokens, links, node = arrays.tokens, arrays.links, end[NODE]
    for trait in range(end[FIRST_TRAIT], end[STOP_TRAIT]):
        _say(out, arrays.traits[trait])
    if node == NOWHERE:
        return
    sentence, before, after = arrays.sentences[end[SENTENCE]], s.SENTENCE_START, s.SENTENCE_END
    if end[START] > sentence[FIRST_TOKEN]:
        before = tokens[tokens[end[START] - 1, NODE_OF], SHOWN]
    if end[STOP] < sentence[STOP_TOKEN]:
        after = tokens[tokens[end[STOP], NODE_OF], SHOWN]
    _say(out, s.AFTER, before, EMPTY)
    _say(out, s.BEFORE, after, EMPTY)
    first = arrays.first_link[node]
    for link in range(first, min(first + _MOST_UNDER_AN_END, arrays.first_link[node + 1])):
        if links[link, IS_UP]:
            break
        if links[link, EDGE_LABEL] == s.IS_LABEL:
            _say(out, s.IS_LABEL, tokens[links[link, OTHER], SHOWN], EMPTY)
        else:
            _say(out, s.HAS, links[link, EDGE_LABEL])
    if tokens[node, LIST] != NONE:
        _say(out, s.LISTED, s.LAST if tokens[node, IS_LAST] else ZERO + min(tokens[node, RANK], 1))
    if end[IS_ENCLOSING]:
        _say(out, s.ENCLOSES)
