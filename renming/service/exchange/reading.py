"""Opens a file of people, telling its format from its content."""

import io
from collections.abc import Iterator

from renming.service.exchange.marc import is_marc, read_marc
from renming.service.exchange.rows import Read, ReadOptions
from renming.service.exchange.tables.headers import Meanings
from renming.service.exchange.tables.people import read_table
from renming.service.exchange.tables.sources import Table, open_source
from renming.service.exchange.tables.unpacking import unpack


def read_people(file: io.BufferedReader, options: ReadOptions) -> Iterator[Read]:
    content = unpack(file, options.largest_unpacked)
    if is_marc(content.head):
        yield from read_marc(content.stream, options)
        return
    meanings = Meanings(options.mapping)
    with open_source(content, options, meanings.count_known) as source:
        if isinstance(source, Table):
            yield from read_table(source, meanings)
        else:
            yield source.layout
            yield from source.rows
