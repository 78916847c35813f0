"""When someone can have been born and died, from whatever dates are known of them."""

from collections.abc import Sequence
from typing import NamedTuple

from renming.indexer import edtf
from renming.indexer.edtf import Years
from renming.record import Event, Record

LONGEST_LIFE = 110


class Lifespan(NamedTuple):
    birth: Years
    death: Years

    @property
    def alive(self) -> Years:
        """Every year in which they may have been."""
        return Years(self.birth.first, self.death.last)


def lifespan(
    birth: Years | None, death: Years | None, active: Sequence[Years] = ()
) -> Lifespan | None:
    """An end that is unknown or open lies within a lifetime of the dates that are known.

    With neither end known, it lies around the times at which they were `active`, such as the
    year of a degree.
    """
    known = () if birth or death else active
    if not (birth or death or known):
        return None
    return Lifespan(
        _closed(birth, [Years(at.first - LONGEST_LIFE, at.last) for at in (death, *known) if at]),
        _closed(death, [Years(at.first, at.last + LONGEST_LIFE) for at in (birth, *known) if at]),
    )


def stated_years(record: Record, event: Event) -> Years | None:
    western = record.get(event, {}).get("western")
    return edtf.years(western) if western and not edtf.has_no_year(western) else None


def stated_ends(record: Record) -> tuple[Years | None, Years | None]:
    """The years of birth and of death, where they are stated. The other closes an open one."""
    birth, death = stated_years(record, "birth"), stated_years(record, "death")
    life = lifespan(birth, death)
    return (birth and life.birth, death and life.death) if life else (None, None)


def _closed(stated: Years | None, limits: list[Years]) -> Years:
    """Narrowed by each limit that leaves some year. A date with both its ends stands as it is."""
    if stated and not stated.is_open:
        return stated
    span = stated or Years(edtf.EARLIEST, edtf.LATEST)
    for limit in limits:
        if span.gap(limit) <= 0:
            span = Years(max(span.first, limit.first), min(span.last, limit.last))
    return span
