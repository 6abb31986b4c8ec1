"""What else a sentence says of a fact: when it held, where a post was, and what a purchase cost."""

from collections.abc import Iterator

from acquisition.english.countries import countries_of
from acquisition.english.names import entity_key
from acquisition.english.word_lists import word_list
from acquisition.matching.catalogue import with_trait
from acquisition.matching.ends import NOWHERE, POST
from acquisition.matching.match import Match, Qualifiers, Span
from acquisition.matching.pairs import Pair
from acquisition.matching.posts import shipped_post_words
from acquisition.matching.symbols import GAP
from acquisition.matching.times import is_former, times_of
from acquisition.reading.graph import COMPOUND, MODIFIER, OBJECT, OF, WHERE, Graph, arrows
from acquisition.reading.nouns import noun_type
from acquisition.reading.sentence import (
    MONEY,
    NATIONALITY,
    NOUN,
    ORGANISATION,
    PERSON,
    PLACE,
    Entity,
)

_LASTING, _DATED, _PRICED, _EXACT = map(with_trait, ("lasting", "dated", "priced", "exact"))
_LESSENING, _IN_A_FIRM = word_list("nouns.lessening"), word_list("nouns.posts_in_a_firm")
_WORTH_QUALIFYING = 0.3
_SURE_OF_THE_FIRM = 0.8
_TO_ITS_BODY = OF, WHERE, "for", "with", "on", "to", COMPOUND, MODIFIER
_OF_A_PRICE = "for", "at", OF, COMPOUND, MODIFIER, "worth", OBJECT


def is_another_relation(pair: Pair, relation: str) -> bool:
    """Whether its noun is that of a deputy, an in-law or a step-parent."""
    if relation not in _EXACT:
        return False
    words = [word.lower() for word in pair.graph.sentence.words]
    for node in pair.route.nodes[1:-1]:
        if pair.graph.form(node) == NOUN:
            before, after = (
                [w for w in words[max(0, node - 3) : node] if w != "-"],
                words[node + 1 : node + 5],
            )
            is_in_law = [word for word in after if word != "-"][:2] == ["in", "law"]
            others = set(pair.graph.dependents(node, OF)) - set(pair.route.nodes)
            if relation.startswith("head-of") and any(other > node for other in others):
                return True  # "Britain's Chancellor of the Exchequer"
            if is_in_law or words[node].endswith("law") or not _LESSENING.isdisjoint(before[-2:]):
                return True
    return False


def qualified(match: Match, pair: Pair) -> Iterator[Match]:
    """The match with its qualifiers, and what follows from a post in an organisation."""
    relation = match.relation
    if match.confidence < _WORTH_QUALIFYING or not (relation in _LASTING or relation in _DATED):
        yield match
        return
    times = times_of(pair, relation)
    if relation in _DATED:
        found = Qualifiers(min(times.values(), default=None))
    else:
        has_ended = "until" in times or is_former(pair, relation)
        found = Qualifiers(times.get("since"), times.get("until"), has_ended or None)
    if relation in _PRICED and (price := _price(pair)):
        found = found._replace(amount=float(price[0]), currency=price[1])
    match = match._replace(qualifiers=found)
    if pair.object.kind != POST:
        yield match
    elif found_body := body_of_post(pair):
        body, node = found_body
        yield _held_at(match, body)
        if body.type == ORGANISATION:
            span = pair.graph.sentence.span(node, pair.graph.mentions[node].end)
            yield from _tied_to(match, pair, body, span)
    elif firm := _unsaid_firm(pair):
        yield _held_at(match, firm)
        yield from _tied_to(match, pair, firm, None)
    else:
        yield match


def _held_at(match: Match, body: Entity) -> Match:
    name, key = body.name, body.key
    if body.type == NATIONALITY and (countries := countries_of(name)):
        name, key = countries[0], entity_key(countries[0], PLACE)
    return match._replace(qualifiers=match.qualifiers._replace(role_at=name), role_at_key=key)


def body_of_post(pair: Pair) -> tuple[Entity, int] | None:
    """The organisation or place that the post is of; or that of its verb: "joined Acme as head".

    It comes with its node.
    """
    graph, post = pair.graph, pair.object
    own = [node for node in range(post.start, post.end) if graph.node_of[node] == node]
    verbs = [node for node in pair.route.nodes[1:-1] if graph.form(node) is None]

    def rank(body: tuple[Entity, int]) -> tuple[int, ...]:
        return body[0].type != ORGANISATION, body[0].type == NATIONALITY, abs(body[1] - post.node)

    for nodes, labels in (own, _TO_ITS_BODY), (verbs, (OBJECT, WHERE, "for", "with", "by")):
        bodies = (
            body
            for node in nodes
            for label, other in graph.below.get(node, ())
            if label in labels and (body := _body_at(graph, other, is_own=nodes is own))
        )
        if best := min(bodies, key=rank, default=None):
            # "A French painter" is French, but "the French president" is France's.
            return (
                None if best[0].type == NATIONALITY and _is_indefinite(graph, post.start) else best
            )
    return None


def _body_at(graph: Graph, node: int, *, is_own: bool) -> tuple[Entity, int] | None:
    mention = graph.mentions.get(node)
    if mention is None or mention.confidence < 0.5:
        return None
    if (entity := mention.entity) is None:  # "director of the bank Orbis"
        for other in (
            *graph.equals(node),
            *graph.dependents(node, OF),
            *graph.dependents(node, COMPOUND),
        ):
            named = graph.mentions[other].entity if other in graph.mentions else None
            if named and named.type == ORGANISATION and noun_type(graph.label(node)) != PERSON:
                return named, other
        return None
    is_a_country = entity.type == PLACE or (
        entity.type == NATIONALITY and countries_of(entity.name)
    )
    return (entity, node) if entity.type == ORGANISATION or (is_own and is_a_country) else None


def _is_indefinite(graph: Graph, start: int) -> bool:
    return any(word in ("a", "an") for word in graph.sentence.words[max(0, start - 4) : start])


def _unsaid_firm(pair: Pair) -> Entity | None:
    """That of "Chief executive Ida Roy said", if the last sentences name just one."""
    graph, person, post, _ = pair
    is_title = post.end == person.start and person.kind == PERSON
    is_bare = post.start == 0 or graph.sentence.tags[post.start - 1][0] not in "NPD"
    is_of_a_firm = graph.label(post.node) in _IN_A_FIRM and (post.name.lower() != "officer")
    is_chief = (
        graph.label(post.node) not in ("officer", "executive") or "chief" in post.name.lower()
    )
    return post.firm if is_title and is_bare and is_of_a_firm and is_chief else None


def _tied_to(role: Match, pair: Pair, body: Entity, span: Span | None) -> Iterator[Match]:
    """A firm's engineer works for it, and a committee's chair is a member."""
    ties, head = shipped_post_words().ties, pair.graph.label(pair.object.node)
    confidence = role.confidence * (1.0 if span else _SURE_OF_THE_FIRM)
    pattern = f"{role.pattern.removesuffix('Y')}{head} {arrows(OF)[0] if span else GAP} Y"
    tie = role._replace(object=body.name, object_key=body.key, object_span=span, pattern=pattern)
    for relation, chance in ties.get(head, ties[""]).items():
        yield tie._replace(relation=relation, confidence=round(chance * confidence, 3))
    if span is None and role.object.lower() in (
        "ceo",
        "chief executive",
        "chief executive officer",
    ):
        yield Match(
            *("ceo", body.name, role.subject, round(confidence, 3), f"X {GAP} {head} -is- Y"),
            *(role.document, role.sentence_id, None, role.subject_span, False),
            *(body.key, role.subject_key, role.qualifiers),
        )


def _price(pair: Pair) -> list[str] | None:
    """The amount that hangs on the route, or on a noun just off it: "in a deal worth $3bn"."""
    graph = pair.graph
    amounts = [node for node, mention in graph.mentions.items() if mention.form == MONEY]
    reached = {node for node in pair.route.nodes if node != NOWHERE}
    for _ in range(2 if amounts else 0):
        for node in amounts:
            if any(
                head in reached and label in _OF_A_PRICE
                for label, head in graph.above.get(node, ())
            ):
                return graph.mentions[node].text.split()
        reached |= {
            other
            for node in reached
            for label, other in graph.below.get(node, ())
            if label in ("for", "in", "at") and graph.form(other) == NOUN
        }
    is_for = [node for node in amounts if "for" in graph.sentence.words[max(0, node - 2) : node]]
    has_verb = any(graph.form(node) is None for node in pair.route.nodes[1:-1])
    return graph.mentions[is_for[0]].text.split() if len(is_for) == 1 and has_verb else None
