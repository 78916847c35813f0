"""Files and folders with the permissions that the node needs."""

import os
import tempfile
from pathlib import Path


def make_folder(folder: Path, mode: int = 0o755) -> None:
    """Make a folder and its missing parents. One that exists is left exactly as it is."""
    if folder.is_dir():
        return
    make_folder(folder.parent)
    try:
        folder.mkdir(mode)
    except FileExistsError:
        if not folder.is_dir():
            raise
    else:
        # Root's umask must not shut out the node's user. Any other user's umask is obeyed.
        if os.name == "posix" and os.geteuid() == 0:
            folder.chmod(mode)


def write_private(path: Path, text: str) -> None:
    """Replace a file in one step, with one that only its owner can read."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "w", encoding="utf-8") as file:
            file.write(text)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def share_tree(folder: Path) -> None:
    """Let every user read and run the software that we have just unpacked in `folder`."""
    for path in [folder, *folder.rglob("*")]:
        if not path.is_symlink():
            runs = path.is_dir() or path.parent.name == "bin" or path.stat().st_mode & 0o100
            path.chmod(0o755 if runs else 0o644)
