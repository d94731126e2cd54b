"""How a flag is declared, checked and listed under a heading in ``--help``."""

from collections.abc import Callable
from typing import Any, NamedTuple

import click

from ells._model import checks


class Declared(NamedTuple):
    """The arguments of ``click.option`` for one flag."""

    names: list[str]
    settings: dict[str, Any]


class Flag(click.Option):
    """An option that ``--help`` lists under a heading."""

    def __init__(self, *args: Any, heading: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.heading = heading


class Sectioned(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (record := param.get_help_record(ctx)):
                sections.setdefault(getattr(param, "heading", "Help"), []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records, col_max=24)


def group(heading: str, *flags: Declared) -> Callable[[Any], Any]:
    def decorate(command: Any) -> Any:
        for names, settings in reversed(flags):
            command = click.option(*names, cls=Flag, heading=heading, **settings)(command)
        return command

    return decorate


def flag(names: str, text: str, **settings: Any) -> Declared:
    return Declared(names.split(), {"help": text, **settings})


def amount(
    name: str,
    text: str,
    default: float | None = None,
    *,
    most: float = checks.LARGEST,
    positive: bool = False,
) -> Declared:
    def check(ctx: click.Context, param: click.Parameter, value: float | None) -> float | None:
        return None if value is None else checks.number(value, name, most=most, positive=positive)

    metavar = "X" if default is None else "S"
    return flag(name, text, type=float, metavar=metavar, callback=check, default=default)


def count(name: str, text: str, metavar: str, least: int, default: int | None = None) -> Declared:
    def check(ctx: click.Context, param: click.Parameter, value: int | None) -> int | None:
        return None if value is None else checks.whole(value, name.split()[0], least=least)

    return flag(name, text, type=int, metavar=metavar, callback=check, default=default)
