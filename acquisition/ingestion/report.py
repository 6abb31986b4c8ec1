"""What an ingest has done so far."""

from dataclasses import dataclass, field


@dataclass
class IngestReport:
    """`added` includes `replaced`. Each of `problems` names a file, and input that was left out."""

    added: int = 0
    replaced: int = 0
    unchanged: int = 0
    empty: int = 0
    not_english: int = 0
    sentences: int = 0
    in_fragments: int = 0
    tokens: int = 0
    bytes_done: int = 0
    bytes_total: int | None = None  # None for a pipe
    problems: list[str] = field(default_factory=list)
