"""Each round's fact constraints: acquire facts, try their patterns, and record what happened."""

import json
import os
import random
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, get_args

import pyarrow

from acquisition.analysis.stage import read_documents
from acquisition.retraining.reparsing import reparse
from acquisition.retraining.statements import Knowledge, acquired, statements_of
from acquisition.retraining.trials import (
    Strategy,
    Trial,
    join_trials,
    learn_templates,
    run_trials,
    select,
)
from parser import Constraints, InputError, Parser, Relation
from warehouse import Warehouse, merge

_SQL = Path(__file__).with_name("sql")
_MOST_STATEMENTS, _MOST_OF_A_RELATION = 40_000, 4000
_Record = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class FactSettings:
    """Which facts constrain a round of retraining.

    Every relation with stored facts is used, and `relation` too, with any `seeds`.
    `strategy` picks at most `sentences` of the constrained parses to train on.
    """

    relation: str | None = None
    seeds: str | os.PathLike[str] | None = None
    strategy: Strategy = "constrained"
    sentences: int = 2000

    def __post_init__(self) -> None:
        if self.strategy not in get_args(Strategy):
            raise ValueError(f"unknown strategy {self.strategy!r}")
        if self.seeds and not self.relation:
            raise ValueError("seeds need the name of their relation")


@dataclass
class FactConstraints:
    """The `constraints` of `parser.retrain`."""

    db: Path
    knowledge: Sequence[Knowledge]
    settings: FactSettings
    seed: int
    workers: int | None
    report: Callable[[str], None]

    @property
    def key(self) -> object:
        """What must be the same for an interrupted run to resume."""
        return self.settings.strategy, self.settings.sentences, self.knowledge

    def __call__(
        self, number: int, model: Path, folder: Path
    ) -> list[tuple[list[str], Constraints]]:
        saved = folder / f"constraints-{number}.json"
        if not saved.exists():
            is_copied = number > 1 or not self._read_in_place()
            source = folder / f"parsed-{number}.duckdb" if is_copied else self.db
            if is_copied:
                self.report(f"Round {number}: parsing the warehouse's text again")
                _copy(self.db, source)
                reparse(source, model=model, workers=self.workers)
                read_documents(source, workers=self.workers)
            partial = saved.with_suffix(".partial")
            partial.write_text(json.dumps(self._tried(number, source, model)), encoding="utf-8")
            partial.replace(saved)
            if is_copied:
                source.unlink()
        records = json.loads(saved.read_text(encoding="utf-8"))
        try:
            self._store(number, records)
        except InputError as error:  # a warehouse that can only be read is still good to learn from
            self.report(f"The view fact_constraints is not updated: {error}")
        # The facts of one sentence share their dependencies, and teach them once.
        lessons = {tuple(r["words"]): r["required"] for r in records if r["row"]["selected"]}
        return [
            (list(words), Constraints(relations=[Relation(**r) for r in required]))
            for words, required in lessons.items()
        ]

    def _read_in_place(self) -> bool:
        """Reads the warehouse's new documents; False if there are some, and it is read-only."""
        try:
            read_documents(self.db, workers=self.workers)
        except InputError:
            return False
        return True

    def _tried(self, number: int, source: Path, model: Path) -> list[_Record]:
        parser = Parser(model)
        with Warehouse(source, threads=self.workers) as warehouse:
            relations, trials = try_patterns(self.knowledge, warehouse, parser, self.seed)
            places = _places(warehouse, [trial.statement.sentence_id for trial in trials])
        chosen = set(select(trials, self.settings.strategy, self.settings.sentences, self.seed))
        self.report(
            f"Round {number}: patterns fit {len(trials):,} longer sentences with a known fact, and "
            f"change the parse of {sum(bool(t.changed) for t in trials):,}; {len(chosen):,} chosen"
        )
        shared = {"round": number, "model": parser.model.identifier}
        return [
            {
                "words": trial.statement.words,
                "required": list(map(asdict, trial.required)),
                "row": shared | _row(trial, relation, places) | {"selected": n in chosen},
            }
            for n, (relation, trial) in enumerate(zip(relations, trials, strict=True))
        ]

    def _store(self, number: int, records: list[_Record]) -> None:
        with Warehouse(self.db, write=True, threads=1) as warehouse, warehouse.transaction():
            warehouse.query("DELETE FROM ccg_store.fact_constraint WHERE round >= ?", [number])
            if records:
                rows = pyarrow.Table.from_pylist([record["row"] for record in records])
                warehouse.query(_SQL / "record_trials.sql", trial=rows)


def try_patterns(
    knowledge: Sequence[Knowledge], warehouse: Warehouse, parser: Parser, seed: int
) -> tuple[list[str], list[Trial]]:
    """The trials of every relation's patterns, with the relation of each."""
    knowledge, relations, trials = list(acquired(knowledge, warehouse)), [], []
    statements = statements_of(knowledge, warehouse)
    most = min(_MOST_OF_A_RELATION, _MOST_STATEMENTS // max(1, len(knowledge)))
    for known in knowledge:
        if len(chosen := statements[known.relation]) > most:
            chosen = random.Random(seed).sample(chosen, most)
        parsed = list(zip(chosen, parser.parse_tokenized(s.words for s in chosen), strict=True))
        for trial in run_trials(parser, parsed, learn_templates(parsed, known.cues)):
            relations.append(known.relation)
            trials.append(trial)
    return relations, join_trials(parser, trials)


def _copy(db: Path, copy: Path) -> None:
    """Copies the warehouse, unless an interrupted run already has."""
    if not copy.exists():
        partial = copy.with_suffix(".partial")
        partial.unlink(missing_ok=True)
        merge([db], partial)
        partial.replace(copy)


def _places(warehouse: Warehouse, sentence_ids: list[int]) -> dict[int, tuple[str, int]]:
    rows = warehouse.query(
        "SELECT sentence_id, document_id, position "
        "FROM sentences SEMI JOIN wanted USING (sentence_id)",
        wanted=pyarrow.table({"sentence_id": pyarrow.array(sentence_ids, pyarrow.int64())}),
    )
    return {number: (document, position) for number, document, position in rows}


def _row(trial: Trial, relation: str, places: dict[int, tuple[str, int]]) -> _Record:
    fact, sentence_id, words, _ = trial.statement
    ends = ((r.name, r.head, r.dependent or 0) for r in trial.required)
    return {
        "document_id": places[sentence_id][0],
        "position": places[sentence_id][1],
        "relation": relation,
        **fact._asdict(),
        "pattern": trial.pattern,
        "dependencies": " ".join(f"({n} {words[h]}_{h} {words[d]}_{d})" for n, h, d in ends),
        "changed": trial.changed,
        "probability_lost": trial.probability_lost,
    }
