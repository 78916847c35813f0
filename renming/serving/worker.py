"""What each of the site's processes does."""

import gc
import os
import shutil
import signal
import socket
import sys
import threading
from contextlib import suppress
from ctypes import c_double
from multiprocessing import parent_process
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

from renming.config.settings import Settings
from renming.engine.errors import EngineError
from renming.service.catalogue import open_catalogue
from renming.service.errors import RenmingError
from renming.serving.entrance import Entrance
from renming.web.app import create_app

# Python's usual 700 is less than one look-up's query, which would then be walked again and again.
_OBJECTS_BETWEEN_COLLECTIONS = 10_000
# A look-up gives up the GIL at each read and write. Beside heavy work it would wait Python's usual
# 5 ms to get it back, every time.
_SECONDS_BETWEEN_THREADS = 0.001


class Shared(NamedTuple):
    settings: Settings
    listener: socket.socket
    written_at: c_double  # so that a write by one outdates what the others remember


def work(shared: Shared, parent: Connection) -> None:
    """Hears from `parent` how the start is going, and tells it when the site answers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C too, and stops us
    signal.signal(signal.SIGTERM, _stop)
    scratch: list[Path] = []
    threading.Thread(target=_end_with_parent, args=(scratch,), daemon=True).start()
    entrance = Entrance(shared.listener, shared.settings)
    try:
        folder = entrance.wait_for_opening(parent).folder
    except (EOFError, ConnectionResetError):  # the parent has been killed
        return
    if folder:
        scratch.append(folder)
    try:
        _serve(shared, folder, entrance, parent)
    except (RenmingError, EngineError) as error:
        sys.exit(f"A worker cannot start. {error}")


def _serve(shared: Shared, folder: Path | None, entrance: Entrance, parent: Connection) -> None:
    with open_catalogue(shared.settings) as catalogue:
        catalogue.store.cluster.written_at = shared.written_at
        server = entrance.open(create_app(catalogue, folder))
        gc.freeze()  # or each full collection would walk every library, while all requests wait
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        sys.setswitchinterval(_SECONDS_BETWEEN_THREADS)
        with parent, suppress(OSError):  # nobody waits for a replacement
            parent.send(True)
        try:
            server.run()
        finally:
            catalogue.uploads.stop()


def _stop(*_: object) -> None:
    # A service manager tells every process, and then the parent tells us again.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit()


def _end_with_parent(scratch: list[Path]) -> None:
    """If it is killed, nothing may keep the port from the site that takes its place."""
    if parent := parent_process():
        parent.join()
        for folder in scratch:
            shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)
