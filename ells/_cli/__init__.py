"""The ``ells`` command."""

from ells._cli.commands import main

__all__ = ["main"]
