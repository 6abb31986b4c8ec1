"""What kind of word each node of a Universal Dependencies tree is, in CCG's terms."""

from parser.learning.treebank.conllu import Word
from parser.learning.treebank.headed import Kind

FINITE_TAGS = ("VBD", "VBZ", "VBP", "MD")
_NOMINAL_RELATIONS = ("nsubj", "obj", "iobj", "obl", "nmod", "appos", "vocative", "expl")


class UdTree:
    def __init__(self, words: list[Word]) -> None:
        self.words = words
        self.dependents: list[list[int]] = [[] for _ in words]
        for position, word in enumerate(words):
            if word.head >= 0:
                self.dependents[word.head].append(position)

    def under(self, position: int, *relations: str) -> list[int]:
        return [d for d in self.dependents[position] if self.words[d].base in relations]

    def function(self, position: int) -> str:
        """A word's relation; a conjunct has that of the first conjunct."""
        word = self.words[position]
        return self.function(word.head) if word.base == "conj" and word.head >= 0 else word.base

    def kind(self, position: int) -> Kind:
        word, function = self.words[position], self.function(position)
        is_clause = bool(self.under(position, "nsubj", "csubj", "aux", "cop", "mark", "obj"))
        if function in ("cop", "aux") or (function == "mark" and word.tag == "TO"):
            return Kind.VERB
        if function in ("case", "mark"):
            return Kind.MARKER
        if self.under(position, "det") and word.universal_tag != "ADV" and function != "advmod":
            return Kind.NOUN
        if word.tag.startswith(("VB", "MD")) or (word.tag == "TO" and function == "xcomp"):
            if function in ("amod", "compound") and not is_clause:
                return Kind.ADJECTIVE
            return Kind.VERB
        if function in ("det", "cc") or (function == "advmod" and not is_clause):
            return Kind.ADVERB
        if word.universal_tag == "ADP" or word.tag == "RP":
            return Kind.MARKER if function in ("obl", "nmod") else Kind.ADVERB
        if word.universal_tag == "ADJ":
            is_nominal = word.base in _NOMINAL_RELATIONS or self.under(position, "case", "nmod")
            return Kind.NOUN if is_nominal else Kind.ADJECTIVE
        if word.universal_tag in ("ADV", "PART", "SCONJ", "CCONJ"):
            is_nominal = word.base in _NOMINAL_RELATIONS or self.under(position, "case")
            return Kind.NOUN if is_nominal else Kind.ADVERB
        is_filler = function == "discourse" or (word.tag == "PRP$" and function == "nmod")
        return Kind.ADVERB if is_filler and not is_clause else Kind.NOUN

    def verb_form(self, position: int) -> str:
        word = self.words[position]
        if word.tag == "TO":
            return "to"
        auxiliary = self._auxiliary_over(position)
        if word.tag == "VBN" or (word.tag == "VBD" and auxiliary in ("have", "be")):
            return "pt" if auxiliary == "have" or word.lemma == "be" else "pss"
        if word.tag == "VBG":
            return "ng"
        return "dcl" if word.tag in FINITE_TAGS else "b"

    def _auxiliary_over(self, position: int) -> str:
        word = self.words[position]
        owner = word.head if word.base in ("aux", "cop") else position
        before = [a for a in self.under(owner, "aux") if a < position]
        if before:
            return self.words[before[-1]].lemma
        is_shared = word.base == "conj" and word.tag == "VBN" and not self.under(position, "nsubj")
        return self._auxiliary_over(word.head) if is_shared and word.head >= 0 else ""
