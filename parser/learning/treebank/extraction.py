"""Relative clauses and questions: the wh-word becomes the head, and leaves a gap behind."""

from parser.grammar.category import NP, atom, parse_category
from parser.learning.treebank.headed import Kind, Phrase, Role

_WH_TAGS = ("WDT", "WP", "WP$", "WRB")
_PREDICATE = parse_category(r"S[adj]\NP")
_ADVERBIAL_ANTECEDENTS = frozenset("time way reason day place moment year times ways".split())


def front_wh_phrases(top: Phrase) -> None:
    """Makes each wh-word the head of its clause.

    Right to left, so that a later conjunct with a wh-word of its own is seen to have one.
    """
    words = [phrase for phrase in top.descendants() if phrase.tag in _WH_TAGS]
    for word in sorted(words, key=lambda phrase: -phrase.position):
        if not any(child.is_relative for child in word.children):
            _front(word)


def open_bare_relative(clause: Phrase, hosts: list[Phrase] | None) -> None:
    """Find the gap of a relative clause with no pronoun: "the book I read", "what I read"."""
    antecedent = clause.parent
    if antecedent is None:
        return
    stranded = [
        phrase
        for phrase in clause.descendants()
        if phrase.kind == Kind.MARKER and not phrase.children and phrase.position > clause.position
    ]
    if hosts is None:
        is_adverbial = antecedent.word in _ADVERBIAL_ANTECEDENTS or antecedent.tag == "WRB"
        hosts = [] if is_adverbial else [_last_verb(clause)]
        hosts = [host for host in hosts if not _has_object(host)]
    has_subject = clause.having(Role.SUBJECT) or clause.form != "dcl"
    if (stranded or hosts) and has_subject:
        _leave_gap((stranded or hosts)[0], clause)
        clause.binds_gap = True
    if antecedent.tag in _WH_TAGS and clause.start == antecedent.position + 1:
        clause.role = Role.ARGUMENT
        antecedent.kind, antecedent.category = Kind.MARKER, NP


def _front(word: Phrase) -> None:
    fronted = _fronted_phrase(word)
    host = fronted.parent
    if host is None or host.position < fronted.position or fronted.role == Role.CONJUNCT:
        return
    clause = _clause_over(host, fronted)
    is_first, is_last = word.position == fronted.start, word.position == fronted.end - 1
    if clause.kind != Kind.VERB or not (is_first or is_last or fronted is word):
        return
    if fronted is not word and not is_first and not clause.is_relative:
        return
    if fronted is not word and (word.children or word.role == Role.CONJUNCT):
        return
    fronted.detach()
    _vacate(fronted, host, clause)
    if fronted is not word:
        _split_off(word, fronted, is_first)
    word.take_place_of(clause)
    for child in list(clause.children):
        is_wh_conjunct = child.role == Role.CONJUNCT and child.tag in _WH_TAGS
        if child.position < word.position or is_wh_conjunct:
            word.adopt(child, None if is_wh_conjunct else Role.ADJUNCT)
    word.adopt(clause, Role.ARGUMENT)
    word.kind, clause.binds_gap = Kind.MARKER, True
    is_root = word.parent is not None and word.parent.position < 0
    word.category = atom("S", "wq" if is_root or clause.form == "q" else "qem")


def _fronted_phrase(word: Phrase) -> Phrase:
    """The largest unbroken phrase around the wh-word that is not a clause."""
    phrase = word
    while (parent := phrase.parent) and parent.position >= 0 and parent.kind != Kind.VERB:
        if parent.position > phrase.end + 1 or parent.having(Role.SUBJECT):
            break
        if parent.position > phrase.position and parent.kind == Kind.MARKER:
            break
        phrase = parent
    return phrase


def _clause_over(host: Phrase, fronted: Phrase) -> Phrase:
    clause = host
    while clause.parent and fronted.position < clause.parent.position < clause.position:
        clause = clause.parent
    return clause


def _vacate(fronted: Phrase, host: Phrase, clause: Phrase) -> None:
    if fronted.role == Role.SUBJECT and host is not clause and host.parent:
        _leave_gap(host.parent, clause)  # "who I think left": CCGbank gives the gap to "think"
    elif fronted.role == Role.ARGUMENT and fronted.kind != Kind.MARKER:
        _leave_gap(host, clause)
        if fronted.kind != Kind.NOUN:
            host.gap = _PREDICATE


def _leave_gap(host: Phrase, clause: Phrase) -> None:
    """Marks a gap at `host`, and the way from there up to the clause.

    Nothing is extracted from a verb's adjunct, so a stranded preposition is an argument.
    """
    host.gap = NP
    phrase = host
    while phrase.parent:
        for conjunct in phrase.having(Role.CONJUNCT):
            verb = _last_verb(conjunct)
            if verb.kind == Kind.VERB and not _has_object(verb) and not conjunct.has_open_gap:
                verb.gap = NP  # across the board: "which he wrote and directed"
        if phrase is clause:
            break
        if phrase.role == Role.ADJUNCT and phrase.parent.kind != Kind.NOUN:
            phrase.role = Role.ARGUMENT
        phrase = phrase.parent


def _split_off(word: Phrase, fronted: Phrase, is_first: bool) -> None:
    """The rest of "whose book" or "some of which" becomes an argument of the wh-word."""
    parent = word.parent
    assert parent is not None
    word.detach()
    if not is_first:
        parent.gap, fronted.binds_gap = NP, True
        if fronted.kind == Kind.MARKER:
            fronted.category = parse_category(r"NP\NP")
    elif fronted.kind == Kind.NOUN and not fronted.having(Role.DETERMINER):
        fronted.category = atom("N")
    word.adopt(fronted, Role.ARGUMENT)


def _last_verb(verb: Phrase) -> Phrase:
    complements = [c for c in verb.having(Role.ARGUMENT) if c.kind == Kind.VERB]
    return _last_verb(complements[-1]) if complements else verb


def _has_object(verb: Phrase) -> bool:
    return any(child.kind == Kind.NOUN for child in verb.having(Role.ARGUMENT))
