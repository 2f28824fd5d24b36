"""A profile with its place on the map."""

from __future__ import annotations

import bisect
import math
from collections.abc import Sequence
from typing import Any

from qgis.core import QgsCoordinateTransform, QgsGeometry, QgsLineString, QgsPoint, QgsPointXY

from .library import tguard

Stretch = tuple[float, float]


def subtract(whole: Stretch, stretches: Sequence[Sequence[float]]) -> list[Stretch]:
    rest, (reached, last) = [], whole
    for start, end in sorted(map(tuple, stretches)):
        if reached < min(start, last):
            rest.append((reached, min(start, last)))
        reached = max(reached, end)
    return rest + ([(reached, last)] if reached < last else [])


class Section:
    """`crs` is that of the line's layer, and `own_crs` that of the profile's coordinates."""

    def __init__(self, profile: tguard.Profile, own_crs: Any, crs: Any, context: Any) -> None:
        self.profile = profile
        self.id = profile.id or ""
        self.own_crs = own_crs
        self.crs = crs
        self.distances = profile.distances
        self.elevations = profile.elevations
        self._coordinates = profile.coordinates or []
        self._to_map = QgsCoordinateTransform(own_crs, crs, context)

    def locate(self, distance: float) -> tuple[float, float, float]:
        """x and y in the profile's own CRS, and the elevation."""
        last = len(self.distances) - 1
        i = min(max(bisect.bisect_left(self.distances, distance), 1), last)
        (x0, y0), (x1, y1) = self._coordinates[i - 1], self._coordinates[i]
        width = self.distances[i] - self.distances[i - 1]
        t = min(max((distance - self.distances[i - 1]) / width, 0.0), 1.0) if width else 0.0
        if t in (0.0, 1.0):
            return (*self._coordinates[i - 1 + int(t)], self.elevations[i - 1 + int(t)])
        if self.own_crs.isGeographic():
            x1 -= 360 * round((x1 - x0) / 360)
        z0, z1 = self.elevations[i - 1], self.elevations[i]
        return x0 + t * (x1 - x0), y0 + t * (y1 - y0), z0 + t * (z1 - z0)

    def map_point(self, distance: float) -> Any:
        return self._to_map.transform(QgsPointXY(*self.locate(distance)[:2]))

    def point(self, distance: float, elevation: float) -> Any:
        at = self.map_point(distance)
        return QgsGeometry(QgsPoint(at.x(), at.y(), 0.0 if math.isnan(elevation) else elevation))

    def _inside(self, start: float, end: float) -> range:
        return range(
            bisect.bisect_right(self.distances, start), bisect.bisect_left(self.distances, end)
        )

    def samples(self, start: float, end: float) -> list[tuple[float, float]]:
        """The distances and elevations of a stretch."""
        inner = ((self.distances[i], self.elevations[i]) for i in self._inside(start, end))
        return [(start, self.locate(start)[2]), *inner, (end, self.locate(end)[2])]

    def path(self, start: float, end: float, heights: bool = False) -> Any:
        points = [
            self.locate(start),
            *((*self._coordinates[i], self.elevations[i]) for i in self._inside(start, end)),
            self.locate(end),
        ]
        axes = [list(axis) for axis in zip(*points)]
        geometry = QgsGeometry(QgsLineString(*axes[: 3 if heights else 2]))
        geometry.transform(self._to_map)
        return geometry

    def without(self, stretches: Sequence[Sequence[float]]) -> list[Stretch]:
        """What remains of the whole length without `stretches`."""
        return subtract((self.distances[0], self.distances[-1]), stretches)
