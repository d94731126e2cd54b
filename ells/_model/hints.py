"""What a user may have meant by an unknown word: a true misspelling, or a known synonym.

A word that merely looks like another gets no hint, since a hint is likely to be followed.
"""

import os.path
import re
from collections.abc import Collection, Iterable

_SYNONYMS = {
    "setup": "setup cost, order cost, ordering cost, fixed cost, cost per order, delivery fee",
    "unit": "unit cost, unit price, cost per unit, price per unit, purchase price, cost price",
    "holding": "holding cost, carrying cost, storage cost",
    "backlog": "backlog cost, backlogging, backorder, backorder cost",
    "loss": "loss rate, spoilage, spoilage rate, deterioration, decay",
    "initial_stock": """on hand, qty on hand, quantity on hand, on hand qty, on hand quantity,
        stock on hand, soh, qoh, in stock, current stock, opening stock, starting stock,
        opening inventory, initial inventory, starting inventory, beginning inventory""",
    "receipts": "scheduled receipts, open orders",
    "pack": "pack size, pack qty, case size, case pack, case qty, units per case, order multiple",
    "min_order": """moq, minimum order, minimum order quantity, minimum order qty,
        min order quantity, min order qty""",
    "max_order": """maximum order, maximum order quantity, maximum order qty,
        max order quantity, max order qty""",
    "safety_stock": "buffer stock, safety stock qty, safety stock quantity",
    "max_stock": "maximum stock, storage capacity",
    "lost_sale": "lost sale cost, lost sales cost",
    "max_delay": "maximum delay",
    "lead_time": "supplier lead time",
}
"""Other names that can mean nothing but the key."""

_LIKELY = {"price": "unit", "stock": "initial_stock", "lead": "lead_time", "shelf": "shelf_life"}
"""Worth a question, but not sure enough to be read as the key."""

_NO_SLIPS = {"units", "packs"}
"""One letter from a key, but counts of something."""

_SHORT = 4
"""Up to this length, one changed letter makes another word: lost is not loss, nor back pack."""


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


def _joined(text: str) -> str:
    return "".join(_words(text))


_KEY_OF = {_joined(name): key for key, names in _SYNONYMS.items() for name in names.split(",")}


def same_key(word: str, known: Iterable[str]) -> str | None:
    """Return the known key or flag that a word names, in any case or spacing, or by a synonym.

    >>> same_key("MOQ", ["loss", "min_order"]), same_key("LeadTime", ["--lead-time"])
    ('min_order', '--lead-time')
    """
    by_letters = {_joined(key): key for key in known}
    letters = _joined(word)
    return by_letters.get(letters) or by_letters.get(_joined(_KEY_OF.get(letters, "")))


def meant_key(word: str, known: Collection[str]) -> str | None:
    """Return the key or flag to suggest for an unknown one, if any.

    >>> meant_key("holdng", ["holding"]), meant_key("maximum", ["minimum"])
    ('holding', None)
    """
    letters = _joined(word)
    same = same_key(word, known) or same_key(_LIKELY.get(letters, ""), known)
    if same or letters in _NO_SLIPS:
        return same
    return _only([key for key in known if _is_misspelt(word, key)])


def meant_name(name: str, known: Iterable[str]) -> str | None:
    """Return the one name that is a slip away. Codes with other digits are other things.

    >>> meant_name("mikl", ["milk", "tea"]), meant_name("A11", ["A10"])
    ('milk', None)
    """
    near = [other for other in known if _is_one_slip(name.casefold(), other.casefold())]
    return _only([other for other in near if re.findall(r"\d", other) == re.findall(r"\d", name)])


def question(meant: str | None) -> str:
    """Return the end of a sentence that says that a word is unknown."""
    if meant is None:
        return "."
    return f"; did you mean {meant!r}?"


def _only(found: list[str]) -> str | None:
    if len(found) == 1:
        return found[0]
    return None


def _is_misspelt(word: str, key: str) -> bool:
    """Allow one slip in the whole, or one in each of its words."""
    if _is_typo(_joined(word), _joined(key)):
        return True
    given, right = _words(word), _words(key)
    if len(given) != len(right):
        return False
    return all(a == b or _is_typo(a, b) for a, b in zip(given, right, strict=True))


def _is_typo(given: str, right: str) -> bool:
    if len(given) == len(right) <= _SHORT and sorted(given) != sorted(right):
        return False
    return _is_one_slip(given, right)


def _is_one_slip(a: str, b: str) -> bool:
    """Say whether one letter is added, dropped or changed, or two neighbours are swapped."""
    same = len(os.path.commonprefix([a, b]))
    a, b = a[same:], b[same:]
    is_swap = a[:2] == b[:2][::-1] and a[2:] == b[2:]
    return a[1:] == b or a == b[1:] or a[1:] == b[1:] or is_swap
