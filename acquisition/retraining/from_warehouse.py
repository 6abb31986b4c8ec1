"""Retrains the parser from a warehouse."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

import parser
from acquisition.facts.seeds.files import read_seeds
from acquisition.matching.catalogue import BUILTIN
from acquisition.retraining.fact_constraints import FactConstraints, FactSettings
from acquisition.retraining.lexicon_file import read_lexicon
from acquisition.retraining.statements import Knowledge
from acquisition.retraining.word_uses import StoredUses
from acquisition.workers.pool import Workers
from coordination import Reranker
from parser import InputError, Parser, Retrained, RetrainSettings, tokenize
from similarity import Neighbours
from warehouse import Warehouse

_Path = str | os.PathLike[str]
_SQL = Path(__file__).with_name("sql")
_SENTENCES_PER_ENTRY = 200


def retrain(
    output: _Path,
    db: _Path | None = "acquire.duckdb",
    *,
    model: _Path | None = None,
    annotation: Sequence[_Path] = (),
    names: Sequence[_Path] = (),
    lexicon: _Path | None = None,
    dev: Sequence[_Path] = (),
    words: int = 150_000,
    settings: RetrainSettings | None = None,
    facts: FactSettings | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    report: Callable[[str], None] = lambda message: None,
) -> Retrained:
    """Write a new model to the folder `output`. After an interruption, the same call resumes.

    It learns from `words` words of the warehouse `db`, from its facts, and from `annotation` and
    `names`; see `parser.retrain`. `lexicon` is a table of words and categories. With no `db`, it
    learns from the annotation alone. With facts, the warehouse is read and gains
    `fact_constraints`. With `scheduler`, an estimator runs on that Dask cluster.
    """
    settings, facts = settings or RetrainSettings(), facts or FactSettings()
    entries = read_lexicon(lexicon) if lexicon else {}
    text, constraints, neighbours = list[list[str]](), None, None
    if db is not None:
        with Warehouse(db, threads=workers) as warehouse:
            sample = {"words": words, "seed": settings.seed}
            text = [tokenize(t) for (t,) in warehouse.query(_SQL / "sample_sentences.sql", sample)]
            if not (annotation or names):
                warehouse.require_documents()
            knowledge, neighbours = _knowledge(warehouse, facts, report), Neighbours.of(warehouse)
        uses = (
            StoredUses(Path(db)).sentences(list(entries), _SENTENCES_PER_ENTRY) if entries else []
        )
        for word in entries.keys() - {word for sentence in uses for word in sentence}:
            report(
                f"No sentence of the warehouse has the word {word}, so its entries teach nothing"
            )
        text = list(map(list, dict.fromkeys(map(tuple, text + uses))))
        if knowledge:
            constraints = FactConstraints(
                Path(db), knowledge, facts, settings.seed, workers, report
            )
    elif entries or facts.relation:
        raise ValueError("a lexicon and facts need a warehouse")
    with Workers(workers, scheduler) as pool:
        return parser.retrain(
            output,
            model=model,
            text=text,
            annotation=annotation,
            names=names,
            lexicon=entries,
            constraints=constraints,
            thesaurus=neighbours.table if neighbours else None,
            judge=Reranker(Parser(model)).judge if text else None,
            dev=dev,
            settings=settings,
            spread=pool.cluster,
            report=report,
        )


def _knowledge(
    warehouse: Warehouse, facts: FactSettings, report: Callable[[str], None]
) -> list[Knowledge]:
    seeds, warnings = read_seeds(facts.seeds) if facts.seeds else ([], [])
    for warning in warnings:
        report(warning)
    stored = {name for (name,) in warehouse.query("SELECT DISTINCT relation FROM facts")}
    named = {facts.relation} if facts.relation else set()
    if not seeds and not named <= stored | BUILTIN.keys():
        raise InputError(f"{warehouse.path}: it has no {facts.relation} facts; give their seeds")
    return [
        Knowledge.stored(warehouse, name, seeds if name in named else ())
        for name in (sorted(stored | named) if facts.sentences else ())
    ]
