"""The surname in a row's heading, and when there is none to be taken."""

import re

from renming.indexer.splitting import split_name
from renming.record import JsonObject
from renming.service.exchange.tables import cell_kinds
from renming.service.records.schema import NAME


def surname_in(record: JsonObject) -> str:
    """Empty if the name has none."""
    if record.get("surname") == record.get("name"):  # it is kept whole
        return ""
    surname, forename = split_name(record.get("name", "")[:NAME])
    return str(record.get("surname") or (surname if forename else ""))


def with_surname(surname: str, name: str) -> str:
    """A kinsman's whole name, if the cell has only his forename."""
    forename = re.split("[(（]", name)[0].strip()
    whole = len(forename) > 2 or (len(forename) > len(surname) and name.startswith(surname))
    return name if whole or not forename else surname + name


def keep_whole_unless_known(record: JsonObject) -> None:
    """Among monks or Japanese, 一行 is no Mr 一."""
    name = record.get("name", "")
    if name.isalpha() and "surname" not in record and not cell_kinds.is_usual_name(name):
        surname = split_name(name[:NAME])[0]
        record |= {"surname": name} if len(surname) == 1 and surname not in "釋释" else {}
