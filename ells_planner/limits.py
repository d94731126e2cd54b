"""The largest input that the readers take. The model limits the number of periods."""

from ells._errors import InputError

FILE_BYTES = 500_000_000
UNPACKED_BYTES = 1_000_000_000
ROWS = 20_000_000
CELLS = 60_000_000
ITEMS = 200_000


def at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{count:,} {what} are past the limit of {limit:,}")
