"""Which words of a sentence are denied, supposed or merely wished for."""

from acquisition.facts.reading.graph import Graph

_NEGATIONS = frozenset(
    """
    not never no neither nor nearly almost falsely wrongly mistakenly incorrectly erroneously
    """.split()
)
_MODALS = frozenset("could might may should can must shall will would".split())
_CONDITIONS = frozenset("if whether unless without".split())
# What these words govern need not be so.
_NON_FACTIVE = frozenset(
    """
    want plan hope refuse try attempt intend wish fail decline offer agree ask expect promise
    propose consider pretend deny doubt rumor rumour speculate suppose imagine dream allege
    schedule slate set forbid urge seek unlikely false untrue myth engage approach threaten decide
    """.split()
)
_CONTRASTS = (("not",), ("nor",), ("neither",), ("rather", "than"), ("instead", "of"))


def unasserted_nodes(graph: Graph) -> set[int]:
    sentence = graph.sentence
    lemmas = [lemma.lower() for lemma in sentence.lemmas]
    if sentence.words[-1] == "?":
        return set(graph.node_of)
    has_contrast = any(words[0] in lemmas for words in _CONTRASTS)
    doubtful = {node for node in graph.mentions if has_contrast and _is_contrasted(lemmas, node)}
    complements = []
    for name, head, dependent, detail, _ in sentence.relations:
        if name == "aux" and lemmas[dependent] in _MODALS:
            # "He would later marry" reports what happened.
            is_future_in_past = lemmas[dependent] == "would" and lemmas[
                dependent + 1 : dependent + 2
            ] != ["have"]
            if not is_future_in_past or not _CONDITIONS.isdisjoint(lemmas):
                doubtful.add(head)
        elif name == "aux" and lemmas[dependent] == "have" and dependent == 0:
            doubtful.add(head)  # "Had he married her"
        elif name == "ncmod" and lemmas[dependent] in _NEGATIONS:
            is_emphasis = lemmas[dependent + 1 : dependent + 2] in (["only"], ["until"], ["long"])
            is_contrast = dependent > head + 1 and _is_contrasted(
                lemmas, _next_mention(graph, dependent)
            )
            if not is_emphasis and not is_contrast:
                doubtful.add(head)
        elif name in ("xcomp", "ccomp") or (name in ("xmod", "cmod") and detail in ("to", "that")):
            complements.append((head, dependent))
            if lemmas[head] in _NON_FACTIVE or lemmas[head] in _CONDITIONS or detail in _CONDITIONS:
                doubtful.add(dependent)
    for _ in complements:
        doubtful |= {dependent for head, dependent in complements if head in doubtful}
    return {graph.node_of[position] for position in doubtful}


def _next_mention(graph: Graph, position: int) -> int:
    return next((node for node in graph.mentions if node > position), 0)


def _is_contrasted(lemmas: list[str], node: int) -> bool:
    """As Bell is in "invented by Gray, not by Bell"."""
    while node > 0 and lemmas[node - 1] in ("by", "in", "on", "at", "to", "the"):
        node -= 1
    return any(tuple(lemmas[max(0, node - len(words)) : node]) == words for words in _CONTRASTS)
