"""Small model-written UD trees in a compact notation: word/TAG/head/relation, heads from 1."""

from parser.learning.treebank.conllu import Word
from parser.text.lemmas import lemma_of

_UNIVERSAL = {"NN": "NOUN", "VB": "VERB", "JJ": "ADJ", "RB": "ADV", "IN": "ADP", "WR": "ADV"}

TREES = {
    "passive": "Mozart/NNP/3/nsubj:pass was/VBD/3/aux:pass born/VBN/0/root in/IN/5/case "
    "1756/CD/3/obl ././3/punct",
    "objects": "Soderbergh/NNP/2/nsubj directed/VBD/0/root Traffic/NNP/2/obj and/CC/5/cc "
    "Solaris/NNP/3/conj",
    "list": "She/PRP/2/nsubj sells/VBZ/0/root a/DT/4/det car/NN/2/obj ,/,/7/punct a/DT/7/det "
    "van/NN/4/conj and/CC/10/cc a/DT/10/det bus/NN/4/conj",
    "object relative": "the/DT/2/det firm/NN/0/root which/WDT/5/obj IBM/NNP/5/nsubj "
    "bought/VBD/2/acl:relcl",
    "bare relative": "the/DT/2/det book/NN/0/root I/PRP/5/nsubj have/VBP/5/aux "
    "read/VBN/2/acl:relcl",
    "pied piping": "the/DT/2/det house/NN/0/root in/IN/4/case which/WDT/6/obl he/PRP/6/nsubj "
    "lived/VBD/2/acl:relcl",
    "whose": "a/DT/2/det man/NN/0/root whose/WP$/4/nmod:poss dog/NN/5/nsubj barked/VBD/2/acl:relcl",
    "object control": "We/PRP/2/nsubj persuaded/VBD/0/root him/PRP/2/obj to/TO/5/mark "
    "go/VB/2/xcomp",
    "subject control": "They/PRP/2/nsubj want/VBP/0/root to/TO/4/mark win/VB/2/xcomp",
    "shared subject": "She/PRP/2/nsubj sang/VBD/0/root and/CC/4/cc danced/VBD/2/conj",
    "shared object": "He/PRP/2/nsubj wrote/VBD/0/root and/CC/4/cc directed/VBD/2/conj it/PRP/2/obj",
    "question": "What/WP/4/obj did/VBD/4/aux you/PRP/4/nsubj see/VB/0/root ?/./4/punct",
    "existential": "There/EX/2/expl is/VBZ/0/root a/DT/4/det cat/NN/2/nsubj",
    "copula": "Paris/NNP/4/nsubj is/VBZ/4/cop a/DT/4/det city/NN/0/root",
    "bracket": "Smith/NNP/6/nsubj (/-LRB-/3/punct born/VBN/1/acl 1961/CD/3/obl:unmarked "
    ")/-RRB-/3/punct sings/VBZ/0/root",
    "participle": "Born/VBN/6/advcl in/IN/3/case Linz/NNP/1/obl ,/,/1/punct he/PRP/6/nsubj "
    "left/VBD/0/root",
    "possessive": "Ann/NNP/3/nmod:poss 's/POS/1/case cat/NN/4/nsubj gave/VBD/0/root "
    "up/RP/4/compound:prt",
    "complement": "I/PRP/2/nsubj know/VBP/0/root that/IN/5/mark it/PRP/5/nsubj works/VBZ/2/ccomp",
}


def words_of(tree):
    rows = [token.rsplit("/", 3) for token in tree.split()]
    return [
        Word(form, lemma_of(form, tag), _UNIVERSAL.get(tag[:2], "X"), tag, int(head) - 1, relation)
        for form, tag, head, relation in rows
    ]


def conllu_of(trees):
    lines = []
    for words in map(words_of, trees):
        for n, w in enumerate(words, 1):
            cells = (
                n,
                w.form,
                w.lemma,
                w.universal_tag,
                w.tag,
                "_",
                w.head + 1,
                w.relation,
                "_",
                "_",
            )
            lines.append("\t".join(map(str, cells)))
        lines.append("")
    return "\n".join(lines) + "\n"
