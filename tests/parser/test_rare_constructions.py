import random

import pytest

from parser.learning.training.rare_constructions import rare_constructions
from parser.learning.treebank.reader import convert
from tests.trees import words_of

TREES = (
    "She/PRP/2/nsubj peeled/VBD/0/root apples/NNS/2/obj Friday/NNP/2/obl:unmarked",
    "The/DT/2/det mayor/NN/4/nsubj has/VBZ/4/aux agreed/VBN/0/root",
    "Ask/VB/0/root whether/IN/4/mark it/PRP/4/nsubj works/VBZ/1/ccomp",
)


@pytest.mark.parametrize(
    ("text", "word", "category"),
    [
        ("Peel apples Friday .", "Peel", r"(S[b]\NP)/NP"),
        ("The mayor 's agreed", "'s", r"(S[dcl]\NP)/(S[pt]\NP)"),
        ("Ask whether or not it works", "whether", "S[qem]/S[dcl]"),
        ("The mayor she peeled Friday has agreed", "peeled", r"(S[dcl]\NP)/NP"),
    ],
)
def test_made_sentences_have_the_right_category(text, word, category):
    sentences = [convert(words_of(tree)) for tree in TREES] * 40
    made = {" ".join(s.words): s for s in rare_constructions(sentences, random.Random(0))}
    assert made[text].derivation.leaves()[text.split().index(word)].category.text == category


@pytest.mark.parametrize(
    ("text", "relation"),
    [
        ("The song we heard yesterday was sad.", "dobj heard song"),
        ("Nobody knows whether or not the bridge is open.", "ccomp knows is"),
        ("The council's approved a new plan.", "ncsubj approved council"),
        ("Add salt and stir the soup.", "dobj Add salt"),
        ("Ann promised Bob to leave.", "ncsubj leave Ann"),
        ("Ann persuaded Bob to leave.", "ncsubj leave Bob"),
        ("They elected him president.", "ncsubj president him"),
        ("The bill became law.", "ncsubj law bill"),
    ],
)
def test_the_shipped_model_parses_them(parser, text, relation):
    [parse] = parser.parse(text)
    words = parse.words
    assert relation in {
        f"{r.name} {words[r.head]} {words[r.dependent or 0]}" for r in parse.relations
    }
