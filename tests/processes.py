"""The product as a process of its own."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

from tests.support import variables


@contextmanager
def server_process(catalogue, *options):
    """Runs `renming serve` and yields its address. It must then stop cleanly when told to."""
    command = [sys.executable, "-m", "renming", "serve", "--port", "0", *options]
    environment = os.environ | variables(catalogue)
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as server:
        try:
            serving = next(line for line in server.stderr if line.startswith("Serving"))
            yield re.search(r"http://127\.0\.0\.1:\d+", serving)[0]
        finally:
            server.terminate()
        assert server.wait(30) == 0
