"""Finds the facts of some relations in a warehouse."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pyarrow

from acquisition.analysis.stage import READING, built_in_stage, catch_up, match_documents
from acquisition.corpus.records import documents_of
from acquisition.facts.learning.rounds import FEWEST_SEEDS, Round, SeedReport
from acquisition.facts.seeds.files import read_seeds
from acquisition.facts.seeds.seed_set import Seed, SeedSet
from acquisition.facts.storage import Fact, read_facts
from acquisition.facts.summing import Matched, claims_of, lacking, store_facts
from acquisition.facts.verdicts import judged_seeds, record_verdict
from acquisition.matching.catalogue import BUILTIN, RELIABLE, builtin_name, shipped_classifier
from acquisition.matching.classifier import Classifier, Signature
from acquisition.matching.match import CREDIBLE
from acquisition.matching.pairs import Pairs
from acquisition.workers.passes import MOST_SWEEPS, Progress, writing
from parser import InputError
from warehouse import Warehouse

if TYPE_CHECKING:
    from acquisition.matching.learned import LearnedRelation

_Path = str | os.PathLike[str]
_Seeds = Any  # a path, rows, or a table
_CONFIDENCE_OF_A_KNOWN_FACT = 0.9
_SWAPPED = "The seeds look swapped: for {}, the first column is the {} and the second the {}."
_TOO_LITTLE = (
    "There is too little to learn from: seeds that are left out are not found again, "
    "so no fact is confident. Add seeds that the text states, or more text."
)
_TAUGHT = "{} is adjusted to your {} judgements: on those left out, errors fell from {} to {}."
_UNFINISHED = "Documents kept changing during the run, so these facts lack some; run it again."


@dataclass(frozen=True)
class Findings:
    """What `find_facts` found.

    `notes` has warnings about the seeds and, when there are no facts, the reason.
    `seed_report` tells how a relation that was learned did on its seeds.
    """

    facts: list[Fact]
    rounds: list[Round]
    notes: list[str]
    seed_report: SeedReport | None = None

    def to_arrow(self) -> pyarrow.Table:
        """The facts, each with a list of its evidence."""
        from acquisition.facts.export.formats import as_arrow

        return as_arrow(self.facts)


def find_facts(
    relation: str | Sequence[str] | None = None,
    db: _Path = "acquire.duckdb",
    *,
    subject: str | None = None,
    seeds: _Seeds = None,
    examples: Sequence[str] = (),
    negative_seeds: _Seeds = None,
    seed_property: str | None = None,
    min_confidence: float = 0.5,
    rounds: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Round], None] | None = None,
    save: _Path | None = None,
    learned: _Path | None = None,
) -> Findings:
    """Replace the stored facts of the relations with those of at least `min_confidence`.

    Without `seeds` or `examples` (sentences with the captures `subject` and `object`), they must
    be built in, and with no `relation` all the reliable ones are found.
    Seeds are a file, pairs of subject and object, or a pandas, Polars or Arrow table.
    `subject` returns only the facts of that entity. `rounds` is 3 with seeds, and else 1.
    `seed_property` picks a property from N-Triples. `negative_seeds` are stored as wrong facts,
    as by `judge`. `save` writes what was learned to a file, which another call takes as
    `learned` in place of a relation and its seeds.
    """
    run = Run.of(relation, db, seeds, negative_seeds, seed_property, examples, None, learned, save)
    run.min_confidence, run.on_round = min_confidence, progress
    run.workers, run.scheduler = workers, scheduler
    run.find(rounds)
    with Warehouse(db, threads=workers) as warehouse:
        facts = list(read_facts(warehouse, run.relations, min_confidence, subject))
    notes = run.notes + ([] if facts else [run.why_nothing(subject)])
    return Findings(facts, run.rounds, notes, run.seed_report)


@dataclass
class Run:
    """One search for facts. It leaves them in the warehouse, from where they can be streamed."""

    db: _Path
    relations: list[str]
    seeds: list[Seed]
    negatives: list[Seed]
    notes: list[str]
    examples: list[Pairs]
    learned: "LearnedRelation | None" = None
    save: _Path | None = None
    min_confidence: float = 0.5
    workers: int | None = None
    scheduler: str | None = None
    on_round: Callable[[Round], None] | None = None
    on_matching: Progress | None = None
    rounds: list[Round] = field(default_factory=list)
    seed_report: SeedReport | None = None
    best_confidence: float = 0.0
    _classifiers: dict[str, "Classifier | LearnedRelation"] = field(
        default_factory=dict
    )  # not shipped

    @classmethod
    def of(
        cls,
        relation: str | Sequence[str] | None,
        db: _Path,
        seeds: _Seeds,
        negative_seeds: _Seeds,
        seed_property: str | None,
        examples: Sequence[str] = (),
        encoding: str | None = None,
        learned: _Path | None = None,
        save: _Path | None = None,
    ) -> "Run":
        given = [relation] if isinstance(relation, str) else list(relation or ())
        has_seeds, has_negatives = (_is_given(pairs) for pairs in (seeds, negative_seeds))
        sentences = _sentences_of(examples)
        if save and not (has_seeds or sentences):
            raise ValueError("only a relation that is learned from seeds or examples can be saved")
        loaded = None
        if learned:
            from acquisition.matching.learned_files import read_relation

            loaded = read_relation(learned)
            if has_seeds or sentences or given not in ([], [loaded.signature.name]):
                raise ValueError(
                    f"{learned} holds {loaded.signature.name}, so it takes no other name or seeds"
                )
            given = [loaded.signature.name]
        if (has_seeds or has_negatives or sentences) and len(given) != 1:
            what = "examples" if sentences else "seeds"
            raise ValueError(f"{what} are of one relation, so they need its name and no other")
        if unknown := [
            n for n in given if not (has_seeds or sentences or loaded or builtin_name(n))
        ]:
            raise ValueError(f"{unknown[0]!r} is not built in, so it needs seeds or examples")
        positive, notes = read_seeds(seeds, seed_property, encoding) if has_seeds else ([], [])
        negative, more = (
            read_seeds(negative_seeds, seed_property, encoding) if has_negatives else ([], [])
        )
        names = dict.fromkeys(builtin_name(name) or name for name in given)
        pairs = []
        if sentences:
            from acquisition.facts.learning.examples import example_pair

            pairs = list(map(example_pair, sentences))
        return cls(
            db, list(names or RELIABLE), positive, negative, notes + more, pairs, loaded, save
        )

    def find(self, rounds: int | None) -> None:
        """Finds and stores the facts. All the work is done before the old ones are touched."""
        with Warehouse(self.db, threads=1) as warehouse:
            warehouse.require_documents()
        is_learned = bool(self.seeds or self.examples or self.learned)
        self._catch_up(READING if is_learned else built_in_stage())
        with Warehouse(self.db, threads=1) as warehouse:
            judged = judged_seeds(warehouse)
            if self.seeds and _look_swapped(warehouse, self.relations[0], self.seeds):
                self.notes.append(
                    _SWAPPED.format(self.relations[0], *BUILTIN[self.relations[0]][1:3])
                )
        found = []
        for name in self.relations:
            right, wrong = self.seeds + judged[name, True], self.negatives + judged[name, False]
            if is_learned:
                found.append(self._from_seeds(name, right, wrong, rounds or 3))
            elif right or wrong or (rounds or 1) > 1:
                found.append(self._adjusted(name, right, wrong, rounds or 1))
            else:
                found.append(Matched.built_in(name, self.min_confidence))
        count = self._store(found)
        self.best_confidence = max(matched.best_confidence for matched in found)
        if not self.rounds:
            n_right = sum(len(judged[name, True]) for name in self.relations)
            self._report(Round(1, n_right, 0, sum(len(m.patterns) for m in found), count))

    def _store(self, found: list[Matched]) -> int:
        """Stores the facts, once the documents that have arrived meanwhile are matched too."""
        sweeps = 0
        while True:
            with writing(self.db) as warehouse:
                unfinished = lacking(warehouse, found)
                if not unfinished or (sweeps := sweeps + 1) == MOST_SWEEPS:
                    self.notes += [_UNFINISHED] * bool(unfinished)
                    if self.negatives:
                        record_verdict(warehouse, self.relations[0], self.negatives, False)
                    return store_facts(warehouse, found)
            self._catch_up(built_in_stage() if built_in_stage() in unfinished else READING)
            for stage in unfinished & self._classifiers.keys():
                self._match(self._classifiers[stage])

    def _catch_up(self, stage: str) -> None:
        catch_up(self.db, [stage], self.workers, self.scheduler, self.on_matching)

    def _match(self, classifier: "Classifier | LearnedRelation") -> str:
        stage = match_documents(self.db, classifier, self.workers, self.scheduler, self.on_matching)
        self._classifiers[stage] = classifier
        return stage

    def _from_seeds(self, name: str, right: list[Seed], wrong: list[Seed], rounds: int) -> Matched:
        from acquisition.facts.learning.bootstrapping import bootstrap
        from acquisition.matching.learned_files import save_relation

        relation = self.learned
        if relation is None:
            with Warehouse(self.db, threads=self.workers) as warehouse:
                relation, self.seed_report = bootstrap(
                    warehouse, name, right, wrong, rounds, self._report, self.examples
                )
        if relation is None:
            self.notes += [f"Nothing was learned, so {self.save} is not written."] * bool(self.save)
            return Matched(Signature(name, frozenset(), frozenset()), "", {}, self.min_confidence)
        if relation.ceiling < CREDIBLE:
            self.notes.append(_TOO_LITTLE)
        if self.save:
            save_relation(relation, self.save)
        stage = self._match(relation)
        return Matched(relation.signature, stage, relation.patterns, self.min_confidence)

    def _adjusted(self, name: str, right: list[Seed], wrong: list[Seed], rounds: int) -> Matched:
        """Matches a built-in relation, adjusted to the user's judgements if that helps.

        Each round starts again from the shipped weights, so that they cannot drift.
        """
        from acquisition.facts.learning.teaching import taught, trial

        matched, known = Matched.built_in(name, self.min_confidence), right
        shipped, denied = shipped_classifier().only(name), set(wrong)
        with Warehouse(self.db, threads=self.workers) as warehouse:
            errors = trial(warehouse, shipped, right, wrong)
        if errors:
            self.notes.append(_TAUGHT.format(name, len(right) + len(wrong), *errors))
        elif rounds == 1:
            return matched
        else:
            wrong = []
        for number in range(1, rounds + 1):
            with Warehouse(self.db, threads=self.workers) as warehouse:
                classifier, in_text = taught(warehouse, shipped, known, wrong)
            matched.stage = self._match(classifier)
            with Warehouse(self.db, threads=self.workers) as warehouse:
                facts = {
                    Seed(claim.subject, claim.object): claim.confidence
                    for lot in claims_of(warehouse, [matched])
                    for claim in lot.get(name, ())
                    if (claim.subject, claim.object) not in denied
                }
            self._report(Round(number, len(known), in_text, len(matched.patterns), len(facts)))
            known = right + [f for f in facts if facts[f] >= _CONFIDENCE_OF_A_KNOWN_FACT]
        return matched

    def _report(self, finished: Round) -> None:
        self.rounds.append(finished)
        if self.on_round:
            self.on_round(finished)

    def why_nothing(self, subject: str | None) -> str:
        first = self.rounds[0]
        if subject and self.best_confidence >= self.min_confidence:
            return f"No fact is about {subject}. `acquire entities` lists the names in the text."
        if self.best_confidence:
            return (
                f"No fact has a confidence of {self.min_confidence}; the best has "
                f"{self.best_confidence:.2f}. Lower --min-confidence."
            )
        if self.examples and not first.patterns:
            return "No facts: no sentence is worded like the examples. Give more, or plainer ones."
        if self.seeds and not first.seeds_in_text:
            return (
                "No facts: no sentence links the subject and the object of any seed. "
                "Check that the seeds are spelled as in the text, with the subject first."
            )
        if self.seeds and not first.patterns:
            return (
                f"No facts: the text expresses {first.seeds_in_text} of the seeds, but no reliable "
                f"pattern is shared by {FEWEST_SEEDS} of them. Add seeds or text."
            )
        return (
            f"No facts: none of the {first.patterns} patterns matches a sentence in the warehouse."
        )


def _is_given(seeds: _Seeds) -> bool:
    """Tables refuse to be true or false, so they are compared."""
    return seeds is not None and not (isinstance(seeds, str) and not seeds)


def _sentences_of(examples: Any) -> list[str]:
    """One sentence, several, or the `text` of records or of a table."""
    sentences = []
    for record in documents_of(examples, name="the examples"):
        if isinstance(record, InputError):
            raise record
        sentences.append(record.text)
    return sentences


def _look_swapped(warehouse: Warehouse, relation: str, seeds: list[Seed]) -> bool:
    """Whether a built-in relation holds of more of the seeds backwards than forwards."""
    if relation not in BUILTIN:
        return False
    sql = """
        SELECT DISTINCT subject, object FROM ccg_store.match
        WHERE pass = ? AND relation = ? AND confidence >= ?
    """
    known = SeedSet(seeds, has_dates=False)
    found = warehouse.query(sql, [built_in_stage(), relation, CREDIBLE])
    forwards = sum(bool(known.holds(subject, value)) for subject, value in found)
    return sum(bool(known.holds(value, subject)) for subject, value in found) > 2 * forwards
