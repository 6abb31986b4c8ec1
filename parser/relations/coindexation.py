"""Co-indexation and relations by the shape of a category (the 2009 report, 2.1.3)."""

from parser.grammar.category import BACKWARD, FORWARD, Category
from parser.relations.frame import (
    CLOSED_CLAUSE,
    NO_VARIABLE,
    OPEN_CLAUSE,
    PHRASE,
    WORD,
    Frame,
    Indexed,
    clause_type,
    coindex,
)
from parser.relations.scheme import (
    DEEP_OBJECT,
    INVERTED,
    NO_DETAIL,
    NUMBER,
    PARTICLE,
    POSSESSIVE,
    Name,
)
from parser.relations.word_classes import WordClass

_SUBTYPES = {
    WordClass.POSSESSIVE: POSSESSIVE,
    WordClass.WHOSE: POSSESSIVE,
    WordClass.PARTICLE: PARTICLE,
    WordClass.NUMBER: NUMBER,
}
_AUXILIARIES_OF = {
    "b": (WordClass.MODAL, WordClass.TO),
    "ng": (WordClass.BE,),
    "pss": (WordClass.BE, WordClass.GET),
    "pt": tuple(WordClass),
}
_MARKED_CLAUSES = ("em", "bem", "qem", "wq", "for")
_WH_CLASSES = (WordClass.WH, WordClass.WHOSE)
_COORDINATORS = (WordClass.AND, WordClass.OTHER_COORDINATOR, WordClass.COMMA)


def lexical_frame(category: Category, word_class: WordClass) -> Frame:
    return _Word(category, word_class).frame


def unary_frame(source: Category, target: Category) -> Frame:
    frame = Frame()
    frame.source = inner = frame.fresh(source)
    if target.is_type_raised:
        result = frame.fresh(target.result)
        wanted = Indexed(target.argument, result.variable, (result, inner))
        if target.argument.argument.size != source.size:
            wanted.parts = (result, frame.fresh(target.argument.argument))
        frame.indexed = Indexed(target, result.variable, (result, wanted))
    elif target.is_modifier:
        modified = frame.fresh(target.result)
        frame.indexed = Indexed(target, inner.variable, (modified, modified))
        frame.link(Name(Name.NCMOD + clause_type(source)), modified, inner)
        _control_adjunct(frame, inner, modified)
    else:
        frame.indexed = frame.fresh(target)
        coindex(frame.indexed, inner)
    return frame


def _control_adjunct(frame: Frame, clause: Indexed, modified: Indexed) -> None:
    """Give a clause that modifies something its missing argument."""
    if modified.category.base in ("N", "NP"):
        # The noun in "an attempt to win" is not the subject of the infinitive.
        is_infinitive = clause.category.target.feature == "to"
        coindex(clause.gap or (None if is_infinitive else clause.subject), modified)
    elif modified.subject:
        coindex(clause.subject, modified.subject)
    elif clause.subject and clause.category.target.feature != "b":
        frame.subject, frame.shares_subject_with = clause.subject.variable, modified.variable


class _Word:
    """Splits a category into the arguments that the word takes and the `core` that is left."""

    def __init__(self, category: Category, word_class: WordClass) -> None:
        self.frame, self.word_class = Frame(), word_class
        self.arguments: list[tuple[str, Indexed]] = []  # in the order they are taken
        self.frame.indexed = self._index(category)
        core = self.core.category
        if core.is_modifier or core.is_determiner:
            self._modifier()
        elif core.base == "S" and core.feature in _MARKED_CLAUSES:
            self._clause_marker()
        elif core.base == "S":
            self._predicate()
        elif word_class in _WH_CLASSES and self.clause:
            self._wh_word(self.clause, WORD)
            self.frame.link(Name.CMOD, PHRASE, self.clause)
        else:
            self._complements()
        slots = [node for _, node in self.arguments] + list(self.core.parts[1:])
        first = _arity(category)
        self.frame.slots = [(first - n, node.variable) for n, node in enumerate(slots)]

    def _index(self, category: Category) -> Indexed:
        if category.is_modifier or category.is_determiner:
            modified = self.frame.fresh(category.argument)
            result = Indexed(category.result, modified.variable, modified.parts)
            self.core = Indexed(category, PHRASE, (result, modified))
            return self.core
        if not category.slash:
            self.core = Indexed(category, PHRASE)
            return self.core
        argument = self.frame.fresh(category.argument)
        self.arguments.append((category.slash, argument))
        return Indexed(category, PHRASE, (self._index(category.result), argument))

    def nominals(self, slash: str) -> list[Indexed]:
        return [n for side, n in self.arguments if side == slash and n.category.base in ("NP", "N")]

    @property
    def clause(self) -> Indexed | None:
        """The last argument that is a clause or a verb phrase."""
        clauses = [node for _, node in self.arguments if node.category.target.base == "S"]
        return clauses[-1] if clauses else None

    def _modifier(self) -> None:
        frame, modified, clause = self.frame, self.core.argument, self.clause
        subtype = _SUBTYPES.get(self.word_class, NO_DETAIL)
        is_relative = self.word_class in (*_WH_CLASSES, WordClass.THAT)
        if self.word_class in _COORDINATORS and len(self.arguments) == 1:
            conjunct = self.arguments[0][1]
            coindex(conjunct.subject, modified.subject)
            frame.link(Name.CONJ, WORD, modified)
            frame.link(Name.CONJ, WORD, conjunct)
        elif clause and is_relative:
            is_nominal = modified.category.base in ("N", "NP")
            self._wh_word(clause, modified.variable if is_nominal or clause.gap else WORD)
            if not clause.gap:
                coindex(clause.subject, modified.subject)
            frame.link(Name.CMOD, modified, clause, WORD)
        elif owners := subtype == POSSESSIVE and self.nominals(BACKWARD):
            frame.link(Name.NCMOD, modified, owners[0], POSSESSIVE)
        else:
            is_article = self.core.category.is_determiner and subtype != POSSESSIVE
            if is_article:
                frame.link(Name.DET, modified, PHRASE)
            else:
                kind = clause_type(clause.category) if clause else 0
                is_plain = self.arguments or (subtype == NUMBER and modified.category.slash)
                name = Name(Name.NCMOD + kind)
                frame.link(name, modified, PHRASE, NO_DETAIL if is_plain else subtype)
            if clause and modified.category.base not in ("N", "NP") and not self.nominals(FORWARD):
                _control_adjunct(frame, clause, modified)
            self._complements()

    def _wh_word(self, clause: Indexed, referent: int) -> None:
        """Put the fronted phrase back into the clause, as its gap or as an adjunct."""
        frame, filler = self.frame, referent
        others = [(slash, node) for slash, node in self.arguments if node is not clause]
        for slash, node in others:
            if slash == BACKWARD and node.category.slash == FORWARD:  # "in which", "some of which"
                coindex(node.argument, referent)
                if node.result.category.is_modifier:
                    for part in node.result.parts:
                        coindex(part, clause)
                    return
            elif self.word_class == WordClass.WHOSE:
                frame.link(Name.NCMOD, node, referent, POSSESSIVE)
            else:
                frame.link(Name.DET if node.category.base == "N" else Name.NCMOD, node, WORD)
            filler = node.variable
        if clause.gap:
            coindex(clause.gap, filler)
        elif self.word_class != WordClass.THAT:
            frame.link(Name.NCMOD, clause, filler if others else WORD)

    def _clause_marker(self) -> None:
        clause = self.clause
        self.frame.clause_type = CLOSED_CLAUSE
        if clause is None:
            return
        self.frame.passes_to = clause.variable
        if self.word_class in _WH_CLASSES:
            self._wh_word(clause, WORD)
        else:
            self.frame.is_subtype = True
            coindex(clause.subject, next(iter(self.nominals(FORWARD)), None))

    def _complements(self) -> None:
        """The arguments of a preposition, subordinator, adverb or noun."""
        clause, objects = self.clause, self.nominals(FORWARD)
        for slash, node in self.arguments:
            if node in objects and clause and clause.subject:
                coindex(clause.subject, node)  # "with prices rising"
            elif node.category.base in ("NP", "N"):
                is_object = slash == FORWARD and node.category.feature != "num"
                self.frame.link(Name.DOBJ if is_object else Name.NCMOD, PHRASE, node)
            elif node.category.base == "PP":
                is_adverb = self.word_class == WordClass.ADVERB
                self.frame.link(Name.IOBJ if is_adverb else Name.PCOMP, PHRASE, node)
            else:
                self.frame.link(_complement_name(node.category), PHRASE, node)

    def _predicate(self) -> None:
        frame, form = self.frame, self.core.category.feature
        subject, detail = self._subject()
        rest = [(slash, node) for slash, node in self.arguments if node is not subject]
        objects = [node for slash, node in rest if node.category.base == "NP"]
        if form != "adj":
            frame.clause_type = CLOSED_CLAUSE if form in ("dcl", "q", "inv") else OPEN_CLAUSE
        if subject is not None:
            frame.subject = subject.variable
            if subject.category.feature in ("thr", "expl") and rest:
                rest = self._displace_subject(subject, rest)
                objects = [node for _, node in rest if node in objects]
                subject = None if subject.category.feature == "thr" else subject
        is_promise = self.word_class == WordClass.PROMISING and form != "pss"
        is_controlled_by_object = objects and form != "adj" and not is_promise
        for _, node in rest:
            coindex(node.subject, objects[-1] if is_controlled_by_object else subject)
            if form == "adj" and node.category.slash == FORWARD:
                coindex(node.gap, subject)  # "easy to please"
        if verb := self._lexical_verb(rest, objects):
            frame.passes_to, frame.is_subtype = verb.variable, form == "to"
            if form != "to":
                frame.link(Name.AUX, verb, WORD)
            rest = [(slash, node) for slash, node in rest if node is not verb]
        elif subject is not None:
            frame.link(Name.NCSUBJ, PHRASE, subject, DEEP_OBJECT if form == "pss" else detail)
        if form == "pss":
            frame.link(Name.PASSIVE, PHRASE, NO_VARIABLE)
        has_lost_subject = any(node.category.text == r"S[dcl]\NP" for _, node in rest)
        for slash, node in rest:
            if not (node in objects and has_lost_subject):  # "who I think left"
                name = self._argument_name(slash, node, objects)
                frame.link(name, PHRASE, node)
                if name == Name.XCOMP and node in objects and self.word_class != WordClass.BE:
                    # Like an adjective: "became king", "made him king".
                    owner = subject if node is objects[0] else objects[0]
                    if owner is not None:
                        frame.link(Name.NCSUBJ, node, owner)

    def _subject(self) -> tuple[Indexed | None, int]:
        before, after = self.nominals(BACKWARD), self.nominals(FORWARD)
        form = self.core.category.feature
        if before and form not in ("q", "inv"):
            return before[-1 if form == "adj" else 0], NO_DETAIL
        if after:
            return after[0], NO_DETAIL if form == "q" else INVERTED
        clausal = [node for slash, node in self.arguments if slash == BACKWARD]
        return (clausal[0] if clausal else None), NO_DETAIL

    def _displace_subject(
        self, dummy: Indexed, rest: list[tuple[str, Indexed]]
    ) -> list[tuple[str, Indexed]]:
        """Links the real subject of a dummy, and returns the other arguments.

        After "there" the real subject comes first; after "it", last.
        """
        is_existential = dummy.category.feature == "thr"
        real = rest[0 if is_existential else -1][1]
        if (real.category.base == "NP") != is_existential:
            return rest
        self.frame.link(Name.NCSUBJ, PHRASE, real, INVERTED if is_existential else NO_DETAIL)
        if is_existential:
            self.frame.link(Name.NCMOD, PHRASE, dummy)
        return [(slash, node) for slash, node in rest if node is not real]

    def _lexical_verb(
        self, arguments: list[tuple[str, Indexed]], objects: list[Indexed]
    ) -> Indexed | None:
        """The verb phrase that this word is an auxiliary of."""
        is_infinitive = self.core.category.feature == "to"
        for _, node in arguments:
            classes = _AUXILIARIES_OF.get(node.category.target.feature, ())
            if node.subject and not objects and (self.word_class in classes or is_infinitive):
                return node
        return None

    def _argument_name(self, slash: str, node: Indexed, objects: list[Indexed]) -> Name:
        form = self.core.category.feature
        if node.category.base == "PP":
            return Name.XCOMP if self.word_class == WordClass.BE else Name.IOBJ
        if node not in objects:
            return _complement_name(node.category)
        if form == "adj" and slash == BACKWARD:
            return Name.NCMOD  # "five years old"
        is_second = form == "pss" or node is not objects[0]
        if self.word_class in (WordClass.BE, WordClass.LINKING):
            return Name.XCOMP
        if is_second and self.word_class == WordClass.NAMING:
            return Name.XCOMP
        return Name.OBJ2 if is_second else Name.DOBJ


def _complement_name(category: Category) -> Name:
    return Name.CCOMP if clause_type(category) == CLOSED_CLAUSE else Name.XCOMP


def _arity(category: Category) -> int:
    return 1 + _arity(category.result) if category.slash else 0
