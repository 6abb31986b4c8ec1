"""What the explorer's page can ask. The warehouse is opened anew for each question."""

import csv
import inspect
import io
import os
import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from acquisition.analysis.stage import READING, TRIPLES, catch_up, read_documents
from acquisition.explorer.entities import entities_named, entity_page, facts_page
from acquisition.printing.sql_values import csv_cell, for_json
from acquisition.searching.matches import hits, rows_for, search_pattern
from acquisition.searching.pattern import Pattern
from acquisition.upkeep.judging import change_judgement
from acquisition.workers.passes import remaining_sentences
from parser import InputError, Parser, Settings, format_parses, split_sentences
from similarity import Thesaurus, key_terms
from warehouse import Warehouse

SECONDS_PER_QUERY = 10.0
_SQL = Path(__file__).with_name("sql")
_QUESTIONS = """
    summary parse word terms examples facts evidence judge search matches entities entity sql
""".split()
_PARSES, _LONGEST_SENTENCE, _HITS_PER_PAGE = 5, 120, 50
_MOST_ROWS, _ROWS_SHOWN = 50_000, 500
_MOST_SENTENCES_TO_READ = 20_000  # during a request


class Answers:
    def __init__(self, db: Path, model: str | os.PathLike[str] | None) -> None:
        self._db, self._lock = db, threading.Lock()
        self._summary()  # fails now if there is no warehouse
        self._parser, self._weigher = Parser(model), Parser(model, Settings(weighted=True))
        self._parse("Loading the kernels now makes the first answer quick.")

    def to(self, question: str, request: object) -> Any:
        """The answer to a question. `request` maps its parameters to strings."""
        if question not in _QUESTIONS:
            raise ValueError("there is no such question")
        answer = getattr(self, f"_{question}")
        names = inspect.signature(answer).parameters.keys()
        is_complete = isinstance(request, dict) and request.keys() == names
        if not (is_complete and isinstance(request, dict) and all(map(_is_text, request.values()))):
            raise ValueError(f"expected text for exactly these: {', '.join(names)}")
        # One at a time: parsers have state, and DuckDB's settings are shared within a process.
        with self._lock:
            return for_json(answer(**request))

    def _summary(self) -> dict[str, Any]:
        with Warehouse(self._db) as warehouse:
            relations = warehouse.query("SELECT DISTINCT relation FROM facts ORDER BY 1")
            return warehouse.summary() | {
                "name": self._db.name,
                "fact_relations": [r for (r,) in relations],
            }

    def _parse(self, text: str) -> dict[str, Any]:
        sentence = next(split_sentences(text), None)
        if sentence is None or len(sentence.tokens) > _LONGEST_SENTENCE:
            raise ValueError(f"type a sentence of up to {_LONGEST_SENTENCE} words")
        pictures = (
            "".join(format_parses([parse], "svg"))
            for parser, n in ((self._weigher, 1), (self._parser, _PARSES))
            for parse in parser.parse_sentences([sentence], nbest=n)
        )
        return {"weighted": next(pictures), "alternatives": list(pictures)}

    def _word(self, word: str, pos: str) -> dict[str, Any]:
        with Warehouse(self._db) as warehouse:
            thesaurus = Thesaurus(warehouse)
            senses = []
            with suppress(InputError):  # an earlier release's thesaurus has none
                senses = thesaurus.senses(word, pos or None)
            return {
                "neighbours": thesaurus.neighbours(word, pos or None, top=20),
                "opposites": thesaurus.opposites(word, pos or None),
                "senses": senses,
                "terms": thesaurus.terms_with(word, pos or None),
                "sketch": thesaurus.sketch(word, pos or None, top=6),
            }

    def _terms(self) -> dict[str, Any]:
        with Warehouse(self._db) as warehouse:
            kinds = ("words", False), ("terms", True)
            return {
                name: key_terms(warehouse, multiword=is_multiword, top=40)
                for name, is_multiword in kinds
            }

    def _examples(self, word: str, collocate: str) -> list[Any]:
        with Warehouse(self._db) as warehouse:
            # Relations hold one lemma of a name or a phrasal verb.
            lemmas = {"word": word.split(), "collocate": collocate.split()}
            return warehouse.query(_SQL / "examples.sql", lemmas)

    def _facts(self, relation: str, search: str, least: str, page: str) -> list[Any]:
        filters: dict[str, Any] = {
            "relation": relation,
            "search": search,
            "least": float(least or 0),
        }
        with Warehouse(self._db) as warehouse:
            return facts_page(warehouse, int(page), **filters)

    def _evidence(self, fact: str) -> list[Any]:
        with Warehouse(self._db) as warehouse:
            return warehouse.query(_SQL / "evidence.sql", [int(fact)])

    def _judge(self, relation: str, subject: str, value: str, verdict: str) -> None:
        change_judgement(relation, subject, value, verdict or "clear", self._db)

    def _search(self, example: str, negated: str, page: str) -> dict[str, Any]:
        pattern = self._pattern(example)
        with Warehouse(self._db) as warehouse:
            found = hits(warehouse, pattern, negated=bool(negated), skip=_HITS_PER_PAGE * int(page))
            shown = list(islice(found, _HITS_PER_PAGE + 1))
        described = {"pattern": str(pattern), "captures": pattern.captures}
        return {
            **described,
            "hits": shown[:_HITS_PER_PAGE],
            "has_more": len(shown) > _HITS_PER_PAGE,
        }

    def _matches(self, example: str, negated: str) -> dict[str, str]:
        pattern = self._pattern(example)
        with Warehouse(self._db) as warehouse:
            columns, rows = rows_for(warehouse, pattern, count=False, negated=bool(negated))
            return {"csv": _csv(columns, islice(rows, _MOST_ROWS))}

    def _entities(self, search: str) -> list[Any]:
        self._require_reading()
        with Warehouse(self._db) as warehouse:
            return entities_named(warehouse, search)

    def _entity(self, name: str) -> dict[str, Any] | None:
        self._require_reading()
        if 0 < self._still_to_do(TRIPLES) <= _MOST_SENTENCES_TO_READ:
            catch_up(self._db, [TRIPLES], workers=1)
        with Warehouse(self._db) as warehouse:
            return entity_page(warehouse, name.strip())

    def _pattern(self, example: str) -> Pattern:
        pattern = search_pattern(example, self._db)
        self._require_reading()
        return pattern

    def _require_reading(self) -> None:
        if self._still_to_do(READING) > _MOST_SENTENCES_TO_READ:
            raise ValueError("this text has not been read yet; run `acquire triples` first")
        read_documents(self._db, workers=1)

    def _still_to_do(self, stage: str) -> int:
        with Warehouse(self._db) as warehouse:
            return remaining_sentences(warehouse, stage)

    def _sql(self, query: str) -> dict[str, Any]:
        with Warehouse(self._db) as warehouse, warehouse.confined(SECONDS_PER_QUERY):
            columns, stream = warehouse.stream(query)
            rows = list(islice(stream, _MOST_ROWS + 1))
        text = _csv(columns, rows[:_MOST_ROWS])
        counts = {"count": min(len(rows), _MOST_ROWS), "is_cut": len(rows) > _MOST_ROWS}
        return {"columns": columns, "rows": rows[:_ROWS_SHOWN], "csv": text, **counts}


def _csv(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    file = io.StringIO()
    csv.writer(file).writerows(map(csv_cell, row) for row in [columns, *rows])
    return file.getvalue()


def _is_text(value: object) -> bool:
    return isinstance(value, str) and value.encode("utf-8", "ignore").decode() == value
