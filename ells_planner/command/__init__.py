"""The ``ells`` command."""

from ells_planner.command.subcommands import main

__all__ = ["main"]
