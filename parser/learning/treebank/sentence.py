"""One sentence of any treebank."""

from dataclasses import dataclass

from parser.grammar.derivation import Derivation
from parser.learning.treebank.conllu import Word

UNKNOWN_TAG = "_"


@dataclass(frozen=True, slots=True)
class GoldSentence:
    """An annotated sentence.

    `derivation` is None where conversion failed. `dependencies` is None for AUTO.
    """

    words: list[str]
    tags: list[str]
    derivation: Derivation | None
    dependencies: list[Word] | None = None
    is_penn_style: bool = False
