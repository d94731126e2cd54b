"""Costs that do not fit the demand, or each other."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date

from ells._errors import InputError
from ells._model import hints
from ells_planner.costs.layers import TIERS, CostLayers, Keys, flag, flat_keys
from ells_planner.demand import Demand, name_key
from ells_planner.notes import note
from ells_planner.sheets.grid import some


def note_overlap(earlier: CostLayers, later: CostLayers, file: object) -> None:
    """Point out the keys that a costs file gives again."""
    before = flat_keys(earlier.shared).union(*map(flat_keys, earlier.items.values()))
    again = flat_keys(later.shared) & before
    for name, own in later.items.items():
        again |= flat_keys(own) & flat_keys(earlier.own(name))
    if again:
        note(
            f"{file} gives {', '.join(sorted(again))} again. The later file counts, "
            "but a shared value does not replace an item's own"
        )


def note_surprises(costs: CostLayers, each: Mapping[str, Keys], demand: Demand) -> None:
    """Point out what has no effect, or another than expected. `each` has the items to plan."""
    own_keys = {name: flat_keys(costs.own(name)) for name in each}
    _note_idle_flags(costs.flags, own_keys.values())
    _note_replaced_prices(flat_keys(costs.common), own_keys)
    if "receipts" in costs.flags and len(each) > 1:
        note(f"--receipts is given to each of {len(each):,} items; --item chooses one")
    skips_days = demand.step == "period" and isinstance(demand.periods[0], date)
    if skips_days and any(keys.get("shelf_life") or keys.get("loss") for keys in each.values()):
        note(
            "goods do not age on the dates that are left out. If they should, give "
            "--missing zero, and close those days with --delivery-days or --closed"
        )


def check_names(costs: CostLayers, names: Collection[str]) -> None:
    """Refuse what may be a misspelt name, which would leave its item the shared costs."""
    known = {name_key(name): name for name in names}
    unused = [key for key in costs.items if key not in known]
    unpriced = [name for key, name in known.items() if key not in costs.items]
    if unused and unpriced:
        raise InputError(
            f"the costs name the item {unused[0]!r}, which the demand file lacks"
            f"{hints.question(hints.meant_name(unused[0], unpriced))} Correct or remove the "
            f"entry, or add one, which may be empty, for {some(list(map(repr, unpriced)))}"
        )
    if unused:
        note(f"no demand is given for {len(unused):,} of the priced items, as {unused[0]!r}")


def _note_idle_flags(flags: Keys, own_keys: Iterable[set[str]]) -> None:
    """Point out a flag that every item's own value hides."""
    for key in sorted(flat_keys(flags).intersection(*own_keys) - {"closed", "receipts"}):
        note(f"{flag(key)} has no effect, as the costs file gives each item its own {key}")


def _note_replaced_prices(shared: set[str], own_keys: Mapping[str, set[str]]) -> None:
    """Point out where trucks push out tiers of prices, or tiers push out trucks."""
    for name, own in own_keys.items():
        own_tiers, shared_tiers = own & TIERS, shared & TIERS
        if "truck" in shared and own_tiers:
            note(
                f"item {name!r} pays no freight, as its {min(own_tiers)!r} cannot go with the "
                "shared 'truck' and replaces it"
            )
        elif "truck" in own and "unit" not in own and shared_tiers:
            note(
                f"item {name!r} pays nothing a unit, as its 'truck' cannot go with the shared "
                f"{min(shared_tiers)!r} and replaces it; give it a 'unit' price, even if 0"
            )
