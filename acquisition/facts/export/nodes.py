"""What the ends of facts are called in a graph, where two namesakes must be two nodes."""

from acquisition.facts.storage import Fact


class NodeNames:
    """An entity goes by its name. A namesake that comes later has its id after that."""

    def __init__(self) -> None:
        self._first_bearers: dict[str, int] = {}

    def of(self, fact: Fact) -> tuple[str, str]:
        subject = self._name(fact.subject, fact.subject_entity)
        return subject, self._name(fact.object, fact.object_entity)

    def _name(self, name: str, entity: int | None) -> str:
        is_first = entity is None or self._first_bearers.setdefault(name, entity) == entity
        return name if is_first else f"{name} ({entity})"
