"""What one sentence says of a relation."""

from typing import NamedTuple

CREDIBLE = 0.5
Span = tuple[int, int]  # characters of a sentence


class Qualifiers(NamedTuple):
    """What else is said of a fact. The dates are in ISO 8601; an event's one date is `since`."""

    since: str | None = None
    until: str | None = None
    former: bool | None = None
    role_at: str | None = None
    amount: float | None = None
    currency: str | None = None


class Match(NamedTuple):
    """What one sentence says. `is_topic` means that its document is about the subject.

    The keys are those of the ends' entities, if they are any, and once linked their ids.
    """

    relation: str
    subject: str
    object: str
    confidence: float
    pattern: str
    document: int
    sentence_id: int
    subject_span: Span | None  # none for an end that the sentence does not mention
    object_span: Span | None
    is_topic: bool
    subject_key: int | None = None
    object_key: int | None = None
    qualifiers: Qualifiers = Qualifiers()
    role_at_key: int | None = None
