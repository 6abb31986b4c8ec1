"""The unlabelled tree of a derivation, with content words as heads."""

from collections.abc import Sequence
from typing import NamedTuple

from parser.grammar.category import FORWARD, Category
from parser.grammar.combinators import COMBINATORS, Rule
from parser.grammar.derivation import Derivation
from parser.relations.scheme import Relation
from parser.relations.word_classes import WordClass, word_class
from parser.result import Token

ROOT = -1
_PREPOSITIONS = ("IN", "TO")
_WH_CLASSES = (WordClass.WH, WordClass.WHOSE)


class Arc(NamedTuple):
    """A word's link to its head.

    `how` says what the derivation did, and `category` what the dependent phrase was.
    """

    head: int
    how: str
    category: str = ""


class _Phrase(NamedTuple):
    head: int
    functor: int  # the word whose category the phrase's own is left of
    is_function_word: bool = False  # the head still waits for its content word
    source: str = ""  # its category before a unary rule
    conjuncts: tuple[int, ...] = ()  # the later ones, if the phrase is a coordination


def content_arcs(
    derivations: Sequence[Derivation], tokens: Sequence[Token], relations: Sequence[Relation]
) -> list[Arc]:
    """Each word's arc. Later fragments hang on the first that is not punctuation."""
    tree = _Tree(tokens, relations)
    heads = [derivation.fold(tree.phrase).head for derivation in derivations]
    root = next((h for h in heads if not tokens[h].category.is_punctuation), heads[0])
    for head in heads:
        how = "punctuation" if tokens[head].category.is_punctuation else "fragment"
        tree.arcs[head] = Arc(ROOT, "root") if head == root else Arc(root, how)
    tree.return_wh_words()
    return tree.arcs


class _Tree:
    def __init__(self, tokens: Sequence[Token], relations: Sequence[Relation]) -> None:
        self.tokens, self.relations = tokens, relations
        self.classes = [word_class(token.lemma, token.tag) for token in tokens]
        self.auxiliaries = {r.dependent for r in relations if r.name == "aux"}
        self.arcs = [Arc(ROOT, "")] * len(tokens)
        self._taken_by_wh: dict[int, int] = {}

    def phrase(self, node: Derivation, below: list[_Phrase]) -> _Phrase:
        if not below:
            return _Phrase(node.start, node.start, self._is_function_word(node.start))
        if len(below) == 1:
            return below[0]._replace(source=node.children[0].category.text, is_function_word=False)
        left, right = below
        if node.rule in (Rule.LEFT_PUNCTUATION, Rule.RIGHT_PUNCTUATION):
            mark, kept = below if node.rule == Rule.LEFT_PUNCTUATION else below[::-1]
            self.arcs[mark.head] = Arc(kept.head, "punctuation")
            return kept
        if node.rule == Rule.CONJUNCTION:
            self.arcs[left.head] = Arc(right.head, "coordinator")
            return right
        if node.rule == Rule.COORDINATION:
            return left._replace(conjuncts=self._coordinate(left.head, right))
        at = int(COMBINATORS[node.rule][0] != FORWARD)
        return self._apply(
            below[at], below[1 - at], node.children[at].category, node.children[1 - at].category
        )

    def _apply(
        self, functor: _Phrase, other: _Phrase, category: Category, taken: Category
    ) -> _Phrase:
        if (
            category.is_modifier
            or category.is_determiner
            or (category.is_type_raised and functor.source)
        ):
            if self.tokens[functor.functor].tag == "CC" and functor.functor != functor.head:
                self._coordinate(other.head, functor)
            else:
                self.arcs[functor.head] = Arc(
                    other.head, "modifier", f"{functor.source}>{category}"
                )
            return other._replace(source="", conjuncts=())
        if functor.is_function_word and self._is_its_content(functor.head, category, other):
            for position, arc in enumerate(self.arcs):
                if arc.head == functor.head:
                    self.arcs[position] = arc._replace(head=other.head)
            self.arcs[functor.head] = Arc(other.head, "function", taken.text)
            return _Phrase(other.head, functor.functor)
        self.arcs[other.head] = Arc(
            functor.head, f"argument{category.slash}", f"{other.source}>{taken}"
        )
        if self.classes[functor.functor] in _WH_CLASSES:
            self._taken_by_wh[functor.functor] = other.head
        return functor._replace(source="", conjuncts=())

    def _coordinate(self, first: int, second: _Phrase) -> tuple[int, ...]:
        """Hangs every later conjunct of a list on the first, as UD does."""
        for conjunct in second.head, *second.conjuncts:
            self.arcs[conjunct] = Arc(first, "conjunct")
        return second.head, *second.conjuncts

    def _is_function_word(self, position: int) -> bool:
        token, kind = self.tokens[position], self.classes[position]
        category = token.category
        if not category.slash or category.is_modifier or category.is_determiner:
            return False
        if position in self.auxiliaries or kind == WordClass.TO:
            return True
        if kind == WordClass.BE:
            return "[thr]" not in category.text and bool(category.result.slash)
        if kind in _WH_CLASSES:
            return not category.text.startswith("NP/")  # a free relative is headed by its wh-word
        if token.tag.startswith(("VB", "MD")):
            return not category.target.feature  # "including"
        return token.tag[:2] not in ("JJ", "RB", "NN", "CD") or category.target.feature == "em"

    def _is_its_content(self, word: int, category: Category, other: _Phrase) -> bool:
        """Whether `other` is the content of a function word.

        Not the subject of "is he here" or "for him to go", nor the noun of "which book".
        """
        if self.classes[word] in _WH_CLASSES:
            return category.argument.target.base == "S"
        if category.argument.base != "NP":
            return True
        if self.tokens[word].tag.startswith(("VB", "MD")) and category.target.feature:
            return (
                not any(
                    r.name == "ncsubj"
                    and r.dependent in (other.head, other.functor)
                    and r.head >= word
                    for r in self.relations
                )
                and not category.is_verb_phrase
            )
        rest = category.result
        return rest.is_modifier or rest.slash != FORWARD or not rest.argument.is_verb_phrase

    def return_wh_words(self) -> None:
        """Puts each fronted phrase together again, under the word whose gap it fills."""
        for wh, arc in enumerate(self.arcs):
            has_gap = arc.category.endswith(("/NP", r"[dcl]\NP"))
            is_relative = self.classes[wh] == WordClass.THAT and has_gap
            if arc.how == "function" and (self.classes[wh] in _WH_CLASSES or is_relative):
                self.arcs[wh] = arc._replace(how="wh")
                fronted = self._fronted_phrase(wh)
                if arc.category.endswith("/NP"):
                    self._hang_on_gap(fronted, wh, arc.head)

    def _fronted_phrase(self, wh: int) -> int:
        """The head of the fronted phrase: "which" in "in which", but "book" in "whose book"."""
        other = self._taken_by_wh.get(wh, wh)
        if other < wh and self.tokens[other].tag in _PREPOSITIONS:
            self.arcs[other] = Arc(wh, "function", "NP")
            return wh
        if other != wh:
            self.arcs[other], self.arcs[wh] = self.arcs[wh], Arc(other, "modifier", "wh")
            if other < wh - 1 and self.tokens[wh - 1].tag in _PREPOSITIONS:
                self.arcs[wh - 1] = Arc(wh, "function", "NP")
        return other

    def _hang_on_gap(self, fronted: int, wh: int, clause: int) -> None:
        fillers = {fronted, wh, self.arcs[clause].head}
        objects = (r for r in self.relations if r.name in ("dobj", "obj2") and r.head > wh)
        host = next((r.head for r in objects if r.dependent in fillers), None)
        if host is None or self._is_below(host, fronted):
            return
        if self.tokens[host].tag in _PREPOSITIONS and self._is_below(self.arcs[host].head, clause):
            stranded, host = host, self.arcs[host].head
            self.arcs[stranded] = Arc(fronted, "function", "NP")
        self.arcs[fronted] = self.arcs[fronted]._replace(head=host)

    def _is_below(self, position: int, ancestor: int) -> bool:
        for _ in self.arcs:
            if position in (ROOT, ancestor):
                break
            position = self.arcs[position].head
        return position == ancestor
