"""The `renming` command. Each command imports the heavy libraries only when it runs."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from renming.cli.annotating import annotate
from renming.cli.collection import collection
from renming.cli.engine import engine
from renming.cli.exporting import export
from renming.cli.importing import import_, imports
from renming.cli.linking import link
from renming.cli.search import search
from renming.cli.serve import serve
from renming.cli.staff import staff
from renming.cli.ties import ties
from renming.cli.upkeep import backup, mark_changed, reindex, restore, start_afresh
from renming.config.settings import SettingsError
from renming.engine.errors import EngineError
from renming.service.errors import RenmingError


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            with _tidying_up_on_sigterm():
                return super().invoke(ctx)
        except (RenmingError, EngineError, SettingsError) as error:
            raise click.ClickException(str(error)) from error


@contextmanager
def _tidying_up_on_sigterm() -> Iterator[None]:
    """Makes SIGTERM tidy up as Ctrl-C does: an import notes its stop, half a file is deleted."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, usual)


@click.group(
    cls=_Commands,
    commands=[
        serve,
        search,
        import_,
        imports,
        ties,
        link,
        annotate,
        export,
        collection,
        backup,
        restore,
        start_afresh,
        reindex,
        mark_changed,
        staff,
        engine,
    ],
)
@click.version_option(package_name="renming")
def main() -> None:
    """An authority file for Chinese personal names."""
