"""Trial readings of a demand file, which find all of its doubts at once.

A reading stops at its first doubt. To find the others, it is tried again with that doubt's answer,
until none is left or one has no answer. What these trials read is only shown, and never planned.
"""

from collections.abc import Callable, Collection
from dataclasses import replace

from ells._errors import InputError
from ells_planner.doubts import Answer, Doubt
from ells_planner.layout.names import name_key
from ells_planner.layout.reading import Reading, read_grid
from ells_planner.notes import holding_notes, note
from ells_planner.reading_options import Options
from ells_planner.sheets.grid import Grid
from ells_planner.sheets.opening import read_table
from ells_planner.sheets.text import FilePath


def read_and_try(
    path: FilePath, options: Options, spell: Callable[[Answer], str], chosen: Collection[str] = ()
) -> tuple[Reading | None, str]:
    """Return what these options read, if anything, and a message with any doubts on `chosen`.

    `spell` writes answers as the user is to give them.
    """
    grid, keys = read_table(path, options, "demand"), {name_key(name) for name in chosen}
    with holding_notes() as notes:
        reading, fault = _read(grid, options, keys)
    if reading:
        for text in notes:
            note(text)
    if not isinstance(fault, Doubt):
        return reading, ""
    with holding_notes():
        return reading, _follow(fault, grid, options, keys, spell)


def _read(grid: Grid, options: Options, keys: set[str]) -> tuple[Reading | None, InputError | None]:
    """Return the reading if there is one, and its first doubt, or else its first other fault."""
    try:
        reading = read_grid(grid, options)
    except Doubt as doubt:
        return None, doubt
    faults = [(name, e) for name, e in reading.faults.items() if not keys or name_key(name) in keys]
    for name, fault in faults:
        if isinstance(fault, Doubt):
            return reading, Doubt(f"item {name!r}: {fault}", **fault.answer)
    if not faults:
        return reading, None
    name, fault = faults[0]
    return reading, InputError(f"item {name!r}: {fault}")


def _follow(
    first: Doubt, grid: Grid, options: Options, keys: set[str], spell: Callable[[Answer], str]
) -> str:
    """List a doubt and those behind it. If each has an answer, say what they lead to."""
    fault: InputError | None = first
    doubts, answers, tried = [], {}, {options}
    while isinstance(fault, Doubt):
        doubts.append(fault)
        answers.update(fault.answer)
        options = replace(options, **fault.answer)
        if options in tried:
            return _listed(doubts)
        tried.add(options)
        try:
            reading, fault = _read(grid, options, keys)
        except InputError as error:
            reading, fault = None, error
    lines = [_listed(doubts)]
    if fault:
        lines.append(f"This is also to be corrected: {fault}.")
    if reading and len(reading.faults) < len(reading.demand.items):
        lines += [f"With the answers below, it reads {reading.summary()}:", f"  {spell(answers)}"]
    return "\n".join(lines)


def _listed(doubts: list[Doubt]) -> str:
    if len(doubts) == 1:
        return f"{doubts[0]}."
    lines = [f"  {k}. {doubt}." for k, doubt in enumerate(doubts, 1)]
    return "\n".join([f"{len(doubts)} things are in doubt.", *lines])
