"""Which near neighbours are likely antonyms, by their form or by how the text joins them."""

from collections.abc import Iterator, Sequence
from typing import Any

_NEGATING = ("un", "in", "im", "il", "ir", "dis", "non", "non-", "de", "anti", "anti-", "ab", "a")
_OPPOSED = """
    in/de in/ex im/ex en/de in/out over/under up/down pre/post max/min a/de homo/hetero hyper/hypo
    intra/extra intra/inter micro/macro endo/exo con/di en/dis sub/super
""".split()
_SWAPS = [(*pair.split("/"),) for pair in _OPPOSED]
_SHORTEST_STEM = 4
_NEAR = 4  # the rank within which a word's partner in lists is taken for its opposite


def _by_form(word: str, pos: str) -> Iterator[str]:
    if len(word) >= _SHORTEST_STEM:
        is_loose = pos != "adj"  # "inform" and "detail" negate nothing
        yield from (
            p + word for p in _NEGATING if not is_loose or p.startswith(("un", "dis", "non"))
        )
    for one, other in _SWAPS:
        if word.startswith(one) and len(word) - len(one) >= _SHORTEST_STEM:
            yield other + word.removeprefix(one)
    if word.endswith("ful"):
        yield word.removesuffix("ful") + "less"


def find_opposites(
    words: Sequence[str], pos: str, neighbours: Any, partners: set[tuple[int, int]]
) -> set[tuple[int, int]]:
    """The likely antonyms among near neighbours.

    Pairs of rows, both ways. `neighbours` lists each row's, the nearest first.
    """
    rows = {word: row for row, word in enumerate(words)}

    def are_within(one: int, other: int, rank: int | None) -> bool:
        return other in neighbours[one, :rank] or one in neighbours[other, :rank]

    formed = ((row, rows.get(other)) for word, row in rows.items() for other in _by_form(word, pos))
    found = {(a, b) for a, b in formed if b is not None and are_within(a, b, None)}
    found |= {(a, b) for a, b in partners if are_within(a, b, _NEAR)}
    return found | {(b, a) for a, b in found}
