"""Looking words up in a built thesaurus."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow

from parser import InputError
from similarity.scoring import SHARE_LEFT_TO_AN_ANTONYM, blended, normalised, unit_rows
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


class ScoredCollocate(NamedTuple):
    relation: str
    collocate: str
    frequency: float
    strength: float
    example: str
    log_dice: float


class Sense(NamedTuple):
    """One sense of a word. `share` is how much of the word's contexts it accounts for."""

    word: str
    pos: str
    sense: int
    label: str | None
    neighbours: list[str]
    contexts: list[str]
    example: str
    share: float


class Context(NamedTuple):
    """A context, with its count and strength for each of two words."""

    relation: str
    collocate: str
    count1: float
    count2: float
    strength1: float
    strength2: float


class Thesaurus:
    """A warehouse's thesaurus.

    `pos` is `noun`, `verb`, `adj` or `adv`; without it, a word's commonest is taken.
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
        found = self._similarities(known, wanted)
        return [found.get(number) for number in range(len(pairs))]

    def _similarities(
        self, pairs: dict[int, tuple[int, int]], wanted: pyarrow.Table
    ) -> dict[int, float]:
        is_lin, query = self._options["measure"] == "lin", self._warehouse.query
        rows = query(_SQL / "pair_scores.sql", {"is_lin": is_lin}, wanted=wanted)
        overlaps = {number: rest for number, *rest in rows}
        if not self._has_vectors:
            both = ((number, overlaps.get(number, [0, 1, 1])) for number in pairs)
            return {n: float(normalised(shared, a, b, is_lin)) for n, (shared, a, b) in both}
        only_wanted = "WHERE word_id IN (SELECT one FROM wanted UNION SELECT other FROM wanted)"
        rows = query(
            f"SELECT word_id, size, vector FROM ccg_store.vector {only_wanted}", wanted=wanted
        )
        sizes = {number: size for number, size, _ in rows}
        vectors = {number: unit_rows(vector) for number, _, vector in rows}
        opposites, found = set(query(f"FROM ccg_store.opposite {only_wanted}", wanted=wanted)), {}
        for number, (one, other) in pairs.items():
            exact = normalised(overlaps.get(number, [0])[0], sizes[one], sizes[other], is_lin)
            score = blended(exact, np.dot(vectors[one], vectors[other]), is_lin)
            share = SHARE_LEFT_TO_AN_ANTONYM if (one, other) in opposites else 1
            found[number] = 1.0 if one == other else float(score * share)
        return found

    def opposites(self, word: str, pos: str | None = None) -> list[str]:
        """Its likely antonyms."""
        sql = """
            SELECT word FROM ccg_store.opposite o JOIN ccg_store.word w ON w.word_id = neighbour_id
            WHERE o.word_id = ? ORDER BY frequency DESC, word
        """
        entry = self._entry(word, pos)
        return (
            [opposite for (opposite,) in self._warehouse.query(sql, [entry.id])]
            if self._has_vectors
            else []
        )

    def senses(self, word: str, pos: str | None = None) -> list[Sense]:
        """The word's senses, the commonest first."""
        from similarity.senses import find_senses

        entry = self._entry(word, pos)
        self._require_vectors()
        sql = """
            SELECT sense, label, neighbours, contexts, coalesce(text, ''), share
            FROM ccg_store.sense LEFT JOIN ccg_store.sentence ON sentence_id = example
            WHERE word_id = ? ORDER BY sense
        """
        rows = self._warehouse.query(sql, [entry.id]) or [
            (*sense[1:5], sense.text, sense.share)
            for sense in find_senses(self._warehouse, [entry.id])
        ]
        return [Sense(entry.word, entry.pos, *row) for row in rows]

    def store_senses(self, words: Sequence[str] | None = None) -> None:
        """Add some words to the view `senses`, or all. The warehouse must be open for writing."""
        from similarity.senses import add_senses

        self._require_vectors()
        sql = """
            SELECT word_id FROM ccg_store.word
            WHERE $1::VARCHAR[] IS NULL OR list_contains($1::VARCHAR[], word)
        """
        ids = self._warehouse.query(sql, [words and list(words)])
        add_senses(self._warehouse, [number for (number,) in ids])

    def terms_with(
        self, word: str, pos: str | None = None, *, top: int = 20
    ) -> list[tuple[str, str, int]]:
        """The multiword terms that it is a part of, each with its part of speech and frequency."""
        sql = """
            SELECT word, pos, frequency FROM ccg_store.word
            WHERE pos = 'noun' AND word = lower(word) AND word <> $1
              AND contains(' ' || word || ' ', ' ' || $1 || ' ')
            ORDER BY frequency DESC, word LIMIT $2
        """
        return self._warehouse.query(sql, [self._entry(word, pos).word, top])

    def vectors(self) -> pyarrow.Table:
        """Each `word`, its `pos` and its dense `vector` of bytes, the commonest first."""
        self._require_vectors()
        return self._warehouse.arrow(
            "SELECT word, pos, vector FROM ccg_store.vector JOIN ccg_store.word USING (word_id) "
            "ORDER BY frequency DESC, word_id"
        )

    @property
    def _has_vectors(self) -> bool:
        return "rare" in self._options

    def _require_vectors(self) -> None:
        if not self._has_vectors:
            raise InputError(
                f"{self._warehouse.path}: an earlier release built this thesaurus, without senses "
                "or vectors; run `acquire thesaurus`"
            )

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
        return [
            Collocate(*collocate[:5])
            for collocate in self.collocates(word, pos, top=top, relations=relations)
        ]

    def collocates(
        self,
        word: str,
        pos: str | None = None,
        *,
        top: int = 5,
        relations: int = 10,
        by_log_dice: bool = False,
    ) -> list[ScoredCollocate]:
        """A sketch with logDice, and if asked ranked by it."""
        wanted = {"word": self._entry(word, pos).id, "top": top, "relations": relations}
        ranking = self._weighting | {"by_log_dice": by_log_dice}
        return [
            ScoredCollocate(*row)
            for row in self._warehouse.query(_SQL / "sketch.sql", wanted | ranking)
        ]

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
        if " " in word.strip():
            modifiers, _, head = word.strip().rpartition(" ")
            return f"{modifiers} {self._lemma(head)}"
        sql = "SELECT mode(lemma ORDER BY lemma) FROM ccg_store.token WHERE word = ?"
        return self._warehouse.query(sql, [word.lower()])[0][0] or word
