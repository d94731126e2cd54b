"""Which value counts for an item: its own, then a flag's, then the shared one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, TypeAlias

from ells._errors import InputError
from ells._model import checks, rules
from ells._model.lines import Breaks
from ells._model.problem import Problem
from ells._model.tariffs import Tariff
from ells_planner.demand import name_key

Keys: TypeAlias = dict[str, Any]
"""Keys of a costs file, with their values as given."""

CALENDAR = ("delivery_days", "order_days", "closed")
KEYS = (*(key for key in Problem.__dataclass_fields__ if key != "demand"), *CALENDAR)
FLAT_TARIFF = tuple(term.name for term in fields(Tariff) if term.default == 0)
"""The parts of a tariff that are one number."""
FLAT_KEYS = (*FLAT_TARIFF, *(key for key in KEYS if key != "production"))
"""What a flag or a column can give."""
TIERS = {term.name for term in fields(Tariff) if term.type == Breaks | None}
_WITHOUT_TIERS = {"unit", "truck"}
"""The prices that a tariff refuses beside tiers."""


@dataclass(frozen=True)
class CostLayers:
    """Keys for every item, from files and flags, and for single items by :func:`name_key`."""

    shared: Keys = field(default_factory=dict)
    flags: Keys = field(default_factory=dict)
    items: dict[str, Keys] = field(default_factory=dict)

    def with_flags(self, flags: Mapping[str, Any]) -> "CostLayers":
        return replace(self, flags=_override(self.flags, nested(flags)))

    def with_file(self, later: "CostLayers") -> "CostLayers":
        items = {name: _override(self.own(name), own) for name, own in later.items.items()}
        return replace(self, shared=_override(self.shared, later.shared), items=self.items | items)

    @cached_property
    def common(self) -> Keys:
        return _override(self.shared, self.flags)

    def own(self, name: str) -> Keys:
        return self.items.get(name_key(name), {})

    def of(self, names: Iterable[str]) -> dict[str, Keys]:
        """Return each item's keys. All items with none of their own get the same dict."""
        plain = self._with({})
        return {name: self._with(self.own(name)) if self.own(name) else plain for name in names}

    def _with(self, own: Keys) -> Keys:
        """Lay an item's keys over the others. Closed dates add up, as do the flag's receipts."""
        keys = _override(self.common, own)
        if "closed" in keys:
            layers = (self.shared, self.flags, own)
            keys["closed"] = [day for layer in layers for day in layer.get("closed", [])]
        if "receipts" in self.flags:
            in_file = own.get("receipts", self.shared.get("receipts")) or []
            keys["receipts"] = [*checks.listed(in_file, "receipts"), *self.flags["receipts"]]
        return keys


def flag(key: str) -> str:
    """Return the flag that gives a key."""
    return "--" + key.replace("_", "-")


def flat_keys(keys: Keys) -> set[str]:
    """Return the keys that are given, with those of the tariffs in place of 'production'."""
    production = keys.get("production")
    tariffs = production if isinstance(production, list) else [production]
    terms = {key for tariff in tariffs if isinstance(tariff, dict) for key in tariff}
    return (keys.keys() - {"production"}) | terms


def has_rules(keys: Keys) -> bool:
    """Say whether a supplier's rule or a store's limit is given."""
    return any(keys.get(key) is not None for key in rules.KEYS)


def by_name(entries: Iterable[tuple[str, Keys]]) -> dict[str, Keys]:
    items = {}
    for name, own in entries:
        if name_key(name) in items:
            raise InputError(f"the item {name!r} is listed twice")
        items[name_key(name)] = own
    return items


def nested(flat: Mapping[str, Any]) -> Keys:
    """Move the parts of a tariff under 'production'."""
    keys = {key: value for key, value in flat.items() if key not in FLAT_TARIFF}
    tariff = {key: value for key, value in flat.items() if key in FLAT_TARIFF}
    if tariff:
        keys["production"] = tariff
    return keys


def _override(base: Keys, own: Keys) -> Keys:
    merged = {**base, **own}
    if isinstance(own.get("production"), dict) and base.get("production") is not None:
        merged["production"] = _changed_tariff(base["production"], own["production"])
    return merged


def _changed_tariff(base: Any, own: Keys) -> Any:
    """Change a tariff key by key. A new kind of price replaces one that it cannot go with."""
    if isinstance(base, list):
        return [_changed_tariff(entry, own) for entry in base]
    if not isinstance(base, dict):
        return base
    if own.keys() & TIERS:
        replaced = _WITHOUT_TIERS | TIERS
    elif own.keys() & _WITHOUT_TIERS:
        replaced = TIERS
    else:
        replaced = set()
    kept = {key: value for key, value in base.items() if key not in replaced}
    return {**kept, **own}
