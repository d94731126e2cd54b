"""The words by which columns and totals are known, in English and a few other languages."""

import re
import unicodedata
from functools import lru_cache

_QUANTITIES = """demand demande demanda domanda bedarf nachfrage quantity qty quantite cantidad
    quantita menge aantal units"""
_DETAILS = """price preis prix precio cost costs kosten revenue umsatz sales amount value discount
    store shop branch filiale promo promotion"""
_CODES = "code id no nr number ean gtin upc plu barcode ref"
_UNITS = {
    "hour": "h hr hrs hour hours hourly stunde stunden",
    "day": "d day days daily tag tage tagen jour jours dia dias",
    "week": "w wk wks week weeks weekly woche wochen kw semaine semaines semana semanas",
    "fortnight": "fortnight fortnights fortnightly",
    "month": "mo mth mths month months monthly monat monate mois mes meses",
    "quarter": "qtr quarter quarters quarterly quartal",
    "year": "yr yrs year years yearly annual annum pa jahr jahre an ans ano anos",
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_WORDS = {
    "date": """date dates datum fecha data ds datetime timestamp period periods periode periodo t
        day tag jour dia week wk woche kw semaine semana month monat mois mes quarter year jahr
        time weekday wochentag index""",
    "item": """item items sku product produkt produit producto prodotto article artikel articulo
        articolo material part ingredient unique name""",
    "demand": f"{_QUANTITIES} forecast sales volume usage amount value y",
    "remark": "note notes comment comments remark remarks description unit uom",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_RANKS = {word: rank for rank, word in enumerate(_ROLES)}
_FILLER = re.compile(
    r"^(?:delivery|order|due|sales|daily|weekly|monthly) (?=date|demand|quantity|qty)"
    r"| (?:id|no|nr|number|code|name|start|starting|commencing|ending|of week|sold|qty)$"
)
_TOTAL = r"(?:grand |sub ?)?totals?|totale|totaal|sum|summe|gesamt|gesamtsumme|average|mean"
_HINT = re.compile(r"tota+l|summe|gesamt|(?<![a-z])(?:sum|all|overall|average|avg|mean)(?![a-z])")


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Return a heading without its case, accents, punctuation and unit in brackets."""
    bare = re.sub(r"\(.*\)|\[.*\]|[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


def role(value: object) -> str | None:
    """Return ``date``, ``item``, ``demand`` or ``remark`` for a heading that names one."""
    return _ROLES.get(word(value))


def rank(value: object) -> int:
    """Order known headings, so that 'date' is preferred to 'week' and 'demand' to 'sales'."""
    return _RANKS[word(value)]


def word(value: object) -> str:
    """Return a heading's key without such words as 'daily' and 'number'."""
    return _FILLER.sub("", key(value)) if isinstance(value, str) else ""


def unit(value: object) -> str | None:
    """Return the length of time that a heading names, as in 'Week no.' or 'loss (per day)'."""
    words = key(re.sub(r"[][()]", " ", str(value).replace(".", ""))).split()
    units = {_UNIT_OF[word] for word in words if word in _UNIT_OF}
    return next((name for name in _UNITS if name in units), None)


def is_quantity(value: object) -> bool:
    """Say whether a heading can only mean goods, where 'sales' or 'value' may be money."""
    return word(value) in _QUANTITIES.split()


def is_detail(value: object) -> bool:
    """Say whether a heading names what often stands beside a quantity, such as a price."""
    return word(value).rpartition(" ")[2] in _DETAILS.split()


def is_code(value: object) -> bool:
    return key(str(value)).rpartition(" ")[2] in _CODES.split()


def is_plain_date(value: object) -> bool:
    """Say whether a heading is such as 'date' or 'week start', and not one date among several."""
    text = re.sub(r" ?\b(?:start|starting|commencing)\b ?", "", key(str(value)))
    return _ROLES.get(text) == "date"


def is_total(value: object, *, alone: bool = False) -> bool:
    """Say whether a cell has a word for a total in it or, with `alone`, nothing else."""
    match = re.fullmatch if alone else re.search
    return isinstance(value, str) and bool(match(rf"\b(?:{_TOTAL})\b", key(value)))


def hints_at_total(name: str) -> bool:
    """Say whether an item may be a total by its name, which its figures then have to confirm."""
    return bool(_HINT.search(name.casefold()))


def is_average(name: str) -> bool:
    return bool(re.search(r"\b(?:average|avg|mean)\b", key(name)))


def is_placeholder(value: object) -> bool:
    """Say whether a cell stands in for a number, as 'n/a' and '#REF!' do."""
    return bool(re.fullmatch(r"#.*|n/?a|nan|null|none|-?inf|[-–—?]", str(value).casefold()))


def is_figure(value: object) -> bool:
    """Say whether a cell is, or starts like, a number or a date."""
    return not isinstance(value, str) or bool(re.match(r"[-+.,]?\d", value))
