"""A learned relation as a file of JSON, which needs neither its seeds nor its warehouse."""

import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from acquisition.matching.classifier import Classifier, Pairing, Signature
from acquisition.matching.index import FeatureIndex
from acquisition.matching.learned import LearnedRelation, Record
from acquisition.matching.statements import SIGNS
from acquisition.matching.terms import Classes, TermClass
from parser import InputError, TextFile

_FORMAT, _VERSION = "ccg-acquire relation", 1
_Path = str | os.PathLike[str]
_JUDGED = "logit", *SIGNS, "bias"


def save_relation(relation: LearnedRelation, path: _Path) -> None:
    partial = Path(f"{os.fspath(path)}.partial")
    try:
        partial.write_text(json.dumps(_described(relation), default=sorted), encoding="utf-8")
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise InputError(f"{path}: {error.strerror}") from error


def read_relation(path: _Path) -> LearnedRelation:
    try:
        saved = json.loads("\n".join(TextFile(path).lines()))
    except (ValueError, RecursionError):
        saved = None
    if not isinstance(saved, dict) or saved.get("format") != _FORMAT:
        raise InputError(f"{path}: not a relation that `acquire facts --save` wrote")
    if saved.get("version") != _VERSION:
        raise InputError(f"{path}: it is from a later release; upgrade ccg-acquire")
    try:
        return _relation(saved)
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{path}: damaged ({type(error).__name__}: {error})") from error


def _described(relation: LearnedRelation) -> dict[str, Any]:
    classifier = relation.classifier
    pairing, weights = classifier.pairing, classifier.weights[:, 0].tolist()
    return {
        "format": _FORMAT,
        "version": _VERSION,
        "signature": asdict(relation.signature),
        "patterns": relation.patterns,
        "ceiling": relation.ceiling,
        "judge": dict(zip(_JUDGED, relation.judge.tolist(), strict=True)),
        "classes": [asdict(side) for side in pairing.classes.sides] if pairing.classes else [],
        "known": sorted(pairing.known.items()),
        "weights": dict(zip(classifier.index.names, weights, strict=True)),
    }


def _relation(saved: dict[str, Any]) -> LearnedRelation:
    fields: dict[str, Any] = {
        k: frozenset(v) if isinstance(v, list) else v for k, v in saved["signature"].items()
    }
    subjects, objects = map(_term_class, saved["classes"])
    known = {(*value,): frozenset(map(tuple, others)) for value, others in saved["known"]}
    pairing = Pairing([Signature(**fields)], known, Classes((subjects, objects)))
    weights = {"": saved["weights"][""]} | saved["weights"]
    column = np.array(list(weights.values()), np.float32).reshape(len(weights), 1)
    return LearnedRelation(
        Classifier(pairing, FeatureIndex.of(list(weights)), column),
        np.array([saved["judge"][name] for name in _JUDGED], np.float64),
        float(saved["ceiling"]),
        {pattern: Record(*record) for pattern, record in saved["patterns"].items()},
    )


def _term_class(saved: dict[str, Any]) -> TermClass:
    tables = ({word: float(n) for word, n in saved[key].items()} for key in ("heads", "spelling"))
    return TermClass(
        frozenset(map(tuple, saved["listed"])),
        bool(saved["are_names"]),
        frozenset(saved["types"]),
        next(tables),
        next(tables),
        frozenset(saved["modifiers"]),
        frozenset(saved["bound"]),
    )
