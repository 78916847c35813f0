"""Finds a Java that can run Elasticsearch, and fetches one where the machine has none."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from pathlib import Path

from renming.engine.account import Account
from renming.engine.errors import EngineError
from renming.engine.files import make_folder, share_tree
from renming.engine.progress import Progress

OLDEST = 17
FETCHED = "21"


def find_java(
    named: Path | None,
    cache: Path,
    account: Account,
    progress: Progress,
    environ: Mapping[str, str] = os.environ,
) -> Path:
    """A Java home. One that the settings name must work; any other is skipped if it does not."""
    if named:
        if fault := _fault(named):
            raise EngineError(
                f"{named} {fault}. Set RENMING_ENGINE_JAVA_HOME to a JDK {OLDEST} or later."
            )
        account.must_reach(named, "RENMING_ENGINE_JAVA_HOME")
        return named.resolve()
    for home in _installed(environ):
        if not _fault(home) and not account.obstacle(home):
            return home.resolve()
    return _fetch(cache / "java", progress)


def _installed(environ: Mapping[str, str]) -> Iterator[Path]:
    for variable in ("ES_JAVA_HOME", "JAVA_HOME"):
        if environ.get(variable):
            yield Path(environ[variable])
    if java := shutil.which("java", path=environ.get("PATH", "")):
        yield Path(java).resolve().parent.parent
        # On macOS and under version managers, `java` is only a shim: it knows the real home.
        report = subprocess.run(
            [java, "-XshowSettings:properties", "-version"], capture_output=True
        )
        if home := re.search(r"java\.home = (.+)", os.fsdecode(report.stderr)):
            yield Path(home[1])


def _fault(home: Path) -> str | None:
    """Why this Java cannot run Elasticsearch, if it cannot."""
    try:
        release = (home / "release").read_text(encoding="utf-8", errors="replace")
    except OSError:
        release = ""
    version = re.search(r'^JAVA_VERSION="(?:1\.)?(\d+)', release, re.MULTILINE)
    if not version or not os.access(home / "bin" / "java", os.X_OK):
        return "is not a Java home"
    if int(version[1]) < OLDEST:
        return f"holds Java {version[1]}, which is too old"
    if "MODULES=" in release and "jdk.jdi" not in release:
        return "holds a trimmed Java, without the module jdk.jdi"
    return None


def _fetch(folder: Path, progress: Progress) -> Path:
    import cjdk

    try:
        make_folder(folder)
        with progress(f"Getting Java {FETCHED}, as no Java {OLDEST} or later is installed"):
            home = cjdk.java_home(
                vendor="temurin", version=FETCHED, cache_dir=folder, progress=False
            )
        share_tree(folder)
    except (cjdk.CjdkError, OSError) as error:
        raise EngineError(
            f"Elasticsearch needs Java {OLDEST} or later, and none could be downloaded: {error}. "
            "Install one (on Debian or Ubuntu: apt install default-jdk-headless), "
            "or set RENMING_ENGINE_JAVA_HOME."
        ) from error
    return Path(home)
