"""`renming serve`"""

import signal
import socket
import sys
from contextlib import ExitStack

import click

from renming.cli.engine import console_progress
from renming.cli.output import people, say
from renming.config.settings import load_settings


@click.command()
@click.option("--demo", is_flag=True, help="Load the demo people, if the catalogue is empty.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
@click.option(
    "--workers",
    type=click.IntRange(1, 64),
    help="How many processes answer.  [default: one for each core, up to 4]",
)
def serve(demo: bool, host: str, port: int, workers: int | None) -> None:
    """Run the site."""
    from renming.engine import Node, supervised
    from renming.service.catalogue import open_catalogue
    from renming.service.demo import load_demo
    from renming.service.jobs import scheduled, upkeep_jobs
    from renming.serving.announcing import Announced
    from renming.serving.workers import default_count, started

    settings = load_settings()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that the node is stopped too
    with ExitStack() as running:
        # Bind first, so that a port in use is reported before the slow start of Elasticsearch.
        listener = running.enter_context(_bind(host, port))
        site = running.enter_context(started(settings, listener, workers or default_count()))
        progress = Announced(console_progress(), site.tell)
        if not settings.elasticsearch_url:
            running.enter_context(supervised(Node(settings, progress)))
        catalogue = running.enter_context(open_catalogue(settings, progress))
        if demo:
            added = load_demo(catalogue)
            say(
                f"Loaded the demo: {people(added)}."
                if added
                else "The catalogue is not empty, so the demo is not loaded."
            )
        if not catalogue.staff.has_administrator():
            say("To edit, first make an administrator: renming staff add LOGIN --role admin")
        running.enter_context(scheduled(catalogue.store, upkeep_jobs(catalogue)))
        running.enter_context(site.answering())
        shown_host = f"[{host}]" if ":" in host else host
        say(f"Serving on http://{shown_host}:{listener.getsockname()[1]} (Ctrl-C stops it)")
        site.replace_the_dead()


def _bind(host: str, port: int) -> socket.socket:
    """Takes the port, but lets nobody connect yet: `serving/entrance.py` says when."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        raise click.ClickException(
            f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port or --host."
        ) from error
    return listener
