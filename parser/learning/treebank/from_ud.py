"""A Universal Dependencies tree as a headed tree: function words become heads."""

from functools import cache
from pathlib import Path

from parser.grammar.category import NP, atom
from parser.learning.treebank.conllu import Word
from parser.learning.treebank.extraction import front_wh_phrases, open_bare_relative
from parser.learning.treebank.headed import ConversionError, Kind, Phrase, Role, make_projective
from parser.learning.treebank.ud_tree import FINITE_TAGS, UdTree

_FUNCTION_RELATIONS = ("cop", "aux", "case", "mark")
_NAME_PARTS = ("flat", "fixed", "goeswith")
_CLAUSE_LEVEL = ("obl", "advcl", "advmod", "parataxis", "discourse", "vocative", "csubj")
_CLAUSE_ADVERBS = frozenset(
    "not n't n’t nt never also still now then therefore thus however always often usually".split()
)
_ROLES = {
    **dict.fromkeys(("nsubj", "csubj", "expl"), Role.SUBJECT),
    **dict.fromkeys(("obj", "iobj", "ccomp", "xcomp"), Role.ARGUMENT),
    **dict.fromkeys(("amod", "compound", "nummod", *_NAME_PARTS), Role.MODIFIER),
    **dict.fromkeys(("parataxis", "list", "dep", "discourse", "vocative"), Role.ASIDE),
    "conj": Role.CONJUNCT,
}
_COMPLEMENTIZERS = {"that": "em", "whether": "qem", "if": "qem"}


def headed_tree(words: list[Word], *, extract: bool = True) -> Phrase:
    """The sentence's headed tree.

    Without `extract`, wh-phrases stay where they are and no gaps are made.
    """
    roots = [position for position, word in enumerate(words) if word.head < 0]
    if len(roots) != 1:
        raise ConversionError("the sentence does not have exactly one root")
    reader = _Reader(words)
    top = Phrase(-1, "", "", Kind.MARKER)  # gives the root a parent, so that it can be replaced
    top.adopt(reader.phrase(roots[0]), Role.ARGUMENT)
    if extract:
        front_wh_phrases(top)
        for phrase in list(top.descendants()):
            if phrase.is_relative and phrase.kind == Kind.VERB:
                open_bare_relative(phrase, reader.gap_hosts(phrase))
    root = top.children[0]
    root.detach()
    make_projective(root)
    return root


@cache
def _prepositional_verbs() -> frozenset[tuple[str, str]]:
    text = Path(__file__).with_name("prepositional_verbs.txt").read_text(encoding="utf-8")
    rows = [line.split() for line in text.splitlines() if not line.startswith("#")]
    return frozenset((verb, preposition) for preposition, *verbs in rows for verb in verbs)


class _Reader(UdTree):
    def __init__(self, words: list[Word]) -> None:
        super().__init__(words)
        self.is_question = any("?" in word.form for word in words)
        self.origin: dict[Phrase, int] = {}  # the UD head of each finished phrase
        self.content: dict[int, Phrase] = {}

    def relation(self, phrase: Phrase) -> str:
        return self.words[self.origin[phrase]].base if phrase in self.origin else ""

    def phrase(self, position: int) -> Phrase:
        head = self.content[position] = self._head(position)
        function_words = []
        for dependent in self._attached(position):
            child = self.phrase(dependent)
            if self.words[dependent].base in _FUNCTION_RELATIONS and not self._is_stray(dependent):
                function_words.append(child)
            else:
                head.adopt(child, self._role(dependent, head, child))
        self._settle_dependents(head)
        for function_word in self._inside_out(function_words, head):
            head = self._promote(function_word, head, position)
        self._mark_inversion(head)
        head.is_relative = self.words[position].relation.endswith(":relcl")
        self.origin[head] = position
        return head

    def gap_hosts(self, clause: Phrase) -> list[Phrase] | None:
        """The verbs whose object the enhanced graph says the antecedent is; None with no graph."""
        antecedent = self.words[self.words[self.origin.get(clause, clause.position)].head]
        if not antecedent.enhanced:
            return None
        inside = set(clause.descendants())
        hosts = (self.content.get(head) for head, label in antecedent.enhanced if label == "obj")
        found = [host for host in hosts if host in inside and host]
        return found if found or antecedent.tag != "WP" else None

    def _attached(self, position: int) -> list[int]:
        """Dependents other than punctuation and the parts of the head's own name."""
        parts = self._name_parts(position)
        found = []
        pending = [d for part in parts for d in self.dependents[part] if d not in parts]
        while pending:
            dependent = pending.pop()
            if self.words[dependent].base == "punct":
                pending.extend(self.dependents[dependent])
            else:
                found.append(dependent)
        return sorted(found)

    def _name_parts(self, position: int) -> list[int]:
        later = [
            part
            for part in self.under(position, *_NAME_PARTS)
            if part > position and not self.under(part, "case", "det", "cc")
        ]
        return [position, *later]

    def _head(self, position: int) -> Phrase:
        """A word's phrase. A name or fixed expression is headed by its last, as in CCGbank."""
        parts = self._name_parts(position)
        is_complementizer = self.words[position].form.lower() == "whether"  # "whether or not"
        head = self._bare(parts.pop(0 if is_complementizer else -1), self.kind(position))
        for part in parts:
            head.adopt(self._bare(part, Kind.ADVERB), Role.MODIFIER)
        if head.kind == Kind.VERB:
            head.form = self.verb_form(position)
        return head

    def _bare(self, position: int, kind: Kind) -> Phrase:
        return Phrase(position, self.words[position].form.lower(), self.words[position].tag, kind)

    def _is_stray(self, position: int) -> bool:
        """A function word that cannot head its phrase, and so modifies instead."""
        word = self.words[position]
        return word.base == "mark" and (position > word.head or word.tag == "WRB")

    def _role(self, position: int, head: Phrase, child: Phrase) -> Role:
        word = self.words[position]
        is_left = child.position < head.position
        if word.relation in ("det", "nmod:poss") and is_left and head.kind == Kind.NOUN:
            return Role.MODIFIER if head.having(Role.DETERMINER) else Role.DETERMINER
        if word.relation == "expl" and word.tag not in ("EX", "PRP"):
            return Role.ADJUNCT
        if word.base in ("obl", "nmod") and self._is_selected(word, head, child):
            return Role.ARGUMENT
        is_bare = child.kind == Kind.NOUN and word.base in ("nmod", "dep", "compound", "nummod")
        if is_bare and head.kind == Kind.NOUN:
            if word.relation == "nmod:desc" and is_left:
                return Role.MODIFIER
            if child.position == head.position + 1 and not child.children and child.tag != "PRP":
                return Role.MODIFIER
        role = _ROLES.get(word.base, Role.ADJUNCT)
        if (role == Role.CONJUNCT and is_left) or (word.base == "amod" and not is_left):
            return Role.ADJUNCT
        if role == Role.ARGUMENT and head.kind == Kind.NOUN:
            return Role.ADJUNCT
        return role

    def _is_selected(self, word: Word, head: Phrase, child: Phrase) -> bool:
        """Whether an oblique is an argument: "rely on it", "proud of it", "two years old"."""
        if head.kind == Kind.VERB:
            pair = (self.words[word.head].lemma, child.word)
            return child.position > head.position and pair in _prepositional_verbs()
        is_before_noun = (
            self.function(word.head) == "amod" and self.words[word.head].head > word.head
        )
        if head.kind not in (Kind.ADJECTIVE, Kind.ADVERB) or is_before_noun:
            return False
        if child.kind == Kind.MARKER:
            return child.start == head.position + 1
        return child.kind == Kind.NOUN and child.end == head.position

    def _settle_dependents(self, head: Phrase) -> None:
        for conjunct in head.having(Role.CONJUNCT):
            conjunct.coordinator = conjunct.coordinator or self._coordinator(conjunct)
            if conjunct.coordinator is None:
                conjunct.role = Role.ADJUNCT
        subjects = head.having(Role.SUBJECT)
        dummies = [s for s in subjects if self.relation(s) == "expl"]
        if len(subjects) > 1 and dummies and dummies[0] is subjects[0]:
            head.expletive = "thr" if dummies[0].tag == "EX" else "expl"
            dummies[0].category = atom("NP", head.expletive)
            for other in subjects[1:]:
                other.role = Role.ARGUMENT
        elif len(subjects) > 1 and dummies:
            dummies[0].role = Role.ARGUMENT

    def _coordinator(self, conjunct: Phrase) -> Phrase | None:
        words = [c for c in conjunct.children if self.relation(c) == "cc"]
        if words and words[0].start == conjunct.start:
            words[0].detach()
            return words[0]
        for position in range(conjunct.start - 1, 0, -1):
            if self.words[position].base != "punct":
                break
            if self.words[position].tag not in ("``", "''", "-LRB-", "-RRB-"):
                return self._bare(position, Kind.ADVERB)
        return None

    def _inside_out(self, function_words: list[Phrase], head: Phrase) -> list[Phrase]:
        """The function words in the order in which they take the phrase.

        Possessives first, then leftwards, then a verb that follows its fronted predicate.
        """

        def order(word: Phrase) -> tuple[int, int]:
            if word.position > head.position:
                return (1, -word.position) if word.kind == Kind.VERB else (0, word.position)
            is_inner = word.kind == Kind.MARKER and self.relation(word) == "case"
            return (0 if is_inner and fronted else 2, -word.position)

        fronted = any(w.kind == Kind.VERB and w.position > head.position for w in function_words)
        return sorted(function_words, key=order)

    def _promote(self, word: Phrase, head: Phrase, position: int) -> Phrase:
        """Make a function word the head, and move up the dependents that lie outside it."""
        lifting = False
        for child in list(head.children):
            if child.position > head.position:
                lifting = lifting or self._belongs_above(child, word, head, position)
                if lifting or head.position < word.position < child.position:
                    word.adopt(child)
            elif self._is_left_of_complement(child, word, head):
                word.adopt(child)
        if word.kind == Kind.VERB:
            if head.kind != Kind.VERB:
                word.expletive, head.expletive = head.expletive, ""
            self._keep_one_subject(word, head)
        else:
            self._mark_clause(word, head)
        word.adopt(head, Role.ARGUMENT)
        return word

    def _is_left_of_complement(self, child: Phrase, word: Phrase, head: Phrase) -> bool:
        if child.role == Role.SUBJECT and word.kind == Kind.VERB:
            return True
        if word.position > head.position:
            return word.kind == Kind.VERB and self.relation(child) in ("cc", "advcl", "discourse")
        if child.position < word.position:
            is_wh = any(
                p.tag.startswith("W") for p in child.descendants() if p.position <= child.position
            )
            return not (is_wh and child.role == Role.ARGUMENT and child.kind != Kind.VERB)
        if word.kind != Kind.VERB or word.form == "to":
            return False
        is_next = all(c.position > child.position for c in head.children if c is not child)
        if not is_next or child.role not in (Role.ADJUNCT, Role.ASIDE):
            return False
        if head.kind == Kind.VERB:
            return child.word in ("not", "n't", "n’t", "nt")
        is_degree = self.relation(child) == "advmod" and head.kind in (Kind.ADJECTIVE, Kind.ADVERB)
        if is_degree:
            return child.word in _CLAUSE_ADVERBS
        return self.relation(child) in _CLAUSE_LEVEL and child.kind != Kind.NOUN

    def _belongs_above(self, child: Phrase, word: Phrase, head: Phrase, position: int) -> bool:
        """Whether a dependent on the right is outside the function word's complement."""
        if child.role == Role.CONJUNCT:
            return self._has_its_own(self.origin[child], word, position)
        if child.role == Role.SUBJECT:
            return word.kind == Kind.VERB or bool(self.under(position, "cop"))
        if word.kind == Kind.VERB and head.kind == Kind.VERB:
            later = (c for c in head.having(Role.ARGUMENT) if c.position > child.position)
            return child.role == Role.ASIDE and not any(later)
        if self.relation(word) == "mark" and word.kind == Kind.MARKER:
            return False
        if self.relation(child) == "csubj":
            return True
        is_clause_level = self.relation(child) in _CLAUSE_LEVEL and child.role != Role.ARGUMENT
        return is_clause_level and bool(self.under(position, "cop"))

    def _has_its_own(self, conjunct: int, word: Phrase, position: int) -> bool:
        """Whether a conjunct has a function word like `word`, and so does not share it."""
        relation, tag = self.relation(word), self.words[conjunct].tag
        verbs = self.under(conjunct, "aux", "cop")
        marks = [self.words[mark].tag for mark in self.under(conjunct, "mark")]
        if word.kind == Kind.MARKER and relation == "mark":
            return any(mark != "TO" for mark in marks)
        is_finite = any(self.words[v].tag in FINITE_TAGS for v in (conjunct, *verbs))
        if is_finite or marks or self.under(conjunct, "nsubj", "csubj", "expl"):
            return True
        if relation == "case":
            is_nominal = self.kind(conjunct) == Kind.NOUN
            return bool(verbs or self.under(conjunct, "case")) or not is_nominal
        inner = [v for v in self.under(position, "aux", "cop") if v > word.position]
        return len(verbs) > len(inner) or (relation == "cop" and tag == "VB")

    def _keep_one_subject(self, verb: Phrase, complement: Phrase) -> None:
        """In "the aim is that he wins", only the outer subject is the copula's."""
        subjects = verb.having(Role.SUBJECT)
        if len(subjects) > 1 and subjects[-1].position > verb.position:
            complement.adopt(subjects[-1])

    def _mark_clause(self, marker: Phrase, clause: Phrase) -> None:
        if self.relation(marker) != "mark":
            return
        subjects = [s for s in clause.having(Role.SUBJECT) if s.position > marker.position]
        is_small_clause = clause.kind != Kind.VERB or clause.form in ("to", "ng", "pss")
        if subjects and is_small_clause and subjects[0] is clause.children[0]:
            marker.adopt(subjects[0], Role.ARGUMENT)
            subjects[0].category = subjects[0].category or NP
            if clause.form == "to":
                marker.category = atom("S", "for")
        elif marker.word in _COMPLEMENTIZERS:
            marker.category = atom("S", _COMPLEMENTIZERS[marker.word])

    def _mark_inversion(self, verb: Phrase) -> None:
        subjects = verb.having(Role.SUBJECT)
        if verb.form != "dcl" or not subjects or subjects[0].position < verb.position:
            return
        is_auxiliary = self.words[verb.position].lemma in ("be", "have", "do") or verb.tag == "MD"
        fronted = [c for c in verb.having(Role.ARGUMENT) if c.position < verb.position]
        is_wh = any(p.tag.startswith("W") for c in fronted for p in c.descendants())
        if is_auxiliary and (not fronted or (is_wh and self.is_question)):
            verb.form = "q" if self.is_question else "inv"
