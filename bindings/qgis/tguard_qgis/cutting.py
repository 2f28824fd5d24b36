"""Cuts profiles from any raster that QGIS can open, in any CRS that QGIS knows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
)

from .library import tguard
from .raster import Raster, definition
from .section import Section

Points = Sequence[Sequence[float]]
# A line in another CRS bends in the raster's, so it is transformed at about this many points.
_KNOTS = 1000


def _dense(points: Points, crs: Any) -> Points:
    parts = _KNOTS // len(points) + 1
    dense = [points[0][:2]]
    for (x0, y0, *_), (x1, y1, *_) in zip(points, points[1:]):
        if crs.isGeographic():
            x1 -= 360 * round((x1 - x0) / 360)
        dense += [
            (x0 + (x1 - x0) * i / parts, y0 + (y1 - y0) * i / parts) for i in range(1, parts + 1)
        ]
    return dense


def _transform(points: Points, source: Any, target: Any, context: Any) -> Points:
    transform = QgsCoordinateTransform(source, target, context)
    try:
        moved = [transform.transform(QgsPointXY(*point[:2])) for point in points]
    except QgsCsException:
        name = target.userFriendlyIdentifier()
        raise tguard.InputError(f"the line cannot be transformed to {name}") from None
    return [(point.x(), point.y()) for point in moved]


class Cutter:
    """Makes profiles of lines in `crs`, from `ground` or else from their own Z."""

    def __init__(
        self,
        crs: Any,
        context: Any,
        cancelled: Callable[[], bool],
        ground: Raster | None,
        clutter: Raster | None = None,
        step: float | None = None,
        elevation_unit: str | None = None,
    ) -> None:
        if not crs.isValid():
            raise tguard.InputError("the line has no CRS: assign one to its layer or the project")
        self.crs, self.context, self.cancelled = crs, context, cancelled
        self.ground, self.clutter = ground, clutter
        self.step, self.elevation_unit = step, elevation_unit

    def _directly(self, points: Points) -> tguard.Profile:
        dem = None
        if self.ground:
            line = _transform(_dense(points, self.crs), self.crs, self.ground.crs, self.context)
            dem = self.ground.model(line, definition(self.ground.crs), self.cancelled)
        return tguard.Profile.from_line(
            points,
            crs=definition(self.crs),
            dem=dem,
            step=self.step,
            elevation_unit=self.elevation_unit,
        )

    def _through_qgis(self, points: Points, degrees: Any) -> tguard.Profile:
        """For a CRS that the library does not know: it samples the raster as a plane, and QGIS says
        where on the Earth the samples are."""

        def on_earth(
            line: Points, crs: Any, heights: Sequence[float], unit: str | None = None
        ) -> tguard.Profile:
            line = _transform(line, crs, degrees, self.context)
            xyz = [(*xy, z) for xy, z in zip(line, heights)]
            return tguard.Profile.from_line(xyz, crs=4326, elevation_unit=unit)

        if not self.ground:
            return on_earth(points, self.crs, [point[2] for point in points], self.elevation_unit)
        ground = self.ground
        line = points if ground.crs == self.crs else _dense(points, self.crs)
        line = _transform(line, self.crs, ground.crs, self.context)
        dem = ground.model(line, None, self.cancelled)

        def sample(step: float | None) -> tuple[tguard.Profile, float]:
            flat = tguard.Profile.from_line(
                line, dem=dem, distance_unit="km", step=step, elevation_unit=self.elevation_unit
            )
            profile = on_earth(flat.coordinates or [], ground.crs, flat.elevations)
            return profile, flat.distances[-1] / profile.distances[-1]

        profile, scale = sample(None)
        return sample(self.step * scale)[0] if self.step else profile

    def _with_clutter(self, profile: tguard.Profile, crs: Any, clutter: Raster) -> tguard.Profile:
        line = _transform(profile.coordinates or [], crs, clutter.crs, self.context)
        try:
            return profile.with_clutter_model(
                clutter.model(line, definition(clutter.crs), self.cancelled)
            )
        except tguard.UnsupportedError:
            advice = f"reproject {clutter.name} to the line's CRS, or to EPSG:4326"
            raise tguard.UnsupportedError(f"the clutter's CRS is not supported: {advice}") from None

    def route(self, lines: Sequence[tuple[str, Points]]) -> tguard.Route:
        """One route of all `lines`, each after its id."""
        if not self.ground:
            raise tguard.InputError("true sight needs an elevation model: choose one")
        features = [
            {
                "type": "Feature",
                "id": id,
                "geometry": {"type": "LineString", "coordinates": [p[:2] for p in points]},
            }
            for id, points in lines
        ]
        route = tguard.Route.parse(
            {"type": "FeatureCollection", "features": features},
            crs=definition(self.crs),
            dem=self.ground.windows(definition(self.ground.crs), self.cancelled),
            step=self.step,
            elevation_unit=self.elevation_unit,
        )
        if not self.clutter:
            return route
        return route.with_clutter_model(
            self.clutter.windows(definition(self.clutter.crs), self.cancelled)
        )

    def cut(self, id: str, points: Points) -> Section:
        if len(points) < 2:
            raise tguard.InputError("a line needs at least two points")
        if not self.ground and len(points[0]) < 3:
            raise tguard.InputError("the line has no Z values: choose an elevation model")
        own_crs = self.crs
        try:
            profile = self._directly(points)
        except tguard.UnsupportedError:
            own_crs = QgsCoordinateReferenceSystem("EPSG:4326")
            profile = self._through_qgis(points, own_crs)
        if self.clutter:
            profile = self._with_clutter(profile, own_crs, self.clutter)
        return Section(profile.with_id(id), own_crs, self.crs, self.context)
