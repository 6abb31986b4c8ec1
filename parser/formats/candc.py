"""The line formats of the C&C parser, and CCGbank's AUTO."""

from parser.drawing.drawable import remarks
from parser.formats.auto import auto_text
from parser.relations.scheme import WITH_INITIAL, WITH_SUBTYPE, Relation
from parser.result import Parse


def supertags(parse: Parse, _number: int) -> str:
    """One line of tagged words. Among the n best, rank and probability come first."""
    ranking = "" if parse.probability is None else f"{parse.rank}\t{parse.probability:.6g}\t"
    return f"{ranking}{_tagged(parse)}\n"


def gr(parse: Parse, number: int) -> str:
    return _block(parse, number, [relation_text(relation, parse) for relation in parse.relations])


def weighted_gr(parse: Parse, number: int) -> str:
    return _block(
        parse, number, [f"{relation_text(r, parse)} {r.weight:.4f}" for r in parse.relations]
    )


def deps(parse: Parse, number: int) -> str:
    lines = [
        f"{_word(parse, d.head)} {parse.tokens[d.head].category} {d.slot} "
        + _word(parse, d.argument)
        for d in parse.dependencies
    ]
    return _block(parse, number, lines)


def auto(parse: Parse, number: int) -> str:
    """A header, and one line on which any fragments stand side by side."""
    tags = [token.tag for token in parse.tokens]
    trees = (auto_text(derivation, parse.words, tags) for derivation in parse.derivations)
    flags = "" if parse.probability is None else f" PROBABILITY={parse.probability:.6g}"
    flags += "" if parse.is_spanning else f" FRAGMENTS={len(parse.derivations)}"
    return f"ID={number} PARSER=ccg-acquire NUMPARSE={parse.rank}{flags}\n{' '.join(trees)}\n"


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


def _tagged(parse: Parse) -> str:
    return " ".join(f"{t.word}|{t.tag}|{t.category}" for t in parse.tokens)


def _block(parse: Parse, number: int, lines: list[str]) -> str:
    comments = [f"# {remark}" for remark in remarks(parse, number)]
    return "\n".join([*comments, *lines, f"<c> {_tagged(parse)}", "", ""])
