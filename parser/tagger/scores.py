"""What a tagger hands to the search."""

from typing import NamedTuple

import numpy as np

from parser.kernels.arrays import Floats


class Scores(NamedTuple):
    """Logits for sentences of one length; each array starts [sentence, word].

    Attachment is head-first (Yoshikawa et al. 2017): where two constituents combine, the first
    word of the right one attaches to the first word of the left one. So only heads before a word
    count, and the first word has none.
    """

    category: Floats  # [sentence, word, lexical category]
    attachment: Floats  # [sentence, word, head]
    unary: Floats  # [sentence, word, target]: that a constituent starting here becomes the target
    tag: Floats  # [sentence, word, part of speech]
    levels: Floats | None = None  # see `parser.pruning.levels`; version 1 models have none
    names: Floats | None = None  # [sentence, word, label]; see `parser.names.labels`
    governor: Floats | None = None  # [sentence, word, the head word that it depends on, or itself]

    def for_search(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The four arrays that the search takes. Before version 3, all governors are alike."""
        governor = np.zeros_like(self.attachment) if self.governor is None else self.governor
        return self.category, self.attachment, self.unary, governor
