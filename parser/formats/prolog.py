"""Derivations as the Prolog terms that Boxer reads."""

from itertools import count

from parser.drawing.drawable import remarks
from parser.grammar.category import Category
from parser.grammar.derivation import Derivation
from parser.grammar.rule_names import candc_category, candc_rule
from parser.result import Parse

HEADER = """\
:- op(601, xfx, (/)).
:- op(601, xfx, (\\)).
:- multifile ccg/2, id/2.
:- discontiguous ccg/2, id/2.

"""
_FUNCTORS = {"lex": "lx", "bx": "bxc", "gbx": "gbxc"}
_MARKS = {".": "period", ",": "comma", ":": "colon", ";": "semi"}


def prolog(parse: Parse, number: int) -> str:
    """A term for the derivation, or for each fragment, with the sentence's number."""

    variables = count(1)

    def written(node: Derivation) -> str:
        return _category(candc_category(node.category), f"_X{next(variables)}")

    def term(node: Derivation, below: list[str]) -> str:
        category_text = written(node)
        if not below:
            token = parse.tokens[node.start]
            fields = ", ".join(map(_quoted, (token.word, token.lemma, token.tag, "O", "O")))
            return f"t({category_text}, {fields})"
        rule, last = candc_rule(node), written(node.children[-1])
        extra = {"lex": f" {last},", "conj": f" {last},", "gfc": " 2,", "gbx": " 2,"}.get(rule, "")
        children = ",\n".join(below).replace("\n", "\n ")
        return f"{_FUNCTORS.get(rule, rule)}({category_text},{extra}\n {children})"

    comments = "".join(f"% {remark}\n" for remark in remarks(parse, number))
    terms = (derivation.fold(term).replace("\n", "\n ") for derivation in parse.derivations)
    return comments + "".join(f"ccg({number},\n {text}).\n\n" for text in terms)


def _category(category: Category, variable: str) -> str:
    """A category as a term.

    Boxer rewrites a bare `s`, so a clause of any kind has `variable` for its feature.
    """
    if category.slash:
        texts = ((part, _category(part, variable)) for part in category.parts)
        return category.slash.join(f"({text})" if part.slash else text for part, text in texts)
    # Boxer unifies categories, and would not match np:thr with the np of an auxiliary.
    feature = f":{category.feature.lower() or variable}" if category.base == "S" else ""
    return _MARKS.get(category.base, category.base.lower()) + feature


def _quoted(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"
