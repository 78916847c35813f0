"""A file in the home that says it has held a catalogue. It outlives the engine's data."""

import logging
from pathlib import Path

from renming.engine.files import make_folder

_TEXT = (
    "This home has held a renming catalogue with this file's name as its index prefix.\n"
    "While the file is here, renming does not take missing indices for a new start.\n"
)
_log = logging.getLogger(__name__)


class Marker:
    def __init__(self, home: Path, prefix: str) -> None:
        self._file = home / "catalogues" / f"{prefix}.txt"

    def exists(self) -> bool:
        return self._file.is_file()

    def write(self) -> None:
        """Only warns on failure: with the data in a cluster, the home may be read-only."""
        try:
            make_folder(self._file.parent.parent, 0o711)
            make_folder(self._file.parent)
            self._file.write_text(_TEXT, "utf-8")
        except OSError as error:
            _log.warning("A loss of the whole catalogue may go unnoticed: %s", error)

    def remove(self) -> None:
        if self.exists():
            self._file.unlink()
