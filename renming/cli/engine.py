"""`renming engine`, and the progress display for any command that starts the node."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import TYPE_CHECKING

import click

from renming.config.settings import load_settings

if TYPE_CHECKING:
    from renming.engine import Node, Progress, Status
    from renming.engine.progress import Advance

NOT_IN_USE = "The private node is not in use, because RENMING_ELASTICSEARCH_URL is set."

json_option = click.option("--json", "as_json", is_flag=True, help="Print the status as JSON.")


@click.group()
def engine() -> None:
    """Manage the private Elasticsearch node."""


@engine.command()
@json_option
def start(as_json: bool) -> None:
    """Start the node, and leave it running."""
    node, in_use = _node()
    if in_use:
        node.start()
    _report(node.status(), as_json)


@engine.command()
@json_option
def stop(as_json: bool) -> None:
    """Stop the node. Its data stays."""
    node, _ = _node()
    stopped = node.stop()
    if stopped and not as_json:
        click.echo("The private node has stopped.")
    else:
        _report(node.status(), as_json)


@engine.command()
@json_option
def status(as_json: bool) -> None:
    """Say whether the node is running."""
    node, _ = _node()
    _report(node.status(), as_json)


def _node() -> tuple[Node, bool]:
    """The private node, and whether it is in use. An unused one can still be seen and stopped."""
    from renming.engine import Node

    settings = load_settings()
    if settings.elasticsearch_url:
        click.echo(NOT_IN_USE, err=True)
    return Node(settings, console_progress()), not settings.elasticsearch_url


def _report(status: Status, as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(asdict(status)))
    elif status.running:
        click.echo(f"The private node is running at {status.url} (process {status.pid}).")
    elif status.pid:
        click.echo(f"The private node is starting (process {status.pid}).")
    else:
        click.echo("The private node is not running.")


def console_progress() -> Progress:
    """Progress on standard error: a live display on a terminal, plain lines elsewhere."""
    return _live_step if sys.stderr.isatty() else _plain_step


@contextmanager
def _plain_step(description: str, total: int | None = None) -> Iterator[Advance]:
    click.echo(f"{description}...", err=True)
    received = 0

    def advance(count: int) -> None:
        nonlocal received
        before, received = received, received + count
        if total and 4 * received // total > 4 * before // total:
            click.echo(f"  {min(received / total, 1):.0%}", err=True)

    yield advance


@contextmanager
def _live_step(description: str, total: int | None = None) -> Iterator[Advance]:
    from rich import progress
    from rich.console import Console

    columns = [progress.SpinnerColumn(finished_text="✓"), progress.TextColumn("{task.description}")]
    if total:
        columns += [progress.BarColumn(), progress.TaskProgressColumn()]
    columns.append(progress.TimeElapsedColumn())
    with progress.Progress(
        *columns, console=Console(stderr=True), redirect_stdout=False
    ) as display:
        task = display.add_task(description, total=total)
        yield lambda count: display.advance(task, count)
        display.update(task, total=total or 1, completed=total or 1)
