"""`renming serve`"""

import gc
import logging
import signal
import socket
import sys
from contextlib import ExitStack

import click

from renming.cli.engine import console_progress
from renming.cli.output import people, say
from renming.config.settings import load_settings

_THREADS = 8
_CONNECTIONS = 500
_LARGEST_HEADERS = 64 * 1024  # the address counts as a header


@click.command()
@click.option("--demo", is_flag=True, help="Load the demo people, if the catalogue is empty.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
def serve(demo: bool, host: str, port: int) -> None:
    """Run the site."""
    from waitress.server import create_server

    from renming.engine import Node, supervised
    from renming.service.catalogue import open_catalogue
    from renming.service.demo import load_demo
    from renming.service.exchange.imports.uploads import LARGEST_UPLOAD
    from renming.service.jobs import scheduled, upkeep_jobs
    from renming.web import create_app, downloads

    settings = load_settings()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that the node is stopped too
    with ExitStack() as running:
        # Bind first, so that a port in use is reported before the slow start of Elasticsearch.
        listener = running.enter_context(_bind(host, port))
        if not settings.elasticsearch_url:
            running.enter_context(supervised(Node(settings, console_progress())))
        catalogue = running.enter_context(open_catalogue(settings, console_progress()))
        if demo:
            added = load_demo(catalogue)
            say(
                f"Loaded the demo: {people(added)}."
                if added
                else "The catalogue is not empty, so the demo is not loaded."
            )
        if not catalogue.staff.has_administrator():
            say("To edit, first make an administrator: renming staff add LOGIN --role admin")
        running.callback(catalogue.uploads.stop)
        running.enter_context(scheduled(catalogue.store, upkeep_jobs(catalogue)))
        # Waitress would log a line for each request that waits for a thread, as many do when busy.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(
            create_app(catalogue),
            sockets=[listener],
            threads=_THREADS + downloads.PLACES,
            ident="renming",
            max_request_body_size=LARGEST_UPLOAD,
            max_request_header_size=_LARGEST_HEADERS,
            clear_untrusted_proxy_headers=not settings.proxies,
            connection_limit=_CONNECTIONS,
            asyncore_use_poll=True,
        )
        gc.freeze()  # or each full collection would walk every library, while all requests wait
        shown_host = f"[{host}]" if ":" in host else host
        say(f"Serving on http://{shown_host}:{listener.getsockname()[1]} (Ctrl-C stops it)")
        server.run()


def _bind(host: str, port: int) -> socket.socket:
    """Takes the port, but lets nobody connect until the site is ready."""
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
