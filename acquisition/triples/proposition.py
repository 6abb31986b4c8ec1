"""What a sentence says, in terms of its tokens."""

from dataclasses import dataclass

from acquisition.triples.phrases import Tokens


@dataclass(slots=True)
class Slot:
    """A phrase. `head` is that of its first conjunct, and leaves out any preposition."""

    head: int
    tokens: Tokens
    has_opener: bool = False  # a clause keeps its "to" or "that"
    is_list: bool = False

    def over(self, tokens: Tokens) -> "Slot":
        return Slot(self.head, tokens, self.has_opener, self.is_list)


@dataclass(slots=True)
class Proposition:
    """A subject, a predicate and any object.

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
