"""Costs for a demand file: shared by all items, given as flags, or an item's own."""

import difflib
import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ells._errors import InputError
from ells._model import checks, formats
from ells._model.problem import Problem
from ells._planner.demand import name_key
from ells._planner.layout.header import Table, check_headed, find_table
from ells._planner.notes import note
from ells._planner.reading_options import Options
from ells._planner.sheets import vocabulary
from ells._planner.sheets.grid import as_text
from ells._planner.sheets.json_toml import read_document
from ells._planner.sheets.numbers import read_numbers
from ells._planner.sheets.opening import read_table
from ells._planner.sheets.text import FilePath, naming

_KEYS = [key for key in Problem.__dataclass_fields__ if key != "demand"]
_TARIFF = ("setup", "unit", "minimum")
_FLAT = (*_TARIFF, *(key for key in _KEYS if key not in ("production", "receipts")))
_TIERS = {"incremental", "all_units"}
_TIMED = ("holding", "loss", "backlog", "shelf_life", "max_delay", "lead_time")
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")


@dataclass(frozen=True)
class Costs:
    """Keys of a problem file for every item, and for single items by :func:`name_key`.

    `units` has the length of time, if any, that each heading of a costs table names.
    """

    shared: dict[str, Any] = field(default_factory=dict)
    items: dict[str, dict[str, Any]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    def with_flags(self, flags: Mapping[str, Any]) -> "Costs":
        return replace(self, shared=_override(self.shared, _nested(flags)))

    def of(self, name: str) -> dict[str, Any]:
        return _override(self.shared, self.items.get(name_key(name), {}))

    def check_names(self, names: Collection[str]) -> None:
        """Refuse what may be a misspelt name, which would leave its item the shared costs."""
        known = {name_key(name): name for name in names}
        unused = [key for key in self.items if key not in known]
        unpriced = [key for key in known if key not in self.items]
        if unused and unpriced:
            near = difflib.get_close_matches(unused[0], unpriced, n=1, cutoff=0)[0]
            raise InputError(
                f"the costs name the item {unused[0]!r}, which the demand file lacks; "
                f"did you mean {known[near]!r}? Correct or remove the entry"
            )
        if unused:
            note(f"no demand is given for {len(unused):,} of the priced items, as {unused[0]!r}")

    def check_units(self, step: str) -> None:
        """Refuse a heading such as 'shelf life (weeks)' where a period is not a week."""
        for cell, unit in self.units.items():
            if step == "period":
                note(f"{cell} of the costs is read in periods, so a period has to be one {unit}")
            elif unit != step:
                raise InputError(
                    f"{cell} of the costs counts in {unit}s, but a period of the demand is a "
                    f"{step}. Convert the column to {step}s, and change its heading"
                )

    def note_dropped(self, names: Collection[str]) -> None:
        """Point out where trucks push out tiers of prices, or tiers push out trucks."""
        shared = self.shared.get("production")
        tariffs = shared if isinstance(shared, list) else [shared]
        keys = {key for tariff in tariffs if isinstance(tariff, dict) for key in tariff}
        for name in names:
            own = self.items.get(name_key(name), {}).get("production")
            if not isinstance(own, dict):
                continue
            own_tiers, shared_tiers = own.keys() & _TIERS, keys & _TIERS
            if "truck" in keys and own_tiers:
                note(
                    f"item {name!r} pays no freight, as its {min(own_tiers)!r} cannot go with the "
                    "shared 'truck' and replaces it"
                )
            elif "truck" in own and "unit" not in own and shared_tiers:
                note(
                    f"item {name!r} pays nothing a unit, as its 'truck' cannot go with the shared "
                    f"{min(shared_tiers)!r} and replaces it; give it a 'unit' price, even if 0"
                )


def read_costs(path: FilePath, options: Options) -> Costs:
    with naming(path):
        if os.path.splitext(path)[1].lower() in _TABLES:
            return _read_table(path, options)
        data = read_document(path, options.encoding)
        formats.check_version(data)
        if isinstance(data, dict) and "demand" in data:
            raise InputError("a costs file has no 'demand'; a problem file goes to `ells solve`")
        shared = dict(_checked(data, "costs", ["format", *_KEYS, "items"]))
        shared.pop("format", None)
        items = shared.pop("items", {})
        if not isinstance(items, dict):
            raise checks.refuse("items", "a table with one entry an item", items)
        entries = [(name, _checked(own, f"items, {name}", _KEYS)) for name, own in items.items()]
        return Costs(shared, _by_name(entries))


def _checked(data: Any, where: str, keys: list[str]) -> dict[str, Any]:
    for key in _TARIFF:
        if isinstance(data, dict) and key in data:
            raise InputError(f"{where}: the key {key!r} belongs under 'production'")
    return checks.table(data, where, keys)


def _by_name(entries: list[tuple[str, dict[str, Any]]]) -> dict[str, dict[str, Any]]:
    items = {}
    for name, own in entries:
        if name_key(name) in items:
            raise InputError(f"the item {name!r} is listed twice")
        items[name_key(name)] = own
    return items


def _read_table(path: FilePath, options: Options) -> Costs:
    """Read a row an item and a column a number. An empty cell leaves the shared value."""
    grid = read_table(path, Options(encoding=options.encoding), "costs")
    table = find_table(grid, None)
    check_headed(table, table.columns)
    columns: dict[str, int] = {}
    for c in table.columns:
        key, role = vocabulary.key(as_text(table.heading(c))), vocabulary.role(table.heading(c))
        key = "item" if role == "item" else key.replace(" ", "_")
        if key in columns:
            raise InputError(f"the column {key!r} is given twice")
        if key in _FLAT or role != "remark":
            columns[key] = c
    checks.table(columns, "header", ("item", *_FLAT), required=("item",))
    names = table.places(columns.pop("item"))
    places = grid.place(table.rows[:, None], np.array([list(columns.values())], int))
    numbers, explain = read_numbers(grid, places, options.decimal)
    given = grid.codes.ravel()[places] != 0
    unread = places[given & np.isnan(numbers)]
    if len(unread):
        raise InputError(explain(unread[0]))
    entries = []
    for name, row, filled in zip(names, numbers.tolist(), given.tolist(), strict=True):
        if grid.at(name) == "":
            raise InputError(f"{grid.cite(name)} should name an item")
        flat = {key: value for key, value, on in zip(columns, row, filled, strict=True) if on}
        entries.append((as_text(grid.at(name)), _nested(flat)))
    return Costs(items=_by_name(entries), units=_units(table, columns))


def _units(table: Table, columns: dict[str, int]) -> dict[str, str]:
    """Return the lengths of time that the headings name, and refuse percentages."""
    units = {}
    for key, c in columns.items():
        heading = as_text(table.heading(c))
        if re.search(r"[%％‰]|per ?cent|\bpct\b|prozent", heading, re.IGNORECASE):
            wanted = "a share, as 0.02 for 2%" if key == "loss" else "an amount"
            raise InputError(
                f"{table.cite(c)} is a percentage, but {key} is {wanted}. "
                "Convert the column, and change its heading"
            )
        unit = vocabulary.unit(heading)
        if unit and key in _TIMED:
            units[table.cite(c)] = unit
    return units


def _nested(flat: Mapping[str, Any]) -> dict[str, Any]:
    """Move the parts of a tariff under 'production'."""
    tariff = {key: value for key, value in flat.items() if key in _TARIFF}
    rest = {key: value for key, value in flat.items() if key not in _TARIFF}
    return {**rest, "production": tariff} if tariff else rest


def _override(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    merged = {**base, **own}
    if isinstance(own.get("production"), dict) and base.get("production") is not None:
        merged["production"] = _tariff(base["production"], own["production"])
    return merged


def _tariff(base: Any, own: dict[str, Any]) -> Any:
    """Change a tariff key by key. A new kind of price replaces one that it cannot go with."""
    if isinstance(base, list):
        return [_tariff(entry, own) for entry in base]
    if not isinstance(base, dict):
        return base
    replaced = set(_TIERS) if own.keys() & {"unit", "truck", *_TIERS} else set()
    if own.keys() & _TIERS:
        replaced |= {"unit", "truck"}
    return {**{key: value for key, value in base.items() if key not in replaced}, **own}
