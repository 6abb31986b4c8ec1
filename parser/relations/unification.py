"""Kernels that run unification over derivations and read off the links of their frames.

A node's variables are a slice of a pool, in the prefix order of its category. Variables are
merged by union-find. One is either unfilled, filled by a word, or the coordination of two others.

So "eats", `(S[dcl]\\NP_1)/NP_2`, brings a frame that links its own variable to 1 as `ncsubj` and to
2 as `dobj`. Applying it to "bamboo" unifies 2 with that word's variable, and once the derivation is
done, each link gives a relation for every word that fills its ends.
"""

from typing import NamedTuple

import numpy as np

from parser.grammar.category import FORWARD
from parser.grammar.combinators import COMBINATORS, Rule
from parser.grammar.derivation import CATEGORY, NODE_RULE, START
from parser.kernels import kernel
from parser.kernels.arrays import Ints, with_room
from parser.relations.frame import NO_VARIABLE, NOT_A_CLAUSE, PHRASE, WORD
from parser.relations.scheme import DEPENDENT, DETAIL, HEAD, NAME, NO_DETAIL, SENTENCE, Name
from parser.relations.word_classes import WordClass

# Columns of `Frames.header`.
N_VARIABLES, N_NODES, N_SOURCE_NODES, N_LINKS, N_SLOTS = range(5)
PASSES_TO, IS_SUBTYPE, SUBJECT, SHARES_SUBJECT_WITH, CLAUSE_TYPE = range(5, 10)
# Columns of `_State.variables`. IS_OPAQUE marks a frame's WORD variable.
_PARENT, _FILLER, _IS_OPAQUE, _FIRST, _SECOND = range(5)
# Columns of the stack of constituents.
_SLICE, _SIZE, _CATEGORY, _COORDINATOR, _LAST_LIST = range(5)
# Columns of the coordinations found. _JOINS is the list that this one continues into.
_LIST_VARIABLE, _LIST_COORDINATOR, _JOINS = range(3)
# Cells of `_State.counts`.
_VARIABLES_USED, _POOL_USED, _LISTS_USED = range(3)
# Columns of a frame's links and slots, and of the heads found for a variable. While a head is still
# pending, its first column holds a variable.
_LINK_NAME, _LINK_HEAD, _LINK_DEPENDENT, _LINK_DETAIL = range(4)
_SLOT_NUMBER, _SLOT_VARIABLE = range(2)
_WORD, _MARKER, _CLAUSE_TYPE = range(3)
_NONE = -1

# By the subject's clause type.
_SUBJECTS = np.array([Name.NCSUBJ, Name.XSUBJ, Name.CSUBJ], np.int32)
_WITH_A_MARKER = (Name.NCMOD, Name.XMOD, Name.CMOD, Name.XCOMP, Name.CCOMP, Name.TA)
_TAKES_A_MARKER = np.array([name in _WITH_A_MARKER for name in Name])
_IS_FORWARD = np.array([COMBINATORS.get(rule, ("", ""))[0] == FORWARD for rule in Rule])
_DEGREES = np.array([len(COMBINATORS.get(rule, ("", ""))[1]) for rule in Rule])
_NOT_WORDS = (WordClass.COMMA, WordClass.SETS_OFF)
_IS_PUNCTUATION = np.array([word_class in _NOT_WORDS for word_class in WordClass])


class Frames(NamedTuple):
    header: Ints  # [frame, column]
    variables: Ints  # [frame, node]: the category's nodes, then those of a unary rule's source
    links: Ints  # [frame, link, (name, head, dependent, detail)]
    slots: Ints  # [frame, slot, (number, variable)]


class _State(NamedTuple):
    variables: Ints  # [variable, column]
    pool: Ints
    lists: Ints  # [coordination, column]
    counts: Ints
    word_frame: Ints
    word_base: Ints  # each word's first variable
    pending: Ints  # scratch space for `_fillers`


@kernel
def _copy(source: Ints, target: Ints) -> None:
    """Copies a row. Assigning to a slice would take numba seconds to compile."""
    for column in range(len(source)):
        target[column] = source[column]


@kernel
def _find(variables: Ints, variable: int) -> int:
    while variables[variable, _PARENT] != variable:
        variable = variables[variable, _PARENT]
    return variable


@kernel
def _is_filled(variables: Ints, variable: int) -> bool:
    return variables[variable, _FILLER] >= 0 or variables[variable, _FIRST] >= 0


@kernel
def _unify(variables: Ints, one: int, other: int) -> None:
    one, other = _find(variables, one), _find(variables, other)
    if not _is_filled(variables, other):
        variables[other, _PARENT] = one
    elif not _is_filled(variables, one):
        variables[one, _PARENT] = other


@kernel
def _new_variables(variables: Ints, counts: Ints, count: int) -> int:
    base = counts[_VARIABLES_USED]
    counts[_VARIABLES_USED] += count
    for variable in range(base, base + count):
        variables[variable].fill(_NONE)
        variables[variable, _PARENT] = variable
    return base


@kernel
def _instantiate(state: _State, frames: Frames, frame: int, top: Ints) -> int:
    """Put a fresh copy of the frame's category at `top`, and return its first variable."""
    base = _new_variables(state.variables, state.counts, frames.header[frame, N_VARIABLES])
    size, start = frames.header[frame, N_NODES], state.counts[_POOL_USED]
    for node in range(frames.header[frame, N_SOURCE_NODES]):
        source_variable = base + frames.variables[frame, size + node]
        _unify(state.variables, state.pool[top[_SLICE] + node], source_variable)
    for node in range(size):
        state.pool[start + node] = base + frames.variables[frame, node]
    state.counts[_POOL_USED] += size
    top[_SLICE], top[_SIZE], top[_LAST_LIST] = start, size, _NONE
    return base


@kernel
def _compose(
    state: _State, primary: Ints, secondary: Ints, result_size: int, degree: int, out: Ints
) -> None:
    """Composition, in which X|Y with Y|Z... gives X|Z...; application is degree 0."""
    pool, start = state.pool, state.counts[_POOL_USED]
    result, argument = primary[_SLICE] + 1, primary[_SLICE] + 1 + result_size
    argument_size = primary[_SIZE] - 1 - result_size
    for node in range(argument_size):
        _unify(state.variables, pool[argument + node], pool[secondary[_SLICE] + degree + node])
    handed_on = secondary[_SLICE] + degree + argument_size
    handed_on_size = secondary[_SIZE] - degree - argument_size
    for node in range(degree + result_size):
        pool[start + node] = pool[result + max(0, node - degree)]
    for node in range(handed_on_size):
        pool[start + degree + result_size + node] = pool[handed_on + node]
    out[_SLICE], out[_SIZE] = start, degree + result_size + handed_on_size
    out[_LAST_LIST] = _NONE
    state.counts[_POOL_USED] += out[_SIZE]


@kernel
def _coordinate(state: _State, left: Ints, right: Ints, classes: Ints) -> None:
    """Coordination gathers the heads and shares all else. The result replaces `left`."""
    variables, pool, start = state.variables, state.pool, state.counts[_POOL_USED]
    for node in range(left[_SIZE]):
        first = _find(variables, pool[left[_SLICE] + node])
        second = _find(variables, pool[right[_SLICE] + node])
        if first != second and _is_filled(variables, first) and _is_filled(variables, second):
            both = _new_variables(variables, state.counts, 1)
            variables[both, _FIRST], variables[both, _SECOND] = first, second
            pool[start + node] = both
        else:
            _unify(variables, first, second)
            pool[start + node] = first
    state.counts[_POOL_USED] += left[_SIZE]
    number, coordinator, inner = state.counts[_LISTS_USED], right[_COORDINATOR], right[_LAST_LIST]
    state.counts[_LISTS_USED] += 1
    if inner != _NONE:
        last = state.lists[inner, _LIST_COORDINATOR]
        is_mark = _IS_PUNCTUATION[classes[coordinator]]
        if is_mark or classes[coordinator] == classes[last]:
            state.lists[inner, _JOINS], coordinator = number, last
    state.lists[number, _LIST_VARIABLE] = pool[start]
    state.lists[number, _LIST_COORDINATOR], state.lists[number, _JOINS] = coordinator, _NONE
    left[_SLICE], left[_LAST_LIST] = start, number


@kernel
def _combine(
    state: _State, rule: int, left: Ints, right: Ints, result_sizes: Ints, classes: Ints
) -> None:
    """Apply a binary rule; the result replaces `left`."""
    if rule == Rule.COORDINATION:
        _coordinate(state, left, right, classes)
    elif rule == Rule.CONJUNCTION:
        head = _find(state.variables, state.pool[left[_SLICE]])
        while state.variables[head, _FIRST] >= 0:  # "and/or"
            head = state.variables[head, _FIRST]
        _copy(right, left)
        left[_COORDINATOR] = max(0, state.variables[head, _FILLER])
    elif rule == Rule.LEFT_PUNCTUATION:
        _copy(right, left)
    elif rule != Rule.RIGHT_PUNCTUATION:
        primary, secondary = (left, right) if _IS_FORWARD[rule] else (right, left)
        _compose(state, primary, secondary, result_sizes[primary[_CATEGORY]], _DEGREES[rule], left)


@kernel
def _fillers(state: _State, header: Ints, variable: int, passing: bool, out: Ints) -> int:
    """Write a row (word, subtype word, clause type) for each head of a variable; count them."""
    variables, pending = state.variables, state.pending
    pending[0, _WORD], pending[0, _MARKER] = variable, NO_DETAIL
    pending[0, _CLAUSE_TYPE] = NOT_A_CLAUSE
    waiting, found = 1, 0
    for _ in range(len(pending) - 2):
        if waiting == 0 or found == len(out):
            break
        waiting -= 1
        variable = _find(variables, pending[waiting, _WORD])
        word = variables[variable, _FILLER]
        if variables[variable, _FIRST] >= 0:
            _copy(pending[waiting], pending[waiting + 1])
            pending[waiting, _WORD] = variables[variable, _SECOND]
            pending[waiting + 1, _WORD] = variables[variable, _FIRST]
            waiting += 2
        elif word >= 0:
            frame = state.word_frame[word]
            is_open = passing and variables[variable, _IS_OPAQUE] != 1
            if is_open and pending[waiting, _CLAUSE_TYPE] == NOT_A_CLAUSE:
                pending[waiting, _CLAUSE_TYPE] = header[frame, CLAUSE_TYPE]
            if is_open and header[frame, PASSES_TO] != NO_VARIABLE:
                pending[waiting, _WORD] = state.word_base[word] + header[frame, PASSES_TO]
                if header[frame, IS_SUBTYPE] and pending[waiting, _MARKER] == NO_DETAIL:
                    pending[waiting, _MARKER] = word
                waiting += 1
            else:
                _copy(pending[waiting], out[found])
                out[found, _WORD] = word
                found += 1
    return found


@kernel
def _unify_sentence(
    state: _State,
    frames: Frames,
    nodes: Ints,
    node_frames: Ints,
    result_sizes: Ints,
    classes: Ints,
    bases: Ints,
) -> None:
    stack, depth = np.empty((len(classes) + 1, 5), np.int32), 0
    state.counts.fill(0)
    for node in range(len(nodes)):
        rule, frame = nodes[node, NODE_RULE], node_frames[node]
        if rule == Rule.LEXICAL:
            word, depth = nodes[node, START], depth + 1
            base = bases[node] = _instantiate(state, frames, frame, stack[depth - 1])
            state.word_frame[word], state.word_base[word] = frame, base
            state.variables[base + PHRASE, _FILLER] = state.variables[base + WORD, _FILLER] = word
            state.variables[base + WORD, _IS_OPAQUE] = 1
        elif rule == Rule.UNARY:
            bases[node] = _instantiate(state, frames, frame, stack[depth - 1])
        else:
            depth -= 1
            _combine(state, rule, stack[depth - 1], stack[depth], result_sizes, classes)
        stack[depth - 1, _CATEGORY] = nodes[node, CATEGORY]


@kernel
def _share_subjects(
    state: _State, header: Ints, node_frames: Ints, bases: Ints, found: Ints
) -> None:
    """Gives an adjunct the subject of the clause it modifies: "Born in Linz, he moved"."""
    for node, frame in enumerate(node_frames):
        if frame == _NONE or header[frame, SHARES_SUBJECT_WITH] == NO_VARIABLE:
            continue
        if _fillers(state, header, bases[node] + header[frame, SHARES_SUBJECT_WITH], False, found):
            verb = found[0, _WORD]
            subject = header[state.word_frame[verb], SUBJECT]
            if subject != NO_VARIABLE:
                node_subject = bases[node] + header[frame, SUBJECT]
                _unify(state.variables, node_subject, state.word_base[verb] + subject)


@kernel
def _add_link(
    state: _State, header: Ints, base: int, link: Ints, found: Ints, rows: Ints, count: int
) -> tuple[Ints, int]:
    """Add a row for each pair of words that the link joins. `found` is scratch space."""
    name, head = link[_LINK_NAME], link[_LINK_HEAD]
    dependent, detail = link[_LINK_DEPENDENT], link[_LINK_DETAIL]
    heads, dependents = found[0], found[1]
    if detail >= 0:
        detail = state.variables[base + detail, _FILLER]
    n_heads = _fillers(state, header, base + head, True, heads)
    n_dependents = 1
    dependents[0].fill(_NONE)
    if dependent != NO_VARIABLE:
        n_dependents = _fillers(state, header, base + dependent, True, dependents)
    rows = with_room(rows, count + n_heads * n_dependents)
    takes_marker = detail == NO_DETAIL and _TAKES_A_MARKER[name]
    for h in range(n_heads):
        for d in range(n_dependents):
            if heads[h, _WORD] != dependents[d, _WORD]:
                row = rows[count]
                row[NAME] = _SUBJECTS[dependents[d, _CLAUSE_TYPE]] if name == Name.NCSUBJ else name
                row[HEAD], row[DEPENDENT] = heads[h, _WORD], dependents[d, _WORD]
                row[DETAIL] = dependents[d, _MARKER] if takes_marker else detail
                count += 1
    return rows, count


@kernel
def _add_relations(
    state: _State,
    frames: Frames,
    nodes: Ints,
    node_frames: Ints,
    classes: Ints,
    bases: Ints,
    found: Ints,
    rows: Ints,
    count: int,
) -> tuple[Ints, int]:
    link = np.empty(4, np.int32)
    for node, frame in enumerate(node_frames):
        for number in range(frames.header[frame, N_LINKS] if frame != _NONE else 0):
            _copy(frames.links[frame, number], link)
            start = nodes[node, START]
            is_set_off = start > 0 and classes[start - 1] == WordClass.SETS_OFF
            if nodes[node, NODE_RULE] == Rule.UNARY and is_set_off:
                link[_LINK_NAME] = Name.TA.value
            rows, count = _add_link(state, frames.header, bases[node], link, found, rows, count)
    for coordination in state.lists[: state.counts[_LISTS_USED]]:
        if coordination[_JOINS] == _NONE:
            coordinator = state.word_base[coordination[_LIST_COORDINATOR]] + WORD
            link[_LINK_NAME], link[_LINK_HEAD] = Name.CONJ.value, coordinator
            link[_LINK_DETAIL] = NO_DETAIL
            link[_LINK_DEPENDENT] = coordination[_LIST_VARIABLE]
            rows, count = _add_link(state, frames.header, 0, link, found, rows, count)
    return rows, count


@kernel
def _add_dependencies(
    state: _State, frames: Frames, n_words: int, found: Ints, rows: Ints, count: int
) -> tuple[Ints, int]:
    for word in range(n_words):
        frame = state.word_frame[word]
        for slot in frames.slots[frame, : frames.header[frame, N_SLOTS]]:
            n_found = _fillers(
                state, frames.header, state.word_base[word] + slot[_SLOT_VARIABLE], False, found
            )
            rows = with_room(rows, count + n_found)
            for number in range(n_found):
                row = rows[count]
                row[NAME], row[DETAIL] = slot[_SLOT_NUMBER], _NONE
                row[HEAD], row[DEPENDENT] = word, found[number, _WORD]
                count += 1
    return rows, count


@kernel
def _longest(offsets: Ints) -> int:
    longest = 0
    for number in range(len(offsets) - 1):
        longest = max(longest, offsets[number + 1] - offsets[number])
    return longest


@kernel
def extract(
    frames: Frames,
    nodes: Ints,
    node_frames: Ints,
    node_offsets: Ints,
    result_sizes: Ints,
    classes: Ints,
    token_offsets: Ints,
    as_dependencies: bool,
) -> Ints:
    """Rows of relations, or of predicate-argument dependencies, for a batch of sentences.

    `nodes` is in post-order, and `node_frames` has the frame of each lexical or unary node.
    """
    most_nodes, most_words = _longest(node_offsets) + 1, _longest(token_offsets) + 1
    room = most_nodes * (frames.variables.shape[1] + 4)
    state = _State(
        np.empty((room, 5), np.int32),
        np.empty(2 * room, np.int32),
        np.empty((most_words, 3), np.int32),
        np.zeros(3, np.int32),
        np.empty(most_words, np.int32),
        np.empty(most_words, np.int32),
        np.empty((4 * most_words + 2, 3), np.int32),
    )
    bases, found = np.empty(most_nodes, np.int32), np.empty((2, most_words, 3), np.int32)
    rows, count = np.empty((len(classes) + 16, 5), np.int32), 0
    for sentence in range(len(node_offsets) - 1):
        own_nodes = nodes[node_offsets[sentence] : node_offsets[sentence + 1]]
        own_frames = node_frames[node_offsets[sentence] : node_offsets[sentence + 1]]
        own_classes = classes[token_offsets[sentence] : token_offsets[sentence + 1]]
        _unify_sentence(state, frames, own_nodes, own_frames, result_sizes, own_classes, bases)
        _share_subjects(state, frames.header, own_frames, bases, found[0])
        first = count
        if as_dependencies:
            rows, count = _add_dependencies(state, frames, len(own_classes), found[0], rows, count)
        else:
            rows, count = _add_relations(
                state, frames, own_nodes, own_frames, own_classes, bases, found, rows, count
            )
        for row in range(first, count):
            rows[row, SENTENCE] = sentence
    return rows[:count]
