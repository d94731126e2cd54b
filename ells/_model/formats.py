"""The version of problem and plan files, and their values as plain JSON data."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ells._model import checks
from ells._model.frozen import Frozen, fields_of
from ells._model.numbers import is_exact, is_infinite
from ells._model.rates import ByAge, ByOrigin, ByPeriod
from ells._model.tariffs import Tariff, given_terms

VERSION = 1


def check_version(data: Any) -> None:
    """Refuse another format before its keys are mistaken for typing errors."""
    version = data.get("format", VERSION) if isinstance(data, Mapping) else VERSION
    if isinstance(version, bool) or version != VERSION:
        raise checks.refuse("format", f"{VERSION}, the format this version of ells reads", version)


def plain(value: Any) -> Any:
    """Return a part of a problem or a plan as dicts, lists, floats and None."""
    if isinstance(value, np.ndarray):
        if value.dtype != object and np.isfinite(value).all():
            return value.tolist()
        return [plain(item) for item in value.tolist()]
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if isinstance(value, ByAge):
        rates = plain(value.values)
        return rates[0] if len(rates) == 1 else {"by_age": rates}
    if isinstance(value, ByPeriod):
        return plain(value.values)
    if isinstance(value, ByOrigin):
        return {"by_origin": plain(value.values)}
    if isinstance(value, Frozen):
        fields = given_terms(value) if isinstance(value, Tariff) else fields_of(value)
        return {key: plain(item) for key, item in fields.items()}
    if is_infinite(value):
        return None
    return float(value) if is_exact(value) or isinstance(value, float) else value
