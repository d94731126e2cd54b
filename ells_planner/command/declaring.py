"""How a flag is declared, checked and listed under a heading in ``--help``."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, NamedTuple

import click

from ells._model import checks, hints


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
    """A command that lists its flags under headings, and suggests none that only looks alike."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta["arguments"] = list(args)
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            known = [name for param in self.get_params(ctx) for name in param.opts]
            meant = hints.meant_key(error.option_name, [n for n in known if n.startswith("--")])
            if meant is None:
                raise click.NoSuchOption(error.option_name, ctx=ctx) from None
            message = f"No such option {error.option_name!r}; did you mean {meant!r}?"
            raise click.NoSuchOption(error.option_name, message, ctx=ctx) from None

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for param in self.get_params(ctx):
            record = param.get_help_record(ctx)
            if isinstance(param, click.Option) and record:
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


def gather(into: str, build: Callable[..., object], names: Iterable[str]) -> Callable[[Any], Any]:
    """Hand a command the flags with these names as one argument, which `build` makes of them."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def with_gathered(**given: object) -> None:
            own = {name: given.pop(name) for name in names if name in given}
            command(**given, **{into: build(**own)})

        return with_gathered

    return decorate


def flag(names: str, text: str, **settings: Any) -> Declared:
    return Declared(names.split(), {"help": text, **settings})


def amount(
    name: str,
    text: str,
    default: float | None = None,
    *,
    metavar: str = "X",
    most: float = checks.LARGEST,
    positive: bool = False,
) -> Declared:
    def check(ctx: click.Context, param: click.Parameter, value: float | None) -> float | None:
        if value is None:
            return None
        return checks.number(value, name, most=most, positive=positive)

    return flag(name, text, type=float, metavar=metavar, callback=check, default=default)


def count(name: str, text: str, metavar: str, least: int, default: int | None = None) -> Declared:
    def check(ctx: click.Context, param: click.Parameter, value: int | None) -> int | None:
        if value is None:
            return None
        return checks.whole(value, name.split()[0], least=least)

    return flag(name, text, type=int, metavar=metavar, callback=check, default=default)
