"""A pytest plugin: how many workers a run gets, and which files they take first."""

import os

import pytest

_MOST_WORKERS = 6  # they share one node

# A long file that came last would leave the other workers idle.
_LONGEST_FIRST = (
    "web/test_every_route.py",
    "web/test_editing_saving.py",
    "engine/test_node.py",
    "releases/",
    "service/upkeep/",
    "service/store/",
    "service/exchange/test_resuming.py",
    "engine/test_lost_data.py",
    "web/",
    "cli/",
)


@pytest.hookimpl(tryfirst=True)
def pytest_xdist_auto_num_workers(config):
    """No workers for chosen files or names. Else one more than the cores, as many tests wait."""
    folder = config.invocation_params.dir
    if config.option.keyword or not all((folder / each).is_dir() for each in config.args):
        return 0
    return min((os.cpu_count() or 1) + 1, _MOST_WORKERS)


def pytest_collection_modifyitems(config, items):
    if hasattr(config, "workerinput"):
        items.sort(key=_turn)


def _turn(item):
    begun = (item.nodeid.startswith(f"tests/{path}") for path in _LONGEST_FIRST)
    return [*begun, True].index(True)
