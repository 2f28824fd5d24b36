"""Makes the ground of a job from any raster that QGIS can open, in any CRS that QGIS knows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsPointXY,
)

from . import geojson
from .library import tguard
from .raster import Raster, definition
from .section import Section

Points = Sequence[Sequence[float]]
Ground = TypeVar("Ground", tguard.Profile, tguard.Route, tguard.Region, tguard.Stations)
# A line in another CRS bends in the raster's, so it is transformed at about this many points.
_KNOTS = 1000


@dataclass(frozen=True)
class Line:
    id: str
    points: Points
    # The library tells tunnels and bridges by them.
    attributes: dict[str, Any] = field(default_factory=dict)

    def feature(self) -> dict[str, Any]:
        flat = [point[:2] for point in self.points]
        others = {name: value for name, value in self.attributes.items() if name.lower() != "id"}
        return geojson.feature("LineString", flat, {**others, "id": self.id})


def straight_parts(geometry: Any) -> list[Any]:
    """The parts of a geometry, with its curves as straight pieces."""
    if geometry.isEmpty():
        return []
    return [QgsGeometry(part.segmentize()) for part in geometry.constParts()]


def vertices(part: Any) -> Points:
    return [(v.x(), v.y(), v.z())[: 3 if v.is3D() else 2] for v in part.vertices()]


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


@dataclass
class Cutter:
    """Lays shapes in `crs` on `ground`. Without that, profiles have the Z of their lines."""

    crs: Any
    context: Any
    cancelled: Callable[[], bool]
    ground: Raster | None
    clutter: Raster | None = None
    surface: Raster | None = None
    step: float | None = None
    elevation_unit: str | None = None
    drape_all: bool = False

    def __post_init__(self) -> None:
        if not self.crs.isValid():
            raise tguard.InputError("the input has no CRS: assign one to its layer or the project")
        if self.clutter and self.surface:
            raise tguard.ArgumentError(
                "clutter and a surface model both say what stands on the ground: give one of them"
            )

    def _directly(self, line: Line) -> tguard.Profile:
        options: Any = {
            "crs": definition(self.crs),
            "step": self.step,
            "elevation_unit": self.elevation_unit,
        }
        if not self.ground:
            return tguard.Profile.from_line(line.points, **options)
        path = _transform(_dense(line.points, self.crs), self.crs, self.ground.crs, self.context)
        dem = self.ground.model(path, definition(self.ground.crs), self.cancelled)
        shape = geojson.collection([line.feature()])
        return tguard.Profile.parse(shape, dem=dem, drape_all=self.drape_all, **options)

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

    def _covered(self, ground: Ground, model_of: Callable[[Raster], Any]) -> Ground:
        """Any kind of `ground`, with the clutter or the surface model."""
        if self.clutter:
            return ground.with_clutter_model(model_of(self.clutter))
        if self.surface:
            return ground.with_surface_model(model_of(self.surface))
        return ground

    def windows(self, raster: Raster) -> tguard.Raster:
        return raster.windows(definition(raster.crs), self.cancelled)

    def _reading(self) -> Any:
        """The options for ground with true sight."""
        if not self.ground:
            raise tguard.InputError("true sight needs an elevation model: choose one")
        return {
            "crs": definition(self.crs),
            "dem": self.windows(self.ground),
            "step": self.step,
            "elevation_unit": self.elevation_unit,
        }

    def route(self, lines: Sequence[Line]) -> tguard.Route:
        shapes = geojson.collection(line.feature() for line in lines)
        route = tguard.Route.parse(shapes, drape_all=self.drape_all, **self._reading())
        return self._covered(route, self.windows)

    def region(self, polygons: Iterable[Any]) -> tguard.Region:
        shapes = geojson.shapes(polygons)
        if not shapes["features"]:
            raise tguard.InputError("there are no polygons: check the layer and its selection")
        return self._covered(tguard.Region.parse(shapes, **self._reading()), self.windows)

    def stations(self, sites: tguard.Sites) -> tguard.Stations:
        return self._covered(tguard.Stations.from_sites(sites, **self._reading()), self.windows)

    def cut(self, line: Line) -> Section:
        if len(line.points) < 2:
            raise tguard.InputError("a line needs at least two points")
        if not self.ground and len(line.points[0]) < 3:
            raise tguard.InputError("the line has no Z values: choose an elevation model")
        own_crs = self.crs
        try:
            profile = self._directly(line)
        except tguard.UnsupportedError:
            own_crs = QgsCoordinateReferenceSystem("EPSG:4326")
            profile = self._through_qgis(line.points, own_crs)

        def along(raster: Raster) -> tguard.Dem:
            path = _transform(profile.coordinates or [], own_crs, raster.crs, self.context)
            return raster.model(path, definition(raster.crs), self.cancelled)

        try:
            covered = self._covered(profile, along)
        except tguard.UnsupportedError:
            advice = "reproject it to the line's CRS, or to EPSG:4326"
            raise tguard.UnsupportedError(
                f"the CRS of the clutter or the surface model is not supported: {advice}"
            ) from None
        return Section(covered.with_id(line.id), own_crs, self.crs, self.context)
