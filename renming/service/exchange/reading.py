"""Opens a file of people, telling its format from its content."""

import io
from collections.abc import Callable, Iterator

from renming.service.exchange.marc import is_marc, read_marc
from renming.service.exchange.rows import Read, ReadOptions
from renming.service.exchange.tables.headers import Meanings
from renming.service.exchange.tables.judging.opening import clues_to_people
from renming.service.exchange.tables.objects import as_table
from renming.service.exchange.tables.people import read_table
from renming.service.exchange.tables.sources import Objects, Table, open_source
from renming.service.exchange.tables.unpacking import unpack


def read_people(
    file: io.BufferedReader,
    options: ReadOptions,
    seeing: Callable[[Table], Table] = lambda table: table,
) -> Iterator[Read]:
    """A table passes through `seeing` first, for a caller that needs the cells as written."""
    content = unpack(file, options.largest_unpacked)
    if is_marc(content.head):
        yield from read_marc(content.stream, options)
        return
    meanings = Meanings(options.mapping, options.saved_mapping)
    with open_source(content, options, clues_to_people(meanings)) as opened:
        source = opened
        if isinstance(opened, Objects) and (options.mapping or not options.strict):
            source = as_table(opened, options.public_notes)
        if isinstance(source, Table):
            yield from read_table(seeing(source), meanings, options)
        else:
            yield source.layout
            yield from source.rows
