"""A place in the timeline, as a client sends it back."""

from collections.abc import Sequence

from renming.service.records.moments import is_moment
from renming.service.records.schema import LARGEST_ID


def position_from(values: Sequence[object]) -> tuple[str, int]:
    """A time and a serial. Raises ValueError for anything else."""
    time, id = values
    if not (is_moment(time) and type(id) is int and 0 <= id <= LARGEST_ID):
        raise ValueError("not a position")
    return time, id
