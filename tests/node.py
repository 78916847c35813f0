"""A pytest plugin: the one Elasticsearch node of a run, which all its workers share."""

import os
import shutil
import tempfile
import threading
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest

from renming.config.settings import load_settings
from renming.engine import EngineError, Node, configuration

_HOME = pytest.StashKey[Path]()
_RUN = pytest.StashKey[ExitStack]()

# These say where the engine comes from. Any other setting could point the tests at real data.
_INHERITED = ("RENMING_CACHE", "RENMING_ENGINE_", "RENMING_TEST_")

# For a node that lives for minutes. The optimising compiler alone would take half its time.
_SHORT_LIVED = [
    "-XX:TieredStopAtLevel=1",
    "-XX:ReservedCodeCacheSize=240m",  # the option above would shrink it
    "-XX:-UseG1GC",
    "-XX:+UseSerialGC",
    "-XX:+UnlockDiagnosticVMOptions",
    "-XX:-BytecodeVerificationRemote",
]
_MEMORY = Path("/dev/shm")
_ROOM_NEEDED = 4 * 2**30


def pytest_configure(config):
    run = config.stash[_RUN] = ExitStack()
    config.add_cleanup(run.close)
    patch = run.enter_context(pytest.MonkeyPatch.context())
    patch.setattr(configuration, "_JVM_OPTIONS", [*configuration._JVM_OPTIONS, *_SHORT_LIVED])
    for name in list(os.environ):
        if name.startswith("RENMING_") and not name.startswith(_INHERITED):
            patch.delenv(name)

    if hasattr(config, "workerinput"):
        config.stash[_HOME] = Path(config.workerinput["home"])
    elif kept := os.environ.get("RENMING_TEST_HOME"):
        config.stash[_HOME] = Path(kept)
    else:
        config.stash[_HOME] = run.enter_context(_temporary_home())


def pytest_xdist_setupnodes(config):
    """The node starts while the workers collect. A run without workers starts it on demand."""
    config.stash[_RUN].enter_context(_starting(_node_in(config.stash[_HOME])))


def pytest_configure_node(node):
    """Here `node` is xdist's word for a worker."""
    node.workerinput["home"] = str(node.config.stash[_HOME])


@pytest.fixture(scope="session")
def home(pytestconfig):
    """A home whose node is running. RENMING_TEST_HOME names one to keep between runs."""
    _node_in(pytestconfig.stash[_HOME]).start()
    return pytestconfig.stash[_HOME]


def _node_in(home):
    return Node(load_settings({**os.environ, "RENMING_HOME": str(home)}))


@contextmanager
def _temporary_home():
    folder = Path(tempfile.mkdtemp(prefix="renming-test-", dir=_memory_with_room()))
    folder.chmod(0o755)  # root's node runs as another user
    try:
        yield folder
    finally:
        _node_in(folder).stop()
        shutil.rmtree(folder)


def _memory_with_room():
    """The node syncs every write, which costs nothing in memory. It also runs code from there."""
    if not os.access(_MEMORY, os.W_OK) or os.statvfs(_MEMORY).f_flag & os.ST_NOEXEC:
        return None
    return _MEMORY if shutil.disk_usage(_MEMORY).free > _ROOM_NEEDED else None


@contextmanager
def _starting(node):
    cancel = threading.Event()

    def start():
        with suppress(EngineError):  # `home` tries again, and fails every test with the reason
            node.start(cancel)

    thread = threading.Thread(target=start)
    thread.start()
    try:
        yield
    finally:
        cancel.set()
        thread.join()
