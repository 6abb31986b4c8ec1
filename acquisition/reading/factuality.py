"""Marks the nodes of a graph that are negated, or that the text does not assert.

| Modality     | Examples                                                             |
|--------------|----------------------------------------------------------------------|
| possible     | may have died; it is unlikely that; no record shows that             |
| planned      | will marry; was to marry; hoped to marry                             |
| hypothetical | if he had died; would have married; asked whether                    |
| claimed      | claimed that; is said to have died; the legend that; allegedly       |
| question     | Was he born in Linz?                                                 |

What is denied counts as negated: "it is false that", "denied that", "faked his death".
A clause under another word is only claimed, unless that word is known to vouch for it. One that is
neutrally reported is asserted, with edges of less weight.
"""

from acquisition.english.word_classes import COPULAS, QUOTES, SAYING
from acquisition.english.word_lists import word_list, word_table
from acquisition.reading.graph import MODIFIER, OBJECT, Graph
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
_VOUCHING, _REPORTING = word_list("stance.vouching"), word_list("stance.reporting")
_DISCREDITING = word_list("stance.discrediting")
_DEALS, _DOING = word_list("stance.deals"), word_list("stance.doing")
_BEFORE_A_DEED = word_list("stance.prepositions_of_doing") | {"without"}
_WEIGHT_OF_A_REPORT = 0.8
_JUDGING = word_list("stance.judging")
_UNREAL_OBJECTS = word_table("stance.unreal_objects")
_CONTRASTS = (("not",), ("nor",), ("neither",), ("rather", "than"), ("instead", "of"))
_SIGNS = frozenset(
    (
        *_NEGATIONS,
        *_ADVERBS,
        *_MODALS,
        *_CONDITIONS,
        *_GOVERNORS,
        *_UNREAL_OBJECTS,
        *SAYING,
        *_DEALS,
    )
) | frozenset("? would no none nobody nothing rather instead without call to had".split())
_CLAUSES = frozenset("xcomp ccomp xmod cmod".split())


def mark_factuality(graph: Graph) -> None:
    lemmas = graph.sentence.lemmas
    if "_" in graph.sentence.text:
        lemmas = [lemma.strip("_") for lemma in lemmas]  # "_not_" is in italics
    if "?" in lemmas[-1] or (len(lemmas) > 1 and lemmas[-2] == "?" and not lemmas[-1].isalnum()):
        graph.modality = dict.fromkeys(graph.node_of, QUESTION)
    elif not _SIGNS.isdisjoint(lemmas) or lemmas[0] == "have" or _has_a_clause(graph):
        _Marking(graph, lemmas).run()


def _has_a_clause(graph: Graph) -> bool:
    links, tags = graph.syntax.links, graph.sentence.tags
    return any(
        link.name == "ccomp"
        or link.detail == "that"
        or (link.name == "xcomp" and tags[link.word] == "VBG")
        for link in links
    )


class _Marking:
    def __init__(self, graph: Graph, lemmas: list[str]) -> None:
        self._graph, self._lemmas, self._tags = graph, lemmas, graph.sentence.tags
        self._marks: dict[int, str] = {}  # by token
        self._clauses: list[tuple[str, int, int, str]] = []
        self._predicates: dict[int, list[int]] = {}  # of each copula
        self._subjects: dict[int, int] = {}
        self._reported: set[int] = set()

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
        if self._tags[head] in ("IN", "TO") and self._tags[clause] == "VBG" and name == "xcomp":
            return None if lemmas[head].lower() in _BEFORE_A_DEED else self._of_gerund(head)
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
            # A purpose. One who moves or stays for it mostly achieves it.
            return None if self._graph.label(head) in _IMPLICATIVE else PLANNED
        copulas = [copula for copula, predicates in self._predicates.items() if head in predicates]
        governors = [head, *self._predicates.get(head, ()), *copulas]
        words = [self._graph.label(word) for word in governors]
        inherited = next((self._marks[word] for word in governors if word in self._marks), None)
        if inherited and (detail == "to" or _FACTIVE.isdisjoint(words)):
            is_direct = detail == "to" or not COPULAS.isdisjoint(words)
            return inherited if is_direct or inherited != _DENIED else POSSIBLE
        if inherited:
            return None
        if self._tags[clause][0] not in "VM":
            return None
        is_stated = name == "ccomp" or name == "csubj" or (detail == "that" and not is_verb)
        mark = self._by_governor(head, words, detail)
        return mark or (self._unless_vouched_for(head, clause, words) if is_stated else None)

    def _of_gerund(self, preposition: int) -> str | None:
        """He did not in "far from buying it", but did in "convicted of stealing it"."""
        return None if self._lemmas[preposition] in ("of", "as") else POSSIBLE

    def _unless_vouched_for(self, head: int, clause: int, words: list[str]) -> str | None:
        graph, tags = self._graph, self._tags
        is_content = tags[head][0] in "VNJ" and not COPULAS.issuperset(words)
        speaker = graph.node_of[self._subjects.get(head, head)]
        if any(
            graph.sentence.words[n].lower() in _DISCREDITING
            for n in range(max(0, speaker - 2), speaker)
        ):
            return CLAIMED
        if not is_content or not _VOUCHING.isdisjoint(words) or self._is_quoted(head, clause):
            return None
        if tags[head][0] == "V" and words[0] in _REPORTING:
            self._reported.add(graph.node_of[clause])
            return None
        return CLAIMED

    def _is_quoted(self, head: int, clause: int) -> bool:
        """Any verb may report a quotation: "It was sold," he sighed."""
        first, last = sorted((head, clause))
        return not QUOTES.isdisjoint(self._graph.sentence.words[first:last]) and head > clause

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
        is_open = detail == "to" and self._tags[head][0] in "VN" and _IMPLICATIVE.isdisjoint(words)
        if (
            is_open and self._tags[head][0] == "N"
        ):  # "the race to buy it", not "the first to buy it"
            before = range(max(0, head - 5), head)
            is_open = not any(self._tags[n] == "JJS" or self._is_ordinal(n) for n in before)
        return PLANNED if is_open else None

    def _is_ordinal(self, token: int) -> bool:
        word = self._lemmas[token].lower()
        return word in ("first", "second", "third", "last", "only") or (
            self._tags[token] == "JJ" and word.endswith("th")
        )

    def _write(self) -> None:
        graph, marks = self._graph, self._marks
        for head, label, node in graph.edges:
            if label == OBJECT and node in graph.labels and graph.label(head) in _UNREAL_OBJECTS:
                marks.setdefault(node, _UNREAL_OBJECTS[graph.label(head)])
            elif graph.form(node) == NOUN and graph.mentions[node].text in _DEALS:
                is_done = label != OBJECT or graph.label(head) in _DOING
                if not is_done or head in marks:
                    marks.setdefault(node, marks.get(head, POSSIBLE))
            elif (
                label == MODIFIER
                and graph.form(head) == NOUN
                and graph.mentions[head].text in _DEALS
            ):
                if (
                    self._tags[node] in ("VBN", "VBG")
                    and node < head
                    and graph.label(node) not in _DOING
                ):
                    marks.setdefault(head, POSSIBLE)  # "the aborted merger"
                elif graph.label(node) in _GOVERNORS:
                    marks.setdefault(head, _GOVERNORS[graph.label(node)])
        for edge in graph.edges if self._reported else ():
            if edge[0] in self._reported:
                graph.edges[edge] = min(graph.edges[edge], _WEIGHT_OF_A_REPORT)
        for copula, predicates in self._predicates.items():
            for predicate in predicates if copula in marks else ():
                marks.setdefault(predicate, marks[copula])
        for token, mark in marks.items():
            if mark == _DENIED:
                graph.negated.add(graph.node_of[token])
            else:
                graph.modality[graph.node_of[token]] = mark
