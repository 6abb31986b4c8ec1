"""What the explorer's page can ask. The warehouse is opened anew for each question."""

import csv
import inspect
import io
import os
import threading
from itertools import islice
from pathlib import Path
from typing import Any

from acquisition.cells import csv_cell, for_json
from acquisition.facts.storage import record_judgement
from parser import Parser, Settings, format_parses, split_sentences
from similarity import Thesaurus
from warehouse import Warehouse

SECONDS_PER_QUERY = 10.0
_SQL = Path(__file__).with_name("sql")
_QUESTIONS = ("summary", "parse", "word", "examples", "facts", "evidence", "judge", "sql")
_PARSES, _LONGEST_SENTENCE, _FACTS_PER_PAGE = 5, 120, 50
_MOST_ROWS, _ROWS_SHOWN = 50_000, 500


class Answers:
    def __init__(self, db: Path, model: str | os.PathLike[str] | None) -> None:
        self._db, self._lock = db, threading.Lock()
        self._summary()  # fails now if there is no warehouse
        self._parser, self._weigher = Parser(model), Parser(model, Settings(weighted=True))
        self._parse("Loading the kernels now makes the first answer quick.")

    def to(self, question: str, request: object) -> Any:
        """`request` maps the question's parameters to strings."""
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
            neighbours = thesaurus.neighbours(word, pos or None, top=20)
            return {"neighbours": neighbours, "sketch": thesaurus.sketch(word, pos or None, top=6)}

    def _examples(self, word: str, collocate: str) -> list[Any]:
        with Warehouse(self._db) as warehouse:
            # Relations hold one lemma of a name or a phrasal verb.
            lemmas = {"word": word.split(), "collocate": collocate.split()}
            return warehouse.query(_SQL / "examples.sql", lemmas)

    def _facts(self, relation: str, search: str, least: str, page: str) -> list[Any]:
        filters = {"relation": relation, "search": search, "least": float(least or 0)}
        window = {"limit": _FACTS_PER_PAGE, "offset": _FACTS_PER_PAGE * int(page)}
        with Warehouse(self._db) as warehouse:
            return warehouse.query(_SQL / "facts.sql", filters | window)

    def _evidence(self, fact: str) -> list[Any]:
        with Warehouse(self._db) as warehouse:
            return warehouse.query(_SQL / "evidence.sql", [int(fact)])

    def _judge(self, relation: str, subject: str, value: str, verdict: str) -> None:
        if verdict not in ("right", "wrong", ""):
            raise ValueError("a verdict is right, wrong or empty")
        with Warehouse(self._db, write=True) as warehouse:
            record_judgement(
                warehouse, relation, subject, value, verdict == "right" if verdict else None
            )

    def _sql(self, query: str) -> dict[str, Any]:
        with Warehouse(self._db) as warehouse, warehouse.confined(SECONDS_PER_QUERY):
            columns, stream = warehouse.stream(query)
            rows = list(islice(stream, _MOST_ROWS + 1))
        file = io.StringIO()
        csv.writer(file).writerows(map(csv_cell, row) for row in [columns, *rows[:_MOST_ROWS]])
        counts = {"count": min(len(rows), _MOST_ROWS), "is_cut": len(rows) > _MOST_ROWS}
        return {"columns": columns, "rows": rows[:_ROWS_SHOWN], "csv": file.getvalue(), **counts}


def _is_text(value: object) -> bool:
    return isinstance(value, str) and value.encode("utf-8", "ignore").decode() == value
