"""Unification as pure functions, so that a forest can share work between derivations.

A sign is all that the rest of a derivation can see of a constituent: the value on each node of
its category, and the links that still wait for a word. `parser.relations.unification` does the
same job, far faster, for one derivation at a time.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from parser.grammar.category import FORWARD, Category
from parser.grammar.combinators import COMBINATORS, Rule
from parser.relations.frame import NO_VARIABLE, PHRASE, WORD, Frame
from parser.relations.scheme import NO_DETAIL, Name
from parser.relations.word_classes import WordClass


class Head(NamedTuple):
    """A word as a value. `passes_to` and `subject` are values of its own frame."""

    word: int
    clause_type: int = 0
    is_subtype: bool = False
    passes_to: "Value | None" = None
    subject: "Value | None" = None


Value = int | tuple[Head, ...]  # a variable, or one head for each conjunct
Row = tuple[int, int, int, int]  # a relation's name, head, dependent and detail
_Link = tuple[int, Value, Value | None, int]
_SHARES_SUBJECT = -1  # a link that binds its dependent to the subject of its head
_OFFSET = 1000  # keeps the variables of two signs apart
_TAKES_MARKER = (Name.NCMOD, Name.XMOD, Name.CMOD, Name.XCOMP, Name.CCOMP, Name.TA)


class Sign(NamedTuple):
    values: tuple[Value, ...]
    waiting: tuple[_Link, ...] = ()
    coordinator: int = -1  # of a right conjunct
    last_coordinator: int = -1  # of a coordination, which a list may go on from


Outcome = tuple[Sign, frozenset[Row]]


def lexical_sign(frame: Frame, word: int) -> Outcome:
    assert frame.indexed is not None
    passes_to = None if frame.passes_to == NO_VARIABLE else frame.passes_to
    subject = None if frame.subject == NO_VARIABLE else frame.subject
    bindings = _Bindings()
    bindings[PHRASE] = (Head(word, frame.clause_type, frame.is_subtype, passes_to, subject),)
    bindings[WORD] = (Head(word),)
    return bindings.settle(frame.indexed.variables(), _links_of(frame, word, False))


def unary_sign(frame: Frame, child: Sign, is_set_off: bool) -> Outcome:
    assert frame.indexed is not None and frame.source is not None
    bindings, (values, waiting) = _Bindings(), _apart(child)
    bindings.unify(values, frame.source.variables())
    return bindings.settle(frame.indexed.variables(), [*waiting, *_links_of(frame, -1, is_set_off)])


def binary_sign(
    rule: int, left: Sign, right: Sign, primary: tuple[Category, Category], classes: Sequence[int]
) -> Outcome:
    """What a rule makes of two signs. `primary` has the categories of the two children."""
    if rule in (Rule.LEFT_PUNCTUATION, Rule.RIGHT_PUNCTUATION):
        return right if rule == Rule.LEFT_PUNCTUATION else left, frozenset()
    if rule == Rule.CONJUNCTION:
        head = left.values[0]
        return right._replace(coordinator=0 if isinstance(head, int) else head[0].word), frozenset()
    if rule == Rule.COORDINATION:
        return _coordinated(left, right, classes)
    slash, handed_on = COMBINATORS[Rule(rule)]
    functor, other = (left, right) if slash == FORWARD else (right, left)
    bindings, (values, waiting) = _Bindings(), _apart(other)
    cut, degree = 1 + primary[slash != FORWARD].result.size, len(handed_on)
    result, argument = functor.values[1:cut], functor.values[cut:]
    bindings.unify(argument, values[degree:])
    made = [*result[:1] * degree, *result, *values[degree + len(argument) :]]
    return bindings.settle(made, [*functor.waiting, *waiting])


def _coordinated(left: Sign, right: Sign, classes: Sequence[int]) -> Outcome:
    bindings, (others, waiting) = _Bindings(), _apart(right)
    values: list[Value] = []
    for pair in zip(left.values, others, strict=True):
        first, second = map(bindings.follow, pair)
        bindings.unify([first], [second])
        values.append(
            first if isinstance(first, int) or isinstance(second, int) else first + second
        )
    coordinator, last = right.coordinator, right.last_coordinator
    goes_on = last >= 0 and (
        classes[coordinator] >= WordClass.COMMA or classes[coordinator] == classes[last]
    )
    coordinator = last if goes_on else coordinator
    link = Name.CONJ, (Head(coordinator),), left.values[0] if goes_on else values[0], NO_DETAIL
    sign, rows = bindings.settle(values, [*left.waiting, *waiting, link])
    return sign._replace(last_coordinator=coordinator), rows


def _links_of(frame: Frame, word: int, is_set_off: bool) -> list[_Link]:
    links: list[_Link] = [
        (
            Name.TA if is_set_off else name,
            head,
            None if end == NO_VARIABLE else end,
            word if detail >= 0 else detail,
        )
        for name, head, end, detail in frame.links
    ]
    if frame.shares_subject_with != NO_VARIABLE:
        links.append((_SHARES_SUBJECT, frame.shares_subject_with, frame.subject, NO_DETAIL))
    return links


def _apart(sign: Sign) -> tuple[list[Value], list[_Link]]:
    waiting = [(n, _shifted(head), _shifted_if_any(end), d) for n, head, end, d in sign.waiting]
    return list(map(_shifted, sign.values)), waiting


def _shifted(value: Value) -> Value:
    if isinstance(value, int):
        return value + _OFFSET
    return tuple(
        Head(*head[:3], _shifted_if_any(head.passes_to), _shifted_if_any(head.subject))
        for head in value
    )


def _shifted_if_any(value: Value | None) -> Value | None:
    return None if value is None else _shifted(value)


class _Bindings(dict[int, Value]):
    def follow(self, value: Value) -> Value:
        while isinstance(value, int) and value in self:
            value = self[value]
        return value

    def unify(self, some: Sequence[Value], others: Sequence[Value]) -> None:
        for one, other in zip(map(self.follow, some), map(self.follow, others), strict=False):
            if isinstance(other, int) and one != other:
                self[other] = one
            elif isinstance(one, int) and one != other:
                self[one] = other

    def settle(self, values: Sequence[Value], links: Sequence[_Link]) -> Outcome:
        """Emit the complete links, and number the variables left in order of appearance."""
        rows: set[Row] = set()
        waiting = []
        for link in sorted(links, key=lambda link: link[0] != _SHARES_SUBJECT):
            name, head, dependent, detail = link
            if name == _SHARES_SUBJECT:
                verb = self.follow(head)
                if isinstance(verb, int):
                    waiting.append(link)
                elif verb[0].subject is not None and dependent is not None:
                    self.unify([verb[0].subject], [dependent])
                continue
            heads = list(self._words(head))
            ends = [(-1, NO_DETAIL, 0)] if dependent is None else list(self._words(dependent))
            if None in heads or None in ends:
                waiting.append(link)
                continue
            for word, _, _ in filter(None, heads):
                for end, marker, clause_type in filter(None, ends):
                    if word != end:
                        shown_detail = (
                            marker if detail == NO_DETAIL and name in _TAKES_MARKER else detail
                        )
                        rows.add(
                            (name + clause_type * (name == Name.NCSUBJ), word, end, shown_detail)
                        )
        numbers: dict[int, int] = {}
        made = tuple(self._renumbered(value, numbers) for value in values)
        kept = {
            (
                name,
                self._renumbered(head, numbers),
                None if end is None else self._renumbered(end, numbers),
                detail,
            )
            for name, head, end, detail in waiting
        }
        return Sign(made, tuple(sorted(kept, key=hash)) if numbers else ()), frozenset(rows)

    def _words(
        self, value: Value, marker: int = NO_DETAIL, clause_type: int = 0, depth: int = 0
    ) -> Iterator[tuple[int, int, int] | None]:
        """Each word that a value stands for, or None where that is not yet known."""
        value = self.follow(value)
        if isinstance(value, int) or depth > 20:
            yield None
            return
        for head in value:
            kind = clause_type or head.clause_type
            if head.passes_to is None:
                yield head.word, marker, kind
            else:
                passed_marker = head.word if head.is_subtype and marker == NO_DETAIL else marker
                yield from self._words(head.passes_to, passed_marker, kind, depth + 1)

    def _renumbered(self, value: Value, numbers: dict[int, int], is_subject: bool = False) -> Value:
        value = self.follow(value)
        if isinstance(value, int):
            return numbers.setdefault(value, len(numbers))
        return tuple(
            head
            if head.passes_to is None and head.subject is None
            else Head(
                *head[:3],
                None if head.passes_to is None else self._renumbered(head.passes_to, numbers, True),
                None
                if head.subject is None or is_subject
                else self._renumbered(head.subject, numbers, True),
            )
            for head in value
        )
