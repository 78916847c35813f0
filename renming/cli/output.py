"""Where a command's results go."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import click

from renming.service.files import remove_abandoned, replacing

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    """The text with control characters escaped, so that a terminal cannot act on them."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def say(message: str) -> None:
    click.echo(printable(message), err=True)


def people(count: int) -> str:
    return "1 person" if count == 1 else f"{count:,} people"


def ties(count: int) -> str:
    return "1 tie" if count == 1 else f"{count:,} ties"


@contextmanager
def explaining_failure(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise click.ClickException(f"Cannot {verb} {path}: {error.strerror or error}.") from error


@contextmanager
def output_file(path: Path | None) -> Iterator[IO[bytes]]:
    """Standard output, or a file that takes the place of the old one only once it is whole."""
    if path is None or str(path) == "-":
        yield sys.stdout.buffer
        return
    is_device = path.exists() and not path.is_file()
    with (
        explaining_failure("write", path),
        path.open("wb") if is_device else replacing(path) as file,
    ):
        remove_abandoned(path.resolve().parent, path.resolve().name)
        yield file
