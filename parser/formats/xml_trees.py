"""The C&C parser's XML, and Jigg's as ccg2lambda reads it."""

import re
from itertools import count

from parser.drawing.markup import element, escaped
from parser.formats.lexicalising import lexicalised
from parser.grammar.category import Category
from parser.grammar.derivation import Derivation
from parser.grammar.rule_names import candc_category, candc_rule
from parser.result import Parse

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
CANDC_HEADER, CANDC_FOOTER = f"{_DECLARATION}<candc>\n", "</candc>\n"
JIGG_HEADER = f"{_DECLARATION}<root>\n<document>\n<sentences>\n"
JIGG_FOOTER = "</sentences>\n</document>\n</root>\n"


def candc_xml(parse: Parse, number: int) -> str:
    """A `ccg` element for the derivation, or for each fragment."""

    def node_element(node: Derivation, below: list[str]) -> str:
        category = candc_category(node.category)
        if below:
            return element("rule", {"type": candc_rule(node), "cat": category}, *below)
        token = parse.tokens[node.start]
        word_attributes = {"start": node.start, "span": 1, "word": token.word, "lemma": token.lemma}
        return element(
            "lf", word_attributes | {"pos": token.tag, "chunk": "O", "entity": "O", "cat": category}
        )

    attributes = {"sentence": number, "id": parse.rank, **_status(parse)}
    return "".join(element("ccg", attributes, d.fold(node_element)) for d in parse.derivations)


def jigg(parses: list[Parse], number: int) -> str:
    """One sentence, with a `ccg` element for each parse or fragment."""
    name, first = f"s{number - 1}", parses[0]
    categories = [leaf.category for d in first.derivations for leaf in lexicalised(d).leaves()]
    tokens = (
        element(
            "token",
            {
                "id": f"{name}_{n}",
                "start": n,
                "span": 1,
                "surf": token.word,
                "base": token.lemma.lower(),
            }
            | {"pos": token.tag, "chunk": "O", "entity": "O", "cat": categories[n]},
        )
        for n, token in enumerate(first.tokens)
    )
    span_numbers = count()
    trees: list[str] = []
    for parse in parses:
        for derivation in map(lexicalised, parse.derivations):
            ids = {
                id(node): f"{name}_sp{next(span_numbers)}"
                for node in reversed(list(derivation.nodes()))
            }
            spans = (
                _span(node, ids, name, node is derivation)
                for node in reversed(list(derivation.nodes()))
            )
            tree_attributes = {
                "id": f"{name}_ccg{len(trees)}",
                "root": ids[id(derivation)],
                "score": f"{parse.score:.4f}",
            }
            trees.append(element("ccg", tree_attributes | _status(parse), *spans))
    return element(
        "sentence", {"id": name}, escaped(first.text), element("tokens", {}, *tokens), *trees
    )


def _span(node: Derivation, ids: dict[int, str], sentence: str, is_root: bool) -> str:
    attributes: dict[str, object] = {"id": ids[id(node)], "category": _with_values(node.category)}
    if node.children:
        attributes |= {
            "rule": candc_rule(node),
            "child": " ".join(ids[id(c)] for c in node.children),
        }
    else:
        attributes["terminal"] = f"{sentence}_{node.start}"
    extent = {"begin": node.start, "end": node.end, "root": "true" if is_root else None}
    return element("span", attributes | extent)


def _with_values(category: Category) -> str:
    return re.sub(r"\[(\w+)\]", r"[\1=true]", candc_category(category).text)


def _status(parse: Parse) -> dict[str, object]:
    probability = None if parse.probability is None else f"{parse.probability:.6g}"
    return {"probability": probability, "fragment": None if parse.is_spanning else "true"}
