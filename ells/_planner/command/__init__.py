"""The ``ells`` command."""

from ells._planner.command.subcommands import main

__all__ = ["main"]
