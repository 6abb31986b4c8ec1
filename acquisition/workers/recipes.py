"""Which parser a worker is to use. It keeps the last one that it loaded."""

import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import coordination
import similarity
from parser import Columns, InputError, Model, Parser, Settings
from warehouse import Warehouse

_loaded = threading.local()


@dataclass(frozen=True)
class Recipe:
    """How to parse. `neighbours` is the user's own thesaurus, for reranking."""

    model: Path | None
    identifier: str
    settings: Settings
    rerank: bool
    neighbours: "similarity.Neighbours | None" = field(default=None, compare=False)
    neighbours_digest: int = 0

    @classmethod
    def of(
        cls,
        model: str | os.PathLike[str] | None,
        settings: Settings,
        *,
        rerank: bool = False,
        db: str | os.PathLike[str] | None = None,
    ) -> "Recipe":
        if rerank and (settings.weighted or settings.decoder == "best-avg"):
            raise ValueError("reranking chooses among whole parses, so it cannot go with weights")
        neighbours = None
        if rerank and db is not None and Path(db).exists():
            with Warehouse(db) as warehouse:
                neighbours = similarity.Neighbours.of(warehouse)
        folder = Path(model).resolve() if model else None
        digest = hash(str(neighbours.table)) if neighbours else 0
        return cls(folder, Model.open(model).identifier, settings, rerank, neighbours, digest)

    @property
    def method(self) -> str:
        """What the warehouse records beside the model."""
        return "weighted" if self.settings.weighted else "reranked" if self.rerank else ""


def parser_for(recipe: Recipe) -> Parser:
    """The recipe's parser. A parser has state, so each thread gets its own."""
    if getattr(_loaded, "recipe", None) != recipe:
        parser = Parser(recipe.model, recipe.settings)
        if parser.model.identifier != recipe.identifier:
            raise InputError(f"{parser.model.folder}: a worker has a different model at this path")
        _loaded.parser, _loaded.recipe = parser, recipe
    loaded: Parser = _loaded.parser
    return loaded


def reranker_for(recipe: Recipe) -> "coordination.Reranker":
    return coordination.Reranker(parser_for(recipe), recipe.neighbours)


def parse_by_recipe(sentences: Sequence[Sequence[str]], recipe: Recipe) -> Columns:
    return (reranker_for if recipe.rerank else parser_for)(recipe).parse_to_columns(sentences)
