"""Who is speaking, and who is only spoken to."""

from acquisition.english.word_classes import SAYING
from acquisition.english.word_lists import word_list
from acquisition.reading.graph import SUBJECT, Graph
from acquisition.reading.sentence import NAME, PERSON, PRONOUN, Mention, ParsedSentence

ADDRESSED = "addressed"  # the modality of a name that is no part of what its sentence says
FIRST_PERSON = frozenset(("i", "me", "my", "myself"))
_GREETINGS = word_list("stance.greetings")
_INTRODUCTIONS = ("my", "name", "is"), ("my", "name", "'s"), ("i", "am"), ("i", "'m"), ("i", ",")
_LONGEST_LABEL = 6  # tokens


def set_apart_labels(graph: Graph) -> Mention | None:
    """Cuts a speaker's label and a greeted name out of the graph, and returns the label."""
    words, label = graph.sentence.words, None
    for node, mention in graph.mentions.items():
        if node > _LONGEST_LABEL:
            break
        if mention.form != NAME or mention.end == len(words):
            continue
        before, after = words[:node], words[mention.end]
        is_label = (
            after == ":" and all(w[0].isupper() for w in before) and _is_speech(graph, mention)
        )
        is_greeted = after in ",!" and _is_greeting(before)
        if is_label or is_greeted:
            graph.unlink(node)
            graph.modality[node] = ADDRESSED
            label = mention if is_label else label
    return label


def _is_greeting(words: list[str]) -> bool:
    words = words[1:] if words[:1] in (["Good"], ["My"]) else words
    is_bare = all(word[0].isupper() or word == "," for word in words[1:])
    return bool(words) and words[0].lower() in _GREETINGS and is_bare


def _is_speech(graph: Graph, name: Mention) -> bool:
    """Whether a person is followed by a clause with a subject: not "Ida Roy: born in 1950"."""
    subjects = (node for _, label, node in graph.edges if label == SUBJECT and node > name.end)
    rest = graph.sentence.tags[name.end + 1 : name.end + 2]
    has_subject = any(subjects) or (bool(rest) and rest[0] in ("DT", "PRP", "PRP$"))
    return has_subject and (name.type == PERSON or name.text.isupper())


def introduced(graph: Graph) -> Mention | None:
    """The name in "I am Ida Roy"."""
    words = graph.sentence.words
    for node, mention in graph.mentions.items():
        if mention.form == NAME and mention.type == PERSON:
            start = node - bool(mention.courtesy or mention.style)
            before = tuple(
                word.lower().replace("’", "'") for word in words[max(0, start - 3) : start]
            )
            is_whole = words[mention.end : mention.end + 1] not in (["'s"], ["’s"])
            is_set_off = before[-1:] != (",",) or words[mention.end : mention.end + 1] == [","]
            if is_whole and is_set_off and any(before[-len(w) :] == w for w in _INTRODUCTIONS):
                return mention
    return None


def quoted_tokens(sentence: ParsedSentence, is_open: bool = False) -> tuple[list[bool], bool]:
    """Whether each token is inside quotation marks, and whether the sentence leaves them open."""
    quoted, words = [], sentence.words
    for position, word in enumerate(words):
        if word in ("“", "``", "‘"):
            is_open = True
        elif word in ("”", "''") or (word in "’'" and words[position - 1] in ",.!?"):
            is_open = False
        elif word == '"':
            after = sentence.text[sentence.starts[position] + 1 :][:1]
            is_open = after.isalnum() or (position == 0 and bool(after))
        quoted.append(is_open)
    return quoted, is_open


def quoted_speaker(graph: Graph, quoted: list[bool]) -> Mention | None:
    """The one who, outside the sentence's quotation, is said to say it.

    Any verb straight after a quotation's comma is one of saying.
    """
    sentence, found = graph.sentence, []
    for verb, tag in enumerate(sentence.tags):
        if quoted[verb] or tag not in ("VBD", "VBZ"):
            continue
        is_inverted = verb > 1 and quoted[verb - 2] and not quoted[verb - 1]
        if is_inverted and sentence.words[verb - 2] in ",!?":
            found += [n for n in graph.mentions if verb < n <= verb + 2 and not quoted[n]][-1:]
        elif sentence.lemmas[verb] in SAYING:
            found += [n for n in graph.dependents(verb, SUBJECT) if not quoted[n]]
    speakers = [graph.mentions[n] for n in found if graph.form(n) in (NAME, PRONOUN)]
    return speakers[0] if len(speakers) == 1 else None
