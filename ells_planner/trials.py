"""Trial readings of a demand file, which find all of its doubts at once.

A reading stops at its first doubt. To find the others, it is tried again with that doubt's answer,
until none is left or one has no answer. What these trials read is only shown, and never planned.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import TypeAlias

from ells._errors import InputError
from ells_planner.layout.reading import Reading, read_grid
from ells_planner.notes import Answer, Doubt, holding_notes, note
from ells_planner.reading_options import Options
from ells_planner.sheets.grid import Grid
from ells_planner.sheets.opening import read_table
from ells_planner.sheets.text import FilePath

Spell: TypeAlias = Callable[[Answer], str]


def read_and_try(
    path: FilePath, options: Options, spell: Spell, chosen: Collection[str] = ()
) -> tuple[Reading, InputError | None]:
    """Return what these options read, and all doubts on `chosen` as one, or else a first fault.

    Doubts about the whole table are raised. `spell` writes answers as the user is to give them.
    """
    grid = read_table(path, options, "demand")
    try:
        with holding_notes() as notes:
            reading = read_grid(grid, options)
    except Doubt as doubt:
        raise Doubt(_follow(doubt, grid, options, chosen, spell)) from None
    for text in notes:
        note(text)
    fault = _first_fault(reading, chosen)
    if isinstance(fault, Doubt):
        fault = Doubt(_follow(fault, grid, options, chosen, spell))
    return reading, fault


def _first_fault(reading: Reading, chosen: Collection[str]) -> InputError | None:
    """Return the first doubt about an item, or else the first other fault."""
    faulty = [name for name in reading.among(chosen) if name in reading.faults]
    for name in faulty:
        fault = reading.faults[name]
        if isinstance(fault, Doubt):
            return Doubt(f"item {name!r}: {fault}", **fault.answer)
    return InputError(f"item {faulty[0]!r}: {reading.faults[faulty[0]]}") if faulty else None


def _follow(
    first: Doubt, grid: Grid, options: Options, chosen: Collection[str], spell: Spell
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
            with holding_notes():
                reading = read_grid(grid, options)
            fault = _first_fault(reading, chosen)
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
