"""How a flag is declared, checked and listed under a heading in ``--help``."""

from collections import Counter
from collections.abc import Callable
from typing import Any, TypeAlias

import click

from ells._model import checks, hints
from ells_planner.output import terminal

Sections: TypeAlias = dict[str, tuple[click.Option, ...]]
"""Flags by the heading under which ``--help`` lists them."""


class Sectioned(click.Command):
    """A command that lists its flags under headings, and suggests none that only looks alike."""

    def __init__(self, *args: Any, sections: Sections, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.sections = sections
        self.params += [flag for flags in sections.values() for flag in flags]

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
            if times > 1 and isinstance(param, click.Option) and not param.multiple:
                counts = "once" if param.is_flag else f"as the last, {values[str(param.name)]!r}"
                terminal.tell(f"Note: {param.opts[0]} is given {times} times, and counts {counts}.")
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, flags in {**self.sections, "Help": [self.get_help_option(ctx)]}.items():
            records = [flag.get_help_record(ctx) for flag in flags if flag]
            with formatter.section(heading):
                formatter.write_dl(list(filter(None, records)), col_max=24)


def group(heading: str, *flags: click.Option) -> Sections:
    return {heading: flags}


def flag(names: str, text: str, **settings: Any) -> click.Option:
    return click.Option(names.split(), help=text, **settings)


def repeated(names: str, metavar: str, text: str, **settings: Any) -> click.Option:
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
) -> click.Option:
    """Declare a number, which `check` holds to its `limits`."""

    def callback(ctx: click.Context, param: click.Parameter, value: float | None) -> object:
        if value is None:
            return None
        return check(value, name.split()[0], **limits)

    return flag(name, text, type=kind, metavar=metavar, callback=callback, default=default)


def count(
    name: str, text: str, metavar: str, least: int, default: int | None = None
) -> click.Option:
    return amount(name, text, default, metavar=metavar, check=checks.whole, kind=int, least=least)
