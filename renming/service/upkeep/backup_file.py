"""The backup file: gzipped JSON Lines, with a header first and a checksum last."""

import gzip
import hashlib
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

import orjson

from renming.service.errors import IncompatibleError, UnreadableFileError
from renming.service.records.person import Status
from renming.service.store.lifecycle.dumping import Document
from renming.service.store.lifecycle.migrations import refuse_newer

_LONGEST_LINE = 256 * 2**20
_NOT_A_BACKUP = "This is not a renming backup. Nothing was changed."


@dataclass
class Census:
    """What a backup holds."""

    documents: Counter[str] = field(default_factory=Counter)  # by index
    live: int = 0  # people who are neither deleted nor merged away

    def add(self, document: Document) -> None:
        self.documents[document.collection] += 1
        if document.collection == "people" and document.source.get("status") == Status.LIVE:
            self.live += 1

    def is_far_below(self, other: "Census") -> bool:
        """Whether this holds far fewer people, in all or live, than `other`.

        Deleted people stay in the store, so only a loss or a restore lowers the number in all.
        """
        has_lost = self.documents["people"] < 0.9 * other.documents["people"]
        return has_lost or self.live < other.live / 2 - 5

    def __str__(self) -> str:
        gone = self.documents["people"] - self.live
        people = "1 person" if self.live == 1 else f"{self.live:,} people"
        return f"{people} and {gone:,} deleted or merged" if gone else people


def write_backup(documents: Iterable[Document], file: IO[bytes], format: int) -> None:
    digest, counts = hashlib.sha256(), Counter[str]()
    with gzip.GzipFile("", "wb", compresslevel=6, fileobj=file) as packed:

        def write(value: Any) -> None:
            line = orjson.dumps(value, option=orjson.OPT_APPEND_NEWLINE)
            digest.update(line)
            packed.write(line)

        created = datetime.now(UTC).isoformat(timespec="seconds")
        write({"renming_backup": format, "created": created, "by": version("renming")})
        for document in documents:
            counts[document.collection] += 1
            write(list(document))
        write({"counts": counts, "sha256": digest.hexdigest()})


def read_backup(file: IO[bytes]) -> Iterator[Document]:
    """The backup's documents. The file is known to be whole only once all have been read."""
    with _lines(file) as lines:
        yield from _documents(lines)


def format_of(file: IO[bytes]) -> int:
    with _lines(file) as lines:
        return _format(next(lines, b""))


def check_backup(file: IO[bytes]) -> Census:
    """Reads the whole file, and raises UnreadableFileError if it is damaged."""
    census = Census()
    for document in read_backup(file):
        census.add(document)
    return census


def census_of(path: Path) -> Census:
    """Counts as much of the file as can be read, since half a backup may be all that is left."""
    census = Census()
    try:
        with suppress(FileNotFoundError, UnreadableFileError), path.open("rb") as file:
            for document in read_backup(file):
                census.add(document)
    except IncompatibleError:
        raise IncompatibleError(
            f"{path} is a backup from a newer renming, and was left as it is."
        ) from None
    return census


@contextmanager
def _lines(file: IO[bytes]) -> Iterator[Iterator[bytes]]:
    file.seek(0)
    if file.read(2) != b"\x1f\x8b":
        raise UnreadableFileError(_NOT_A_BACKUP)
    file.seek(0)
    try:
        with gzip.GzipFile(mode="rb", fileobj=file) as packed:
            yield iter(lambda: packed.readline(_LONGEST_LINE), b"")
    except (EOFError, gzip.BadGzipFile, zlib.error, orjson.JSONDecodeError) as error:
        raise _damaged(str(error)) from None


def _format(header: bytes) -> int:
    format = (
        orjson.loads(header)["renming_backup"] if header.startswith(b'{"renming_backup":') else None
    )
    if not isinstance(format, int) or format < 1:
        raise UnreadableFileError(_NOT_A_BACKUP)
    refuse_newer(format)
    return format


def _documents(lines: Iterator[bytes]) -> Iterator[Document]:
    header = next(lines, b"")
    _format(header)
    digest, counts = hashlib.sha256(header), Counter[str]()
    for number, line in enumerate(lines, start=2):
        match orjson.loads(line):
            case [str(collection), str(id), dict(source)]:
                digest.update(line)
                counts[collection] += 1
                yield Document(collection, id, source)
            case trailer if trailer == {"counts": counts, "sha256": digest.hexdigest()}:
                if next(lines, None) is not None:
                    raise _damaged("there is more after its end")
                return
            case _:
                raise _damaged(f"the checksum does not agree, at line {number}")
    raise _damaged("it is cut short")


def _damaged(cause: str) -> UnreadableFileError:
    return UnreadableFileError(f"The backup is damaged: {cause}. Nothing was changed.")
