"""The application: reading corpora, ingesting them, and finding facts."""

import lazy_loader

import warehouse  # noqa: F401 - it checks that `parser` is ours

# isort: split
from acquisition import _moved  # noqa: F401 - it keeps released module paths

# The public names are those in `__init__.pyi`. Each is imported when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
