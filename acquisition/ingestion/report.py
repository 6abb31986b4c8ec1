"""What an ingest has done so far."""

from collections import Counter
from dataclasses import dataclass, field

from acquisition.corpus.document import Note


@dataclass
class IngestReport:
    """Counts of documents, sentences and tokens.

    `added` includes `replaced`. Each of `problems` names a file, and input that was left out.
    `passed_over` counts code and the like. `guessed_encodings` counts the files read in each.
    """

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
    passed_over: int = 0
    guessed_encodings: Counter[str] = field(default_factory=Counter)

    def count(self, note: Note) -> None:
        self.empty += note.kind == "empty"
        self.not_english += note.kind == "not English"
        self.passed_over += note.kind == "passed over"
        if note.kind == "guessed encoding":
            self.guessed_encodings[note.about] += 1
