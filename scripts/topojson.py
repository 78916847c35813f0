"""Reads the shapes in a quantised TopoJSON file."""

import json
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import Any

from shapely import LineString, MultiLineString, MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

Line = list[tuple[float, float]]


def shapes(file: Path, layer: str) -> Iterator[tuple[dict[str, Any], BaseGeometry]]:
    """Each shape's properties, and its geometry in degrees east and north."""
    topology = json.loads(file.read_text("utf-8"))
    (wide, high), (west, south) = (topology["transform"][key] for key in ("scale", "translate"))
    arcs = [
        [
            (west + x * wide, south + y * high)
            for x, y in accumulate(steps, lambda at, step: (at[0] + step[0], at[1] + step[1]))
        ]
        for steps in topology["arcs"]
    ]

    def line(numbers: list[int]) -> Line:
        return [point for n in numbers for point in (arcs[n] if n >= 0 else arcs[~n][::-1])]

    def polygon(rings: list[list[int]]) -> Polygon:
        return Polygon(line(rings[0]))

    builders = {
        "LineString": lambda parts: LineString(line(parts)),
        "MultiLineString": lambda parts: MultiLineString(list(map(line, parts))),
        "Polygon": polygon,
        "MultiPolygon": lambda parts: MultiPolygon(list(map(polygon, parts))),
    }
    for shape in topology["objects"][layer]["geometries"]:
        if shape["type"]:
            yield shape.get("properties", {}), builders[shape["type"]](shape["arcs"])
