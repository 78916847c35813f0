import os
import tempfile
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def open_folder():
    """A folder that root's unprivileged stand-in can enter, unlike pytest's own."""
    with tempfile.TemporaryDirectory(prefix="renming-engine-", dir="/var/tmp") as name:
        Path(name).chmod(0o755)
        yield Path(name)


@pytest.fixture
def strict_umask():
    before = os.umask(0o077)
    yield
    os.umask(before)
