"""How a flag is declared, checked and listed under a heading in ``--help``."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial, wraps
from typing import Any, TypeAlias

import click

from ells._model import checks, hints
from ells_planner.output import terminal

Declared: TypeAlias = Callable[..., Callable[[Any], Any]]
"""``click.option`` with all its arguments but the heading."""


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
            values, _, given = self.make_parser(ctx).parse_args(list(args))
        except click.NoSuchOption as error:
            known = [name for param in self.get_params(ctx) for name in param.opts]
            meant = hints.meant_key(error.option_name, [n for n in known if n.startswith("--")])
            if meant is None:
                raise click.NoSuchOption(error.option_name, ctx=ctx) from None
            message = f"No such option {error.option_name!r}; did you mean {meant!r}?"
            raise click.NoSuchOption(error.option_name, message, ctx=ctx) from None
        for param, times in Counter(given).items():
            if times > 1 and isinstance(param, Flag) and not param.multiple:
                counts = "once" if param.is_flag else f"as the last, {values[str(param.name)]!r}"
                terminal.tell(f"Note: {param.opts[0]} is given {times} times, and counts {counts}.")
        return super().parse_args(ctx, args)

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
        for declared in reversed(flags):
            command = declared(heading=heading)(command)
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
    return partial(click.option, *names.split(), cls=Flag, help=text, **settings)


def repeated(names: str, metavar: str, text: str, **settings: Any) -> Declared:
    return flag(names, f"{text} May be repeated.", metavar=metavar, multiple=True, **settings)


def amount(
    name: str,
    text: str,
    default: float | None = None,
    *,
    metavar: str = "X",
    check: Callable[..., object] = checks.number,
    kind: type = float,
    **limits: Any,
) -> Declared:
    """Declare a number, which `check` holds to its `limits`."""

    def callback(ctx: click.Context, param: click.Parameter, value: float | None) -> object:
        if value is None:
            return None
        return check(value, name.split()[0], **limits)

    return flag(name, text, type=kind, metavar=metavar, callback=callback, default=default)


def count(name: str, text: str, metavar: str, least: int, default: int | None = None) -> Declared:
    return amount(name, text, default, metavar=metavar, check=checks.whole, kind=int, least=least)
