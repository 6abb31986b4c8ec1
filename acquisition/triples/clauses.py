"""The propositions that verbs express."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise, product
from operator import attrgetter

from acquisition.english.word_lists import word_list
from acquisition.reading.sentence import DATE, NAME, NOUN, PRONOUN
from acquisition.reading.syntax import SUBJECTS, Link
from acquisition.triples.lists import groups, objects_go_together, slots, subjects_act_together
from acquisition.triples.phrases import Phrases, Tokens, before, each_of
from acquisition.triples.proposition import Proposition, Slot

_MOST_PER_VERB = 250  # two lists multiply; no one list is as long
_LONGEST_CHAIN = 4
_CONNECTIVES = word_list("verbs.connectives")
_NOT_EVENTS = word_list("verbs.prepositional")


Filler = tuple[Tokens, Slot]  # a phrase, after any preposition
_COMPLEMENTS = "obj2", "dobj", "xcomp", "ccomp"


@dataclass(slots=True)
class _Part:
    """A place in the clause, and the phrases that fill it in turn."""

    link: Link
    fillers: list[Filler]


def of_verbs(phrases: Phrases) -> Iterator[Proposition]:
    for verb, tag in enumerate(phrases.tags):
        if tag[0] in "VM" and phrases.below[verb] and _heads_a_clause(phrases, verb):
            if not (heads := _subjects(phrases, verb)):
                continue
            together = len(heads) > 1 and subjects_act_together(phrases, verb)
            subjects = slots(phrases, heads, together=together)
            for chain in _chains(phrases, (verb,)):
                yield from islice(_of_chain(phrases, chain, subjects), _MOST_PER_VERB)


def _subjects(phrases: Phrases, verb: int) -> list[int]:
    subjects = phrases.dependents(verb, *SUBJECTS)
    link = phrases.owner.get(verb)
    if not (link and link.name in ("xmod", "cmod") and phrases.is_nominal(link.head)):
        return subjects
    subjects = subjects or [link.head] * (link.name == "xmod" and not link.detail)
    return [bearer for noun in subjects for bearer in _described(phrases, noun)]


def _described(phrases: Phrases, noun: int) -> list[int]:
    """What a noun describes, or else itself: Reds, for "Reds is a film directed by Beatty"."""
    owner, graph = phrases.owner.get(noun), phrases.graph
    if not owner or graph.form(noun) != NOUN:
        return [noun]
    equals = sorted(graph.equals(noun))
    bearers = [n for n in equals if n < noun and graph.form(n) in (NAME, PRONOUN)]
    is_denied = noun in graph.negated or noun in graph.modality
    is_empty = any(phrases.lemmas[n] == "it" and not graph.mentions[n].entity for n in bearers)
    return bearers if bearers and not (is_denied or is_empty) else [noun]


def _heads_a_clause(phrases: Phrases, verb: int) -> bool:
    link = phrases.owner.get(verb)
    if link is None:
        return True
    if link.name == "aux" or (link.name == "ncmod" and verb < link.head):
        return False
    if phrases.words[verb].lower() in _NOT_EVENTS or _continues(phrases, link):
        return False
    is_infinitive = link.detail == "to"
    return not is_infinitive or (link.name == "xcomp" and phrases.is_verb(link.head))


def _continues(phrases: Phrases, link: Link) -> bool:
    """Whether two verbs have one subject, as in "wants to sell"."""
    if link.name != "xcomp" or not (phrases.is_verb(link.head) and phrases.is_verb(link.node)):
        return False
    return not phrases.dependents(link.head, "dobj") and link.node > link.head


def _chains(phrases: Phrases, chain: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    links = phrases.below[chain[-1]]
    later = [link.node for link in links if link.name == "xcomp" and _continues(phrases, link)]
    if not later or len(chain) == _LONGEST_CHAIN:
        yield chain
        return
    for verb in later:
        yield from _chains(phrases, (*chain, verb))


def _of_chain(
    phrases: Phrases, chain: tuple[int, ...], subjects: list[Slot]
) -> Iterator[Proposition]:
    first, verb = chain[0], chain[-1]
    words, parts = _verb_group_and_parts(phrases, chain)
    main = _main_part(phrases, verb, parts)
    qualifiers = tuple([_whole_part(phrases, part, first) for part in parts if part is not main])
    subjects = [_outside(phrases, subject, first) for subject in subjects]
    is_passive, agent = verb in phrases.passives, None
    if is_passive:
        fillers = (filler for part in parts for filler in part.fillers)
        agent = next((slot for by, slot in fillers if _lemma(phrases, by) == "by"), None)
    verb_text, verb_lemma = phrases.text(words), phrases.graph.label(verb).replace("_", " ")
    for subject, (preposition, target) in _paired(phrases, subjects, main.fillers if main else []):
        text, lemma, is_by = verb_text, verb_lemma, False
        if preposition:
            marker = _lemma(phrases, preposition)
            text, lemma = f"{text} {phrases.text(preposition)}", f"{lemma} {marker}"
            is_by = is_passive and marker == "by"
        yield Proposition(
            subject,
            text,
            lemma.removesuffix(" by") if is_passive else lemma,
            target and _outside(phrases, target, first),
            qualifiers,
            chain,
            is_passive,
            target if is_by else agent,
        )


def _lemma(phrases: Phrases, tokens: Tokens) -> str:
    node_of, lemmas = phrases.graph.node_of, phrases.lemmas
    return " ".join([lemmas[node].lower() for node in each_of(tokens) if node_of[node] == node])


def _paired(
    phrases: Phrases, subjects: list[Slot], fillers: list[Filler]
) -> Iterator[tuple[Slot, tuple[Tokens, Slot | None]]]:
    if len(subjects) == len(fillers) > 1 and "respectively" in phrases.words:
        return zip(subjects, fillers, strict=True)
    nothing: list[tuple[Tokens, Slot | None]] = [(0, None)]
    return product(subjects, fillers or nothing)


def _outside(phrases: Phrases, slot: Slot, verb: int) -> Slot:
    """A noun without the clause that is being read, as "the firm" is without "that IBM bought"."""
    if not slot.tokens >> verb & 1:
        return slot
    top = next(
        (n for n, above in pairwise([verb, *phrases.ancestors(verb)]) if above == slot.head), verb
    )
    conjuncts = (node for node in phrases.coordinator if phrases.are_conjuncts(node, top))
    clauses = phrases.wholes(node for node in (top, *conjuncts) if slot.tokens >> node & 1)
    kept = slot.tokens & before(phrases.end(top)) if top > slot.head else slot.tokens
    return slot.over(kept & ~clauses | phrases.alone(slot.head))


def _verb_group_and_parts(phrases: Phrases, chain: tuple[int, ...]) -> tuple[Tokens, list[_Part]]:
    """The predicate's words, and the rest of the clause.

    Auxiliaries, negation, particles and the adverbs among them belong to the predicate.
    """
    words, links = 0, list[Link]()
    for verb in chain:
        words |= 1 << verb
        for link in phrases.below[verb]:
            name = link.name
            if name in SUBJECTS or name == "ta" or (name == "xcomp" and _continues(phrases, link)):
                continue
            if name == "aux" or link.detail == "prt" or _is_inner_adverb(phrases, link, chain[-1]):
                words |= phrases.whole(link.node)
            elif _is_a_part(phrases, link):
                links.append(link)
        owner = phrases.owner.get(verb)
        if owner and owner.detail in ("where", "when") and phrases.is_nominal(owner.head):
            links.append(Link("place", verb, owner.head, "", owner.weight))
    links.sort(key=attrgetter("node"))
    lists: dict[object, list[Link]] = {}
    for link in links:
        key = link.name, phrases.coordinator.get(link.node, -link.node)
        lists.setdefault(key, []).append(link)
    return words, [_Part(members[0], _fillers(phrases, members)) for members in lists.values()]


def _is_inner_adverb(phrases: Phrases, link: Link, last_verb: int) -> bool:
    """Whether it is a negation, or an adverb between the subject and the last verb."""
    if link.name != "ncmod" or phrases.tags[link.node] not in ("RB", "RP", "DT"):
        return False
    subject = max(phrases.dependents(link.head, *SUBJECTS), default=0)
    return subject < link.node < last_verb or phrases.lemmas[link.node] in ("not", "never")


def _is_a_part(phrases: Phrases, link: Link) -> bool:
    """Whether the dependent belongs in its verb's triple.

    A clause that is set off, or that comes first, has triples of its own instead.
    """
    node = link.node
    if phrases.tags[node][0] == "W" or (
        phrases.lemmas[node] in _CONNECTIVES and link.name == "ncmod"
    ):
        return False
    if link.name in ("cmod", "xmod"):
        if phrases.is_preposition(node) or link.detail == "to":
            return link.name == "xmod" or (node > link.head and phrases.word_before(node) != ",")
        return node > link.head and phrases.word_before(node) != ","
    words = phrases.words
    return words[node].lower() != "according" != words[max(0, node - 1)].lower()


def _fillers(phrases: Phrases, links: list[Link]) -> list[Filler]:
    heads, name, verb = [link.node for link in links], links[0].name, links[0].head
    if name == "ccomp" or name == "cmod" or phrases.is_verb(heads[0]):
        return [
            (0, Slot(members[0], phrases.wholes(members), True))
            for members in groups(phrases, heads, together=True)
        ]
    found: list[Filler] = []
    for slot in slots(phrases, heads, together=objects_go_together(phrases, verb)):
        if slot.is_list or not phrases.is_preposition(slot.head):
            found.append((0, slot))
            continue
        preposition, objects = 1 << slot.head, phrases.dependents(slot.head, "dobj")
        for inner in phrases.dependents(slot.head, "pcomp")[:1]:  # "out of"
            preposition |= phrases.alone(inner)
            objects = phrases.dependents(inner, "dobj")
        if not objects:
            found.append((0, slot))
            continue
        if modifiers := slot.tokens & before(slot.head):  # "shortly after"
            preposition |= modifiers & ~phrases.wholes(objects)
        for target in slots(phrases, objects, together=objects_go_together(phrases, slot.head)):
            found.append((preposition, target))
    return found


def _main_part(phrases: Phrases, verb: int, parts: list[_Part]) -> _Part | None:
    """The object, or else the complement, the agent, or the first prepositional phrase.

    Of two objects it is the second: what is given, and not who gets it.
    """
    best, best_rank = None, 5
    for part in parts:
        (preposition, slot), name = part.fillers[0], part.link.name
        if name in _COMPLEMENTS:
            rank = {"obj2": -1, "dobj": 0}.get(name, 1)
        elif not preposition or part.link.node < verb:
            continue
        elif verb in phrases.passives and _lemma(phrases, preposition) == "by":
            rank = 2
        else:
            rank = 3 + (phrases.graph.form(slot.head) == DATE)
        if rank < best_rank:
            best, best_rank = part, rank
    return best


def _whole_part(phrases: Phrases, part: _Part, verb: int) -> Slot:
    tokens = 0
    for preposition, slot in part.fillers:
        tokens |= preposition | slot.tokens
    return _outside(phrases, part.fillers[0][1].over(tokens), verb)
