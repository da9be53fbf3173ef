"""The one exception of the package."""


class InputError(ValueError):
    """Bad input. For problem text, the message names the line and the column."""

    __module__ = "atomopt"
