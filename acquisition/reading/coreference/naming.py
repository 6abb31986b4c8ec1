"""Finds the referent of each name: "Roy" for "Ida Roy", "WHO" for "World Health Organization"."""

from acquisition.english.given_names import is_given_name
from acquisition.english.names import name_words
from acquisition.english.word_classes import FEMALE, KIN, SEX_OF_NOUN
from acquisition.english.word_lists import word_list
from acquisition.reading.coreference.name_features import (
    Words,
    announces_other_name,
    index_keys,
    name_features,
)
from acquisition.reading.coreference.ranker import NAMES, Ranker
from acquisition.reading.coreference.referents import Referent, sex_of_name
from acquisition.reading.coreference.topic import birth_year, kinship
from acquisition.reading.graph import OBJECT, OF, SUBJECT, Graph
from acquisition.reading.sentence import NATIONALITY, NOUN, ORGANISATION, PERSON, PLACE, Mention

_SURE_ENOUGH, _OTHER_SEX = 0.5, 0.9
_MOST_CANDIDATES = 6
_MOST_TOKENS_TO_AN_OTHER_NAME = 8
# For a person: a birth or a courtesy title, and two dates, which a war or a firm may have too.
_VOTES_OF_A_BIRTH, _VOTES_OF_A_LIFETIME = 2.5, 0.8
# What is founded is no person, though a firm's name may look like one's.
_FOUNDING, _VOTES_OF_A_FOUNDING = ("found", "co-found", "headquarter"), 1.5
_NAMING = word_list("verbs.naming")
_NO_CUE, _LISTED, _EQUATED, _ANNOUNCED = range(4)


class Naming:
    def __init__(self, ranker: Ranker) -> None:
        self._ranker = ranker
        self._by_name: dict[Words, Referent] = {}
        self._by_key: dict[str, dict[Referent, None]] = {}  # the latest last
        self._previous: tuple[Graph, Mention, Referent] | None = None
        self._in_sentence: dict[int, Referent] = {}  # by node

    def add(self, referent: Referent, words: Words) -> None:
        self._by_name[words] = referent
        for key in index_keys(words):
            bearers = self._by_key.setdefault(key, {})
            bearers.pop(referent, None)
            bearers[referent] = None

    def referent(
        self, graph: Graph, mention: Mention, sentence: int, known: Referent | None = None
    ) -> Referent:
        """A name's referent, earlier or new, with all that this mention says of it."""
        words, node = name_words(mention.text), mention.start
        if self._previous and self._previous[0] is not graph:
            self._in_sentence.clear()
        referent = known or self._earlier(graph, mention, words, sentence) or Referent(mention.type)
        born = birth_year(graph, node) if graph.above.get(node) or graph.below.get(node) else None
        if not known and referent.is_topic and (other := _namesake(graph, mention, born, referent)):
            referent = Referent(PERSON)
            referent.qualifier = other
        referent.vote(mention.type, 1.0 if referent.namings else 1.3)
        if graph.dependents(node, "(life-from)"):
            referent.vote(PERSON, _VOTES_OF_A_LIFETIME)
        elif mention.courtesy or born is not None:
            referent.vote(PERSON, _VOTES_OF_A_BIRTH)
        elif any(graph.label(verb) in _FOUNDING for verb in graph.heads(node, OBJECT)):
            referent.vote(ORGANISATION, _VOTES_OF_A_FOUNDING * (referent.type == PERSON))
            if referent.type == ORGANISATION:
                referent.votes.pop(PERSON, None)
        referent.add_name(mention.text, mention.courtesy)
        if style := _with_its_realm(graph, mention):
            referent.add_name(style)
        referent.named_in = sentence
        referent.namings.append((sentence, mention))
        referent.birth_year = born if referent.birth_year is None else referent.birth_year
        for noun in graph.equals(node):
            if graph.form(noun) == NOUN:
                referent.describe(graph.mentions[noun].text)
        if not referent.qualifier or referent.is_topic:
            self.add(referent, words)
        self._previous, self._in_sentence[node] = (graph, mention, referent), referent
        return referent

    def _earlier(
        self, graph: Graph, mention: Mention, words: Words, sentence: int
    ) -> Referent | None:
        same = self._by_name.get(words)
        is_shared = len(words) == 1 and len(self._by_key.get(words[0], ())) > 1
        if same and not mention.courtesy and not (is_shared and same.type == PERSON):
            return same
        if mention.type == NATIONALITY:
            return None
        previous, cue = self._cue(graph, mention)
        if cue == _ANNOUNCED and graph.sentence.words[mention.start - 1] in ("née", "nee"):
            return previous
        found = {previous: None} if previous and cue >= _EQUATED else {}
        for key in index_keys(words):
            found.update(dict.fromkeys(list(self._by_key.get(key, ()))[-_MOST_CANDIDATES:]))
        sex = sex_of_name(mention.text, mention.courtesy)[0] if mention.type == PERSON else ""
        others = [self._in_sentence.get(node) for node in _counterparts(graph, mention.start)]
        candidates = [r for r in found if r not in others and _may_be(r, sex, mention)]
        if not candidates:
            return None
        candidates.sort(key=lambda referent: -referent.named_in)
        del candidates[2 * _MOST_CANDIDATES :]
        rows = name_features(mention, words, candidates, sentence, previous, cue)
        best, chance = self._ranker.choose(NAMES, graph.sentence, mention, candidates, rows)
        if chance >= _SURE_ENOUGH:
            mention.confidence = chance
            return best
        if mention.type == best.type == PERSON and any(
            _adds_middle_names(words, n) for n in best.names
        ):
            return best
        if same in candidates:  # a surname that several people bear
            mention.confidence = chance
            return best if words[0] in {word for name in best.names for word in name} else same
        return None

    def _cue(self, graph: Graph, mention: Mention) -> tuple[Referent | None, int]:
        """The name just before this one, and what the words between them say of the two."""
        if self._previous is None or self._previous[0] is not graph:
            return None, _NO_CUE
        _, other, referent = self._previous
        if mention.start in graph.conjuncts and other.start in graph.conjuncts:
            return referent, _LISTED
        if other.start in graph.equals(mention.start):
            return referent, _EQUATED
        is_near = mention.start - other.end <= _MOST_TOKENS_TO_AN_OTHER_NAME
        before = graph.sentence.text[: graph.sentence.starts[mention.start]]
        return referent, _ANNOUNCED if is_near and announces_other_name(before) else _NO_CUE


def _may_be(referent: Referent, sex: str, mention: Mention) -> bool:
    """Whether it may be of that sex. Until a pronoun shows it, "Mrs." must suit its name."""
    if sex and mention.courtesy and not referent.sex:
        return abs(referent.female - (sex == FEMALE)) < _OTHER_SEX
    return not sex or referent.sex in ("", sex)


def _counterparts(graph: Graph, node: int) -> list[int]:
    """Who this cannot be: Roy, in "Roy married Ida Roy" and in "Roy's son, Tom Roy"."""
    found = [
        owner
        for noun in graph.equals(node)
        if graph.label(noun) in KIN
        for owner in graph.dependents(noun, OF)
    ]
    for label, verb in graph.above.get(node, ()):
        if label in (SUBJECT, OBJECT, "to") and graph.label(verb) not in _NAMING:
            roles = {SUBJECT, OBJECT} - {label}
            found += [other for role, other in graph.below[verb] if role in roles]
    return found


def _adds_middle_names(fuller: Words, name: Words) -> bool:
    return len(fuller) > len(name) == 2 and (fuller[0], fuller[-1]) == name


def _with_its_realm(graph: Graph, mention: Mention) -> str | None:
    """A fuller name that has no surname, such as "Edward I of England"."""
    words, realm = graph.sentence.words, graph.mentions.get(mention.end + 1)
    if mention.type != PERSON or not realm or realm.type != PLACE or words[mention.end] != "of":
        return None
    name = words[mention.start : mention.end]
    is_ranked = len(name) > 1 and (name[0].lower() in SEX_OF_NOUN or name[-1].strip("IVX") == "")
    is_bare = len(name) == 1 and not mention.courtesy and is_given_name(name[0])
    return f"{mention.text} of {realm.text}" if is_ranked or is_bare else None


def _namesake(graph: Graph, mention: Mention, born: int | None, topic: Referent) -> str | None:
    """What shows that a name like the topic's is another person's."""
    if topic.type != PERSON or not topic.mentions:
        return None
    is_apart = (
        born is not None and topic.birth_year is not None and abs(born - topic.birth_year) > 1
    )
    return kinship(graph, mention.start) or (f"born {born}" if is_apart else None)
