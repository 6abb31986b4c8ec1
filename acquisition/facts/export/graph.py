"""Facts as a graph of networkx."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from acquisition.facts.export.dated import with_is_date
from acquisition.facts.export.nodes import NodeNames
from acquisition.facts.storage import Fact
from acquisition.matching.match import Qualifiers

if TYPE_CHECKING:
    import networkx


def as_graph(facts: Iterable[Fact]) -> "networkx.MultiDiGraph":
    """A node for each name or date, and an edge a fact, with its best evidence and qualifiers.

    A node's `kind` is Entity or Date, and so is its `label`.
    """
    import networkx

    graph, names = networkx.MultiDiGraph(), NodeNames()
    for fact, is_date in with_is_date(facts):
        subject, value = names.of(fact)
        for name, kind in (subject, "Entity"), (value, "Date" if is_date else "Entity"):
            graph.add_node(name, label=kind, kind=kind)
        about = {"confidence": float(fact.confidence), "document": "", "sentence": ""}
        for best in fact.evidence[:1]:
            about |= {"document": best.document, "sentence": best.sentence}
        about |= {
            name: said for name in Qualifiers._fields if (said := getattr(fact, name)) is not None
        }
        graph.add_edge(subject, value, relation=fact.relation, **about)
    return graph
