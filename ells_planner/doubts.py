"""What a reader raises where a file can be read in more than one way."""

from typing import Any, TypeAlias

from ells._errors import InputError

Answer: TypeAlias = dict[str, Any]
"""Reading options, by name."""


class Doubt(InputError):
    """A question for the user.

    The keywords are the reading options that most likely settle it. `rivals` are other answers
    that the file does as little to rule out.
    """

    def __init__(self, message: str, *rivals: Answer, **answer: Any) -> None:
        super().__init__(message)
        self.answer = answer
        self.rivals = rivals
