"""Public times, as text in UTC to the millisecond: `2001-10-09T08:30:00.000Z`.

In that form they sort as text, and stand in an address unescaped.
"""

from datetime import UTC, datetime, timedelta
from typing import TypeGuard

_TICK = timedelta(milliseconds=1)


def moment_of(time: datetime) -> str:
    return time.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def present() -> str:
    return moment_of(datetime.now(UTC))


def is_moment(value: object) -> TypeGuard[str]:
    try:
        return isinstance(value, str) and moment_of(datetime.fromisoformat(value)) == value
    except (ValueError, OverflowError):
        return False


def after(earlier: str | None, moment: str) -> str:
    """`moment`, or just after `earlier` if the clock has not passed that."""
    if earlier is None or earlier < moment:
        return moment
    return moment_of(datetime.fromisoformat(earlier) + _TICK)


def whole_second(moment: str) -> str:
    """The start of the moment's second."""
    return moment[:-4] + "000Z"
