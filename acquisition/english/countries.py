"""The country that a name or an adjective stands for."""

from functools import cache, lru_cache
from pathlib import Path

from acquisition.english.names import name_words

DEMONYMS = Path(__file__).with_name("demonyms.txt")
_STYLES = ("kingdom of ", "republic of ", "empire of ", "commonwealth of ", "state of ")
_Table = dict[tuple[str, ...], str]


@cache
def _tables() -> tuple[_Table, _Table]:
    names: _Table = {}
    adjectives: _Table = {}
    additions = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines()[1:]
    for line in *additions, *DEMONYMS.read_text(encoding="utf-8").splitlines():
        country, others, people = line.split("|")
        country = names.get(name_words(country), country)
        names |= {name_words(name): country for name in (country, *others.split(",")) if name}
        for word in filter(None, people.split(",")):
            for form in word, f"{word}s":
                adjectives.setdefault(name_words(form), country)
    return names, adjectives


@lru_cache(maxsize=50_000)
def is_country(name: str) -> bool:
    plain = " ".join(name_words(name))
    forms = (plain.removeprefix(style) for style in _STYLES)
    return any(tuple(form.split()) in _tables()[0] for form in forms)


@lru_cache(maxsize=50_000)
def countries_of(adjective: str) -> tuple[str, ...]:
    """The countries of an adjective: Poland for "Polish", and two for "Polish-American"."""
    table, words = _tables()[1], name_words(adjective)
    if words in table:
        return (table[words],)
    parts = [table.get((word,)) for word in words]
    return tuple(filter(None, parts)) if all(parts) else ()


def country_names() -> dict[str, list[tuple[str, ...]]]:
    """The words of all a country's names, by its usual one."""
    names: dict[str, list[tuple[str, ...]]] = {}
    for words, country in _tables()[0].items():
        names.setdefault(country, []).append(words)
    return names
