"""The one exception that means "your input is wrong" rather than "this program is wrong"."""


class InputError(Exception):
    """A file, model, warehouse or query cannot be used; the message names it and the cause."""
