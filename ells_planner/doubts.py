"""What a reader raises where a file can be read in more than one way."""

from typing import Any, TypeAlias

from ells._errors import InputError

Answer: TypeAlias = dict[str, Any]
"""Reading options, by name."""


class Doubt(InputError):
    """A question for the user.

    The keywords are the reading options that settle it. People copy the command that is made of
    them, so give them only where a heading or the file's structure says so.
    """

    def __init__(self, message: str, **answer: Any) -> None:
        super().__init__(message)
        self.answer = answer
