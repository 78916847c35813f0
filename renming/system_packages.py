"""Installs a package with the system's package manager, where that takes no password.

run.py uses this before anything is installed, so it imports only the standard library.
"""

import os
import shutil
import subprocess
import sys

_INSTALLING = {
    "apt-get": ["install", "-y", "--no-install-recommends"],
    "dnf": ["install", "-y"],
    "zypper": ["--non-interactive", "install"],
    "pacman": ["-S", "--noconfirm", "--needed"],
}
_LONGEST_SECONDS = 900


def find_manager(path: str | None = None) -> str | None:
    found = (shutil.which(name, path=path) for name in _INSTALLING)
    manager = next(filter(None, found), None)
    return manager if manager and _succeeds(["true"], is_quiet=True) else None


def install(manager: str, package: str) -> bool:
    """Prints nothing unless it fails."""
    name = manager.rpartition("/")[2]
    command = ["env", "DEBIAN_FRONTEND=noninteractive", manager]
    if name == "apt-get":
        _succeeds([*command, "update"])
    return _succeeds([*command, *_INSTALLING[name], package])


def _succeeds(command: list[str], *, is_quiet: bool = False) -> bool:
    as_root = [] if os.geteuid() == 0 else ["sudo", "-n"]
    try:
        done = subprocess.run(
            [*as_root, *command],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_LONGEST_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    if done.returncode and not is_quiet:
        sys.stderr.write(done.stderr.decode(errors="replace"))
    return not done.returncode
