"""UD's morphological features, from a word's Penn tag, its lemma and its place in the tree."""

from parser.result import Token

_FINITE = "Mood=Ind|VerbForm=Fin"
_BY_TAG = {
    **dict.fromkeys(("NN", "NNP"), "Number=Sing"),
    **dict.fromkeys(("NNS", "NNPS"), "Number=Plur"),
    **dict.fromkeys(("JJR", "RBR"), "Degree=Cmp"),
    **dict.fromkeys(("JJS", "RBS"), "Degree=Sup"),
    "JJ": "Degree=Pos",
    "CD": "NumType=Card",
    "MD": _FINITE,
    "VB": "VerbForm=Inf",
    "VBD": f"{_FINITE}|Tense=Past",
    "VBP": f"{_FINITE}|Tense=Pres",
    "VBZ": f"{_FINITE}|Number=Sing|Person=3|Tense=Pres",
    "VBG": "Tense=Pres|VerbForm=Part",
    "VBN": "Tense=Past|VerbForm=Part",
}
_TAGS_OF = {"NOUN": "N", "PROPN": "N", "ADJ": "J", "ADV": "R", "NUM": "C", "VERB": "V", "AUX": "VM"}
# Each has its forms as subject, object, possessor and reflexive.
_PERSONS = {
    "i me my myself": "Number=Sing|Person=1",
    "we us our ourselves": "Number=Plur|Person=1",
    "you you your yourself": "Person=2",
    "he him his himself": "Gender=Masc|Number=Sing|Person=3",
    "she her her herself": "Gender=Fem|Number=Sing|Person=3",
    "it it its itself": "Gender=Neut|Number=Sing|Person=3",
    "they them their themselves": "Number=Plur|Person=3",
}
_PRONOUNS = {
    form: person_features for forms, person_features in _PERSONS.items() for form in forms.split()
}
_DETERMINERS = {
    "the": "Definite=Def|PronType=Art",
    **dict.fromkeys(("a", "an"), "Definite=Ind|PronType=Art"),
    **dict.fromkeys(("this", "that"), "Number=Sing|PronType=Dem"),
    **dict.fromkeys(("these", "those"), "Number=Plur|PronType=Dem"),
    **dict.fromkeys("all both each every everyone everybody everything".split(), "PronType=Tot"),
    **dict.fromkeys("no neither none nobody nothing".split(), "PronType=Neg"),
    **dict.fromkeys("mine yours hers ours theirs".split(), "Poss=Yes|PronType=Prs"),
    "there": "PronType=Dem",
}


def features(
    token: Token, universal: str, label: str, *, is_passive: bool, is_relative: bool
) -> str:
    word, found = token.word.lower(), ""
    if token.tag.startswith("W") and universal in ("PRON", "DET", "ADV"):
        found = f"PronType={'Rel' if is_relative else 'Int'}"
    elif universal == "PRON" and word in _PRONOUNS:
        found = f"{_PRONOUNS[word]}|PronType=Prs|{_case(token, label)}"
    elif universal in ("DET", "PRON"):
        found = _DETERMINERS.get(word, "PronType=Ind")
    elif token.lemma == "not" and universal == "PART":
        found = "Polarity=Neg"
    elif token.tag[0] in _TAGS_OF.get(universal, ""):
        found = _BY_TAG.get(token.tag, "") + "|Voice=Pass" * (is_passive and universal == "VERB")
    return "|".join(sorted(filter(None, found.split("|")), key=str.lower)) or "_"


def _case(token: Token, label: str) -> str:
    word = token.word.lower()
    if token.tag == "PRP$":
        return "Case=Gen|Poss=Yes"
    if word.endswith(("self", "selves")):
        return "Case=Acc|Reflex=Yes"
    is_subject = label.startswith(("nsubj", "expl")) if word in ("you", "it") else False
    return "Case=Nom" if is_subject or word in ("i", "we", "he", "she", "they") else "Case=Acc"
