"""Looking words up in a built thesaurus."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import pyarrow

from parser import InputError
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")


class Entry(NamedTuple):
    id: int
    word: str
    pos: str


class Neighbour(NamedTuple):
    word: str
    pos: str
    neighbour: str
    score: float


class Collocate(NamedTuple):
    relation: str
    collocate: str
    frequency: float
    strength: float
    example: str


class Context(NamedTuple):
    """A context, with its count and strength for each of two words."""

    relation: str
    collocate: str
    count1: float
    count2: float
    strength1: float
    strength2: float


class Thesaurus:
    """`pos` is `noun`, `verb`, `adj` or `adv`; without it, a word's commonest is taken.

    An unknown word raises InputError, with suggestions.
    """

    def __init__(self, warehouse: Warehouse) -> None:
        options = warehouse.build_options("thesaurus")
        if options is None:
            raise InputError(
                f"{warehouse.path}: there is no thesaurus yet; run `acquire thesaurus`"
            )
        self._warehouse, self._options = warehouse, options
        self._weighting = {"is_discounted": options["weight"] == "discounted-pmi"}

    def neighbours(self, word: str, pos: str | None = None, *, top: int = 10) -> list[Neighbour]:
        entry = self._entry(word, pos)
        rows = self._warehouse.query(
            "SELECT word, score FROM ccg_store.neighbour n JOIN ccg_store.word w "
            "ON w.word_id = neighbour_id WHERE n.word_id = ? AND rank <= ? ORDER BY rank",
            [entry.id, top],
        )
        return [Neighbour(entry.word, entry.pos, *row) for row in rows]

    def scores(self, pairs: Sequence[tuple[str, str, str | None]]) -> list[float | None]:
        """The similarity of each (word, word, pos); None if either word is unknown."""
        firsts = self._entries([(word, pos) for word, _, pos in pairs])
        second_words = [
            (p[1], first.pos if first else p[2]) for p, first in zip(pairs, firsts, strict=True)
        ]
        both = zip(firsts, self._entries(second_words), strict=True)
        known = {number: (a.id, b.id) for number, (a, b) in enumerate(both) if a and b}
        columns = [list(known), *([ids[n] for ids in known.values()] for n in (0, 1))]
        wanted = pyarrow.table(
            [pyarrow.array(column, pyarrow.int64()) for column in columns],
            ["number", "one", "other"],
        )
        measure = {"is_lin": self._options["measure"] == "lin"}
        found = dict(self._warehouse.query(_SQL / "pair_scores.sql", measure, wanted=wanted))
        return [found.get(number, 0.0) if number in known else None for number in range(len(pairs))]

    def shared_contexts(
        self, word1: str, word2: str, pos: str | None = None, *, top: int = 10
    ) -> list[Context]:
        """The contexts that do most to make two words similar."""
        shared = [c for c in self._contexts(word1, word2, pos) if min(c.strength1, c.strength2) > 0]
        return sorted(shared, key=lambda c: -c.strength1 * c.strength2)[:top]

    def sketch(
        self, word: str, pos: str | None = None, *, top: int = 5, relations: int = 10
    ) -> list[Collocate]:
        """The `top` collocates in each of the word's commonest `relations`."""
        parameters = {"word": self._entry(word, pos).id, "top": top, "relations": relations}
        rows = self._warehouse.query(_SQL / "sketch.sql", parameters | self._weighting)
        return [Collocate(*row) for row in rows]

    def contrast(
        self, word1: str, word2: str, pos: str | None = None, *, top: int = 5, relations: int = 10
    ) -> list[Context]:
        """In each relation, the collocates most typical of the first word, then of the second."""
        by_relation = groupby(self._contexts(word1, word2, pos), key=lambda c: c.relation)
        groups = [list(group) for _, group in by_relation]
        groups.sort(key=lambda group: -sum(c.count1 + c.count2 for c in group))
        chosen = []
        for group in groups[:relations]:
            group.sort(key=lambda c: c.strength2 - c.strength1)
            chosen += [c for c in group[:top] if c.strength1 > c.strength2]
            chosen += [c for c in group[-top:] if c.strength2 > c.strength1]
        return chosen

    def _contexts(self, word1: str, word2: str, pos: str | None) -> list[Context]:
        one = self._entry(word1, pos)
        ids = {"one": one.id, "other": self._entry(word2, one.pos).id}
        return [
            Context(*r) for r in self._warehouse.query(_SQL / "compare.sql", ids | self._weighting)
        ]

    def _entries(self, words: Sequence[tuple[str, str | None]]) -> list[Entry | None]:
        text = pyarrow.string()
        wanted = {
            "number": pyarrow.array(range(len(words)), pyarrow.int64()),
            "word": pyarrow.array([" ".join(word.split()) for word, _ in words], text),
            "pos": pyarrow.array([pos for _, pos in words], text),
        }
        rows = self._warehouse.query(_SQL / "find_words.sql", wanted=pyarrow.table(wanted))
        found = {number: Entry(*entry) for number, *entry in rows}
        return [found.get(number) for number in range(len(words))]

    def _entry(self, word: str, pos: str | None) -> Entry:
        entry = self._entries([(word, pos)])[0] or self._entries([(self._lemma(word), pos)])[0]
        if entry:
            return entry
        close = self._warehouse.query(
            "SELECT word || ' (' || pos || ')', "
            "jaro_winkler_similarity(lower(word), lower(?)) AS s "
            "FROM ccg_store.word WHERE s > 0.85 ORDER BY round(s, 1) DESC, frequency DESC LIMIT 5",
            [word],
        )
        advice = f"; did you mean {', '.join(row[0] for row in close)}?" if close else ""
        raise InputError(
            f"{self._warehouse.path}: the thesaurus has no {pos or 'word'} {word!r} "
            f"(a word needs {self._options['min_count']} contexts in the text){advice}"
        )

    def _lemma(self, word: str) -> str:
        sql = "SELECT mode(lemma ORDER BY lemma) FROM ccg_store.token WHERE word = ?"
        return self._warehouse.query(sql, [word.lower()])[0][0] or word
