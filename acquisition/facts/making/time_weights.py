"""Fits the weights of `since`, `until` and `former` to the labelled facts."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression

from acquisition.facts.making.field_text import Fact
from acquisition.matching import times
from acquisition.matching.catalogue import with_trait
from acquisition.matching.pairs import Pair

_FREEDOM, _SMALLEST_WEIGHT = 0.5, 0.03
_NEITHER = ""


def time_weights(stated: Iterable[tuple[Pair, Fact]]) -> dict[str, dict[str, float]]:
    timed = with_trait("lasting") | with_trait("dated")
    dated, slots, undated, are_former = list[list[str]](), list[str](), list[list[str]](), []
    for pair, fact in stated:
        if fact.relation not in timed:
            continue
        graph, spans = pair.graph, {s: fact.qualifiers.get(s, (0, 0)) for s in times.SLOTS}
        for date in times.dates_of(graph):
            start, end = (
                graph.sentence.start + at
                for at in graph.sentence.span(date, graph.mentions[date].end)
            )
            dated.append(list(times.date_features(pair, fact.relation, date)))
            slots.append(
                next((s for s, (a, b) in spans.items() if a < end and start < b), _NEITHER)
            )
        if "until" not in fact.qualifiers:
            undated.append(list(times.former_features(pair, fact.relation)))
            are_former.append(fact.is_former)
    names, model = _fitted(dated, slots)
    rows = {slot: n for n, slot in enumerate(model.classes_)}
    weights = {
        slot: _table(
            names,
            model.coef_[rows[slot]] - model.coef_[rows[_NEITHER]],
            model.intercept_[rows[slot]] - model.intercept_[rows[_NEITHER]],
        )
        for slot in times.SLOTS
    }
    names, model = _fitted(undated, are_former)
    return weights | {"former": _table(names, model.coef_[0], model.intercept_[0])}


def save_time_weights(weights: dict[str, dict[str, float]]) -> None:
    times.TIME_WEIGHTS.write_text(json.dumps(weights, sort_keys=True) + "\n", encoding="utf-8")
    times.shipped_weights.cache_clear()


def _fitted(rows: Sequence[list[str]], labels: Sequence[Any]) -> tuple[list[str], Any]:
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(dict.fromkeys(features, 1) for features in rows)
    return vectorizer.feature_names_, LogisticRegression(C=_FREEDOM, max_iter=300).fit(
        matrix, labels
    )


def _table(names: list[str], weights: Any, bias: float) -> dict[str, float]:
    pairs = zip(names, weights.tolist(), strict=True)
    return {"": round(float(bias), 2)} | {
        n: round(w, 2) for n, w in pairs if abs(w) >= _SMALLEST_WEIGHT
    }
