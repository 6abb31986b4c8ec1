"""The rewrite rules that finish a sentence's graph, in the order in which they apply."""

from itertools import pairwise

from acquisition.english.word_lists import word_list
from acquisition.reading.edges import EVENT_NOUNS
from acquisition.reading.graph import (
    APPOSITION,
    COMPOUND,
    IS,
    MODIFIER,
    OBJECT,
    OF,
    SUBJECT,
    WHEN,
    WHERE,
    Graph,
)
from acquisition.reading.nouns import may_be_person
from acquisition.reading.sentence import DATE, NAME, NATIONALITY, NOUN, PERSON, PRONOUN

_LOOSE = frozenset((WHEN, WHERE, APPOSITION, "in", "at", OF, "from", "on"))
_AMONG_TIMES_AND_PLACES = word_list("dates.among_times_and_places")
_LONGEST_TITLE = 9  # tokens
_UPBRINGING = word_list("verbs.upbringing")
_OFFSETS = word_list("dates.offsets")
_MEASURES = word_list("dates.measures")


def attach_titles(graph: Graph) -> None:
    """Links a title to its bearer and its owner.

    In "Plexa founder Ida Roy", she is the founder, and of Plexa, however it was bracketed.
    """
    mentions = graph.mentions
    for node, mention in mentions.items():
        noun = mentions.get(node - 1) if mention.type == PERSON else None
        if not noun or noun.form != NOUN or not may_be_person(noun.text):
            continue
        graph.link(node, IS, noun.start)
        first = noun.start
        while first and (graph.form(first - 1) == NOUN or graph.sentence.tags[first - 1] == "JJ"):
            first -= 1
            if graph.form(graph.node_of[first]) == NAME:
                first += 1
                break
        owner = mentions.get(graph.node_of[first - 1]) if first else None
        if owner and owner.form == NAME and _modifies(graph, owner.start, range(first, node + 1)):
            graph.unlink(node, owner.start)
            graph.unlink(noun.start, owner.start)
            graph.link(noun.start, COMPOUND if owner.type == NATIONALITY else OF, owner.start)


def _modifies(graph: Graph, node: int, heads: range) -> bool:
    return any(head in heads for head in graph.heads(node, COMPOUND))


def keep_titles_apart(graph: Graph) -> None:
    """Gives each of two titled people in a list only the words before their own name.

    In "Dutch envoy A and Czech minister B", B is not Dutch, and A is no minister.
    """
    people = [node for node, m in graph.mentions.items() if m.type == PERSON and m.form == NAME]
    titled = {
        person: title for person in people if (title := _own_title(graph, person)) is not None
    }
    for (one, title), (other, other_title) in pairwise(titled.items()):
        if title < one < other_title < other:
            for node in other, other_title:
                for label, word in list(graph.below.get(node, ())):
                    if word < one and label in (COMPOUND, OF, IS, MODIFIER):
                        graph.remove(node, label, word)
        for person, post in (one, other_title), (other, title):
            if title != other_title and post in graph.equals(person):
                graph.unlink(person, post)


def _own_title(graph: Graph, person: int) -> int | None:
    """The nearest noun before the name that describes it, with no other person between."""
    for node in range(person - 1, max(-1, person - _LONGEST_TITLE), -1):
        mention = graph.mentions.get(node)
        if mention and mention.type == PERSON and mention.form == NAME:
            return None
        if node in graph.equals(person) and graph.form(node) == NOUN:
            return node
    return None


def chain_descriptions(graph: Graph) -> None:
    """Links a name to what its description describes.

    In "The winner, the chemist Ida Roy, was born" and in "a nurse named Ida Roy", it is Ida Roy.
    """
    words = graph.sentence.words
    for node in [n for n, m in graph.mentions.items() if m.form == NAME]:
        if node > 1 and words[node - 1] in ("named", "called") and graph.form(node - 2) == NOUN:
            graph.link(node, IS, node - 2)
        if graph.form(node - 1) != NOUN and words[node - 1] not in ("named", "called"):
            continue
        for title in [n for n in graph.equals(node) if node - 2 <= n < node]:
            for noun in graph.equals(title):
                if noun < title and graph.form(noun) == NOUN and "," in words[noun:title]:
                    graph.link(node, IS, noun)


def share_what_posts_are_of(graph: Graph) -> None:
    """Gives each post in a list the one owner.

    In "Plexa's founder and chair" and "founder and chair of Plexa", both posts are Plexa's.
    """
    if not graph.conjuncts:
        return
    lists: dict[int, list[int]] = {}
    for node, conjunct in sorted(graph.conjuncts.items()):
        lists.setdefault(conjunct.first, []).append(node)
    for posts in lists.values():
        if not all(graph.form(n) == NOUN and may_be_person(graph.label(n)) for n in posts):
            continue
        owners = {owner for post in posts for owner in graph.dependents(post, OF)}
        if len(owners) != 1 or "DT" in graph.sentence.tags[posts[0] : posts[-1]]:
            continue
        if graph.form(owner := owners.pop()) == NAME and not posts[0] < owner < posts[-1]:
            for post in posts:
                graph.link(post, OF, owner)


def date_the_nearer_event(graph: Graph) -> None:
    """Gives a date to the event that another is measured from.

    In "died ten years after his retirement in 1950", the date is the retirement's.
    """
    lemmas = graph.sentence.lemmas
    if _OFFSETS.isdisjoint(lemmas):
        return
    for at in range(1, len(lemmas)):
        if lemmas[at] not in _OFFSETS or lemmas[at - 1].lower() not in _MEASURES:
            continue
        nearer = None
        for node in range(at + 1, len(lemmas)):
            if lemmas[node] in (",", ";", "and") and graph.node_of[node] == node:
                break
            if graph.form(node) != DATE:
                is_head = graph.form(node) == NOUN or graph.sentence.tags[node].startswith("VB")
                nearer = node if is_head else nearer
                continue
            for head in graph.heads(node, WHEN):
                if head < at:
                    graph.remove(head, WHEN, node)
                    graph.link(*((head, lemmas[at]) if nearer is None else (nearer, WHEN)), node)


def raise_times_and_places(graph: Graph) -> None:
    """Links times and places to the event above them.

    In "died of flu in Linz, Austria in 1961", both are the verb's, wherever they attach.
    """
    for head, label, node in [edge for edge in graph.edges if edge[1] in (WHEN, WHERE)]:
        if graph.form(head) == graph.form(node) or (node < head and graph.form(head)):
            continue  # "Linz in Austria", "his 1967 car"
        while not _is_event(graph, head) and (higher := _governor(graph, head)) is not None:
            head = higher
            if label == WHERE and graph.form(head) == NAME:
                break
        if _is_event(graph, head):
            graph.link(head, label, node, is_shortcut=True)


def _is_event(graph: Graph, node: int) -> bool:
    if mention := graph.mentions.get(node):
        return mention.text in EVENT_NOUNS
    return graph.sentence.tags[node].startswith("VB") or node in graph.labels


def _governor(graph: Graph, node: int) -> int | None:
    for label, head in graph.above.get(node, ()):
        if label in _LOOSE and head < node:
            return head
    return None


def attach_to_event_nouns(graph: Graph) -> None:
    """Links an event noun to the times and places after it.

    In "lived there until his death in Rome in 1961", both are the death's.
    """
    words = graph.sentence.words
    for event in [node for node in graph.labels if graph.form(node) == NOUN]:
        at = event + 1
        while at + 1 in graph.mentions and words[at] in ("in", "at", "on"):
            mention = graph.mentions[at + 1]
            if mention.form in (DATE, NAME):
                graph.link(event, WHEN if mention.form == DATE else WHERE, mention.start)
            at = mention.end


def attach_to_births_and_deaths(graph: Graph) -> None:
    """Links "born" and "died" to the times and places after them.

    In "a poet born in Paris (France) in 1887", the time is the birth's, wherever it attaches.
    """
    words, tags = graph.sentence.words, graph.sentence.tags
    if "born" not in words and "died" not in words:
        return
    for verb in [n for n, word in enumerate(words) if word in ("born", "died")]:
        for subject in graph.dependents(verb, SUBJECT) if words[verb] == "born" else ():
            graph.remove(verb, SUBJECT, subject)
            graph.link(verb, OBJECT, subject)
        at = verb + 1
        at += tags[at : at + 1] in (["JJ"], ["VBN"], ["RB"])  # "died unmarried"
        if words[at : at + 1] == ["and"] and tags[at + 1 : at + 2] in (["VBN"], ["VBD"]):
            is_raised = words[at + 1] in _UPBRINGING  # "born and brought up in Leeds"
            at += (2 + (words[at + 2 : at + 3] == ["up"])) * is_raised
        while at < len(words):
            form = graph.form(at)
            if form not in (NAME, DATE) and words[at] not in _AMONG_TIMES_AND_PLACES:
                break
            label = WHEN if form == DATE else WHERE
            if form and words[at - 1] in ("in", "on", "at") and not graph.dependents(verb, label):
                graph.link(verb, label, at)
            at = graph.mentions[at].end if form else at + 1


def prefer_the_exact_place(graph: Graph) -> None:
    """Takes a nearby place away from the verb.

    In "died at Nacton, near Ipswich", it is Nacton that is near Ipswich.
    """
    words = graph.sentence.words
    if "near" not in words:
        return
    for near in [n for n in range(2, len(words) - 1) if words[n] == "near"]:
        place = graph.node_of[near - 1 - (words[near - 1] == ",")]
        if graph.form(place) == graph.form(near + 1) == NAME and graph.heads(place, WHERE):
            for head in graph.heads(near + 1, WHERE):
                graph.remove(head, WHERE, near + 1)
            graph.link(place, "near", near + 1)


def place_where_clauses(graph: Graph) -> None:
    """Links the verb of a "where" clause to the place before it.

    In "moved to Ankara, Turkey, where he died", he died in Ankara.
    """
    words = graph.sentence.words
    if "where" not in words:
        return
    for link in graph.syntax.links:
        if link.name == "cmod" and link.detail == "where" and "where" in words[1 : link.word]:
            where = max(n for n in range(link.word) if words[n] == "where")
            place = graph.node_of[where - 1 - (words[where - 1] == ",")]
            while inner := [n for n in graph.heads(place, APPOSITION) if n < place]:
                place = inner[0]
            if graph.form(place) == NAME:
                graph.link(link.node, WHERE, place, link.weight)


def pass_on_descriptions(graph: Graph) -> None:
    """Copies a description's edges to its name.

    What is said of "a film" in "Reds is a film directed by Beatty" is said of Reds.
    """
    for one, _, other in [edge for edge in graph.edges if edge[1] == IS]:
        for node, noun in (one, other), (other, one):
            if graph.form(node) not in (NAME, PRONOUN):
                continue
            for label, head in list(graph.above.get(noun, ())):
                if label != IS and (head, label, noun) not in graph.shortcuts:
                    weight = graph.edges[head, label, noun]
                    role = WHERE if label in ("in", "at") else label
                    graph.link(head, role, node, weight, is_shortcut=True)
                    if noun in graph.conjuncts and head < noun:
                        graph.conjuncts.setdefault(node, graph.conjuncts[noun])


def pair_respective_lists(graph: Graph) -> None:
    """Marks the lists whose members go together by rank.

    In "Oslo and Bern are the capitals of Norway and Switzerland, respectively", two pairs.
    """
    if "respectively" not in graph.sentence.lemmas and "respective" not in graph.sentence.lemmas:
        return
    sizes = {c.first: c.rank + 1 for c in graph.conjuncts.values() if c.is_last}
    for node, conjunct in graph.conjuncts.items():
        if list(sizes.values()).count(sizes.get(conjunct.first, 0)) > 1:
            graph.conjuncts[node] = conjunct._replace(is_paired=True)


RULES = (
    attach_titles,
    keep_titles_apart,
    chain_descriptions,
    share_what_posts_are_of,
    date_the_nearer_event,
    raise_times_and_places,
    attach_to_event_nouns,
    attach_to_births_and_deaths,
    prefer_the_exact_place,
    place_where_clauses,
    pass_on_descriptions,
    pair_respective_lists,
)
