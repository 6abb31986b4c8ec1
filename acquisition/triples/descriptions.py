"""The propositions that nouns express with no verb: appositives and titles."""

from collections.abc import Iterator

from acquisition.reading.graph import OF
from acquisition.reading.nouns import may_be_person
from acquisition.reading.sentence import DATE, NAME, NOUN, PERSON, PLACE
from acquisition.triples.lists import slots
from acquisition.triples.phrases import Link, Phrases
from acquisition.triples.proposition import Proposition, Slot


def of_nouns(phrases: Phrases) -> Iterator[Proposition]:
    graph = phrases.graph
    for head, mention in graph.mentions.items():
        if mention.form not in (NAME, NOUN):
            continue
        after = [link.node for link in phrases.owned[head] if _is_appositive(phrases, link)]
        for other in slots(phrases, after):
            own = Slot(head, phrases.phrase(head, after))
            is_named_after = mention.form == NOUN and graph.form(other.head) == NAME
            if is_named_after and not (len(after) > 1 or phrases.tag(head) == "NN"):
                continue
            yield _is(phrases, *((other, own) if is_named_after else (own, other)))
        if mention.type == PERSON and mention.form == NAME:
            yield from _of_title(phrases, head)


def _is_appositive(phrases: Phrases, link: Link) -> bool:
    one, other = phrases.graph.mentions[link.head], phrases.graph.mentions.get(link.node)
    if other is None or link.node < link.head or link.name not in ("ncmod", "ta"):
        return False
    if other.form not in (NAME, NOUN) or one.form == other.form == NAME:
        return False
    before = phrases.word_before(link.node)
    is_elsewhere = before in (":", ";") or (other.type in (PLACE, DATE) and before == "(")
    return not is_elsewhere and (phrases.is_aside(link) or other.form == NAME)


def _of_title(phrases: Phrases, name: int) -> Iterator[Proposition]:
    """What a title says, as in "Microsoft founder Bill Gates"."""
    graph, title = phrases.graph, name - 1
    if graph.form(title) == NOUN and may_be_person(graph.label(title)):
        owners = [n for n in graph.dependents(title, OF) if n < title and graph.form(n) == NAME]
        before = frozenset(n for n in phrases.phrase(name) | phrases.phrase(title) if n < name)
        named = Slot(name, frozenset([name]))
        if owners and phrases.tags[phrases.end(owners[0])] != "POS":
            kept = {title, *(n for n in before if n > owners[0] or phrases.tag(n) == "JJ")}
            words = phrases.text(kept)  # "former" must not be lost
            owner = Slot(owners[0], phrases.phrase(owners[0]))
            predicate = f"{_copula(phrases, name)} {words} of"
            yield Proposition(named, predicate, f"be {graph.label(title)} of", owner)
        else:
            yield _is(phrases, named, Slot(title, before | {title}))


def _is(phrases: Phrases, subject: Slot, description: Slot) -> Proposition:
    return Proposition(subject, _copula(phrases, subject.head), "be", description)


def _copula(phrases: Phrases, subject: int) -> str:
    """ "Is", in the main verb's tense: the one word of a triple that is not the text's own."""
    main = [subject, *phrases.ancestors(subject)][-1]
    is_past = any(phrases.tag(n) == "VBD" for n in (main, *phrases.dependents(main, "aux")))
    return (("is", "are"), ("was", "were"))[is_past][phrases.tag(subject) == "NNS"]
