"""Cuts profiles from any raster that QGIS can open, in any CRS that QGIS knows."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
    QgsRectangle,
)

from .library import tguard
from .section import Section

Points = Sequence[Sequence[float]]
# A line in another CRS bends in the raster's, so it is transformed at about this many points.
_KNOTS = 1000


class Cancelled(Exception):
    pass


def definition(crs: Any) -> str:
    return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt())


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


class Raster:
    """One band of a layer, copied on the main thread so that another thread can read it."""

    def __init__(self, layer: Any, band: int = 1) -> None:
        self.name = layer.name()
        self.provider: Any = layer.dataProvider().clone() if layer.isValid() else None
        if not self.provider or self.provider.xSize() <= 0:
            raise tguard.InputError(f"{self.name} has no cells of its own: export it as a GeoTIFF")
        if not layer.crs().isValid():
            raise tguard.InputError(f"{self.name} has no CRS: assign one in its properties")
        if not 1 <= band <= layer.bandCount():
            raise tguard.InputError(f"{self.name} has no band {band}")
        self.band, self.crs = band, layer.crs()
        self.size = self.provider.xSize(), self.provider.ySize()
        extent = self.provider.extent()
        self.origin = extent.xMinimum(), extent.yMaximum()
        self.cell = extent.width() / self.size[0], extent.height() / self.size[1]

    def _read(self, column: int, row: int, columns: int, rows: int) -> list[list[float]]:
        (west, north), (dx, dy) = self.origin, self.cell
        west, north = west + column * dx, north - row * dy
        extent = QgsRectangle(west, north - rows * dy, west + columns * dx, north)
        block = self.provider.block(self.band, extent, columns, rows)
        if not block.isValid() or not block.convert(Qgis.DataType.Float64):
            raise tguard.InputError(f"{self.name} cannot be read as heights")
        values = array("d", bytes(block.data())).tolist()
        if block.hasNoData():
            values = [math.nan if block.isNoData(i) else value for i, value in enumerate(values)]
        return [values[start : start + columns] for start in range(0, len(values), columns)]

    def model(self, line: Points, crs: str | None, cancelled: Callable[[], bool]) -> tguard.Dem:
        """The blocks along `line`, which is in this raster's CRS."""

        def read(*window: int) -> list[list[float]]:
            if cancelled():
                raise Cancelled
            return self._read(*window)

        lines = [line]
        if self.crs.isGeographic():
            turned = [(x - 360 * round((x - line[0][0]) / 360), y) for x, y in line]
            lines = [[(x + turn, y) for x, y in turned] for turn in (-360, 0, 360)]
        transform = (self.origin[0], self.cell[0], 0.0, self.origin[1], 0.0, -self.cell[1])
        return tguard.Dem.from_reader(read, *self.size, transform, lines, crs)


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

        def on_earth(line: Points, crs: Any, heights: Sequence[float]) -> tguard.Profile:
            line = _transform(line, crs, degrees, self.context)
            xyz = [(*xy, z) for xy, z in zip(line, heights)]
            return tguard.Profile.from_line(xyz, crs=4326, elevation_unit=self.elevation_unit)

        if not self.ground:
            return on_earth(points, self.crs, [point[2] for point in points])
        ground = self.ground
        line = points if ground.crs == self.crs else _dense(points, self.crs)
        line = _transform(line, self.crs, ground.crs, self.context)
        dem = ground.model(line, None, self.cancelled)

        def sample(step: float | None) -> tuple[tguard.Profile, float]:
            flat = tguard.Profile.from_line(line, dem=dem, distance_unit="km", step=step)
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
