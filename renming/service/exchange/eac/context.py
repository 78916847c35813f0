"""What a document says besides the person's own record."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from renming.service.codes.tables import CodeTables
from renming.service.records.credits import Credit
from renming.service.ties.circles import Connection


@dataclass(frozen=True)
class EacContext:
    institution: str  # its code
    site_name: str
    address_of: Callable[[int], str]  # a person's page
    tables: CodeTables
    credits: Sequence[Credit] = ()
    tied: Sequence[Connection] = ()
    ties_left_out: int = 0
    ties_address: str = ""  # where all of the person's ties are listed
