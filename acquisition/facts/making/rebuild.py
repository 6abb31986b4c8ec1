"""Learns the relations: `python -m acquisition.facts.making.rebuild DATA WORK ENCODER`.

ENCODER is a BERT-style model's folder, or its name on Hugging Face. WORK keeps the parsed text
and the teacher's checkpoint, so that an interrupted run resumes. It gets the general classifier,
from which `adapting` makes the one that ships.
"""

import json
import re
import sys
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.special import expit

from acquisition.facts.learning.fitting import fit_weights
from acquisition.facts.making import labelled
from acquisition.facts.making.labelled import Verdict
from acquisition.facts.making.table import Table, tabulate
from acquisition.matching.catalogue import BUILTIN, signatures
from acquisition.matching.classifier import Classifier, Pairing
from acquisition.matching.index import FeatureIndex

GENERAL_WEIGHTS, GENERAL_PATTERNS = "general.npz", "general.json"
Patterns = dict[str, dict[str, tuple[int, float]]]
_FREEDOM, _FEWEST_USES = 0.9, 4
# DocRED lacks most true facts, so a pair that it does not list counts for little. It counts for
# half of that against a relation with few facts, which it would drown.
_WORTH_OF_THE_UNLISTED, _FACTS_FOR_FULL_WORTH = 0.1, 4000
_WORTH_OF_A_RIVAL = 0.5
_IS_A_ROLE = np.array([relation.subject in ("work", "product") for relation in BUILTIN.values()])
_PROBABLY_STATED, _PLAINLY_STATED = 0.25, 0.75
# The path is what a fact rests on in any kind of text, so its weights are penalised less than those
# of the surroundings, which fit the training text's habits.
_FREEDOM_OF_THE_PATH = 1.6
ON_THE_PATH = re.compile(r"<-|->|-is-|^on it ")
_TEACHERS_SAY, _WORTH_OF_THE_TAUGHT = 0.7, 0.5
_NO_CHANCE, _SHARE_OF_THE_PLAINLY_WRONG = 0.01, 0.2
# The true facts that no source lists drag down the odds of a rare relation most.
_FACTS_OF_A_RARE_RELATION, _ODDS_FOR_THE_UNLISTED = 700, 0.3
_SMALLEST_WEIGHT = 0.015
_FEWEST_SUPPORTERS, _MOST_PATTERNS = 3, 40


def settle(table: Table) -> tuple[Any, Any]:
    """The label and the worth of each pair for each relation. A first fit settles the unsure."""
    right, wrong, unlisted, likely, some, presumed = (table.says[name] for name in Verdict._fields)
    is_first_way = (table.statements == np.arange(len(right)))[:, None]
    plain = right & is_first_way
    first = _fit(table, plain, _worth(table, plain, wrong | presumed, unlisted))
    chances = expit(table.matrix @ first + first[0])
    is_likeliest = chances >= (chances * some).max(axis=1, keepdims=True)
    right = right | (some & is_likeliest) | (likely & (chances >= _PROBABLY_STATED))
    # Of the ways in which a sentence joins two entities, one need state the fact.
    best_way = np.zeros_like(chances)
    np.maximum.at(best_way, table.statements, chances)
    right &= chances >= np.minimum(best_way[table.statements], _PLAINLY_STATED)
    return right, _worth(table, right, wrong | (presumed & (chances < _PLAINLY_STATED)), unlisted)


def _worth(table: Table, right: Any, wrong: Any, unlisted: Any) -> Any:
    share = (right.sum(axis=0) / _FACTS_FOR_FULL_WORTH).clip(0.5, 1)
    # A pair that was given one relation has been looked at, so its others are less likely missed.
    is_seen = (table.says["right"] | table.says["likely"]).any(axis=1, keepdims=True)
    doubted = np.where(is_seen & _IS_A_ROLE, _WORTH_OF_A_RIVAL, _WORTH_OF_THE_UNLISTED * share)
    return (((right | wrong) + doubted * unlisted) * table.worth[:, None]).astype(np.float32)


def _fit(table: Table, right: Any, worth: Any) -> Any:
    is_path = np.array([bool(ON_THE_PATH.search(feature)) for feature in table.features])
    scale = np.where(is_path, _FREEDOM_OF_THE_PATH, 1).astype(np.float32)
    matrix = table.matrix @ sparse.diags_array(scale)
    fits = (
        scale * fit_weights(matrix, labels, row_worth, _FREEDOM, _FEWEST_USES)
        for labels, row_worth in zip(right.T, worth.T, strict=True)
    )
    return np.stack(list(fits), axis=1)


def save_classifier(weights: Any, features: list[str], path: Path) -> None:
    weights = weights * (np.abs(weights) >= _SMALLEST_WEIGHT)
    kept = np.union1d([0], np.flatnonzero(weights.any(axis=1)))
    index = FeatureIndex.of([features[n] for n in kept])
    Classifier(Pairing(list(signatures().values())), index, weights[kept]).save(path)


def common_patterns(patterns: list[str], chances: Any, right: Any) -> Patterns:
    """For each relation, those of its right rows, with their support and mean chance."""
    found = {}
    for number, relation in enumerate(BUILTIN):
        rows, totals = np.flatnonzero(right[:, number]), defaultdict[str, float](float)
        support = Counter(patterns[row] for row in rows)
        for row in rows:
            totals[patterns[row]] += float(chances[row, number])
        found[relation] = {
            pattern: (count, round(totals[pattern] / count, 2))
            for pattern, count in support.most_common(_MOST_PATTERNS)
            if count >= _FEWEST_SUPPORTERS
        }
    return found


def save_patterns(patterns: Patterns, path: Path) -> None:
    lines = (f"{json.dumps(name)}: {json.dumps(records)}" for name, records in patterns.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def taught(table: Table, right: Any, worth: Any, logits: Any) -> Any:
    """The weights, when the table's last rows are labelled by the teacher's `logits` too.

    A pair's chance is from the mean of those and a first fit's, which is better than either.
    """
    first, rows = _fit(table, right, worth), np.arange(len(right) - len(logits), len(right))
    chances = expit(
        _TEACHERS_SAY * logits + (1 - _TEACHERS_SAY) * (table.matrix[rows] @ first + first[0])
    )
    chances[chances < _NO_CHANCE] = 0
    is_drawn = np.random.default_rng(0).random(chances.shape) < _SHARE_OF_THE_PLAINLY_WRONG
    taught_worth = (
        np.where(chances > 0, 1, is_drawn / _SHARE_OF_THE_PLAINLY_WRONG) * table.applicable[rows]
    )
    taught_worth = (_WORTH_OF_THE_TAUGHT * taught_worth).astype(np.float32)
    # A row with a chance between 0 and 1 comes twice: as right, and as wrong.
    worth = np.concatenate((worth[: rows[0]], taught_worth * (1 - chances), taught_worth * chances))
    labels = np.concatenate((right, np.ones(chances.shape, bool)))
    doubled = sparse.vstack((table.matrix, table.matrix[rows]), format="csr")
    return _fit(replace(table, matrix=doubled), labels, worth)


def main(data: Path, work: Path, encoder: str) -> None:
    from acquisition.facts.making.teacher import train_teacher

    work.mkdir(parents=True, exist_ok=True)
    public = labelled.docred, labelled.profiles, labelled.ordinary, labelled.seeded
    sources = [*(source(data) for source in public), labelled.examples(), labelled.wikipedia(data)]
    table = tabulate(sources, work)
    right, worth = settle(table)
    names = "docred", "profiles", "ordinary", "examples"
    passages = [passage for name in names for passage in table.passages[name]]
    teacher = train_teacher(encoder, passages, right, worth, work / "teacher.safetensors")
    weights = taught(table, right, worth, teacher.logits(table.passages["wikipedia"]))
    weights[0] += _ODDS_FOR_THE_UNLISTED * (right.sum(axis=0) < _FACTS_OF_A_RARE_RELATION)
    chances = expit(table.matrix @ weights + weights[0])
    save_classifier(weights, table.features, work / GENERAL_WEIGHTS)
    save_patterns(common_patterns(table.patterns, chances, right), work / GENERAL_PATTERNS)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])
