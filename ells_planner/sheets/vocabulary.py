"""The words by which columns and totals are known, in English and a few other languages."""

import re
import unicodedata
from functools import lru_cache

_CACHED = 2**16
_QUANTITIES = """demand demande demanda domanda bedarf nachfrage quantity qty quantite cantidad
    quantita quantidade qte qtd qtde menge aantal anzahl antal ilosc количество 数量 kwmeng units
    sold count cnt requirement requirements"""
_QUANTITY_WORDS = set(_QUANTITIES.split())
_MAYBE_MONEY = "sales ventes ventas amount value"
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
        articolo produto towar товар номенклатура 商品 商品名 matnr material part ingredient unique
        name""",
    "demand": f"""{_QUANTITIES} forecast fcst prediction prognose volume usage consumption verbrauch
        absatz orders y yhat
        {_MAYBE_MONEY}""",
    "remark": "note notes comment comments remark remarks description unit uom",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_RANKS = {word: rank for rank, word in enumerate(_ROLES)}
_FILLER = re.compile(
    r"^(?:delivery|order|due|sales|daily|weekly|monthly|gross) (?=date|demand|quantity|qty|req)"
    r"| (?:id|no|nr|number|code|name|start|starting|commencing|ending|of week|sold)$"
    r"|(?<!item)(?<!product)(?<!sku) qty$"
    r"|(?<=period) [ti]$"
)
_PRICES = (
    "price|preis|prix|precio|preco|prezzo|prijs|pris|цена|単価|单价|cost|costo|cout|custo|revenue"
)
_BESIDE_DEMAND = {
    "place": r"(?:store|shop|branch|filiale|dept|warehouse|location|region|customer"
    r"|site|outlet|standort|tienda|sucursal|loja|magasin|werks)"
    r"(?: (?:id|no|nr|nbr|number|code|name|location))?",
    "time": r"(?:(?:year|yr|quarter|month|mnth|week|weekday|weekend|day|hour|hr|minute|of)\b ?)+"
    r"|(?:day|week)of(?:week|month|year)"
    r"|(?:.* )?(?:time|date)",
    "id": r"(?:.* )?(?:id|no|nr|nbr|num|number|code|ean|gtin|upc|plu|ref)"
    r"|(?:ticket|invoice|receipt|transaction|till|row|unnamed)(?: \d+)?"
    r"|cashier|employee|sales ?(?:rep|person)",
    "price": rf"(?:.* )?(?:{_PRICES}|prices|costs|kosten|umsatz|discount)|(?:{_PRICES}) (?!s ).*"
    r"|money|profit|margin|tax|vat|rrp|msrp|takings|turnover",
    "state": r"(?:is |on ?)?(?:promo|promotion|holiday|temp|temperature|stock|inventory)"
    r"(?: level| flag)?|.*on hand|scheduled receipts|(?:.* )?(?:returns|returned)(?: qty| units)?",
}
_COSTS = {
    "setup": r"set ?up|rustkosten|(?:set ?up|fixed|(?:fixed )?order(?:ing)?) costs?"
    r"|(?:cost[oe]|cout|custo) de (?:preparacion|pedido|pedir|ordenar|lancement|commande|setup)",
    "holding": r"holding|lagerkosten"
    r"|(?:unit |inventory )?(?:holding|carrying|storage|inventory) costs?"
    r"|(?:cost[oe]|cout|custo) de (?:mantener|almacenamiento|inventario|stockage|estoque)",
    "unit": r"unit(?: price)?|(?:(?:unit|variable|production|purchase|purchasing) )*costs?",
    "backlog": r"backlog|(?:backlog|backlogging|backorder|shortage) costs?",
    "loss": r"loss(?: rate)?",
    "max_order": r"(?:production )?capacity",
}
_SYMBOL = re.compile(r"(?: [a-z]t?)+$| per .*")
_CURRENCY = re.compile(r"(?<![\d\s])\s*[$€£¥]\W*$|\b(?:USD|EUR|GBP|CHF|PLN|SEK|INR|BRL|JPY)\b")
_JOINT = re.compile(
    r"(?:(?<=^quantity)|(?<=^qty)|(?<=^item)|(?<=^price)|(?<=^product)(?!ion))(?=[a-z]{3})"
    r"|(?<=[a-z]{3})(?=(?:number|code|name|price|cost|preis|qty|quantity|sold|menge)$)"
)
_ITEM_COGNATE = re.compile(r"prod[uo][ckit]{1,2}[aeiosy]{0,2}|arti[ck][ueo]?l[aeiosy]{0,2}")
_TOTAL = re.compile(
    r"\b(?:(?:grand |sub ?)?totals?|totale|totaal|sum|summe|gesamt|gesamtsumme|average|mean)\b"
)
_HINT = re.compile(r"tota+l|summe|gesamt|(?<![a-z])(?:sum|all|overall|average|avg|mean)(?![a-z])")


def _one_of(patterns: dict[str, str]) -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in patterns.items()))


_KINDS, _COST_KEYS = _one_of(_BESIDE_DEMAND), _one_of(_COSTS)


@lru_cache(maxsize=_CACHED)
def key(text: str) -> str:
    """Return a heading's words, without case, accents, punctuation and a unit in brackets.

    >>> key("UnitPrice (€)")
    'unit price'
    """
    bare = re.sub(r"\(.*\)|\[.*\]|[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", bare)
    return " ".join(re.findall(r"[^\W_]+", parted.casefold()))


@lru_cache(maxsize=_CACHED)
def role(value: object) -> str | None:
    """Return ``date``, ``item``, ``demand`` or ``remark`` for a heading that names one."""
    return _ROLES.get(word(value))


def rank(value: object) -> int:
    """Order known headings, so that 'date' is preferred to 'week' and 'demand' to 'sales'."""
    return _RANKS[word(value)]


@lru_cache(maxsize=_CACHED)
def word(value: object) -> str:
    """Return a heading's key without such words as 'daily' and 'number'."""
    return _FILLER.sub("", _parted(value)) if isinstance(value, str) else ""


def _parted(value: object) -> str:
    """Return a heading's key, with the words of such as QUANTITYORDERED set apart."""
    text = key(str(value))
    return text if " " in text else _JOINT.sub(" ", text)


def unit(value: object) -> str | None:
    """Return the length of time that a heading names, as in 'Week no.' or 'loss (per day)'."""
    words = key(re.sub(r"[][()]", " ", str(value).replace(".", ""))).split()
    units = {_UNIT_OF[word] for word in words if word in _UNIT_OF}
    return next((name for name in _UNITS if name in units), None)


@lru_cache(maxsize=_CACHED)
def kind(value: object) -> str | None:
    """Say what a heading names, if it is one of the things that stand beside demand in an export.

    >>> [kind(heading) for heading in ("Store", "Hour", "Order #", "Sales ($)", "Stock", "milk")]
    ['place', 'time', 'id', 'price', 'state', None]
    """
    if not isinstance(value, str):
        return None
    if role(value) == "date":
        return "time"
    if _CURRENCY.search(value) or cost(value):
        return "price"
    found = _KINDS.fullmatch(_parted(value.replace("#", " no ")))
    return found.lastgroup if found else None


def cost(value: object) -> str | None:
    """Return the key of a problem that a textbook's heading names, as 'Setup cost K' does."""
    found = _COST_KEYS.fullmatch(_SYMBOL.sub("", key(str(value))))
    return found.lastgroup if found else None


def may_be_money(value: object) -> bool:
    return word(value).rpartition(" ")[2] in _MAYBE_MONEY.split()


@lru_cache(maxsize=_CACHED)
def mentions_quantity(value: object) -> bool:
    """Say whether a heading is such as 'Units ordered', and not 'Units in stock' or 'per case'."""
    text = _parted(value)
    if _QUANTITY_WORDS.isdisjoint(text.split()) and not text.startswith(("num ", "number of ")):
        return False
    return not re.search(r"\b(?:stock|inventory|available|return\w*|reorder|min|max|per)\b", text)


def speaks_of_demand(value: object) -> bool:
    """Say whether a heading is such as 'Forecast', 'Units ordered' or 'Net sales'."""
    if kind(value):
        return False
    if role(value) == "demand" or mentions_quantity(value):
        return True
    return word(value).endswith((" sales", " forecast"))


def mentions_item(value: object) -> bool:
    """Say whether a heading is such as 'Stock code', 'Menu item' or 'kode produk'."""
    words = _parted(value).split()
    is_item = any(_ROLES.get(word) == "item" and word != "name" for word in words)
    is_cognate = any(map(_ITEM_COGNATE.fullmatch, words))
    return is_item or is_cognate or words in (["stock", "code"], ["bar", "code"])


def is_plain_date(value: object) -> bool:
    """Say whether a heading is such as 'date' or 'week start', and not one date among several."""
    text = re.sub(r" ?\b(?:start|starting|commencing)\b ?", "", key(str(value)))
    return _ROLES.get(text) == "date"


def is_total(value: object, *, alone: bool = False) -> bool:
    """Say whether a cell has a word for a total in it or, with `alone`, nothing else."""
    match = _TOTAL.fullmatch if alone else _TOTAL.search
    return isinstance(value, str) and bool(match(key(value)))


def hints_at_total(name: str) -> bool:
    """Say whether an item may be a total by its name, which its figures then have to confirm."""
    return bool(_HINT.search(name.casefold()))


def is_return(value: object) -> bool:
    return bool(re.fullmatch(r"(?:sales )?return|refund|credit note|retoure?", key(str(value))))


def is_average(name: str) -> bool:
    return bool(re.search(r"\b(?:average|avg|mean)\b", key(name)))


def is_blank(value: object) -> bool:
    """Say whether a cell among figures is empty, or says so as 'NA' and 'null' do."""
    return bool(re.fullmatch(r"|n/?a|nan|null|none|[-–—?]", str(value).casefold()))


def is_placeholder(value: object) -> bool:
    """Say whether a cell stands in for a number, as 'n/a' and '#REF!' do."""
    return value != "" and (is_blank(value) or bool(re.fullmatch(r"(?i)#.*|-?inf", str(value))))


def is_figure(value: object) -> bool:
    """Say whether a cell is, or starts like, a number or a date."""
    return not isinstance(value, str) or bool(re.match(r"[-+.,]?\d", value))
