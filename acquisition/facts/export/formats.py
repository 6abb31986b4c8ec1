"""Every format of facts, from the module that writes it."""

from acquisition.facts.export.arrow import as_arrow, as_parquet
from acquisition.facts.export.graph import as_graph
from acquisition.facts.export.graphml import as_graphml
from acquisition.facts.export.neo4j import as_neo4j
from acquisition.facts.export.ntriples import as_triples

__all__ = ["as_arrow", "as_graph", "as_graphml", "as_neo4j", "as_parquet", "as_triples"]
