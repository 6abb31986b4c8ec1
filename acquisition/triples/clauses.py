"""The propositions that verbs express."""

from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from acquisition.reading.edges import SUBJECTS
from acquisition.reading.sentence import DATE, NAME, NOUN, PRONOUN
from acquisition.reading.vocabulary import word_set
from acquisition.triples.lists import groups, objects_go_together, slots, subjects_act_together
from acquisition.triples.phrases import Link, Nodes, Phrases
from acquisition.triples.proposition import Proposition, Slot

_MOST_PER_VERB, _LONGEST_CHAIN = 40, 4
# These tie a sentence to its neighbours, and say nothing of its own event.
_CONNECTIVES = word_set(
    """
    however thus therefore moreover furthermore nevertheless nonetheless meanwhile instead hence
    indeed consequently additionally besides so yet still also then there here likewise otherwise
    similarly accordingly well anyway though
    """
)
_NOT_EVENTS = word_set("according including following regarding concerning excluding depending")


class _Part(NamedTuple):
    """A place in the clause, and the phrases that fill it in turn. Each has its preposition."""

    link: Link
    fillers: list[tuple[Nodes, Slot]]


def of_verbs(phrases: Phrases) -> Iterator[Proposition]:
    for verb in sorted(phrases.below):
        if phrases.is_verb(verb) and _heads_a_clause(phrases, verb):
            together = subjects_act_together(phrases, verb)
            subjects = slots(phrases, _subjects(phrases, verb), together=together)
            for chain in _chains(phrases, (verb,)) if subjects else ():
                yield from islice(_of_chain(phrases, chain, subjects), _MOST_PER_VERB)


def _subjects(phrases: Phrases, verb: int) -> list[int]:
    own = phrases.dependents(verb, *SUBJECTS)
    link = phrases.owner.get(verb)
    if not (link and link.name in ("xmod", "cmod") and phrases.is_nominal(link.head)):
        return own
    own = own or [link.head] * (link.name == "xmod" and not link.detail)
    return [bearer for noun in own for bearer in _described(phrases, noun)]


def _described(phrases: Phrases, noun: int) -> list[int]:
    """What a noun describes, or else itself: Reds, for "Reds is a film directed by Beatty"."""
    owner, graph = phrases.owner.get(noun), phrases.graph
    if not owner or graph.form(noun) != NOUN:
        return [noun]
    bearers = [n for n in graph.equals(noun) if n < noun and graph.form(n) in (NAME, PRONOUN)]
    is_denied = noun in graph.negated or noun in graph.modality
    is_empty = any(phrases.lemma(n) == "it" and not graph.mentions[n].entity for n in bearers)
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
    later = [link.node for link in phrases.below[chain[-1]] if _continues(phrases, link)]
    if not later or len(chain) == _LONGEST_CHAIN:
        yield chain
        return
    for verb in later:
        yield from _chains(phrases, (*chain, verb))


def _of_chain(
    phrases: Phrases, chain: tuple[int, ...], subjects: list[Slot]
) -> Iterator[Proposition]:
    verb = chain[-1]
    words, parts = _verb_group_and_parts(phrases, chain)
    main = _main_part(phrases, verb, parts)
    others = [part for part in parts if part is not main]
    subjects = [_outside(phrases, own, chain[0]) for own in subjects]
    is_passive = verb in phrases.passives
    for subject, filler in _paired(phrases, subjects, main.fillers if main else []):
        preposition, target = filler or (frozenset(), None)
        lemma = " ".join(
            [phrases.graph.label(verb).replace("_", " "), *_lemmas(phrases, preposition)]
        )
        agents = (slot for p in parts for by, slot in p.fillers if _lemmas(phrases, by) == ["by"])
        is_by = _lemmas(phrases, preposition) == ["by"]
        yield Proposition(
            subject,
            " ".join(filter(None, map(phrases.text, (words, preposition)))),
            lemma.removesuffix(" by") if is_passive else lemma,
            target and _outside(phrases, target, chain[0]),
            tuple(_whole_part(phrases, part, chain[0]) for part in others),
            chain,
            is_passive,
            (target if is_by else next(agents, None)) if is_passive else None,
        )


def _lemmas(phrases: Phrases, nodes: Nodes) -> list[str]:
    return [phrases.lemma(node).lower() for node in sorted(nodes)]


def _paired(
    phrases: Phrases, subjects: list[Slot], fillers: list[tuple[Nodes, Slot]]
) -> Iterator[tuple[Slot, tuple[Nodes, Slot] | None]]:
    if "respectively" in phrases.words and len(subjects) == len(fillers):
        return zip(subjects, fillers, strict=True)
    return product(subjects, fillers) if fillers else ((subject, None) for subject in subjects)


def _outside(phrases: Phrases, slot: Slot, verb: int) -> Slot:
    """A noun without the clause that is being read, as "the firm" is without "that IBM bought"."""
    if verb not in slot.nodes:
        return slot
    path = [verb, *phrases.ancestors(verb)]
    top = next((n for n in path if phrases.owner.get(n, (0, -1))[1] == slot.head), verb)
    clauses = [n for n in slot.nodes if n == top or phrases.are_conjuncts(n, top)]
    later = {n for n in slot.nodes if n > top > slot.head}
    return slot._replace(
        nodes=slot.nodes.difference(later, *map(phrases.whole, clauses)) | {slot.head}
    )


def _verb_group_and_parts(phrases: Phrases, chain: tuple[int, ...]) -> tuple[Nodes, list[_Part]]:
    """The predicate's words, and the rest of the clause.

    Auxiliaries, negation, particles and the adverbs among them belong to the predicate.
    """
    words, links = set(chain), list[Link]()
    for verb in chain:
        subjects = phrases.dependents(verb, *SUBJECTS)
        for link in phrases.below[verb]:
            if link.name in SUBJECTS or _continues(phrases, link) or link.name == "ta":
                continue
            is_adverb = link.name == "ncmod" and phrases.tag(link.node) in ("RB", "RP", "DT")
            is_inner = is_adverb and max(subjects, default=0) < link.node < chain[-1]
            is_negation = is_adverb and phrases.lemma(link.node) in ("not", "never")
            if link.name == "aux" or link.detail == "prt" or is_inner or is_negation:
                words |= phrases.whole(link.node)
            elif _is_a_part(phrases, link):
                links.append(link)
        owner = phrases.owner.get(verb)
        if owner and owner.detail in ("where", "when") and phrases.is_nominal(owner.head):
            links.append(Link("place", verb, owner.head, "", owner.weight))
    lists: dict[object, list[Link]] = {}
    for link in sorted(links, key=lambda own: own.node):
        lists.setdefault((link.name, phrases.coordinator.get(link.node, -link.node)), []).append(
            link
        )
    return frozenset(words), [_Part(own[0], _fillers(phrases, own)) for own in lists.values()]


def _is_a_part(phrases: Phrases, link: Link) -> bool:
    """Whether the dependent belongs in its verb's triple.

    A clause that is set off, or that comes first, has triples of its own instead.
    """
    node = link.node
    if phrases.tag(node)[0] == "W" or (
        phrases.lemma(node) in _CONNECTIVES and link.name == "ncmod"
    ):
        return False
    if link.name in ("cmod", "xmod"):
        if phrases.is_preposition(node) or link.detail == "to":
            return link.name == "xmod" or (node > link.head and phrases.word_before(node) != ",")
        return node > link.head and phrases.word_before(node) != ","
    return "According" not in (phrases.words[n].title() for n in (node, max(0, node - 1)))


def _fillers(phrases: Phrases, links: list[Link]) -> list[tuple[Nodes, Slot]]:
    heads, name, verb = [link.node for link in links], links[0].name, links[0].head
    if name in ("ccomp", "cmod") or phrases.is_verb(heads[0]):
        return [
            (frozenset(), Slot(own[0], frozenset().union(*map(phrases.whole, own)), True))
            for own in groups(phrases, heads, together=True)
        ]
    found = []
    for own in slots(phrases, heads, together=objects_go_together(phrases, verb)):
        preposition, objects = {own.head}, phrases.dependents(own.head, "dobj")
        for inner in phrases.dependents(own.head, "pcomp")[:1]:  # "out of"
            preposition.add(inner)
            objects = phrases.dependents(inner, "dobj")
        if own.is_list or not (phrases.is_preposition(own.head) and objects):
            found.append((frozenset[int](), own))
            continue
        together = objects_go_together(phrases, own.head)
        before = own.nodes.difference(*map(phrases.whole, objects))
        preposition |= {node for node in before if node < own.head}
        found += [(frozenset(preposition), o) for o in slots(phrases, objects, together=together)]
    return found


def _main_part(phrases: Phrases, verb: int, parts: list[_Part]) -> _Part | None:
    """The object, or else the complement, the agent, or the first prepositional phrase."""

    def rank(part: _Part) -> tuple[int, int]:
        (preposition, slot), name = part.fillers[0], part.link.name
        if name in ("dobj", "xcomp", "ccomp"):
            return (0 if name == "dobj" else 1), part.link.node
        if verb in phrases.passives and _lemmas(phrases, preposition) == ["by"]:
            return 2, part.link.node
        return 3 + (phrases.graph.form(slot.head) == DATE), part.link.node

    def may_be(part: _Part) -> bool:
        is_governed = part.fillers[0][0] and part.link.node > verb
        return bool(is_governed) or part.link.name in ("dobj", "xcomp", "ccomp")

    return min(filter(may_be, parts), key=rank, default=None)


def _whole_part(phrases: Phrases, part: _Part, verb: int) -> Slot:
    first = part.fillers[0][1]
    nodes = frozenset[int]().union(*(own | slot.nodes for own, slot in part.fillers))
    return _outside(phrases, first._replace(nodes=nodes), verb)
