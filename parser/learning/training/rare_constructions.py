"""More sentences with constructions that treebanks have too few of, made from their own trees."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from parser.learning.treebank.conllu import Word
from parser.learning.treebank.editing import below, extracted, inserted
from parser.learning.treebank.reader import convert
from parser.learning.treebank.sentence import GoldSentence

_OR_NOT = [
    Word("or", "or", "CCONJ", "CC", -1, "fixed"),
    Word("not", "not", "PART", "RB", -1, "fixed"),
]
_LONGEST = 30


def rare_constructions(
    sentences: Sequence[GoldSentence], rng: random.Random
) -> Iterator[GoldSentence]:
    trees = [s.dependencies for s in sentences if s.dependencies and s.derivation]
    clauses = [clause for words in trees for clause in _clauses_less_their_object(words)]
    times = [time for words in trees for time in _bare_times(words)]
    for words in trees:
        made = [*_imperatives(words, rng), *_contracted(words, rng), *_whether_or_not(words)]
        if clauses and times and len(words) <= _LONGEST and rng.random() < 0.2:
            time = rng.choice(times) if rng.random() < 0.7 else []
            made += _with_bare_relative(words, rng.choice(clauses), time)
        yield from (sentence for sentence in map(convert, made) if sentence.derivation)


def _dependents(words: list[Word], head: int, *relations: str) -> list[int]:
    return [n for n, word in enumerate(words) if word.head == head and word.base in relations]


def _imperatives(words: list[Word], rng: random.Random) -> Iterator[list[Word]]:
    """ "She was peeling apples" gives "Peel apples", which reads too easily as two nouns."""
    for verb, word in enumerate(words[:-1]):
        objects = _dependents(words, verb, "obj")
        if word.universal_tag != "VERB" or not objects or not word.lemma.isalpha():
            continue
        is_bare = words[verb + 1].tag in ("NN", "NNS", "JJ") and word.lemma not in ("have", "be")
        if objects[0] < verb or rng.random() > (0.3 if is_bare else 0.02):
            continue
        later = [n for n in _dependents(words, verb, "obj", "obl", "compound") if n > verb]
        positions = sorted({verb}.union(*(below(words, n) for n in later)))
        if positions == list(range(verb, verb + len(positions))) and len(positions) <= 12:
            first, *rest = extracted(words, positions)
            first = replace(first, form=word.lemma.capitalize(), tag="VB", relation="root")
            yield [first, *rest, Word(".", ".", "PUNCT", ".", 0, "punct")]


def _contracted(words: list[Word], rng: random.Random) -> Iterator[list[Word]]:
    """ "The council has agreed" gives "The council's agreed", which is not a possessive."""
    for position, word in enumerate(words[:_LONGEST]):
        if position and words[position - 1].tag in ("NN", "NNP") and word.base == "aux":
            is_progressive = word.form == "is" and words[word.head].tag == "VBG"
            if (word.form == "has" or is_progressive) and rng.random() < 0.8:
                short = replace(word, form=rng.choice(("'s", "'s", "’s")))
                yield [*words[:position], short, *words[position + 1 :]]


def _whether_or_not(words: list[Word]) -> Iterator[list[Word]]:
    for position, word in enumerate(words[:-1]):
        is_question = word.form == "whether" or (
            word.form == "if" and words[word.head].base == "ccomp"
        )
        if is_question and word.base == "mark" and all(w.form != "or" for w in words):
            changed = [*words]
            changed[position] = replace(word, form="whether", lemma="whether")
            yield inserted(changed, position + 1, _OR_NOT, position)


def _clauses_less_their_object(words: list[Word]) -> Iterator[list[Word]]:
    for verb, word in enumerate(words):
        has_pronoun = verb and words[verb - 1].tag == "PRP" and words[verb - 1].head == verb
        objects = [n for n in _dependents(words, verb, "obj") if words[n].tag in ("NN", "NNS")]
        is_simple = not _dependents(words, verb, "xcomp", "iobj", "compound")
        if word.tag == "VBD" and has_pronoun and objects and is_simple:
            subject, clause = extracted(words, [verb - 1, verb])
            form = subject.form if subject.form == "I" else subject.form.lower()
            yield [
                replace(subject, form=form, enhanced=()),
                replace(clause, relation="acl:relcl", enhanced=()),
            ]


def _bare_times(words: list[Word]) -> Iterator[list[Word]]:
    """Short noun phrases that modify a verb with no preposition, which nearly all tell a time."""
    for position, word in enumerate(words):
        if word.relation in ("obl:unmarked", "obl:tmod") and word.head < position:
            phrase = [replace(w, enhanced=()) for w in extracted(words, below(words, position))]
            is_measure = phrase[0].lemma == "a" or word.lemma in ("way", "lot")
            if len(phrase) <= 2 and word.tag in ("NN", "NNP") and not is_measure:
                yield phrase


def _with_bare_relative(
    words: list[Word], clause: list[Word], time: list[Word]
) -> Iterator[list[Word]]:
    """ "The letter arrived" gives "The letter we sent this morning arrived"."""
    for noun, word in enumerate(words):
        if word.tag in ("NN", "NNS") and word.base == "nsubj" and word.head > noun:
            phrase = below(words, noun)
            if phrase[-1] == noun and words[phrase[0]].lemma == "the":
                longer = inserted(words, noun + 1, inserted(clause, 2, time, 1), noun)
                longer[noun] = replace(longer[noun], enhanced=((noun + 2, "obj"),))
                yield longer
                return
