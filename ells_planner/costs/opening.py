"""Open a costs file: TOML, JSON or a table."""

import os
from typing import Any

from ells._errors import InputError
from ells._model import checks, formats, hints
from ells._model.tariffs import Tariff
from ells_planner.costs.layers import KEYS, CostLayers, Keys, by_name
from ells_planner.costs.table import read_costs_table
from ells_planner.reading_options import Options
from ells_planner.sheets.json_toml import read_document
from ells_planner.sheets.text import FilePath, naming

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def read_costs(path: FilePath, options: Options, step: str) -> CostLayers:
    with naming(path):
        if os.path.splitext(path)[1].lower() in _TABLES:
            return read_costs_table(path, options, step)
        return _from_document(read_document(path, options.encoding))


def _from_document(data: Any) -> CostLayers:
    formats.check_version(data)
    if isinstance(data, dict) and "demand" in data:
        raise InputError("a costs file has no 'demand'; a problem file goes to `ells solve`")
    shared = dict(_checked(data, "costs", ["format", *KEYS, "items"]))
    shared.pop("format", None)
    items = shared.pop("items", {})
    if not isinstance(items, dict):
        raise checks.refuse("items", "a table with one entry an item", items)
    entries = [(name, _checked(own, f"items, {name}", list(KEYS))) for name, own in items.items()]
    return CostLayers(shared=shared, items=by_name(entries))


def _checked(data: Any, where: str, known: list[str]) -> Keys:
    if isinstance(data, dict):
        for key in data:
            _check_level(key, data[key], where)
    return checks.table(data, where, known)


def _check_level(key: str, value: Any, where: str) -> None:
    """Say where a key belongs that stands beside the tariff and is part of it, or the reverse."""
    term = hints.same_key(key, Tariff.__dataclass_fields__)
    if term:
        raise InputError(
            f"{where}: the key {key!r} belongs under 'production', as production = {{ {term} = … }}"
        )
    if key == "production" and isinstance(value, dict):
        for inner in value:
            outer = hints.same_key(inner, KEYS)
            if outer:
                raise InputError(
                    f"{where}: the key {inner!r} belongs beside 'production', as {outer} = …"
                )
