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
    with site_process(catalogue, *options) as (address, server):
        yield address
    assert server.returncode == 0


@contextmanager
def site_process(catalogue, *options, **more_variables):
    command = [sys.executable, "-m", "renming", "serve", "--port", "0", *options]
    environment = os.environ | variables(catalogue) | more_variables
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as server:
        try:
            serving = next(line for line in server.stderr if line.startswith("Serving"))
            yield re.search(r"http://127\.0\.0\.1:\d+", serving)[0], server
        finally:
            server.terminate()


def killed_at(catalogue, function, *arguments):
    """Runs a command, which gets SIGKILL the moment it calls `module:function`."""
    module, _, name = function.partition(":")
    program = (
        f"import os, sys, renming.cli, {module} as module;"
        f"module.{name} = lambda *_: os.kill(os.getpid(), 9); renming.cli.main(sys.argv[1:])"
    )
    command = [sys.executable, "-c", program, *map(str, arguments)]
    assert subprocess.run(command, env=os.environ | variables(catalogue)).returncode == -9
