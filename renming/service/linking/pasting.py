"""A list that was pasted, as a file that the readers of tables take."""

import io
import re

from renming.service.exchange.rows import ReadOptions
from renming.service.exchange.tables.headers import NAMING, field_of
from renming.service.exchange.tables.limits import MOST_COLUMNS
from renming.service.exchange.tables.writing import rows_to_csv

MOST_ROWS = 2000
READING = ReadOptions("utf-8", is_text=True)

_BETWEEN_PEOPLE = re.compile("[、;；]+")
_MORE_THAN_NAMES = re.compile(r'[\t\r\n{]|^\[\s*["\[]')  # several lines, a table, or JSON
_JSON = re.compile(r'\s*(?:\[\s*\[|(?:\[\s*)?\{\s*["}])')  # of rows; [宋]蘇軾 is a name


def is_plainly_a_table(text: str) -> bool:
    """Whether it has tabs, is JSON, or opens with headers of which one is for names."""
    if "\t" in text or _JSON.match(text):
        return True
    headers = text.lstrip().partition("\n")[0].split(",", MOST_COLUMNS)
    return len(headers) > 1 and any(field_of(each) in NAMING for each in headers)


def as_table(text: str) -> io.BufferedReader:
    """On a single line, 蘇軾、王安石 is two people."""
    is_one_line = not _MORE_THAN_NAMES.search(text.strip())
    lines = _BETWEEN_PEOPLE.sub("\n", text) if is_one_line else text
    return io.BufferedReader(io.BytesIO(lines.encode(errors="replace")))


def as_names(text: str) -> io.BufferedReader:
    """Each line is a name, whatever it looks like. A line of headers is put above them."""
    lines = io.StringIO(as_table(text.rstrip()).read().decode(), newline=None)
    file = io.BytesIO()
    rows_to_csv([["name"], *([each.removesuffix("\n")] for each in lines)], file)
    return io.BufferedReader(io.BytesIO(file.getvalue()))
