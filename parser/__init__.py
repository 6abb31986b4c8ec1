"""A wide-coverage CCG parser: text to derivations to grammatical relations."""

import lazy_loader

from parser import _moved  # noqa: F401 - it keeps released module paths

# The public names are those in `__init__.pyi`. Each is imported when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
