"""From degrees to the units of the base map."""

from math import cos, radians
from typing import NamedTuple

WEST, EAST, SOUTH, NORTH = 73, 146, 17, 54
WIDTH = 1000
_ACROSS = WIDTH / (EAST - WEST)
# Equirectangular, with shapes true at the latitude of the lower Yangtze.
_DOWN = _ACROSS / cos(radians(32))
HEIGHT = round((NORTH - SOUTH) * _DOWN)
_CLOSE_WIDTH, _CLOSE_HEIGHT = 320, 240  # enough to show a coast or a river from most places


class View(NamedTuple):
    x: float
    y: float
    width: float
    height: float


def project(latitude: float, longitude: float) -> tuple[float, float]:
    return round((longitude - WEST) * _ACROSS, 1), round((NORTH - latitude) * _DOWN, 1)


def view(around: tuple[float, float] | None = None) -> View:
    """The whole map, or the part of it around a latitude and longitude."""
    if not around:
        return View(0, 0, WIDTH, HEIGHT)
    x, y = project(*around)
    left = min(max(round(x - _CLOSE_WIDTH / 2), 0), WIDTH - _CLOSE_WIDTH)
    top = min(max(round(y - _CLOSE_HEIGHT / 2), 0), HEIGHT - _CLOSE_HEIGHT)
    return View(left, top, _CLOSE_WIDTH, _CLOSE_HEIGHT)
