"""Kernels that find the ways from one end of a sentence to another, or to an unsaid topic."""

from typing import Any

import numpy as np

from acquisition.matching.arrays import (
    EDGE_LABEL,
    ENTITY_TYPE,
    FORM,
    HAS_DOUBTS,
    HAS_ENTITY,
    IDENTITY,
    IS_DOUBTED,
    IS_PAIRED,
    IS_UP,
    IS_VERB,
    KIND,
    NAME_FORM,
    NO_FORM,
    NODE,
    OTHER,
    PRONOUN_SEX,
    RANK,
    SENTENCE,
    SEX,
    START,
    STEP,
    STOP,
    TYPE,
    Arrays,
)  # fmt: skip
from acquisition.matching.ends import NOWHERE
from acquisition.matching.symbols import (
    GAP_STEP,
    IS_LABEL,
    NONE,
    OBJECT_LABEL,
    PERSON_KIND,
    SUBJECT_LABEL,
)  # fmt: skip
from parser import kernel

MOST_STEPS = 5
FARTHEST = 250  # tokens between two ends; the parser joins none that are farther apart
_MOST_STEPS_TO_A_TOPIC = 3
_WIDEST_GAP = 12  # tokens between two ends that the parse does not join; thrice for the first
# Columns of a table of routes. A route leads from the end SOURCE to the end TARGET.
SOURCE, TARGET, N_STEPS, IS_ASSERTED, NODES = range(5)
ROUTE_STEPS = NODES + MOST_STEPS + 1
N_COLUMNS = ROUTE_STEPS + MOST_STEPS
# Columns of a search's table, which has a row for each node.
_SEARCH, _PARENT, _LINK, _DEPTH, _IS_SOUND = range(5)
helper = kernel(_nrt=False)  # it allocates nothing, so numba need not count references


@kernel
def join_ends(arrays: Arrays, kinds: Any, is_wanted: Any, routes: Any, weights: Any) -> int:
    """Fills `routes` and their `weights` for each two ends of a sentence, and returns how many.

    `kinds` has each end's row and column in `is_wanted`. A route's weight is its weakest edge's.
    """
    ends, count, first_of_sentence = arrays.ends, 0, 0
    reached = np.full((len(arrays.tokens), _IS_SOUND + 1), NONE, np.int64)
    queue, scratch = np.empty(len(arrays.tokens), np.int64), np.empty(N_COLUMNS, np.int64)
    for one in range(len(ends)):
        if ends[one, NODE] == NOWHERE:
            continue
        sentence, node = ends[one, SENTENCE], ends[one, NODE]
        if ends[first_of_sentence, SENTENCE] != sentence:
            first_of_sentence = one
        has_doubts = arrays.sentences[sentence, HAS_DOUBTS]
        for other in range(one + 1, len(ends)):
            gap, target = abs(ends[other, START] - ends[one, STOP]), ends[other, NODE]
            if ends[other, SENTENCE] != sentence or target == NOWHERE or gap > FARTHEST:
                break
            is_same = target == node or ends[one, IDENTITY] == ends[other, IDENTITY]
            if is_same or not is_wanted[kinds[one], kinds[other]]:
                continue
            if reached[node, _SEARCH] != one:
                _search(arrays, one, has_doubts, reached, queue, scratch)
            route, weights[count] = routes[count], 1.0
            if reached[target, _SEARCH] == one:
                weights[count] = _trace(arrays, reached, target, route)
            elif not has_doubts and gap <= _WIDEST_GAP * (3 if one == first_of_sentence else 1):
                route[N_STEPS], route[ROUTE_STEPS] = 1, GAP_STEP
                route[NODES], route[NODES + 1] = node, target
            else:
                continue
            route[SOURCE], route[TARGET] = one, other
            route[IS_ASSERTED] = _is_asserted(arrays.tokens, route, route[N_STEPS] + 1)
            count += 1
    return count


@helper
def _search(
    arrays: Arrays, end: int, has_doubts: int, reached: Any, queue: Any, scratch: Any
) -> None:
    """Breadth first from an end. Of the shortest routes, it takes one that asserts its nodes."""
    start, size, level = arrays.ends[end, NODE], 1, 0
    queue[0], reached[start, _SEARCH], reached[start, _DEPTH] = start, end, 0
    for depth in range(1, MOST_STEPS + 1):
        stop = size
        for at in range(level, stop):
            reached[queue[at], _IS_SOUND] = True
            if has_doubts:
                _trace(arrays, reached, queue[at], scratch)
                reached[queue[at], _IS_SOUND] = _is_asserted(arrays.tokens, scratch, depth)
        for is_sound in range(1, -1, -1):
            for at in range(level, stop):
                node = queue[at]
                if reached[node, _IS_SOUND] != is_sound:
                    continue
                for link in range(arrays.first_link[node], arrays.first_link[node + 1]):
                    other = arrays.links[link, OTHER]
                    if reached[other, _SEARCH] != end:
                        reached[other, _SEARCH], reached[other, _DEPTH] = end, depth
                        reached[other, _PARENT], reached[other, _LINK] = node, link
                        queue[size] = other
                        size += 1
        level = stop


@helper
def _trace(arrays: Arrays, reached: Any, node: int, route: Any) -> float:
    """Writes the route by which a search reached `node`, and returns its weight."""
    route[N_STEPS], weight = reached[node, _DEPTH], 1.0
    for at in range(route[N_STEPS], 0, -1):
        link = reached[node, _LINK]
        route[NODES + at], route[ROUTE_STEPS + at - 1] = node, arrays.links[link, STEP]
        node, weight = reached[node, _PARENT], min(weight, arrays.weights[link])
    route[NODES] = node
    return weight


@helper
def _is_asserted(tokens: Any, route: Any, n_nodes: int) -> bool:
    """Whether none of its nodes is in doubt, and "respectively" keeps no two of them apart."""
    rank = NONE
    for at in range(NODES, NODES + n_nodes):
        token = tokens[route[at]]
        if token[IS_DOUBTED] or (token[IS_PAIRED] and rank != NONE and rank != token[RANK]):
            return False
        if token[IS_PAIRED]:
            rank = token[RANK]
    return True


@helper
def climb_to_topics(arrays: Arrays, routes: Any) -> None:
    """Completes routes to an unsaid topic, which is understood at the nearest verb above an end.

    So "Music was written by Y" says something of the film that its article is about.
    """
    tokens = arrays.tokens
    for number in range(len(routes)):
        route, n_steps = routes[number], 0
        route[NODES] = node = arrays.ends[route[SOURCE], NODE]
        while n_steps < _MOST_STEPS_TO_A_TOPIC:
            if n_steps and tokens[node, IS_VERB] and tokens[node, FORM] == NO_FORM:
                break
            link = _way_up(arrays, route, n_steps)
            if link == NONE:
                break
            node = arrays.links[link, OTHER]
            route[ROUTE_STEPS + n_steps], route[NODES + n_steps + 1] = (
                arrays.links[link, STEP],
                node,
            )
            n_steps += 1
        route[IS_ASSERTED] = _is_asserted(tokens, route, n_steps + 1)
        route[ROUTE_STEPS + n_steps], route[NODES + n_steps + 1] = GAP_STEP, NOWHERE
        route[N_STEPS] = n_steps + 1


@helper
def _way_up(arrays: Arrays, route: Any, n_steps: int) -> int:
    """The link from a route's last node to what describes it, or else to a head."""
    node, to_head = route[NODES + n_steps], NONE
    for link in range(arrays.first_link[node], arrays.first_link[node + 1]):
        other = arrays.links[link, OTHER]
        if is_on(route, n_steps + 1, other):
            continue
        if arrays.links[link, EDGE_LABEL] == IS_LABEL:
            if arrays.tokens[other, FORM] != NAME_FORM:
                return link
        elif arrays.links[link, IS_UP] and to_head == NONE:
            to_head = link
    return to_head


@helper
def is_on(route: Any, n_nodes: int, node: int) -> bool:
    for at in range(NODES, NODES + n_nodes):  # noqa: SIM110 - numba has no generators here
        if route[at] == node:
            return True
    return False


@helper
def is_argument(links: Any, link: int) -> bool:
    label = links[link, EDGE_LABEL]
    return not links[link, IS_UP] and label in (SUBJECT_LABEL, OBJECT_LABEL)


@helper
def mark_others_clauses(arrays: Arrays, routes: Any, is_anothers: Any) -> None:
    """Marks the routes from an unsaid person through a clause that is about somebody else."""
    for number in range(len(routes)):
        subject, target = arrays.ends[routes[number, SOURCE]], arrays.ends[routes[number, TARGET]]
        if subject[NODE] != NOWHERE or subject[KIND] != PERSON_KIND or subject[ENTITY_TYPE] == NONE:
            continue
        verb = routes[number, NODES + 1]
        for link in range(arrays.first_link[verb], arrays.first_link[verb + 1]):
            node = arrays.links[link, OTHER]
            if node < verb and is_argument(arrays.links, link):
                doer = arrays.tokens[node]
                is_person = doer[HAS_ENTITY] and doer[TYPE] == PERSON_KIND and node != target[NODE]
                is_other_sex = subject[SEX] != NONE and doer[PRONOUN_SEX] == 1 - subject[SEX]
                is_anothers[number] |= bool(is_person or is_other_sex)
