"""Native places as points: a county where one is known, else the province."""

from collections.abc import Iterator, Mapping
from typing import Any

from renming.indexer.places import place_by_key
from renming.service.records.person import UNKNOWN
from renming.service.statistics.figures import Figure, Narrowing

ByCounty = Mapping[str, Mapping[str, int]]  # by province first


def native_places(counties: ByCounty, narrowing: Narrowing) -> dict[str, Any]:
    unknown = sum(counties.get(UNKNOWN, {}).values())
    return {
        "points": sorted(_points(counties, narrowing), key=lambda point: -point["count"]),
        "unknown": narrowing.figure("place", UNKNOWN, unknown),
    }


def _points(counties: ByCounty, narrowing: Narrowing) -> Iterator[Figure]:
    for province, counts in counties.items():
        if province == UNKNOWN:
            continue
        within = narrowing.to("place", province)
        for county, count in counts.items():
            key, level = (province, "province") if county == UNKNOWN else (county, "county")
            place = place_by_key(key)  # none if the index is older than the gazetteer
            yield within.figure("county", county, count) | {
                "value": key,
                "label": key.replace("/", " "),
                "level": level,
                "latitude": place.latitude if place else None,
                "longitude": place.longitude if place else None,
            }
