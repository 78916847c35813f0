"""A title's gender. Madame Gao is no man, though she may be someone whose record does not say."""

from collections.abc import Iterable, Iterator
from enum import StrEnum

from renming.indexer.names.ranking import Probe
from renming.indexer.probes import AllOf, NoValue


class Gender(StrEnum):
    """The value is the code that a record has."""

    WOMAN = "女"
    MAN = "男"


def of_gender(gender: Gender | None, probes: Iterable[Probe]) -> Iterator[Probe]:
    """The probes, closed to those whose record gives the other gender. None closes nothing."""
    for probe in probes:
        yield (
            Probe(probe.tier, probe.role, AllOf((probe.clause, open_to(gender))))
            if gender
            else probe
        )


def open_to(gender: Gender) -> NoValue:
    return NoValue("gender", Gender.MAN if gender is Gender.WOMAN else Gender.WOMAN)
