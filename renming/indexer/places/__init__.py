"""Where a native place is today: its province, its county and a point. Offline."""

from renming.indexer.places.areas import Area, areas
from renming.indexer.places.banners import EIGHT_BANNERS, banner_in, banner_of
from renming.indexer.places.english import in_english
from renming.indexer.places.gazetteer import Place, Precision, tables_version
from renming.indexer.places.lookup import counties_matching, counties_near, place_by_key, spans
from renming.indexer.places.points import Point, read_point
from renming.indexer.places.resolving import (
    names_a_province,
    point_of,
    province_of,
    resolve,
    smallest_unit,
)
from renming.indexer.places.spelling import folded

__all__ = [
    "EIGHT_BANNERS",
    "Area",
    "Place",
    "Point",
    "Precision",
    "areas",
    "banner_in",
    "banner_of",
    "counties_matching",
    "counties_near",
    "folded",
    "in_english",
    "names_a_province",
    "place_by_key",
    "point_of",
    "province_of",
    "read_point",
    "resolve",
    "smallest_unit",
    "spans",
    "tables_version",
]
