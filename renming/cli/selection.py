"""The options that choose people. They are the API's parameters, with dashes."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

_OPTIONS = (
    click.option("--dynasty", multiple=True, help="Only this dynasty. Repeat for several."),
    click.option("--country", multiple=True, help="Only this country. Repeat for several."),
    click.option("--place", multiple=True, help="Only this province. Repeat for several."),
    click.option("--county", multiple=True, help="Only this county. Repeat for several."),
    click.option("--source", multiple=True, help="Only this source code. Repeat for several."),
    click.option("--also-source", multiple=True, help="With this source code as well."),
    click.option("--surname", multiple=True, help="Only this surname. Repeat for several."),
    click.option("--unknown", multiple=True, metavar="FIELD", help="Only where this is unknown."),
    click.option("--born-within", metavar="FIRST/LAST", help="Surely born in these years."),
    click.option("--born-vaguer-than", type=int, metavar="YEARS", help="Birth dated less closely."),
    click.option("--native-place", help="Part of the native place."),
    click.option("--position", help="Part of the title of a position."),
    click.option("--work", help="Part of the title of a work."),
    click.option("--born-from", type=int, metavar="YEAR", help="Born in or after."),
    click.option("--born-to", type=int, metavar="YEAR", help="Born in or before."),
    click.option("--died-from", type=int, metavar="YEAR", help="Died in or after."),
    click.option("--died-to", type=int, metavar="YEAR", help="Died in or before."),
    click.option("--in-office", type=int, metavar="YEAR", help="Held a position in."),
)


def selection_options(command: Command) -> Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
