"""Marks the nodes of a graph that are negated, or that the text does not assert.

| Modality     | Examples                                                             |
|--------------|----------------------------------------------------------------------|
| possible     | may have died; it is unlikely that; no record shows that             |
| planned      | will marry; was to marry; hoped to marry                             |
| hypothetical | if he had died; would have married; asked whether                    |
| claimed      | claimed that; is said to have died; the legend that; allegedly       |
| question     | Was he born in Linz?                                                 |

What is denied counts as negated: "it is false that", "denied that", "faked his death".
"""

from acquisition.english.word_classes import COPULAS, SAYING
from acquisition.english.word_lists import word_list, word_table
from acquisition.reading.graph import OBJECT, Graph
from acquisition.reading.sentence import NOUN
from acquisition.reading.syntax import SUBJECTS

POSSIBLE, PLANNED, HYPOTHETICAL = "possible", "planned", "hypothetical"
CLAIMED, QUESTION = "claimed", "question"
_DENIED = "denied"  # it ends as a negation

_FUSED = word_list("stance.fused_negations")
_NEGATIONS = _FUSED | word_list("stance.negations")
_ADVERBS = word_table("stance.adverbs")
_MODALS = word_table("stance.modals")
_CONDITIONS = word_list("stance.conditions")
_GOVERNORS = word_table("stance.governors")
_IMPLICATIVE = word_list("stance.implicative")
_FACTIVE = word_list("stance.factive")
_JUDGING = word_list("stance.judging")
_UNREAL_OBJECTS = word_table("stance.unreal_objects")
_CONTRASTS = (("not",), ("nor",), ("neither",), ("rather", "than"), ("instead", "of"))
_SIGNS = frozenset(
    (*_NEGATIONS, *_ADVERBS, *_MODALS, *_CONDITIONS, *_GOVERNORS, *_UNREAL_OBJECTS, *SAYING)
) | frozenset("? would no none nobody nothing rather instead without call to had".split())
_CLAUSES = frozenset("xcomp ccomp xmod cmod".split())


def mark_factuality(graph: Graph) -> None:
    lemmas = graph.sentence.lemmas
    if "_" in graph.sentence.text:
        lemmas = [lemma.strip("_") for lemma in lemmas]  # "_not_" is in italics
    if "?" in lemmas[-1] or (len(lemmas) > 1 and lemmas[-2] == "?" and not lemmas[-1].isalnum()):
        graph.modality = dict.fromkeys(graph.node_of, QUESTION)
    elif not _SIGNS.isdisjoint(lemmas) or lemmas[0] == "have":
        _Marking(graph, lemmas).run()


class _Marking:
    def __init__(self, graph: Graph, lemmas: list[str]) -> None:
        self._graph, self._lemmas, self._tags = graph, lemmas, graph.sentence.tags
        self._marks: dict[int, str] = {}  # by token
        self._clauses: list[tuple[str, int, int, str]] = []
        self._predicates: dict[int, list[int]] = {}  # of each copula
        self._subjects: dict[int, int] = {}

    def run(self) -> None:
        lemmas = self._lemmas
        for link in self._graph.syntax.links:
            name, head, dependent, detail = link.name, link.head_word, link.word, link.detail
            if name in _CLAUSES or name == "csubj":
                if name == "xcomp" and lemmas[head] in COPULAS and not detail:
                    self._predicates.setdefault(head, []).append(dependent)
                else:
                    self._clauses.append((name, head, dependent, detail))
            elif name in SUBJECTS:
                self._subjects[head] = dependent
            elif name == "aux":
                self._auxiliary(head, dependent)
            elif name == "ncmod" and (
                lemmas[dependent] in _ADVERBS or lemmas[dependent] in _NEGATIONS
            ):
                self._adverb(head, dependent)
        if (
            not _NEGATIONS.isdisjoint(lemmas)
            or "no" in lemmas
            or "rather" in lemmas
            or "instead" in lemmas
        ):
            self._by_word_order()
        for verb, subject in self._subjects.items():
            if lemmas[subject] in ("none", "nobody", "nothing") or self._follows_no(subject):
                self._marks[verb] = _DENIED
        for _ in range(min(3, len(self._clauses))):  # a mark passes down through nested clauses
            for name, head, dependent, detail in self._clauses:
                if dependent not in self._marks and (
                    mark := self._of_clause(name, head, dependent, detail)
                ):
                    self._marks[dependent] = mark
        self._write()

    def _auxiliary(self, verb: int, auxiliary: int) -> None:
        lemmas = self._lemmas
        if lemmas[auxiliary] in _MODALS:
            self._marks.setdefault(verb, _MODALS[lemmas[auxiliary]])
        elif lemmas[auxiliary] == "would":  # "He would later marry" reports what happened
            is_unreal = "have" in lemmas[auxiliary:verb] or not _CONDITIONS.isdisjoint(lemmas)
            if is_unreal or lemmas[0] == "have":
                self._marks.setdefault(verb, HYPOTHETICAL)
            elif not SAYING.isdisjoint(lemmas[:auxiliary]):
                self._marks.setdefault(verb, PLANNED)
        elif lemmas[auxiliary] == "have" and auxiliary == 0 and self._tags[0] == "VBD":
            self._marks.setdefault(verb, HYPOTHETICAL)  # "Had he married her"

    def _adverb(self, head: int, adverb: int) -> None:
        if self._graph.node_of[adverb] in self._graph.mentions:
            return
        if mark := _ADVERBS.get(self._lemmas[adverb]):
            self._marks.setdefault(head, mark)
        elif not self._is_emphasis(adverb):
            later = next((node for node in self._graph.mentions if node > adverb), 0)
            is_contrast = adverb > head + 1 and self._lemmas[head] not in COPULAS
            if not (is_contrast and self._is_contrasted(later)):
                self._marks[head] = _DENIED

    def _is_emphasis(self, negation: int) -> bool:
        return self._lemmas[negation + 1 : negation + 2] in (
            ["only"],
            ["until"],
            ["long"],
            ["just"],
        )

    def _by_word_order(self) -> None:
        """Negates the verb after each negation, even where the parse did not attach it there."""
        lemmas, tags, graph = self._lemmas, self._tags, self._graph
        for at, lemma in enumerate(lemmas):
            is_ended = lemma == "no" and lemmas[at + 1 : at + 2] == ["longer"]
            if not (is_ended or lemma in _NEGATIONS) or self._is_emphasis(at):
                continue
            if graph.form(graph.node_of[at]) not in (None, NOUN):
                continue  # "Never Let Me Go"
            if at and lemmas[at - 1] in COPULAS:
                self._marks[at - 1] = _DENIED
            for later in range(at + 1 + is_ended, len(lemmas)):
                if tags[later][0] == "V" or (later == at + 1 and lemma in _FUSED):
                    self._marks[later] = _DENIED
                if not (tags[later] == "RB" or lemmas[later] in ("be", "have", "")):
                    break
        for node in graph.mentions:
            if self._is_contrasted(node) or self._follows_no(node):
                self._marks[node] = _DENIED

    def _follows_no(self, noun: int) -> bool:
        while noun > 0 and self._tags[noun - 1] in ("JJ", "NN", "VBN"):
            noun -= 1
        return noun > 0 and self._lemmas[noun - 1] == "no"

    def _is_contrasted(self, node: int) -> bool:
        """Whether it is set aside, as Bell is in "invented by Gray, not by Bell"."""
        lemmas = self._lemmas
        while node > 0 and lemmas[node - 1] in ("by", "in", "on", "at", "to", "the"):
            node -= 1
        return any(tuple(lemmas[max(0, node - len(words)) : node]) == words for words in _CONTRASTS)

    def _of_clause(self, name: str, head: int, clause: int, detail: str) -> str | None:
        lemmas, is_verb = self._lemmas, self._tags[head][0] == "V"
        if detail in _CONDITIONS or lemmas[head] in _CONDITIONS:
            return HYPOTHETICAL
        if lemmas[head] == "without":
            return _DENIED
        is_complement = name in ("xcomp", "ccomp", "csubj")
        is_relative = self._subjects.get(clause) == head or (
            (clause, OBJECT, self._graph.node_of[head]) in self._graph.edges
        )
        if not is_complement and (detail not in ("to", "that") or is_relative):
            return None
        if (
            not is_complement
            and is_verb
            and detail == "to"
            and self._graph.label(head) not in _GOVERNORS
        ):
            return None  # a purpose, which is mostly achieved
        copulas = [copula for copula, predicates in self._predicates.items() if head in predicates]
        governors = [head, *self._predicates.get(head, ()), *copulas]
        words = [self._graph.label(word) for word in governors]
        inherited = next((self._marks[word] for word in governors if word in self._marks), None)
        if inherited and (detail == "to" or _FACTIVE.isdisjoint(words)):
            is_direct = detail == "to" or not COPULAS.isdisjoint(words)
            return inherited if is_direct or inherited != _DENIED else POSSIBLE
        if inherited:
            return None
        return self._by_governor(head, words, detail) if self._tags[clause][0] in "VM" else None

    def _by_governor(self, head: int, words: list[str], detail: str) -> str | None:
        if detail == "to" and words[0] in _JUDGING:
            return CLAIMED
        for word in words:
            is_report = detail != "to" and word in ("forget", "agree", "decide", "about", "due")
            if word in _GOVERNORS and not is_report:
                return _GOVERNORS[word]
        if words[0] in SAYING:
            speaker = self._lemmas[self._subjects.get(head, head)]
            if speaker in _GOVERNORS or "lie" in self._lemmas or detail == "to":
                return CLAIMED
        is_open = detail == "to" and self._tags[head][0] == "V" and _IMPLICATIVE.isdisjoint(words)
        return PLANNED if is_open else None

    def _write(self) -> None:
        graph, marks = self._graph, self._marks
        for head, label, node in graph.edges:
            if label == OBJECT and node in graph.labels and graph.label(head) in _UNREAL_OBJECTS:
                marks.setdefault(node, _UNREAL_OBJECTS[graph.label(head)])
        for copula, predicates in self._predicates.items():
            for predicate in predicates if copula in marks else ():
                marks.setdefault(predicate, marks[copula])
        for token, mark in marks.items():
            if mark == _DENIED:
                graph.negated.add(graph.node_of[token])
            else:
                graph.modality[graph.node_of[token]] = mark
