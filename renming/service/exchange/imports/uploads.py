"""Files sent through the browser: kept for a while, previewed, and imported in the background."""

import hashlib
import logging
import re
import secrets
import shutil
import threading
import time
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO
from weakref import WeakSet

from filelock import FileLock

from renming.config.settings import Settings
from renming.message import Message, message_of
from renming.service.access import Identity, Permission
from renming.service.errors import (
    InvalidError,
    NotFoundError,
    RenmingError,
    UnavailableError,
    UnreadableFileError,
)
from renming.service.exchange.imports.intake import Intake
from renming.service.exchange.imports.loading import SHOWN, Import, ImportOptions
from renming.service.exchange.imports.report import Digest, Remark, ReportFile, Tally
from renming.service.exchange.imports.service import SITE_STOPPED, Imports
from renming.service.exchange.reading import read_people
from renming.service.exchange.rows import BadRow, Layout, Notice, ReadOptions, Row, Skipped
from renming.service.records.person import Record, summary
from renming.service.store.codes import Codes

LARGEST_UPLOAD = 100 * 2**20
LARGEST_UNPACKED = 2**30
PREVIEW_ROWS = 10

_PREVIEW_READS, _PREVIEW_TABLE_ROWS = 200, 5000
_SECONDS_TO_STOP = 20
_KEPT_SECONDS = 30 * 24 * 3600
_log = logging.getLogger(__name__)


@dataclass
class Preview:
    name: str
    layout: Layout | None = None
    people: list[tuple[int, Record]] = field(default_factory=list)  # line and summary
    remarks: list[Remark] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)
    failure: str = ""
    records: list[tuple[int, Record]] = field(default_factory=list)  # the first few, whole

    @property
    def digest(self) -> Digest:
        digest = Digest()
        for remark in self.remarks:
            digest.add(remark)
        return digest


class Uploads:
    def __init__(self, settings: Settings, codes: Codes, imports: Imports) -> None:
        self._folder = settings.home / "uploads" / settings.index_prefix
        self._required, self._codes, self._imports = settings.required_fields, codes, imports
        self._loading = WeakSet[threading.Thread]()
        self._stopping = threading.Event()

    def receive(self, identity: Identity, name: str, content: IO[bytes]) -> str:
        """Returns the token by which the file is known from now on."""
        identity.require(Permission.CATALOGUE)
        self._folder.parent.mkdir(parents=True, exist_ok=True)
        self._folder.mkdir(mode=0o700, exist_ok=True)
        self._sweep()
        token = secrets.token_hex(16)
        with (self._folder / token).open("wb") as file:
            shutil.copyfileobj(content, file)
        (self._folder / f"{token}.name").write_text(name[:200], "utf-8", "replace")
        return token

    def preview(
        self, identity: Identity, token: str, reading: ReadOptions, *, add_codes: bool = False
    ) -> Preview:
        """How the first rows would be read."""
        path, name = self._find(identity, token)
        preview = Preview(name)
        intake = Intake(
            self._codes,
            self._required,
            preview.tally,
            add_codes=add_codes,
            dry_run=True,
            strict=reading.strict,
        )
        try:
            with path.open("rb") as file:
                opening = replace(_limited(reading), most_rows=_PREVIEW_TABLE_ROWS)
                for count, read in enumerate(read_people(file, opening)):
                    if len(preview.people) == PREVIEW_ROWS or count == _PREVIEW_READS:
                        break
                    _add_to_preview(read, intake, preview)
        except UnreadableFileError as error:
            preview.failure = message_of(error)
        return preview

    def start(
        self, identity: Identity, token: str, options: ImportOptions, request_key: str
    ) -> int:
        """Returns the import's id at once. The same request again gets the same import."""
        path, name = self._find(identity, token)
        if options.add_codes:
            identity.require(Permission.ADMINISTER)
        options = replace(options, reading=_limited(options.reading))
        request = hashlib.sha256(ascii((request_key, options)).encode()).hexdigest()
        started = self._folder / f"{token}.{request}"
        with FileLock(self._folder / f"{token}.lock"):
            if not started.exists():
                job = self._imports.start(identity, name, options)
                started.write_text(str(job.id))
                loading = threading.Thread(target=self._load, args=(job, path), daemon=True)
                loading.start()
                self._loading.add(loading)
            return int(started.read_text())

    def stop(self) -> None:
        """End the imports under way after their present batch, so that the log can say so."""
        self._stopping.set()
        deadline = time.monotonic() + _SECONDS_TO_STOP
        for loading in list(self._loading):
            loading.join(deadline - time.monotonic())

    def report(self, identity: Identity, id: int) -> Path | None:
        """The path of an import's report. None if it was run by command, or long ago."""
        identity.require(Permission.CATALOGUE)
        path = self._folder / f"report-{id}.csv"
        return path if path.exists() else None

    def _load(self, job: Import, path: Path) -> None:
        size = path.stat().st_size or 1
        report_path = self._folder / f"report-{job.id}.csv"
        with (
            path.open("rb") as file,
            report_path.open("w", 1, "utf-8-sig", "replace", "") as report,
        ):

            def progress() -> float:
                if self._stopping.is_set():
                    raise UnavailableError(SITE_STOPPED)
                return 1.0 if file.closed else file.tell() / size

            rows = ReportFile(report)
            try:
                with closing(self._imports.run(job, file, progress)) as remarks:
                    for remark in remarks:
                        rows.add(remark)
            except RenmingError as error:
                rows.add(Remark("stopped", None, str(error)))
            except Exception:
                _log.exception("Import %s failed.", job.id)

    def _find(self, identity: Identity, token: str) -> tuple[Path, str]:
        identity.require(Permission.CATALOGUE)
        if not (re.fullmatch("[0-9a-f]{32}", token) and (self._folder / f"{token}.name").exists()):
            raise NotFoundError(Message("That upload is no longer here. Send the file again."))
        return self._folder / token, (self._folder / f"{token}.name").read_text("utf-8")

    def _sweep(self) -> None:
        for path in self._folder.iterdir():
            with suppress(FileNotFoundError):
                if path.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    path.unlink()


def _limited(reading: ReadOptions) -> ReadOptions:
    return replace(reading, largest_unpacked=LARGEST_UNPACKED)


def _add_to_preview(read: object, intake: Intake, preview: Preview) -> None:
    match read:
        case Layout():
            preview.layout = read
        case Notice():
            preview.remarks.append(Remark("note", read.line, read.text))
        case BadRow():
            preview.remarks.append(Remark("refused", read.line, read.cause))
        case Skipped():
            preview.tally.skipped[read.kind] += 1
        case Row():
            try:
                taken = intake.take(read)
            except InvalidError as error:
                preview.remarks.append(Remark("refused", read.line, str(error)))
                return
            preview.people.append((read.line, summary(read.line, taken.record)))
            preview.records += [(read.line, taken.record)][: SHOWN - len(preview.records)]
            preview.remarks += taken.remarks()
            preview.tally.count_joined(read.rows)
