"""The propositions that nouns express with no verb: appositives and titles."""

from collections.abc import Iterator

from acquisition.reading.graph import OF
from acquisition.reading.nouns import may_be_person
from acquisition.reading.sentence import DATE, NAME, NOUN, PERSON, PLACE
from acquisition.reading.syntax import Link
from acquisition.triples.lists import slots
from acquisition.triples.phrases import Phrases, before, each_of
from acquisition.triples.proposition import Proposition, Slot


def of_nouns(phrases: Phrases) -> Iterator[Proposition]:
    graph = phrases.graph
    for head, mention in graph.mentions.items():
        if mention.form != NAME and mention.form != NOUN:
            continue
        after = []
        for link in phrases.owned[head]:
            if link.node > head and link.node in graph.mentions and _is_appositive(phrases, link):
                after.append(link.node)
        for other in slots(phrases, after) if after else ():
            described = Slot(head, phrases.phrase(head, after))
            is_named_after = mention.form == NOUN and graph.form(other.head) == NAME
            if is_named_after and not (len(after) > 1 or phrases.tags[head] == "NN"):
                continue
            yield _is(phrases, *((other, described) if is_named_after else (described, other)))
        if mention.type == PERSON and mention.form == NAME:
            yield from _of_title(phrases, head)


def _is_appositive(phrases: Phrases, link: Link) -> bool:
    one, other = phrases.graph.mentions[link.head], phrases.graph.mentions[link.node]
    if link.name not in ("ncmod", "ta"):
        return False
    if other.form not in (NAME, NOUN) or one.form == other.form == NAME:
        return False
    mark = phrases.word_before(link.node)
    is_elsewhere = mark in (":", ";") or (other.type in (PLACE, DATE) and mark == "(")
    return not is_elsewhere and (phrases.is_aside(link) or other.form == NAME)


def _of_title(phrases: Phrases, name: int) -> Iterator[Proposition]:
    """What a title says, as in "Microsoft founder Bill Gates"."""
    graph, title = phrases.graph, name - 1
    if graph.form(title) == NOUN and may_be_person(graph.label(title)):
        owners = sorted(
            n for n in graph.dependents(title, OF) if n < title and graph.form(n) == NAME
        )
        earlier = (phrases.phrase(name) | phrases.phrase(title)) & before(name) | 1 << title
        named = Slot(name, phrases.alone(name))
        if owners and phrases.tags[phrases.end(owners[0])] != "POS":
            adjectives = (
                n for n in each_of(earlier) if phrases.tags[n] == "JJ" and graph.node_of[n] == n
            )
            kept = earlier & ~before(phrases.end(owners[0])) | sum(1 << n for n in adjectives)
            words = phrases.text(kept)  # "former" must not be lost
            owner = Slot(owners[0], phrases.phrase(owners[0]))
            predicate = f"{_copula(phrases, name)} {words} of"
            yield Proposition(named, predicate, f"be {graph.label(title)} of", owner)
        else:
            yield _is(phrases, named, Slot(title, earlier))


def _is(phrases: Phrases, subject: Slot, description: Slot) -> Proposition:
    return Proposition(subject, _copula(phrases, subject.head), "be", description)


def _copula(phrases: Phrases, subject: int) -> str:
    """The word "is", in the main verb's tense: the one word of a triple that the text lacks."""
    main = [subject, *phrases.ancestors(subject)][-1]
    is_past = any(phrases.tags[n] == "VBD" for n in (main, *phrases.dependents(main, "aux")))
    return (("is", "are"), ("was", "were"))[is_past][phrases.tags[subject] == "NNS"]
