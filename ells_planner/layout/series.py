"""The cells of a layout, added up by item and period, with each item's first fault."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ells._errors import InputError
from ells._model import checks
from ells._model.numbers import Array
from ells_planner.calendar import cycles, timeline
from ells_planner.calendar.timeline import Calendar, spell
from ells_planner.doubts import Doubt
from ells_planner.layout.arrangement import Layout
from ells_planner.layout.period_costs import CostCells, unfit_unit
from ells_planner.notes import note
from ells_planner.reading_options import Options
from ells_planner.sheets.grid import Grid
from ells_planner.sheets.numbers import likely_mark, read_numbers


def find_calendar(grid: Grid, layout: Layout, item: Array, options: Options) -> Calendar:
    """Read the periods by their dates, or else by their order within each series."""
    if layout.period is not None and not options.in_order:
        is_named = cycles.positions(grid.at(layout.period.flat[0]))
        if layout.wider or not is_named:
            return _by_date(grid, layout, layout.period, options)
    runs = item * (int(layout.runs.max()) + 1) + layout.runs
    if layout.period is None:
        return timeline.in_order(grid, None, runs)
    places = np.broadcast_to(layout.period, runs.shape)
    if options.in_order:
        return timeline.in_order(grid, places, runs)
    return timeline.by_name(grid, places, runs) or _by_date(grid, layout, layout.period, options)


def _by_date(grid: Grid, layout: Layout, places: Array, options: Options) -> Calendar:
    return timeline.read_calendar(grid, places, layout.period_heading, layout.wider, options)


@dataclass
class Series:
    """The cells of demand as flat arrays, in which `e` is the index of one cell.

    A *slot* is an item's period. Cells with no period go to one more slot, after all others.
    """

    grid: Grid
    layout: Layout
    calendar: Calendar
    options: Options
    item: Array
    faults: dict[int, InputError] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.shape = (int(self.item.max()) + 1, len(self.calendar.labels))
        self.slots = self.shape[0] * self.shape[1]
        self.places = self.layout.demand.ravel()
        self.item, self.period = self._flat(self.item), self._flat(self.calendar.period)
        self.slot = np.where(self.period < 0, self.slots, self.item * self.shape[1] + self.period)

    def demand(self) -> Array:
        """Return a row an item and a column a period, and fill in `faults`."""
        self._blame(self.period < 0, self._not_a_period)
        numbers = np.ones(len(self.places)) if self.options.count_rows else self._numbers()
        if self.layout.returns is not None and self.layout.returns.any():
            marked = self._flat(self.layout.returns)
            numbers[marked] = -np.abs(numbers[marked])
        returned = numbers < 0
        if self.options.returns is None:
            self._blame(returned, self._returned)
        elif self.options.returns == "skip":
            numbers[returned] = 0
        if not self.options.count_rows:
            self._check_slots(returned)
        values = self._add_up(numbers)
        if self.options.returns == "net" and (values < 0).any():
            note(
                f"returns are more than sales in {np.count_nonzero(values < 0):,} of the items' "
                f"periods, by {-values[values < 0].sum():,.12g} in all; there the demand is 0"
            )
            values[values < 0] = 0
        return values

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
        if self.options.empty:
            numbers[self.grid.codes.ravel()[self.places] == 0] = 0
        self._blame(np.isnan(numbers), lambda e: self._not_a_number(e, explain))
        self._blame(np.abs(numbers) > checks.LARGEST, self._too_large)
        return numbers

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
            self._blame(absent.any(axis=1)[self.item], lambda e: self._missing(e, absent))

    def _flat(self, array: Array) -> Array:
        return np.broadcast_to(array, self.layout.demand.shape).ravel()

    def _add_up(self, numbers: Array) -> Array:
        return np.bincount(self.slot, numbers, self.slots + 1)[:-1].reshape(self.shape)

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
        if self.grid.at(place) == "":
            hint = "give --empty zero if that is no demand"
            if self.layout.period is None and self.shape[0] == 1:
                hint += ", or delete the row"
            return Doubt(f"{start}: cell {self.grid.name(place)} is empty; {hint}", empty="zero")
        mark = likely_mark(self.grid, place)
        if mark:
            return Doubt(f"{start}: {explain(place)}", decimal=mark)
        return InputError(f"{start}: {explain(place)}")

    def _too_large(self, e: int) -> InputError:
        cell = self.grid.cite(self.places[e])
        return InputError(f"demand of {self._when(e)}: {cell} is too large")

    def _returned(self, e: int) -> Doubt:
        place = self.places[e]
        fault = f"{self.grid.cite(place)} is negative"
        if self.layout.returns is not None and self._flat(self.layout.returns)[e]:
            fault = f"{self.grid.cite(place)} is in a row marked as a return"
        return Doubt(
            f"demand of {self._when(e)}: {fault}. Give --returns net to take it off that period's "
            "demand, or --returns skip to leave it out",
            returns="net",
        )

    def _repeated(self, e: int, again: int) -> Doubt:
        cells = f"{self.grid.name(self.places[e])} and {self.grid.name(again)}"
        start = f"{self._when(e)} is repeated, in cells {cells}"
        if self.layout.apart:
            columns = " and ".join(map(repr, self.layout.apart["item_column"]))
            return Doubt(
                f"{start}. Give --item-column for {columns} to plan them apart, "
                "or --repeated sum to add them up",
                **self.layout.apart,
            )
        return Doubt(
            f"{start}; give --repeated sum to add them up, or --item-column for each column that "
            "tells items apart",
            repeated="sum",
        )

    def _missing(self, e: int, absent: Array) -> Doubt:
        period = spell(self.calendar.labels[absent[self.item[e]].argmax()])
        return Doubt(
            f"{period} is missing from the demand that starts in cell "
            f"{self.grid.name(self.places[e])}; give --missing zero if there is none",
            missing="zero",
        )
