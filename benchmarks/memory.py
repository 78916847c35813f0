"""Peak memory of the commands that stream: `python -m benchmarks.memory DATA_FOLDER`."""

import gzip
import os
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import click
import psutil

from benchmarks.workbench import CBDB, print_table, scratch_catalogue


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def memory(data: Path) -> None:
    """Run each command on a tenth of the CBDB people, and on them all."""
    header, *rows = gzip.decompress((data / CBDB).read_bytes()).splitlines(keepends=True)
    tenth, whole = (_peaks(b"".join((header, *each))) for each in (rows[::10], rows))
    print_table(
        "Peak memory, in MB",
        ["command", f"{len(rows[::10]):,} people", f"{len(rows):,} people", "ratio"],
        ([name, tenth[name], whole[name], f"{whole[name] / tenth[name]:.2f}"] for name in whole),
    )


def _peaks(people: bytes) -> dict[str, int]:
    with tempfile.TemporaryDirectory() as folder, scratch_catalogue() as catalogue:
        Path(folder, "people.csv").write_bytes(people)
        variables = os.environ | {"RENMING_INDEX_PREFIX": catalogue.settings.index_prefix}
        commands = {
            "import": "import people.csv --add-codes",
            "export as JSON Lines": "export -o out",
            "export as xlsx": "export --format xlsx -o out",
            "backup": "backup out",
            "reindex": "reindex",
        }
        return {name: peak_of(words.split(), folder, variables) for name, words in commands.items()}


def peak_of(
    arguments: list[str], folder: str, variables: dict[str, str], *, may_refuse: bool = False
) -> int:
    """The command reports its own peak: what `wait4` gives begins at this process's size.

    Its other processes are added, at the most that they were seen to hold.
    Status 1, for a row that was refused, is a failure unless it `may_refuse`.
    """
    measuring = (
        "import atexit, re, renming.cli;"
        "status = lambda: open('/proc/self/status').read();"
        "atexit.register(lambda: print(re.search(r'VmHWM:\\s*(\\d+)', status())[1]));"
        "renming.cli.main()"
    )
    command = [sys.executable, "-c", measuring, *arguments]
    with tempfile.TemporaryFile() as output:
        process, workers = psutil.Popen(command, cwd=folder, env=variables, stdout=output), 0
        while process.poll() is None:
            time.sleep(0.05)
            with suppress(psutil.Error):
                workers = max(workers, sum(each.memory_info().rss for each in process.children()))
        if process.returncode not in (0, may_refuse):
            raise SystemExit(f"`renming {arguments[0]}` failed.")
        output.seek(0)
        return (int(output.read().split()[-1]) * 1024 + workers) // 2**20


if __name__ == "__main__":
    memory()
