"""A Penn-style tree as Universal Dependencies, so that both treebanks share one set of analyses."""

import itertools

from parser.learning.treebank.conllu import Word
from parser.learning.treebank.penn import Tree
from parser.learning.treebank.penn_structure import (
    CONJUNCT,
    COORDINATION,
    EXTRAPOSED,
    GAP,
    PUNCTUATION_TAGS,
    RELATIVE,
    restructure,
)
from parser.text.lemmas import lemma_of

_CLAUSES = ("S", "SBAR", "SBARQ", "SQ", "SINV")
_NOMINALS = ("NP", "NML", "NX", "NAC", "NN", "NNS", "NNP", "NNPS", "PRP", "CD", "FW", "ADD", "EX")
_ADVERBS = ("ADVP", "RB", "RBR", "RBS", "WRB")
_ADJECTIVES = ("ADJP", "JJ", "JJR", "JJS", "VBN", "VBG", "VBD", "AFX")
_ADVERBIAL = frozenset({"ADV", "TMP", "LOC", "MNR", "PRP", "DIR", "EXT", "BNF"})
_ANYWHERE = {
    **dict.fromkeys(PUNCTUATION_TAGS, "punct"),
    **dict.fromkeys(("INTJ", "UH", "LST", "LS"), "discourse"),
    **dict.fromkeys(("CC", "CONJP"), "cc"),
    **dict.fromkeys(("REF", "X", "XX", "CIT"), "dep"),
}
_UNIVERSAL_TAGS = {
    "NN": "NOUN",
    "VB": "VERB",
    "MD": "AUX",
    "JJ": "ADJ",
    "RB": "ADV",
    "WR": "ADV",
    "IN": "ADP",
    "RP": "ADP",
    "TO": "PART",
    "PO": "PART",
    "CC": "CCONJ",
    "CD": "NUM",
    "DT": "DET",
    "PD": "DET",
    "PR": "PRON",
    "WP": "PRON",
    "WD": "PRON",
    "EX": "PRON",
}
_FIXED = """
    according to, as if, as of, as opposed to, as to, as well as, as well, because of, due to,
    in case, in order, instead of, kind of, less than, more than, of course, prior to, rather than,
    so as, so that, such as, such that, up to, whether or not
"""
_FIXED_EXPRESSIONS = [expression.split() for expression in _FIXED.split(",")]


def dependencies_of(tree: Tree) -> list[Word]:
    """The tree's words with their heads.

    The enhanced graph has only the arcs of relative clauses. The tree is used up.
    """
    leaves = tree.words()
    restructure(tree)
    converter = _Converter(leaves)
    converter.head_of(tree)
    converter.join_fixed_expressions()
    return [
        Word(
            leaf.word,
            lemma_of(leaf.word, leaf.label),
            "PUNCT" if arc[1] == "punct" else _UNIVERSAL_TAGS.get(leaf.label[:2], "X"),
            leaf.label,
            *arc,
            (arc, *extra),
        )
        for leaf, arc, extra in zip(leaves, converter.arcs, converter.extra, strict=True)
    ]


def _is_verb(tree: Tree) -> bool:
    return tree.label.startswith(("VB", "MD", "TO"))


def _is_clausal(tree: Tree) -> bool:
    return tree.label in (*_CLAUSES, "VP") and not {"NOM", RELATIVE} <= tree.functions


def _first(trees: list[Tree], *labels: str) -> Tree | None:
    return next((tree for tree in trees if tree.label in labels), None)


def _is_possessive(tree: Tree) -> bool:
    return tree.label in ("PRP$", "WP$") or (
        bool(tree.children) and tree.words()[-1].label == "POS"
    )


class _Converter:
    def __init__(self, leaves: list[Tree]) -> None:
        self.leaves = leaves
        self.arcs: list[tuple[int, str]] = [(-1, "root")] * len(leaves)
        self.extra: list[list[tuple[int, str]]] = [[] for _ in leaves]
        self.object_gaps: list[int] = []  # verbs whose object is an antecedent yet to be met
        self.is_existential = False

    def dependents(self, head: int, *relations: str) -> list[int]:
        return [n for n, arc in enumerate(self.arcs) if arc[0] == head and arc[1] in relations]

    def head_of(self, tree: Tree) -> int:
        """Attach the words below `tree` to each other, and return the one left over."""
        if tree.word:
            return tree.position
        children = [child for child in tree.children if child.words()]
        if COORDINATION in tree.functions:
            return self._coordination(children)
        outer = self.is_existential
        if tree.label != "VP":
            subject = next((c for c in children if "SBJ" in c.functions), None)
            self.is_existential = subject is not None and subject.words()[0].label == "EX"
        chosen = self._choose_head(tree, children)
        head = self.head_of(chosen)
        for child in children:
            if child is not chosen:
                self._attach(child, tree, chosen, head, children)
        if any(
            c.label == "NP" and c.functions <= {GAP, "PRD"} and GAP in c.functions
            for c in tree.children
        ):
            self.object_gaps += [head] if tree.label == "VP" else []
        self.is_existential = outer
        return head

    def _coordination(self, children: list[Tree]) -> int:
        heads = {child: self.head_of(child) for child in children}
        conjuncts = [child for child in children if CONJUNCT in child.functions] or children[:1]
        for at, child in enumerate(children[1:], 1):
            following = next((c for c in children[at:] if c in conjuncts), conjuncts[0])
            if child is following:
                self.arcs[heads[child]] = (heads[children[0]], "conj")
            elif child.label == "PRN":
                before = [c for c in children[:at] if c in conjuncts] or children[:1]
                self.arcs[heads[child]] = (heads[before[-1]], "appos")
            else:
                other = "advmod" if child.label in _ADVERBS else "obl"
                relation = "cc" if child.word == "/" else _ANYWHERE.get(child.label, other)
                self.arcs[heads[child]] = (heads[following], relation)
        return heads[children[0]]

    def _choose_head(self, tree: Tree, children: list[Tree]) -> Tree:
        content = [c for c in children if c.label not in _ANYWHERE and c.label != "PRN"]
        content = content or [c for c in children if c.label not in PUNCTUATION_TAGS] or children
        if tree.label in ("NP", "NML", "NX", "NAC", "QP"):
            return self._nominal_head(content)
        if tree.label in ("ADJP", "ADVP"):
            labels = _ADJECTIVES if tree.label == "ADJP" else (*_ADVERBS, "IN", "RP", "JJ", "JJR")
            return next((c for c in reversed(content) if c.label in labels), None) or next(
                (c for c in reversed(content) if c.word), content[0]
            )
        if tree.label == "PP":
            start = next((n for n, child in enumerate(content) if child.word), -1)
            objects = [c for c in content[start + 1 :] if c.children]
            return _first(objects, "NP", "S", "SBAR") or (objects or content[-1:])[0]
        if tree.label == "SBAR":
            if not _is_clausal(tree) and content[0].label in ("NP", "ADVP"):
                return content[0]  # a free relative is headed by its wh-word
            return _first(content, *_CLAUSES, "FRAG") or content[-1]
        return self._predicate(tree, content)

    def _nominal_head(self, content: list[Tree]) -> Tree:
        if currency := _first(content, "$"):
            return currency
        head = content[0]
        for previous, child in itertools.pairwise(content):
            is_complete = previous.label == "NP" and not _is_possessive(previous)
            is_word = child.label in (*_NOMINALS, "QP", "SYM") and child.label != "NP"
            if child.label in ("PP", "VP", "RRC", *_CLAUSES) and head.label in _NOMINALS:
                break
            if child.label == "POS" or (is_complete and not is_word):
                break
            if is_word or head.label not in _NOMINALS or _is_possessive(head):
                head = child
        return head

    def _predicate(self, tree: Tree, content: list[Tree]) -> Tree:
        verb = next((c for c in content if _is_verb(c)), None)
        phrase = _first(content, "VP")
        predicate = next((c for c in content if "PRD" in c.functions), None)
        if verb is None:
            clauses = [c for c in content if not c.functions & {*_ADVERBIAL, "SBJ"}]
            main = _first(clauses, "S", "SQ", "SINV", "SBARQ")
            return phrase or predicate or main or _first(content, "NP") or content[0]
        lemma = lemma_of(verb.words()[0].word, verb.label)
        is_auxiliary = verb.label in ("MD", "TO") or lemma in ("be", "have", "do", "get")
        if phrase and is_auxiliary:
            return phrase
        return predicate if predicate and lemma == "be" and not self.is_existential else verb

    def _attach(
        self, child: Tree, tree: Tree, chosen: Tree, head: int, siblings: list[Tree]
    ) -> None:
        earlier_gaps = len(self.object_gaps)
        dependent = self.head_of(child)
        inner = child
        while inner.label in ("PRN", "UCP") and any(c.children for c in inner.children):
            inner = next(c for c in inner.children if c.children)
        if child.label in _ANYWHERE:
            relation = _ANYWHERE[child.label]
        elif tree.label in ("NP", "NML", "NX", "NAC", "QP") or (
            chosen.label == "NP" and tree.label in ("FRAG", "SBAR", "", "PRN")
        ):
            relation = self._in_noun_phrase(inner, dependent < head, dependent, tree)
        elif tree.label in ("PP", "SBAR") and (child.word or _first([child], "IN")):
            is_clause = tree.label == "SBAR" or _is_clausal(chosen)
            is_adverb = child.label in _ADVERBS and child.word.lower() not in ("instead", "rather")
            relation = "advmod" if is_adverb else "mark" if is_clause else "case"
        elif child.label == "PRN" and inner.label in (*_NOMINALS, "S", "SINV", "FRAG", "PRN"):
            relation = "parataxis"
        else:
            relation = self._in_predicate(child, inner, tree, chosen, dependent, siblings)
        if relation == "acl:relcl":
            self._link_antecedent(head, child, self.object_gaps[earlier_gaps:])
            del self.object_gaps[earlier_gaps:]
        if relation == "xcomp":
            for subject in self.dependents(dependent, "nsubj"):
                self.arcs[subject] = (head, "obj")  # "want him to go"
            for clause in self.dependents(dependent, "csubj"):
                self.arcs[clause] = (dependent, "ccomp")  # "make sure that it works"
        self.arcs[dependent] = (head, relation)

    def _in_noun_phrase(self, child: Tree, is_left: bool, dependent: int, tree: Tree) -> str:
        if child.label == "POS":
            return "case"
        if child.label in _ADVERBS or (tree.label == "QP" and child.label not in ("CD", "NML")):
            return "advmod"
        if is_left and _is_possessive(child):
            return "nmod:poss"
        if child.label in ("DT", "WDT", "WP", "PDT") and is_left:
            has_determiner = (
                _first(tree.children[tree.children.index(child) + 1 :], "DT", "PRP$")
                if child in tree.children
                else None
            )
            return "det:predet" if child.label == "PDT" or has_determiner else "det"
        if child.label in _ADJECTIVES:
            return "amod"
        if child.label in ("CD", "QP"):
            return "nummod"
        if is_left:
            return "nmod" if child.label == "PP" else "compound"
        if RELATIVE in child.functions or (child.label in ("S", "VP") and tree.label == "SBAR"):
            is_finite = self.dependents(dependent, "nsubj") or self.leaves[dependent].label != "VB"
            return "acl:relcl" if is_finite or self.object_gaps else "acl"
        if _is_clausal(child) or self.dependents(dependent, "mark"):
            return "acl"
        if child.label == "PP":
            return "nmod"
        return "nmod:unmarked" if child.functions & _ADVERBIAL else "appos"

    def _in_predicate(
        self,
        child: Tree,
        inner: Tree,
        tree: Tree,
        chosen: Tree,
        dependent: int,
        siblings: list[Tree],
    ) -> str:
        is_complement = tree.label in ("VP", "ADJP") and not child.functions & _ADVERBIAL
        is_complement &= chosen.label != "VP" and "PRD" not in chosen.functions and child is inner
        if "SBJ" in child.functions:
            has_extraposed = any(EXTRAPOSED in node.functions for node in tree.subtrees())
            if self.is_existential or (has_extraposed and child.words()[0].word.lower() == "it"):
                return "expl"
            return "csubj" if _is_clausal(child) else "nsubj"
        if EXTRAPOSED in child.functions:
            return "csubj"
        if _is_verb(child) and tree.label not in ("ADJP", "ADVP"):
            return "mark" if child.label == "TO" else "aux" if chosen.label == "VP" else "cop"
        if child.label in ("PRT", "RP"):
            return "compound:prt"
        if "VOC" in child.functions:
            return "vocative"
        if inner.label == "PP":
            return "advcl" if self.dependents(dependent, "mark") else "obl"
        if _is_clausal(inner):
            return self._clause_relation(inner, tree, dependent, is_complement)
        if inner.label in _ADVERBS or (child.word and child.label not in _NOMINALS):
            return "advmod"
        if "PRD" in child.functions:
            return "nsubj" if self.is_existential and child.label == "NP" else "xcomp"
        if inner.label == "ADJP":
            return "xcomp" if is_complement else "advcl"
        if child.word:
            return "compound"
        if is_complement and tree.label == "VP" and inner.label in ("NP", "SBAR"):
            later = siblings[siblings.index(child) + 1 :]
            is_first = any(c.label == "NP" and not c.functions & _ADVERBIAL for c in later)
            return "iobj" if is_first else "obj"
        if inner.label in ("FRAG", "UCP"):
            return "ccomp" if is_complement else "parataxis"
        return "obl:unmarked"

    def _clause_relation(self, child: Tree, tree: Tree, dependent: int, is_complement: bool) -> str:
        marks = [self.leaves[n].word.lower() for n in self.dependents(dependent, "mark")]
        if child.label == "SBAR":
            is_selected = set(marks) <= {"that", "whether", "if", "for", "to"}
            if (
                RELATIVE in child.functions
                and not is_complement
                and not child.functions & {"TMP", "LOC", "MNR"}
            ):
                return "advcl:relcl"
            return "ccomp" if is_complement and is_selected else "advcl"
        verbs = [dependent, *self.dependents(dependent, "aux", "cop")]
        is_finite = any(self.leaves[n].label in ("VBD", "VBZ", "VBP", "MD") for n in verbs)
        is_main = is_finite or "IMP" in child.functions or child.label not in ("S", "VP")
        if is_complement:
            return "ccomp" if is_main else "xcomp"
        return "parataxis" if is_main and not child.functions & _ADVERBIAL else "advcl"

    def _link_antecedent(self, antecedent: int, clause: Tree, hosts: list[int]) -> None:
        self.extra[antecedent] += [(host, "obj") for host in hosts]
        pronouns = [leaf.position for leaf in clause.words() if leaf.label.startswith("W")]
        if pronouns and min(pronouns) - min(leaf.position for leaf in clause.words()) < 4:
            pronoun = min(pronouns)
            self.extra[pronoun].append((antecedent, "ref"))
            self.extra[antecedent].append(self.arcs[pronoun])

    def join_fixed_expressions(self) -> None:
        words = [leaf.word.lower() for leaf in self.leaves]
        heads = {head for head, _ in self.arcs}
        for start in range(len(words)):
            for expression in _FIXED_EXPRESSIONS:
                span = range(start, start + len(expression))
                if words[start] != expression[0] or words[start : span.stop] != expression:
                    continue
                outward = [self.arcs[n] for n in span if self.arcs[n][0] not in span]
                has_dependents = any(
                    h in span and n not in span for n, (h, _) in enumerate(self.arcs)
                )
                is_whole = len({head for head, _ in outward}) == 1 and -1 not in dict(outward)
                if is_whole and not (heads.intersection(span) and has_dependents):
                    self.arcs[start : span.stop] = [
                        outward[-1],
                        *[(start, "fixed")] * (len(span) - 1),
                    ]
                    break
