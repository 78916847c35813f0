"""Date conversion, for someone who is typing one."""

from typing import Any

from renming.indexer.dates import Conversion, Dated, Hints, Outcome, convert, tenure_years
from renming.indexer.edtf import EARLIEST, LATEST, of_year
from renming.record import Record
from renming.service.records.dating import best_readings, hints_for
from renming.service.records.typed_dates import in_chinese_box
from renming.service.store.codes import Codes


class Dates:
    def __init__(self, codes: Codes, in_republic_years: bool = False) -> None:
        self._codes, self._in_republic_years = codes, in_republic_years

    def convert(self, text: str, person: Record) -> tuple[Conversion, Dated | None]:
        """The readings, and the one that fits `person`, unless that is in doubt."""
        hints = hints_for(person, self._codes.recent())
        conversion = self._converted(text, hints)
        fitting = best_readings(conversion, hints)
        in_doubt = len({each.western for each in fitting}) != 1
        return conversion, None if in_doubt else fitting[0]

    def describe(self, text: str, person: Record) -> dict[str, Any]:
        """The text's readings as a date and as terms of office, as JSON."""
        hints = hints_for(person, self._codes.recent())
        conversion, terms = self._converted(text, hints), tenure_years(text, hints)
        if conversion.outcome is Outcome.UNREADABLE and len(terms) == 1:
            span = "/".join(map(of_year, terms[0]))
            conversion = Conversion(Outcome.CONVERTED, (Dated(span, text),))
        return {
            "outcome": conversion.outcome,
            "candidates": list(map(_described, conversion.candidates)),
            "reason": conversion.reason,
            "tenure": list(map(list, terms)),
        }

    def _converted(self, text: str, hints: Hints) -> Conversion:
        return convert(in_chinese_box(text, self._in_republic_years), hints)


def _described(dated: Dated) -> dict[str, Any]:
    return {
        "western": dated.western,
        "chinese": dated.chinese,
        "era": dated.era and dated.era.name,
        "dynasty": dated.era and dated.era.state,
        "first_year": None if dated.years.first == EARLIEST else dated.years.first,
        "last_year": None if dated.years.last == LATEST else dated.years.last,
        "approximate": dated.approximate,
    }
