"""The backup file: gzipped JSON Lines, with a header first and a checksum last."""

import gzip
import hashlib
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from importlib.metadata import version
from typing import IO, Any

import orjson

from renming.service.errors import UnreadableFileError
from renming.service.store.dumping import Document
from renming.service.store.generations import FORMAT_VERSION, refuse_newer

_LONGEST_LINE = 256 * 2**20
_NOT_A_BACKUP = "This is not a renming backup. Nothing was changed."


def write_backup(documents: Iterable[Document], file: IO[bytes]) -> None:
    digest, counts = hashlib.sha256(), Counter[str]()
    with gzip.GzipFile("", "wb", compresslevel=6, fileobj=file) as packed:

        def write(value: Any) -> None:
            line = orjson.dumps(value, option=orjson.OPT_APPEND_NEWLINE)
            digest.update(line)
            packed.write(line)

        created = datetime.now(UTC).isoformat(timespec="seconds")
        write({"renming_backup": FORMAT_VERSION, "created": created, "by": version("renming")})
        for document in documents:
            counts[document.collection] += 1
            write(list(document))
        write({"counts": counts, "sha256": digest.hexdigest()})


def read_backup(file: IO[bytes]) -> Iterator[Document]:
    """Only a reading that reaches the end without an error has shown the file to be whole."""
    file.seek(0)
    if file.read(2) != b"\x1f\x8b":
        raise UnreadableFileError(_NOT_A_BACKUP)
    file.seek(0)
    try:
        with gzip.GzipFile(mode="rb", fileobj=file) as packed:
            yield from _documents(iter(lambda: packed.readline(_LONGEST_LINE), b""))
    except (EOFError, gzip.BadGzipFile, zlib.error, orjson.JSONDecodeError) as error:
        raise _damaged(str(error)) from None


def check_backup(file: IO[bytes]) -> Counter[str]:
    """Reads it all. Returns the number of documents in each index."""
    return Counter(document.collection for document in read_backup(file))


def _documents(lines: Iterator[bytes]) -> Iterator[Document]:
    header = next(lines, b"")
    format = (
        orjson.loads(header)["renming_backup"] if header.startswith(b'{"renming_backup":') else None
    )
    if not isinstance(format, int):
        raise UnreadableFileError(_NOT_A_BACKUP)
    refuse_newer(format)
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
