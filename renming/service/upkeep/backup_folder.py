"""The backups in the backup folder: their names, and which of them may go."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from renming.service.errors import IncompatibleError
from renming.service.files import remove_abandoned
from renming.service.upkeep.backup_file import Census, census_of

_STAMP = "%Y%m%dT%H%M%S%fZ"


@dataclass(frozen=True)
class Kept:
    path: Path
    taken: datetime
    size: int
    occasion: str = ""  # such as `replaced`; a scheduled backup has none


class BackupFolder:
    """Several catalogues may share a folder, so each looks only at the files with its prefix."""

    def __init__(self, path: Path, prefix: str) -> None:
        self._path, self._prefix = path, prefix

    def new_path(self, occasion: str = "") -> Path:
        # Only the folder itself is private: under root, Elasticsearch runs as another user and must
        # pass through the home.
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.mkdir(mode=0o700, exist_ok=True)
        parts = self._prefix, datetime.now(UTC).strftime(_STAMP), occasion
        return self._path / f"{'-'.join(filter(None, parts))}.backup.gz"

    def kept(self) -> list[Kept]:
        """The newest first."""
        ours = re.compile(rf"{re.escape(self._prefix)}-(\d{{8}}T\d{{12}}Z)-?(.*)\.backup\.gz")
        names = ((path, ours.fullmatch(path.name)) for path in self._path.glob("*.backup.gz"))
        kept = [
            Kept(path, _moment(name[1]), path.stat().st_size, name[2])
            for path, name in names
            if name
        ]
        return sorted(kept, key=lambda each: each.taken, reverse=True)

    def taken_on(self, *occasions: str) -> list[Kept]:
        return [each for each in self.kept() if each.occasion in occasions]

    def prune(self, occasion: str, keep: int, newest: Census) -> list[Kept]:
        """Delete all but the latest, and return those spared because they hold far more people."""
        spared = []
        for old in self.taken_on(occasion)[keep:]:
            if _must_stay(old.path, newest):
                spared.append(old)
            else:
                old.path.unlink(missing_ok=True)
        remove_abandoned(self._path, f"{self._prefix}-")
        return spared


def _must_stay(path: Path, newest: Census) -> bool:
    try:
        return newest.is_far_below(census_of(path))
    except IncompatibleError:  # a backup from a newer version, which this one cannot count
        return True


def _moment(stamp: str) -> datetime:
    return datetime.strptime(stamp, _STAMP).replace(tzinfo=UTC)
