"""Trial readings of a demand file, which find all of its doubts at once.

A reading stops at its first doubt. To find the others, it is tried again with that doubt's likely
answer, until none is left. What these trials read is only ever shown, and never planned.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace

from ells._errors import InputError
from ells_planner.doubts import Answer, Doubt
from ells_planner.layout.names import name_key
from ells_planner.layout.reading import Reading, read_grid
from ells_planner.notes import holding_notes, note
from ells_planner.reading_options import Options
from ells_planner.sheets.grid import Grid
from ells_planner.sheets.opening import read_table
from ells_planner.sheets.text import FilePath


@dataclass
class Way:
    """Options that answer every doubt, and what they read or what then is still wrong."""

    doubts: list[Doubt] = field(default_factory=list)
    answers: Answer = field(default_factory=dict)
    outcome: str = ""


def message(ways: list[Way], spell: Callable[[Answer], str]) -> str:
    """List the doubts. `spell` writes a way's answers as the user is to give them."""
    doubts = ways[0].doubts
    lines = [f"{doubts[0]}."]
    if len(doubts) > 1:
        lines = [f"{len(doubts)} things are in doubt."]
        lines += [f"  {k}. {doubt}." for k, doubt in enumerate(doubts, 1)]
    for way in ways:
        start = "With the likeliest answers," if way is ways[0] else "Or else"
        lines += [f"{start} {way.outcome}:", f"  {spell(way.answers)}"]
    return "\n".join(lines)


def read_and_try(
    path: FilePath, options: Options, chosen: Collection[str] = ()
) -> tuple[Reading | None, list[Way]]:
    """Return what these options read, if anything, and the ways past any doubt on `chosen`."""
    trials = _Trials(path, {name_key(name) for name in chosen})
    with holding_notes() as notes:
        reading, doubt = trials.read(options)
    ways = []
    if doubt:
        with holding_notes():
            ways = trials.ways(doubt, options)
    if reading:
        for text in notes:
            note(text)
    return reading, ways


class _Trials:
    """Readings of one file, which is opened again only if an option changes how."""

    def __init__(self, path: FilePath, chosen: set[str]) -> None:
        self.path = path
        self.chosen = chosen
        self.grids: dict[tuple[str | None, ...], Grid] = {}

    def read(self, options: Options) -> tuple[Reading | None, Doubt | None]:
        """Return the reading if there is one, and the first doubt if there is one."""
        opening = (options.sheet, options.encoding, options.delimiter)
        try:
            if opening not in self.grids:
                self.grids[opening] = read_table(self.path, options, "demand")
            reading = read_grid(self.grids[opening], options)
        except Doubt as doubt:
            return None, doubt
        for name, fault in self._faults(reading).items():
            if isinstance(fault, Doubt):
                return reading, Doubt(f"item {name!r}: {fault}", **fault.answer)
        return reading, None

    def ways(self, first: Doubt, options: Options) -> list[Way]:
        """Return the likeliest way through the doubts, then one for each rival answer."""
        likeliest = self._follow(first, options)
        split = next((doubt for doubt in likeliest.doubts if doubt.rivals), None)
        if split is None:
            return [likeliest]
        others = [self._follow(first, options, str(split), rival) for rival in split.rivals]
        return [likeliest, *others]

    def _follow(
        self, doubt: Doubt | None, options: Options, split: str = "", rival: Answer | None = None
    ) -> Way:
        """Give each doubt its likeliest answer, but the one that reads `split` the `rival`."""
        way, reading, tried = Way(), None, {options}
        while doubt:
            answer = rival if rival and str(doubt) == split else doubt.answer
            options = replace(options, **answer)
            if options in tried:
                raise InputError("\n".join(map(str, [*way.doubts, doubt])))
            tried.add(options)
            way.doubts.append(doubt)
            way.answers.update(answer)
            try:
                reading, doubt = self.read(options)
            except InputError as error:
                way.outcome = f"this is still to be corrected: {error}"
                return way
        assert reading is not None
        way.outcome = f"it reads {reading.summary()}"
        faults = self._faults(reading)
        if faults:
            name = next(iter(faults))
            way.outcome += f", but item {name!r} is still to be corrected: {faults[name]}"
        return way

    def _faults(self, reading: Reading) -> dict[str, InputError]:
        if not self.chosen:
            return reading.faults
        return {name: e for name, e in reading.faults.items() if name_key(name) in self.chosen}
