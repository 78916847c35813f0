"""Reads the character tables shipped in the package."""

import hashlib
from collections.abc import Iterator
from pathlib import Path


def rows(table: Path) -> Iterator[list[str]]:
    """The tab-separated cells of each line that is not blank or a comment."""
    with table.open(encoding="utf-8") as lines:
        for line in lines:
            if line != "\n" and not line.startswith("#"):
                yield line.removesuffix("\n").split("\t")


def translation(table: Path) -> dict[int, str]:
    """A `str.translate` table from rows of a representative and the forms it stands for."""
    return {ord(form): head for head, forms in rows(table) for form in forms}


def digest(rules: str, *tables: Path) -> str:
    """A short fingerprint of the tables' content, whatever their comments and line ends."""
    content = hashlib.sha256(rules.encode())
    for table in tables:
        for row in rows(table):
            content.update(("\n" + "\t".join(row)).encode())
    return content.hexdigest()[:12]
