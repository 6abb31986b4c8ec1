"""What one sentence says of a relation."""

from typing import NamedTuple

CREDIBLE = 0.5
Span = tuple[int, int]  # characters of a sentence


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
