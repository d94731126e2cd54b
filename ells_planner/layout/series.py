"""The cells of a layout, added up by item and period, with each item's first fault."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.numbers import Array, read_only
from ells_planner.calendar import timeline
from ells_planner.calendar.timeline import Calendar, spell
from ells_planner.layout import rows
from ells_planner.layout.arrangement import Layout
from ells_planner.layout.header import FEW_COLUMNS
from ells_planner.layout.names import name_key
from ells_planner.layout.period_costs import CostCells, unfit_unit
from ells_planner.notes import Doubt, note
from ells_planner.reading_options import Options
from ells_planner.sheets import vocabulary
from ells_planner.sheets.grid import UNCALCULATED, Value, as_text
from ells_planner.sheets.numbers import has_two_readings, read_numbers

_DECIMAL_MARKS = {",": "point", ";": "comma"}
"""The decimal mark that goes with a delimiter."""


def find_calendar(layout: Layout, item: Array, options: Options) -> Calendar:
    """Read the periods by their order within each series, by their names, or by their dates."""
    table, grid = layout.table, layout.table.grid
    runs = item * (int(layout.runs.max()) + 1) + layout.runs
    if layout.period is None:
        return timeline.in_order(grid, None, runs)
    places = np.broadcast_to(layout.period, runs.shape)
    if options.in_order:
        return timeline.in_order(grid, places, runs)
    wider = tuple(table.places(c)[:, None] for c in table.dates[1:])
    named = None if wider else timeline.by_name(grid, places, runs)
    return named or timeline.read_calendar(
        grid, layout.period, layout.period_heading, wider, options
    )


class Series:
    """The cells of demand as flat arrays, in which `e` is the index of one cell.

    A *slot* is an item's period. Cells with no period go to one more slot, after all others.
    """

    def __init__(self, layout: Layout, calendar: Calendar, options: Options, item: Array) -> None:
        self.layout, self.calendar, self.options = layout, calendar, options
        self.grid = layout.table.grid
        self.faults: dict[int, InputError] = {}
        self.shape = (int(item.max()) + 1, len(calendar.labels))
        self.slots = self.shape[0] * self.shape[1]
        self.places = layout.demand.ravel()
        self.item, self.period = self._flat(item), self._flat(calendar.period)
        self.marked = self._flat(rows.marked_as_returns(layout.table, layout.unread)[:, None])
        self.slot = np.where(self.period < 0, self.slots, self.item * self.shape[1] + self.period)

    def demand(self) -> tuple[Array, Array]:
        """Return the demand by item and period, and that of each cell. Also fill in `faults`."""
        self._blame(self.period < 0, self._not_a_period)
        numbers = np.ones(len(self.places)) if self.options.count_rows else self._numbers()
        numbers[self.marked] = -np.abs(numbers[self.marked])
        returned = numbers < 0
        if self.options.returns is None:
            self._blame(returned, self._returned)
        elif self.options.returns == "skip":
            numbers[returned] = 0
        if not self.options.count_rows:
            self._check_slots(returned)
        values = np.bincount(self.slot, numbers, self.slots + 1)[:-1].reshape(self.shape)
        if self.options.returns == "net" and (values < 0).any():
            note(
                f"returns are more than sales in {np.count_nonzero(values < 0):,} of the items' "
                f"periods, by {-values[values < 0].sum():,.12g} in all; there the demand is 0"
            )
            values[values < 0] = 0
        return read_only(values), numbers.reshape(self.layout.demand.shape)

    def cost(self, cells: CostCells) -> list[Array | str]:
        """Return each item's cost in each period, or else why it cannot be used."""
        unfit = unfit_unit(self.grid, cells.title, self.calendar.step)
        if unfit:
            return [unfit] * self.shape[0]
        places = self._flat(cells.values)
        numbers, explain = read_numbers(self.grid, places, self.options.decimal)
        costs = np.full(self.slots + 1, np.nan)
        costs[self.slot] = numbers
        by_item = costs[:-1].reshape(self.shape)
        found: list[Array | str] = list(by_item)
        for k in np.flatnonzero(np.isnan(by_item).any(axis=1)).tolist():
            known = np.unique(by_item[k][~np.isnan(by_item[k])])
            period = spell(self.calendar.labels[np.isnan(by_item[k]).argmax()])
            if len(known) == 1:
                found[k] = np.full(self.shape[1], known[0])
            else:
                found[k] = f"{self.grid.cite(cells.title)} gives no cost for {period}"
        # Of two costs for one slot, the later has replaced the earlier.
        for e in self._firsts(costs[self.slot] != numbers):
            found[self.item[e]] = f"{self.grid.cite(places[e])} is one of two costs of its period"
        for e in self._firsts(np.isnan(numbers)):
            found[self.item[e]] = explain(places[e])
        return found

    def _numbers(self) -> Array:
        numbers, explain = read_numbers(self.grid, self.places, self.options.decimal)
        looked_at = np.flatnonzero(np.isnan(numbers) | bool(self.options.as_zero))
        values, index = self.grid.distinct(self.places[looked_at])
        numbers[looked_at[np.array(list(map(self._is_zero, values)), bool)[index]]] = 0
        self._blame(np.isnan(numbers), lambda e: self._not_a_number(e, explain))
        self._blame(np.abs(numbers) > checks.LARGEST, self._too_large)
        return numbers

    def _is_zero(self, value: Value) -> bool:
        if self.options.empty and vocabulary.is_blank(value):
            return True
        return name_key(as_text(value)) in map(name_key, self.options.as_zero)

    def _check_slots(self, returned: Array) -> None:
        listed = np.bincount(self.slot, minlength=self.slots + 1)
        if self.options.repeated is None and listed[:-1].max() > 1:
            sold = np.bincount(self.slot[~returned], minlength=self.slots + 1)
            last = np.zeros(len(listed), int)
            np.maximum.at(last, self.slot, self.places)
            self._blame(sold[self.slot] > 1, lambda e: self._repeated(e, last[self.slot[e]]))
        # Among rows that are added up, an item with none on a listed date sold nothing.
        if self.options.missing != "zero" and not (self.options.missing and self.options.repeated):
            absent = listed[:-1].reshape(self.shape) == 0
            if not self.options.where:
                self._blame(absent.any(axis=1)[self.item], lambda e: self._missing(e, absent))
            elif absent[:, ~absent.all(axis=0)].any():
                note("an item has no demand in a period in which --where leaves it no row")

    def _flat(self, array: Array) -> Array:
        return np.broadcast_to(array, self.layout.demand.shape).ravel()

    def _firsts(self, mask: Array) -> list[int]:
        """Return each item's first cell that the mask picks."""
        found = np.flatnonzero(mask)
        return found[np.unique(self.item[found], return_index=True)[1]].tolist()

    def _blame(self, mask: Array, fault: Callable[[int], InputError]) -> None:
        for e in self._firsts(mask):
            if self.item[e] not in self.faults:
                self.faults[int(self.item[e])] = fault(e)

    def _when(self, e: int) -> str:
        return spell(self.calendar.labels[self.period[e]])

    def _not_a_period(self, e: int) -> InputError:
        assert self.layout.period is not None
        place = np.broadcast_to(self.layout.period, self.layout.demand.shape).flat[e]
        return InputError(timeline.not_a_period(self.grid, place))

    def _not_a_number(self, e: int, explain: Callable[[int], str]) -> InputError:
        place, start = self.places[e], f"demand of {self._when(e)}"
        value = self.grid.at(place)
        if vocabulary.is_blank(value):
            hint = "give --empty zero if that is no demand"
            if self.layout.period is None and self.shape[0] == 1:
                hint += ", or delete the row"
            return Doubt(f"{start}: {self.grid.cite(place)} has no figure; {hint}", empty="zero")
        fault = f"{start}: {explain(place)}"
        if has_two_readings(value):
            return Doubt(fault, decimal=_DECIMAL_MARKS.get(self.grid.delimiter))
        if value != UNCALCULATED and not any(map(str.isdigit, str(value))):
            fault += f", or give --as-zero {value!r} if that is no demand"
        return InputError(fault)

    def _too_large(self, e: int) -> InputError:
        cell = self.grid.cite(self.places[e])
        return InputError(f"demand of {self._when(e)}: {cell} is too large; correct it")

    def _returned(self, e: int) -> Doubt:
        cell = self.grid.cite(self.places[e])
        fault = (
            f"{cell} is in a row marked as a return" if self.marked[e] else f"{cell} is negative"
        )
        return Doubt(
            f"demand of {self._when(e)}: {fault}. Give --returns net to take it off that period's "
            "demand, or --returns skip to leave it out",
            returns="net",
        )

    def _repeated(self, e: int, again: int) -> Doubt:
        cells = f"{self.grid.name(self.places[e])} and {self.grid.name(again)}"
        start = f"{self._when(e)} is repeated, in cells {cells}"
        return Doubt(f"{start}. {self._sum_or_part}", **self._sum_or_part.answer)

    @cached_property
    def _sum_or_part(self) -> Doubt:
        table, apart = self.layout.table, self.layout.apart
        columns = " and ".join(map(table.label, apart)) or "each column that tells them apart"
        question = f"Give --repeated sum to add them up, or --item-column for {columns}"
        # Beside other columns, one with no gaps and no known heading may hold codes or prices.
        full = list(filter(table.is_full, self.layout.used[:FEW_COLUMNS]))
        if self.layout.is_wide and len(table.columns) > 2 and table.headed_as_demand(full) != full:
            return table.ask(question)
        return table.ask(question, item_column=apart) if apart else Doubt(question, repeated="sum")

    def _missing(self, e: int, absent: Array) -> Doubt:
        period = spell(self.calendar.labels[absent[self.item[e]].argmax()])
        return Doubt(
            f"{period} is missing from the demand that starts in cell "
            f"{self.grid.name(self.places[e])}; give --missing zero if there is none",
            missing="zero",
        )
