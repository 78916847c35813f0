"""A list that was pasted, as a file that the readers of tables take."""

import io
import re

from renming.service.exchange.rows import ReadOptions
from renming.service.exchange.tables.writing import rows_to_csv

MOST_ROWS = 2000
READING = ReadOptions("utf-8", largest_unpacked=2**20)

_BETWEEN_PEOPLE = re.compile("[、;；]")


def as_table(text: str) -> io.BufferedReader:
    """On a single line, 蘇軾、王安石 is two people."""
    is_one_line = not re.search("[\t\r\n{]", text.strip())
    lines = _BETWEEN_PEOPLE.sub("\n", text) if is_one_line else text
    return io.BufferedReader(io.BytesIO(lines.encode(errors="replace")))


def as_names(text: str) -> io.BufferedReader:
    """Each line is a name, whatever it looks like."""
    lines = as_table(text).read().decode().splitlines()
    file = io.BytesIO()
    rows_to_csv([["name"], *([each] for each in lines)], file)
    return io.BufferedReader(io.BytesIO(file.getvalue()))
