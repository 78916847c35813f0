"""Passes the steps of a start on to the site's readers."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from renming.engine.progress import Advance, Progress
from renming.message import Message
from renming.web.starting import Step

_STARTING_ENGINE = Message("Starting the search engine")
_FETCHING_ENGINE = Message("Fetching the search engine")
_BACKING_UP = Message("Backing up the catalogue")
_WAITING = Message("Waiting for another process to finish the upgrade")

# By how a step's description begins. That is for the operator, and may name the server's folders.
_OF_A_START = {
    "Downloading": _FETCHING_ENGINE,
    "Installing": _FETCHING_ENGINE,
    "Unpacking": _FETCHING_ENGINE,
    "Starting Elasticsearch": _STARTING_ENGINE,
    "Waiting for Elasticsearch": _STARTING_ENGINE,
}
_OF_AN_UPGRADE = {
    "Upgrading": _BACKING_UP,
    "Backing up": _BACKING_UP,
    "Rebuilding the people index": Message("Rebuilding the index of people"),
    "Rebuilding the items index": Message("Rebuilding the index of items"),
    "Rebuilding the ties index": Message("Rebuilding the index of ties"),
    "Rebuilding the revisions index": Message("Rebuilding the records’ history"),
    "Rebuilding": Message("Rebuilding the smaller indices"),
    "Waiting for another command to finish rebuilding": _WAITING,
}


class Announced:
    """Progress that is `shown` as before, and that readers are told of at each whole per cent."""

    def __init__(self, shown: Progress, tell: Callable[[Step], None]) -> None:
        self._shown, self._tell = shown, tell
        self._is_upgrade = False

    @contextmanager
    def __call__(self, description: str, total: int | None = None) -> Iterator[Advance]:
        upgrading = _wording(description, _OF_AN_UPGRADE)
        self._is_upgrade |= upgrading is not None
        doing = upgrading or _wording(description, _OF_A_START)
        step, done = Step(self._is_upgrade, doing, 0 if total else None), 0

        def advance(count: int) -> None:
            nonlocal step, done
            show(count)
            done += count
            if total and (percent := min(100 * done // total, 100)) != step.percent:
                step = step._replace(percent=percent)
                self._tell(step)

        self._tell(step)
        with self._shown(description, total) as show:
            yield advance
        self._tell(Step(self._is_upgrade))


def _wording(description: str, wordings: dict[str, Message]) -> Message | None:
    return next((said for start, said in wordings.items() if description.startswith(start)), None)
