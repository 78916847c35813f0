"""A reviewed text as a table, with a row for each place at which a name stands."""

from typing import IO

from renming.message import Message
from renming.service.annotation.table import NameTable, TableFormat, Translator
from renming.service.credits import Crediting
from renming.service.reviewing.review import ReviewedText


def write_table(
    review: ReviewedText,
    file: IO[bytes],
    format: TableFormat,
    credits: Crediting | None = None,
    translated: Translator = str,
) -> None:
    table, settled = NameTable(credits, translated), review.settled()
    rows = list(table.rows(review.passage.text, [place for _, place in settled]))
    probability = table.headers.index(translated(Message("match probability")))
    for row, (name, _) in zip(rows, settled, strict=True):
        if name.choice in name.row.unweighed:  # someone who was looked up has no probability
            row[probability] = ""
    table.write([table.headers, *rows], file, format)
