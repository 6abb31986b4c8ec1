"""GraphML, as Gephi reads it: it shows a node's `label`, and drops an edge whose id it has seen."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from acquisition.facts.export.graph import as_graph
from acquisition.facts.storage import Fact

if TYPE_CHECKING:
    import networkx

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_graphml(facts: Iterable[Fact]) -> Iterator[str]:
    graph = as_graph(facts)
    for name, about in graph.nodes(data=True):
        about["label"] = name
    return graphml_lines(graph)


def graphml_lines(graph: "networkx.DiGraph") -> Iterator[str]:
    """Any directed graph, without the characters that XML cannot hold."""
    import networkx

    written = networkx.MultiDiGraph()
    written.add_nodes_from((_plain(name), _data(about)) for name, about in graph.nodes(data=True))
    for number, (source, target, about) in enumerate(graph.edges(data=True)):
        written.add_edge(_plain(source), _plain(target), f"e{number}", **_data(about))
    return iter(networkx.generate_graphml(written, named_key_ids=True))


def _data(about: Mapping[str, Any]) -> dict[str, Any]:
    return {key: _plain(value) for key, value in about.items() if value is not None}


def _plain(value: Any) -> Any:
    return _NOT_XML.sub(" ", value) if isinstance(value, str) else value
