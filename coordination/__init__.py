"""Choosing among the conjuncts that a forest offers (the 2009 report, chapter 6)."""

import lazy_loader

import warehouse  # noqa: F401 - it checks that `parser` is ours

# The public names are those in `__init__.pyi`. Each is imported when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
