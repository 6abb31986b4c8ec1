"""Everything about a parse, as one line of JSON."""

import json
from dataclasses import asdict
from typing import Any

from parser.grammar.derivation import Derivation
from parser.result import Parse


def json_line(parse: Parse, number: int) -> str:
    record = {
        "id": number,
        "text": parse.text,
        "spanning": parse.is_spanning,
        "rank": parse.rank,
        "probability": parse.probability,
        "score": round(parse.score, 3),
        "tokens": [
            {"word": t.word, "lemma": t.lemma, "tag": t.tag, "category": t.category.text}
            | {"start": t.start, "end": t.end}
            for t in parse.tokens
        ],
        "entities": [asdict(name) for name in parse.entities],
        "relations": [asdict(relation) for relation in parse.relations],
        "dependencies": [asdict(dependency) for dependency in parse.dependencies],
        "derivations": [_nested(derivation) for derivation in parse.derivations],
    }
    return json.dumps(record, ensure_ascii=False) + "\n"


def _nested(derivation: Derivation) -> dict[str, Any]:
    def record(node: Derivation, children: list[dict[str, Any]]) -> dict[str, Any]:
        labels = {"category": node.category.text, "rule": node.rule.name.lower()}
        return labels | {"start": node.start, "end": node.end, "children": children}

    return derivation.fold(record)
