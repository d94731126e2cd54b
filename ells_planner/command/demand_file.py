"""Read the demand file for the command: say what was read, or give a command to copy."""

import os
import shlex
import subprocess
from collections.abc import Collection
from functools import partial
from pathlib import Path

import click

from ells_planner import trials
from ells_planner.layout.reading import Reading
from ells_planner.notes import Answer, Doubt
from ells_planner.output import terminal
from ells_planner.reading_options import Options
from ells_planner.sheets.text import naming

_FEW_ITEMS = 5


def read_or_ask(file: Path, options: Options, chosen: Collection[str]) -> Reading:
    """Stop at a doubt about the whole table. One about a few items does not lose the others."""
    with naming(file):
        reading, fault = trials.read_and_try(file, options, partial(_command, options), chosen)
        if isinstance(fault, Doubt):
            if _is_mostly_in_doubt(reading, reading.among(chosen)):
                raise fault
            terminal.tell(f"{file}: {fault}")
    terminal.tell(f"Read {file}: {reading.summary()}.")
    return reading


def _is_mostly_in_doubt(reading: Reading, names: list[str]) -> bool:
    doubted = sum(isinstance(reading.faults.get(name), Doubt) for name in names)
    sound = sum(name not in reading.faults for name in names)
    return not sound or doubted > max(sound, _FEW_ITEMS)


def _command(options: Options, answers: Answer) -> str:
    """Return the command as it was typed, with a flag more for each answer."""
    added = []
    for key, answer in answers.items():
        flag = "--" + key.replace("_", "-")
        if answer is True:
            added.append(flag)
        elif isinstance(answer, tuple):
            for name in answer:
                if name not in getattr(options, key):
                    added += [flag, name]
        else:
            added += [flag, str(answer)]
    typed = click.get_current_context().meta["arguments"]
    end = typed.index("--") if "--" in typed else len(typed)
    words = ["ells", "plan", *typed[:end], *added, *typed[end:]]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
