"""Seeds from the N-Triples dumps of Freebase, Wikidata and DBpedia."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from parser import InputError, TextFile

_TRIPLE = re.compile(
    r'\s*(<[^<>]*>|_:\S+)\s+<([^<>]*)>\s+(<[^<>]*>|_:\S+|".*"(?:@[\w-]+|\^\^<[^<>]*>)?)\s*\.\s*(?:#.*)?'
)
_LABELS = (
    "rdf-schema#label",
    "type.object.name",
    "schema.org/name",
    "core#prefLabel",
    "foaf/0.1/name",
)
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U((?:000[0-9A-Fa-f]|0010)[0-9A-Fa-f]{4})|(.))")
# A full dump of Wikidata has each fact again as a statement node, with qualifiers and references.
_STATEMENT = re.compile(r"<https?://www\.wikidata\.org/(?:entity/statement|value|reference)/")
_DERIVED = re.compile(
    r"wikidata\.org/prop/(?!direct/)|rdf-syntax-ns#(?:subject|predicate|object)"
    r"|urn:ccg-acquire:(?!relation/)"
)
_OPAQUE_ID = re.compile(r"[QP]\d+|[mg]\.\w+")


def looks_like_triples(line: str) -> bool:
    return bool(_TRIPLE.fullmatch(line))


def read_triples(file: TextFile, property_name: str | None) -> list[tuple[str, str]]:
    """Pairs of names. It reads twice, to keep only the labels that are needed."""
    if not file.path.is_file():
        raise InputError(f"{file.name}: N-Triples are read twice, so they must be in a file")
    wanted = _local_name(property_name or "")
    pairs, properties = [], set()
    for subject, predicate, value in _triples(file, wanted):
        if _STATEMENT.search(f"{subject} {value}") or _DERIVED.search(predicate):
            continue
        if not predicate.endswith(_LABELS) and wanted in ("", _local_name(predicate)):
            pairs.append((subject, value))
            properties.add(_local_name(predicate))
        if len(properties) > 1:
            raise InputError(
                f"{file.name}: name one property with --property, such as {min(properties)}"
            )
    if not pairs:
        raise InputError(f"{file.name}: no triple has the property {property_name or 'of a fact'}")
    needed = {term for pair in pairs for term in pair}
    labels: dict[str, str] = {}
    for subject, predicate, value in _triples(file, ""):
        if subject in needed and predicate.endswith(_LABELS) and (label := _literal(value)):
            labels.setdefault(subject, label)
    named = [(_name(subject, labels), _name(value, labels)) for subject, value in pairs]
    if not any(map(all, named)):
        raise InputError(
            f"{file.name}: its entities have no English labels; include the label triples"
        )
    return [(subject, value) for subject, value in named if subject and value]


def _triples(file: TextFile, needle: str) -> Iterator[tuple[str, str, str]]:
    for line in file.lines():
        if needle in line and line.strip() and not line.lstrip().startswith("#"):
            match = _TRIPLE.fullmatch(line)
            if match is None:
                raise file.error(
                    "this is not a triple: expected subject, property, object and a full stop"
                )
            yield match[1], match[2], match[3]


def _local_name(iri: str) -> str:
    """`P569` for a full IRI or for `wdt:P569`. Freebase's /people/person/x is people.person.x."""
    iri = iri.strip("<>")
    return iri[1:].replace("/", ".") if iri.startswith("/") else re.split("[/#:]", iri)[-1]


def _literal(term: str) -> str:
    """A literal's text; empty if the term is not a literal, or is in another language."""
    text, _, suffix = term[1:].rpartition('"')
    is_foreign = suffix.startswith("@") and suffix[1:].split("-")[0] not in ("en", "mul")
    return "" if is_foreign or not term.startswith('"') else _unescaped(text)


def _unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        if match[3]:
            return " " if match[3] in "tnrbf" else match[3]
        return chr(int(match[1] or match[2], 16))

    return (
        _ESCAPE.sub(character, text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    )


def _name(term: str, labels: dict[str, str]) -> str:
    if term in labels or not term.startswith("<"):
        return labels.get(term) or _literal(term)
    iri = _unescaped(term[1:-1])
    name = unquote(re.split("/(?:resource|wiki)/", iri, maxsplit=1)[-1])
    name = name.rsplit("/", 1)[-1] if name == unquote(iri) else name
    return "" if _OPAQUE_ID.fullmatch(name) else name.replace("_", " ")
