"""Gets the Elasticsearch server onto this machine, once."""

import hashlib
import shutil
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path

from renming.engine.errors import EngineError, using_folder
from renming.engine.files import make_folder, share_tree
from renming.engine.lock import holding
from renming.engine.progress import Progress

GROUP = "org.elasticsearch.distribution.integ-test-zip"
VERSION = "8.19.21"
SHA256 = "215d5f3dbf0609a149f6218a9e47b6ae2df34ebbff3c5754e35f15a5e5393c8a"
LAUNCHER = "bin/elasticsearch"
DOWNLOAD_ATTEMPTS = 3


def find_distribution(cache: Path, named: Path | None, progress: Progress) -> Path:
    """The folder of an unpacked server: the zip or folder `named`, or else the pinned build."""
    if named is None:
        return _install(
            cache / f"elasticsearch-{VERSION}",
            lambda scratch: fetch_verified(lambda: _download(scratch, progress), SHA256),
            progress,
        )
    if (named / LAUNCHER).is_file():
        return named
    if not zipfile.is_zipfile(named):
        raise EngineError(
            f"{named} is neither a zip file nor a folder that holds {LAUNCHER}. "
            "Correct RENMING_ENGINE_DISTRIBUTION, or unset it to have Elasticsearch downloaded."
        )
    return _install(cache / f"elasticsearch-{_sha256(named)[:16]}", lambda _: named, progress)


def fetch_verified(download: Callable[[], Path], sha256: str) -> Path:
    """Download until the file is whole."""
    for _ in range(DOWNLOAD_ATTEMPTS):
        try:
            archive = download()
        except (OSError, RuntimeError) as error:
            problem = str(error)
            continue
        if _sha256(archive) == sha256:
            return archive
        problem = "the file's SHA-256 is not the expected one"
    raise EngineError(
        f"Cannot download Elasticsearch {VERSION}: {problem}. Check the network and try again, "
        "or set RENMING_ENGINE_DISTRIBUTION to a copy of it, zipped or unpacked."
    )


def _download(scratch: Path, progress: Progress) -> Path:
    from jgo.maven import MavenContext, PythonResolver

    # jgo would take the remains of a cut download for the whole file.
    repository = scratch / "download"
    shutil.rmtree(repository, ignore_errors=True)
    resolver = PythonResolver(
        progress_callback=lambda _, size: progress(f"Downloading Elasticsearch {VERSION}", size)
    )
    maven = MavenContext(resolver, repo_cache=repository, local_repos=[], timeout=60)
    release = maven.project(GROUP, "elasticsearch").at_version(VERSION)
    return Path(release.artifact(packaging="zip").resolve())


def _install(target: Path, get_archive: Callable[[Path], Path], progress: Progress) -> Path:
    """Unpack beside `target` and rename, so that a folder of that name is always complete."""
    with using_folder(target.parent, "RENMING_CACHE"):
        if (target / LAUNCHER).is_file():
            return target
        make_folder(target.parent)
        waiting = "Waiting for another command to fetch Elasticsearch"
        with holding(target.parent / "elasticsearch.lock", progress, waiting):
            if (target / LAUNCHER).is_file():
                return target
            scratch = target.with_name(f"{target.name}.partial")
            for remains in (scratch, target):
                shutil.rmtree(remains, ignore_errors=True)
            make_folder(scratch, 0o700)
            try:
                archive = get_archive(scratch)
                with progress("Unpacking Elasticsearch"):
                    _unpack(archive, scratch / "unpacked").rename(target)
            finally:
                shutil.rmtree(scratch, ignore_errors=True)
    return target


def _unpack(archive: Path, folder: Path) -> Path:
    advice = "Set RENMING_ENGINE_DISTRIBUTION to a complete copy of Elasticsearch."
    try:
        with zipfile.ZipFile(archive) as contents:
            contents.extractall(folder)
    except (zipfile.BadZipFile, zlib.error) as error:
        raise EngineError(f"{archive} is damaged: {error}. {advice}") from None
    for root in [folder, *folder.glob("*")]:
        if (root / LAUNCHER).is_file():
            share_tree(root)
            return root
    raise EngineError(f"{archive} holds no {LAUNCHER}. {advice}")


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
