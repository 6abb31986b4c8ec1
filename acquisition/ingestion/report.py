"""What an ingest has done so far."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from acquisition.corpus.document import Note

_MOST_EXAMPLES = 3


@dataclass
class IngestReport:
    """Counts of documents, sentences and tokens.

    `added` includes `replaced`. Each of `problems` names a file, and input that was left out.
    `passed_over` counts code and the like. `guessed_encodings` counts the files read in each.
    `warnings` are whole messages. `left_out` counts what was not stored by its kind, such as
    footnotes, and `examples` names the first few files of each kind and of those passed over.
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
    removed: int = 0
    warnings: list[str] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    examples: dict[str, list[str]] = field(default_factory=dict)

    def count(self, note: Note) -> None:
        self.empty += note.kind == "empty"
        self.not_english += note.kind == "not English"
        self.passed_over += note.kind == "passed over"
        if note.kind == "guessed encoding":
            self.guessed_encodings[note.about] += 1
        elif note.kind == "warning":
            self.warnings.append(note.about)
        else:
            self._name(note.kind, note.about)

    def count_left_out(self, counts: Mapping[str, int], place: str) -> None:
        for kind, count in counts.items():
            if count:
                self.left_out[kind] += count
                self._name(kind, place)

    def _name(self, kind: str, place: str) -> None:
        places = self.examples.setdefault(kind, [])
        if len(places) < _MOST_EXAMPLES and place not in places:
            places.append(place)
