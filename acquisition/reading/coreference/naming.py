"""Finds the referent of each name: "Roy" for "Ida Roy", "WHO" for "World Health Organization"."""

from collections import Counter
from collections.abc import Iterable

from acquisition.english.core_names import core_of, is_acronym
from acquisition.english.given_names import is_given_name
from acquisition.english.names import name_words
from acquisition.english.territories import COUNTRY, territory_named
from acquisition.english.word_classes import FEMALE, SEX_OF_NOUN, STYLES
from acquisition.english.word_lists import word_list
from acquisition.reading.coreference.aliases import is_stated_alias
from acquisition.reading.coreference.name_features import (
    Words,
    adds_middle_names,
    announces_other_name,
    index_keys,
    name_features,
)
from acquisition.reading.coreference.particulars import birth_year, note_particulars
from acquisition.reading.coreference.ranker import NAMES, Ranker
from acquisition.reading.coreference.referents import Referent, sex_of_name
from acquisition.reading.coreference.topic import kinship
from acquisition.reading.graph import OBJECT, OF, SUBJECT, Graph
from acquisition.reading.sentence import (
    NATIONALITY,
    NOUN,
    ORGANISATION,
    PERSON,
    PLACE,
    Entry,
    Mention,
    ParsedSentence,
)

_SURE_ENOUGH, _OTHER_SEX = 0.5, 0.9
_MOST_CANDIDATES = 6
_MOST_TOKENS_TO_AN_OTHER_NAME = 8
# For a person: a birth or a courtesy title, and two dates, which a war or a firm may have too.
_VOTES_OF_A_BIRTH, _VOTES_OF_A_LIFETIME = 2.5, 0.8
# What is founded is no person, though a firm's name may look like one's.
_FOUNDING, _VOTES_OF_A_FOUNDING = ("found", "co-found", "headquarter"), 1.5
_NAMING = word_list("verbs.naming")
# Nobody has two of these. An officer may be "Mr" too, but not in the same text.
_EXCLUSIVE_STYLES = frozenset(("mr", "mrs", "miss", "lady", "lord", "officer"))
_OF_MEN = frozenset(("mr", "sir", "lord", "officer"))
_BEFORE_A_FIRST_NAME = "sir", "lord", "lady", "miss"  # "Sir Tom" is Sir Tom Roy
_NO_CUE, _LISTED, _EQUATED, _ANNOUNCED = range(4)


class Naming:
    def __init__(self, ranker: Ranker, alone: Counter[str]) -> None:
        self._ranker, self._alone = ranker, alone
        self._by_name: dict[Words, Referent] = {}
        self._by_style: dict[tuple[str, Words], Referent] = {}
        self._by_core: dict[str, Referent] = {}
        self._by_entry: dict[Entry, Referent] = {}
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
        referent = known or self._aliased(graph, mention)
        if mention.entry:
            referent = self._listed(mention.entry, referent)
        referent = referent or self._earlier(graph, mention, words, sentence)
        referent = referent or Referent(mention.type)
        born = birth_year(graph, node) if graph.above.get(node) or graph.below.get(node) else None
        is_free = not (known or mention.entry)
        if is_free and referent.is_topic and (other := _namesake(graph, mention, born, referent)):
            referent = Referent(PERSON)
            referent.qualifier = other
        referent.vote(mention.type, 1.0 if referent.namings else 1.3)
        if graph.dependents(node, "(life-from)"):
            referent.vote(PERSON, _VOTES_OF_A_LIFETIME)
        elif mention.courtesy or born is not None:
            referent.vote(PERSON, _VOTES_OF_A_BIRTH)
            referent.is_typed = True
        elif any(graph.label(verb) in _FOUNDING for verb in graph.heads(node, OBJECT)):
            referent.vote(ORGANISATION, _VOTES_OF_A_FOUNDING * (referent.type == PERSON))
            if referent.type == ORGANISATION:
                referent.votes.pop(PERSON, None)
        before = graph.sentence.words[node - 1] if node and mention.style else ""
        referent.add_name(mention.text, mention.courtesy or (before if before in STYLES else ""))
        if style := _with_its_realm(graph, mention):
            referent.add_name(style)
        if mention.style:
            referent.styles |= {mention.style}
            self._by_style[mention.style, words] = referent
            if mention.style in _BEFORE_A_FIRST_NAME and len(words) > 1:
                for short in words[:1], (mention.style, words[0]):
                    self._by_style.setdefault((mention.style, short), referent)
        referent.named_in = sentence
        referent.namings.append((sentence, mention))
        referent.birth_year = born if referent.birth_year is None else referent.birth_year
        for noun in graph.equals(node):
            if graph.form(noun) == NOUN:
                referent.describe(graph.mentions[noun].text)
        if node in graph.above or node in graph.below:
            note_particulars(referent, graph, mention)
        if not referent.qualifier or referent.is_topic:
            self.add(referent, words)
            if referent.type != PERSON:
                self._by_core[core_of(mention.text)] = referent
        self._previous, self._in_sentence[node] = (graph, mention, referent), referent
        return referent

    def _aliased(self, graph: Graph, mention: Mention) -> Referent | None:
        """The referent of the name just before, if the text says that this is another of its."""
        if self._previous is None or self._previous[0] is not graph:
            return None
        _, other, referent = self._previous
        if not is_stated_alias(graph, other, mention):
            return None
        referent.stated_names += other.text, mention.text
        return referent

    def _listed(self, entry: Entry, known: Referent | None) -> Referent:
        if entry not in self._by_entry:
            referent = known if known and not known.entry else Referent(entry.type)
            referent.entry, referent.type = entry, entry.type
            self._by_entry[entry] = referent
        return self._by_entry[entry]

    def _earlier(
        self, graph: Graph, mention: Mention, words: Words, sentence: int
    ) -> Referent | None:
        if mention.style and (styled := self._by_style.get((mention.style, words))):
            return styled
        same = self._by_name.get(words)
        is_shared = len(words) == 1 and len(self._by_key.get(words[0], ())) > 1
        is_styled = mention.courtesy or (mention.style and same and same.styles - {mention.style})
        if same and not is_styled and not (is_shared and same.type == PERSON):
            return same
        if mention.type != PERSON and (alike := self._by_core.get(core_of(mention.text))):
            return alike
        if mention.type == NATIONALITY or (mention.type != PERSON and _is_a_country(mention.text)):
            return None
        previous, cue = self._cue(graph, mention)
        found = {previous: None} if previous and cue >= _EQUATED else {}
        for key in index_keys(words):
            found.update(dict.fromkeys(list(self._by_key.get(key, ()))[-_MOST_CANDIDATES:]))
        sex = sex_of_name(mention.text, mention.courtesy)[0] if mention.type == PERSON else ""
        others = [self._in_sentence.get(node) for node in _counterparts(graph, mention.start)]
        if len(words) > 1 and cue < _EQUATED:
            others += self._fully_named_here(graph)
        candidates = [r for r in found if r not in others and _may_be(r, sex, mention)]
        candidates = [r for r in candidates if not _is_a_kinswoman(r, mention, words, self._alone)]
        if is_shared and not mention.style and not is_given_name(mention.text):
            men = [r for r in candidates if r.styles & _OF_MEN]  # only they go by a bare surname
            candidates = [r for r in candidates if not men or r.sex != FEMALE]
        if not candidates:
            return None
        candidates.sort(key=lambda referent: -referent.named_in)
        del candidates[2 * _MOST_CANDIDATES :]
        rows = name_features(mention, words, candidates, sentence, previous, cue, self._alone)
        best, chance = self._ranker.choose(NAMES, graph.sentence, mention, candidates, rows)
        if chance >= _SURE_ENOUGH:
            mention.confidence = chance
            return best
        if mention.type == best.type == PERSON and any(
            adds_middle_names(words, n) for n in best.names
        ):
            return best  # too rare in the training text for the ranker to trust
        if same in candidates:  # a surname that several people bear
            mention.confidence = chance
            return best if words[0] in {word for name in best.names for word in name} else same
        return None

    def _fully_named_here(self, graph: Graph) -> list[Referent]:
        """A sentence that gives two full names means two things: a firm and its subsidiary."""
        named = ((graph.mentions[node], referent) for node, referent in self._in_sentence.items())
        return [referent for name, referent in named if " " in name.text or name.style]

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
    """Whether it may be of that sex. Until a pronoun shows it, "Mrs." must suit its name.

    Mr, Mrs, Miss and Captain Roy are four people.
    """
    if referent.type != PERSON and any(map(_is_a_country, referent.names.values())):
        return is_acronym(mention.text)
    if mention.style in _EXCLUSIVE_STYLES and referent.styles & _EXCLUSIVE_STYLES - {mention.style}:
        return False
    if sex and mention.courtesy and not referent.sex:
        return abs(referent.female - (sex == FEMALE)) < _OTHER_SEX
    return not sex or referent.sex in ("", sex)


def _is_a_kinswoman(
    referent: Referent, mention: Mention, words: Words, alone: Counter[str]
) -> bool:
    """Beside Ida, Mrs Roy is her mother. Beside Miss Ida, Miss Roy is her sister."""
    if len(words) == 1:
        styles, first_names = {mention.style}, [name[0] for name in referent.names if name[1:]]
        is_wife = "mrs" in referent.styles
    else:
        is_bare = all(len(name) == 1 and name[0] == words[-1] for name in referent.names)
        styles, first_names = set(referent.styles), [words[0]] * is_bare
        is_wife = mention.style == "mrs"
    return any(
        ("mrs" in styles and not is_wife and alone[name] > 1)
        or ("miss" in styles and alone[f"Miss {name}"] > 1)
        for name in first_names
    )


def lone_names(sentences: Iterable[ParsedSentence]) -> Counter[str]:
    """How often each word is a whole name, and how often that is after "Miss"."""
    counts = Counter[str]()
    for sentence in sentences:
        for start, end, _ in sentence.names:
            before, word = sentence.words[end - 2 : end] if end > 1 else ("", sentence.words[0])
            if end - start == 1 or (end - start == 2 and before in STYLES):
                counts[word.lower()] += 1
                counts[f"Miss {word.lower()}"] += before == "Miss"
    return counts


def _is_a_country(name: str) -> bool:
    """Its other names are known, and no name that merely holds it is one of them."""
    territory = territory_named(name)
    return territory is not None and territory.kind == COUNTRY


def _counterparts(graph: Graph, node: int) -> list[int]:
    """Who this cannot be: Roy, in "Roy married Ida Roy" and in "Roy's son, Tom Roy"."""
    found = [owner for noun in graph.equals(node) for owner in graph.dependents(noun, OF)]
    for label, verb in graph.above.get(node, ()):
        if label in (SUBJECT, OBJECT, "to") and graph.label(verb) not in _NAMING:
            roles = {SUBJECT, OBJECT} - {label}
            found += [other for role, other in graph.below[verb] if role in roles]
    return found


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
