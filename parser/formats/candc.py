"""The line formats of the C&C parser, and CCGbank's AUTO."""

from parser.relations.scheme import WITH_INITIAL, WITH_SUBTYPE, Relation
from parser.result import Parse
from parser.treebank.auto import auto_text


def supertags(parse: Parse, _number: int = 0) -> str:
    return " ".join(f"{t.word}|{t.tag}|{t.category}" for t in parse.tokens) + "\n"


def gr(parse: Parse, _number: int) -> str:
    return _block(parse, [relation_text(relation, parse) for relation in parse.relations])


def deps(parse: Parse, _number: int) -> str:
    lines = [
        f"{_word(parse, d.head)} {parse.tokens[d.head].category} {d.slot} {_word(parse, d.argument)}"
        for d in parse.dependencies
    ]
    return _block(parse, lines)


def auto(parse: Parse, number: int) -> str:
    """Fragments stand side by side on the sentence's one line."""
    tags = [token.tag for token in parse.tokens]
    trees = (auto_text(derivation, parse.words, tags) for derivation in parse.derivations)
    flag = "" if parse.is_spanning else f" FRAGMENTS={len(parse.derivations)}"
    return f"ID={number} PARSER=ccg-acquire NUMPARSE=1{flag}\n{' '.join(trees)}\n"


def relation_text(relation: Relation, parse: Parse) -> str:
    slots = [_word(parse, n) for n in (relation.head, relation.dependent) if n is not None]
    if relation.name in WITH_SUBTYPE:
        subtype = relation.subtype
        slots.insert(0, _word(parse, subtype) if isinstance(subtype, int) else subtype or "_")
    elif relation.name in WITH_INITIAL:
        slots.append(relation.initial or "_")
    return f"({relation.name} {' '.join(slots)})"


def _word(parse: Parse, position: int) -> str:
    return f"{parse.tokens[position].word}_{position}"


def _block(parse: Parse, lines: list[str]) -> str:
    if not parse.is_spanning:
        spans = " ".join(f"{d.start}-{d.end - 1}" for d in parse.derivations)
        lines = [f"# fragments: {spans}", *lines]
    return "".join(f"{line}\n" for line in lines) + f"<c> {supertags(parse)}\n"
