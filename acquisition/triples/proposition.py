"""What a sentence says, in terms of its nodes."""

from typing import NamedTuple

from acquisition.triples.phrases import Nodes


class Slot(NamedTuple):
    """A phrase. `head` is that of its first conjunct, and leaves out any preposition."""

    head: int
    nodes: Nodes
    has_opener: bool = False  # a clause keeps its "to" or "that"
    is_list: bool = False


class Proposition(NamedTuple):
    """A subject, a predicate and any object, as nodes.

    `verbs` run from the first of "wants to sell" to the last. An appositive has none.
    `agent` is the slot after "by", in a passive.
    """

    subject: Slot
    predicate: str
    lemma: str
    object: Slot | None
    qualifiers: tuple[Slot, ...] = ()
    verbs: tuple[int, ...] = ()
    is_passive: bool = False
    agent: Slot | None = None
