"""Large cities of today, by which a reader can tell where a small map is. Model-written."""

from typing import NamedTuple

from flask_babel import lazy_gettext as _

from renming.web.maps import project, view

_CITIES = (
    (_("Beijing"), 39.9, 116.4),
    (_("Chengdu"), 30.7, 104.1),
    (_("Guangzhou"), 23.1, 113.3),
    (_("Kunming"), 25.0, 102.7),
    (_("Lanzhou"), 36.1, 103.8),
    (_("Lhasa"), 29.7, 91.1),
    (_("Seoul"), 37.6, 127.0),
    (_("Shanghai"), 31.2, 121.5),
    (_("Shenyang"), 41.8, 123.4),
    (_("Taipei"), 25.0, 121.5),
    (_("Tokyo"), 35.7, 139.7),
    (_("Ürümqi"), 43.8, 87.6),
    (_("Wuhan"), 30.6, 114.3),
    (_("Xi'an"), 34.3, 108.9),
)
# In the map's units: the room that a city's name needs, and that the mark and its name take.
_HALF_A_NAME, _A_LINE = 28, 18
_CLEAR_ACROSS, _CLEAR_ABOVE, _CLEAR_BELOW = 62, 16, 44


class Landmark(NamedTuple):
    name: str  # written above the point
    x: float
    y: float


def landmarks_around(latitude: float, longitude: float) -> list[Landmark]:
    """Those whose names fit in the view around a mark, clear of the name written below it."""
    shown = view((latitude, longitude))
    mark_x, mark_y = project(latitude, longitude)

    def fits(city: Landmark) -> bool:
        is_across = _HALF_A_NAME < city.x - shown.x < shown.width - _HALF_A_NAME
        is_down = _A_LINE < city.y - shown.y < shown.height
        is_in_the_way = (
            abs(city.x - mark_x) < _CLEAR_ACROSS and -_CLEAR_ABOVE < city.y - mark_y < _CLEAR_BELOW
        )
        return is_across and is_down and not is_in_the_way

    return list(filter(fits, (Landmark(str(name), *project(*at)) for name, *at in _CITIES)))
