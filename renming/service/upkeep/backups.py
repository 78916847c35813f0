"""Taking, keeping and restoring backups."""

import re
import threading
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import IO

from renming.config.settings import Settings
from renming.engine.progress import Progress, silent
from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.errors import ConflictError, UnavailableError
from renming.service.files import replacing
from renming.service.store import Store, dumping
from renming.service.store.dumping import Document
from renming.service.upkeep.backup_file import check_backup, read_backup, write_backup

_STAMP = "%Y%m%dT%H%M%S%fZ"
_ABANDONED_AFTER = timedelta(days=1)


@dataclass(frozen=True)
class Kept:
    path: Path
    taken: datetime
    size: int


class Backups:
    def __init__(self, settings: Settings, store: Store) -> None:
        self._settings, self._store = settings, store
        self.folder = settings.backup_folder or settings.home / "backups"

    def take(
        self, path: Path, progress: Progress = silent, stopping: threading.Event | None = None
    ) -> Counter[str]:
        """The file is read back before it counts. It holds password hashes, so it is private."""

        def documents() -> Iterator[Document]:
            for document in dumping.dump(self._store.indices, progress):
                if stopping and stopping.is_set():
                    raise UnavailableError(Message("The site stopped before the backup was done."))
                yield document

        with replacing(path, private=True) as file:
            write_backup(documents(), file)
            return check_backup(file)

    def take_scheduled(self, stopping: threading.Event) -> str:
        # Or an installation that had lost its data would, in time, lose its backups too.
        if self._store.is_empty():
            return Message("There is nothing to back up.")
        path = self._new_path("")
        self.take(path, stopping=stopping)
        for old in self._kept()[self._settings.backup_keep :]:
            old.path.unlink(missing_ok=True)
        for partial in self.folder.glob(f".{self._settings.index_prefix}-*.part"):
            if (
                datetime.fromtimestamp(partial.stat().st_mtime, UTC)
                < datetime.now(UTC) - _ABANDONED_AFTER
            ):
                partial.unlink(missing_ok=True)
        return Message("Saved {path}.", path=str(path))

    def kept(self, identity: Identity) -> list[Kept]:
        """The scheduled backups, the newest first."""
        identity.require(Permission.ADMINISTER)
        return self._kept()

    def restore(
        self, file: IO[bytes], *, replace: bool, progress: Progress = silent
    ) -> Path | None:
        """Returns where what was replaced has been backed up, if there was anything."""
        total = check_backup(file).total()

        def require_empty() -> None:
            if not (replace or self._store.is_empty()):
                raise ConflictError(
                    "This catalogue is not empty, so nothing was restored. To replace it, "
                    "add --replace; it is backed up first."
                )

        with self._store.upkeep():
            require_empty()
            replaced = None if self._store.is_empty() else self._new_path("-replaced")
            if replaced:
                self.take(replaced, progress)
            last_serial = self._store.people.last_serial()
            documents = _watched(read_backup(file), total, progress)
            dumping.load(self._store.cluster, self._store.indices, documents, require_empty)
            # Addresses of people entered since the backup are out in the world.
            self._store.people.use_serials_up_to(last_serial)
        return replaced

    def _new_path(self, suffix: str) -> Path:
        # Root's node, which runs as another user, must be able to pass through the home.
        self.folder.parent.mkdir(parents=True, exist_ok=True)
        self.folder.mkdir(mode=0o700, exist_ok=True)
        stamp = datetime.now(UTC).strftime(_STAMP)
        return self.folder / f"{self._settings.index_prefix}-{stamp}{suffix}.backup.gz"

    def _kept(self) -> list[Kept]:
        ours = re.compile(
            rf"{re.escape(self._settings.index_prefix)}-(\d{{8}}T\d{{12}}Z)\.backup\.gz"
        )
        names = ((path, ours.fullmatch(path.name)) for path in self.folder.glob("*.backup.gz"))
        kept = [
            Kept(path, datetime.strptime(name[1], _STAMP).replace(tzinfo=UTC), path.stat().st_size)
            for path, name in names
            if name
        ]
        return sorted(kept, key=lambda each: each.taken, reverse=True)


def _watched(documents: Iterator[Document], total: int, progress: Progress) -> Iterator[Document]:
    with progress("Restoring", total or None) as advance:
        for document in documents:
            yield document
            advance(1)
