"""The DuckDB file that holds parsed text and all that is learned from it."""

from importlib.util import find_spec
from pathlib import Path

import lazy_loader

_origin = Path(getattr(find_spec("parser"), "origin", None) or "parser")
if not _origin.with_name("shipped_model").is_dir():
    raise ImportError(
        f"{_origin} hides ccg-acquire's package `parser`, which has the same name; "
        "rename it, or run your script from another folder"
    )

# The public names are those in `__init__.pyi`. Each is imported when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
