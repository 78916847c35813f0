"""Downloads Eclipse Temurin, a build of Java, and checks it against Adoptium's catalogue."""

import hashlib
import json
import platform
import shutil
import tarfile
import time
from collections.abc import Iterator
from http.client import HTTPException
from pathlib import Path
from urllib.request import Request, urlopen

from renming.engine.files import make_folder, share_tree

VERSION = 21
CATALOGUE = f"https://api.adoptium.net/v3/assets/latest/{VERSION}/hotspot"
SILENT_SECONDS, LONGEST_SECONDS = 30.0, 900.0
_NAMES = {"x86_64": "x64", "amd64": "x64", "arm64": "aarch64", "darwin": "mac"}


class DownloadError(Exception):
    pass


def download(folder: Path) -> None:
    """Into `folder`/temurin, which appears only when it is whole."""
    scratch = folder / ".partial"
    shutil.rmtree(scratch, ignore_errors=True)
    make_folder(scratch)
    try:
        _unpack(_fetch(scratch / "java.tar.gz"), scratch / "unpacked")
        share_tree(scratch / "unpacked")
        shutil.rmtree(folder / "temurin", ignore_errors=True)
        (scratch / "unpacked").rename(folder / "temurin")
    except (OSError, HTTPException, tarfile.TarError) as error:
        raise DownloadError(str(error)) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _fetch(archive: Path) -> Path:
    deadline, digest = time.monotonic() + LONGEST_SECONDS, hashlib.sha256()
    link, checksum = _listed(deadline)
    with archive.open("wb") as file:
        for block in _blocks(link, deadline):
            digest.update(block)
            file.write(block)
    if digest.hexdigest() != checksum:
        raise DownloadError("the file's SHA-256 is not the expected one")
    return archive


def _listed(deadline: float) -> tuple[str, str]:
    system, machine = (
        _NAMES.get(e.lower(), e.lower()) for e in (platform.system(), platform.machine())
    )
    address = f"{CATALOGUE}?image_type=jdk&vendor=eclipse&os={system}&architecture={machine}"
    try:
        package = json.loads(b"".join(_blocks(address, deadline)))[0]["binary"]["package"]
        return package["link"], package["checksum"]
    except (ValueError, LookupError, TypeError):
        raise DownloadError(f"Adoptium lists no Java for {system} on {machine}") from None


def _blocks(address: str, deadline: float) -> Iterator[bytes]:
    request = Request(address, headers={"User-Agent": "renming"})
    with urlopen(request, timeout=SILENT_SECONDS) as answer:
        while block := answer.read1(2**16):
            if time.monotonic() > deadline:
                raise DownloadError(f"it took more than {LONGEST_SECONDS:.0f} seconds")
            yield block


def _unpack(archive: Path, folder: Path) -> None:
    with tarfile.open(archive) as contents:
        contents.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        contents.extractall(folder)
