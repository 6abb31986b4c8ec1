"""The grammatical relations of Briscoe and Carroll (2006), as values and as column codes."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np


class Name(IntEnum):
    """The relations' codes.

    Subjects and modifiers each come in the order non-clausal, open clause, closed clause.
    """

    NCSUBJ = 0
    XSUBJ = 1
    CSUBJ = 2
    NCMOD = 3
    XMOD = 4
    CMOD = 5
    DOBJ = 6
    OBJ2 = 7
    IOBJ = 8
    PCOMP = 9
    XCOMP = 10
    CCOMP = 11
    DET = 12
    AUX = 13
    TA = 14
    CONJ = 15
    PASSIVE = 16


RELATION_NAMES = tuple(name.name.lower() for name in Name)
WITH_SUBTYPE = frozenset({"ncmod", "xmod", "cmod", "xcomp", "ccomp", "ta"})
WITH_INITIAL = frozenset({"ncsubj", "xsubj", "csubj"})

# The detail column holds a token position, or one of these codes.
NO_DETAIL, POSSESSIVE, PARTICLE, NUMBER, DEEP_OBJECT, INVERTED = -1, -2, -3, -4, -5, -6
SUBTYPE_NAMES = {POSSESSIVE: "poss", PARTICLE: "prt", NUMBER: "num"}
INITIAL_NAMES = {DEEP_OBJECT: "obj", INVERTED: "inv"}

# Columns of a table of relations. In a table of dependencies, NAME holds the argument slot.
SENTENCE, NAME, HEAD, DEPENDENT, DETAIL = range(5)


@dataclass(frozen=True, slots=True)
class Relation:
    """A grammatical relation between token positions. `passive` alone has no dependent.

    `subtype` is `poss`, `prt`, `num`, or the position of a word such as "to" or "that".
    `initial` is `obj` for the subject of a passive and `inv` for an inverted one.
    """

    name: str
    head: int
    dependent: int | None
    subtype: str | int | None = None
    initial: str | None = None
    weight: float = field(default=1.0, compare=False)


@dataclass(frozen=True, slots=True)
class Dependency:
    """The word at `argument` fills a slot of the category at `head`. Slots count from 1."""

    head: int
    slot: int
    argument: int


def relation_from_codes(
    name: int, head: int, dependent: int, detail: int, weight: float = 1.0
) -> Relation:
    return Relation(
        RELATION_NAMES[name],
        head,
        dependent if dependent >= 0 else None,
        detail if detail >= 0 else SUBTYPE_NAMES.get(detail),
        INITIAL_NAMES.get(detail),
        weight,
    )


def in_reading_order(rows: Any) -> Any:
    """The row numbers of a table of relations, by sentence and then by dependent."""
    position = np.where(rows[:, DEPENDENT] < 0, rows[:, HEAD], rows[:, DEPENDENT])
    return np.lexsort((rows[:, NAME], rows[:, HEAD], position, rows[:, SENTENCE]))
