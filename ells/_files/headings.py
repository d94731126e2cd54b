"""The words by which columns and totals are known, in English and a few other languages."""

import re
import unicodedata
from functools import lru_cache

_WORDS = {
    "date": """date dates datum fecha data ds datetime timestamp period periods periode periodo t
        day tag jour dia week wk woche kw semaine semana month monat mois mes quarter year jahr
        time weekday wochentag index""",
    "item": """item items sku product produkt produit producto prodotto article artikel articulo
        articolo material part ingredient unique name""",
    "demand": """demand demande demanda domanda bedarf nachfrage quantity qty quantite cantidad
        quantita menge aantal forecast sales units volume usage amount value y""",
    "remark": "note notes comment comments remark remarks description unit uom",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_RANKS = {word: rank for rank, word in enumerate(_ROLES)}
_FILLER = re.compile(
    r"^(?:delivery|order|due|sales|daily|weekly|monthly) (?=date|demand|quantity|qty)"
    r"| (?:id|no|nr|number|code|name|start|starting|commencing|ending|of week|sold|qty)$"
)
_TOTAL = r"(?:grand |sub ?)?totals?|totale|totaal|sum|summe|gesamt|gesamtsumme|average|mean"


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Return a heading without its case, accents, punctuation and unit in brackets."""
    bare = re.sub(r"\(.*\)|\[.*\]|[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


def role(value: object) -> str | None:
    """Return ``date``, ``item``, ``demand`` or ``remark`` for a heading that names one."""
    return _ROLES.get(_word(value))


def rank(value: object) -> int:
    """Order known headings, so that 'date' is preferred to 'week' and 'demand' to 'sales'."""
    return _RANKS[_word(value)]


def _word(value: object) -> str:
    return _FILLER.sub("", key(value)) if isinstance(value, str) else ""


def is_total(value: object, *, alone: bool = False) -> bool:
    """Say whether a cell has a word for a total in it or, with `alone`, nothing else."""
    match = re.fullmatch if alone else re.search
    return isinstance(value, str) and bool(match(rf"\b(?:{_TOTAL})\b", key(value)))


def is_placeholder(value: object) -> bool:
    """Say whether a cell stands in for a number, as 'n/a' and '#REF!' do."""
    return bool(re.fullmatch(r"#.*|n/?a|nan|null|none|-?inf|[-–—?]", str(value).casefold()))


def is_figure(value: object) -> bool:
    """Say whether a cell is, or starts like, a number or a date."""
    return not isinstance(value, str) or bool(re.match(r"[-+.,]?\d", value))
