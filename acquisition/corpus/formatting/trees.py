"""Reading lxml's trees, at any depth and whatever their namespaces."""

from collections.abc import Iterator
from typing import Any

# The reading of an element. It yields a child's reading where a function would call itself.
Steps = Iterator["Steps"]


def run(steps: Steps) -> None:
    """Takes the steps depth first, without Python's limit on recursion."""
    stack = [steps]
    while stack:
        if (inner := next(stack[-1], None)) is None:
            stack.pop()
        else:
            stack.append(inner)


def name_of(element: Any) -> str:
    return _local(element.tag) if isinstance(element.tag, str) else ""


def attribute(element: Any, name: str) -> str:
    """Empty if there is no such attribute, or no element."""
    items = () if element is None else element.items()
    return next((value for key, value in items if _local(key) == name), "")


def has_text(element: Any) -> bool:
    return any(text.strip() for text in element.itertext())


def integer(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        return 0


def _local(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2]
