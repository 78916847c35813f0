"""What the table scripts share: reading Unicode's data files and writing a table."""

import argparse
import bz2
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

INDEXER = Path(__file__).parent.parent / "renming" / "indexer"


def unicode_folder(description: str | None) -> Path:
    """The folder of Unicode data named on the command line."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "folder",
        type=Path,
        help="holds Unihan_*.txt (or .txt.bz2) and EquivalentUnifiedIdeograph.txt, "
        "as /usr/share/unicode does with Debian's unicode-data package",
    )
    folder: Path = parser.parse_args().folder
    if not any(folder.glob("Unihan_Variants.txt*")):
        parser.error(f"{folder} has no Unihan_Variants.txt")
    return folder


def lines(path: Path) -> Iterator[str]:
    """The lines of a plain or compressed data file, without comments."""
    data = path.read_bytes() if path.exists() else bz2.decompress(Path(f"{path}.bz2").read_bytes())
    for line in data.decode().splitlines():
        if content := line.partition("#")[0].strip():
            yield content


def character(code: str) -> str:
    """The character of `U+4E18` or `U+4E18<kMatthews`."""
    return chr(int(code.removeprefix("U+").partition("<")[0], 16))


def fields(path: Path) -> dict[str, dict[str, list[str]]]:
    """A Unihan file as field, then character, then values."""
    found: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for line in lines(path):
        code, field, values = line.split("\t")
        found[field][character(code)] = values.split()
    return found


def write_table(path: Path, credit: str, heads: Mapping[str, str]) -> None:
    """Writes one row for each value of `heads`, followed by the characters that have it."""
    groups: dict[str, str] = defaultdict(str)
    for char, head in sorted(heads.items()):
        if char != head:
            groups[head] += char
    comments = [f"# {line}\n" for line in credit.splitlines()]
    rows = [f"{head}\t{chars}\n" for head, chars in sorted(groups.items())]
    path.write_text("".join(comments + rows), encoding="utf-8", newline="\n")
    print(f"{path.name}: {sum(map(len, groups.values())):,} characters")
