"""How a file of people is read: the options that say so, and the remarks on what was found."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeVar

import click

from renming.cli.output import say

if TYPE_CHECKING:
    from renming.service.exchange.imports.report import Remark
    from renming.service.exchange.rows import ReadOptions

Command = TypeVar("Command", bound=Callable[..., Any])


def _as_mapping(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    from renming.service.exchange.tables import mappings

    try:
        return mappings.from_pairs(pairs)
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


_OPTIONS = (
    click.option("--encoding", default="", help="Such as big5, where it cannot be told."),
    click.option("--sheet", default="", help="Which sheet of a workbook."),
    click.option(
        "--map",
        "mapping",
        multiple=True,
        metavar="HEADER=FIELD",
        callback=_as_mapping,
        help="What a column means; nothing after = leaves it out. Repeat for several.",
    ),
    click.option("--mapping", "saved", type=click.File("rb"), help="Use a saved mapping."),
)


def reading_options(command: Command) -> Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def read_options(saved: IO[bytes] | None, **said: Any) -> ReadOptions:
    from renming.service.exchange.rows import ReadOptions
    from renming.service.exchange.tables import mappings

    usual = mappings.read(saved.read(mappings.LARGEST + 1)) if saved else {}
    return ReadOptions(**said, saved_mapping=usual)


def tell(path: Path, unit: str, remark: Remark, more: str | None = None) -> None:
    place = f"{path}, {unit} {remark.line}" if remark.line else path
    say(f"{place}: {remark.text}" + (f" {more}" if more else ""))
