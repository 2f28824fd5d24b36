"""The parameters that state a problem on any ground, and the library's options for them."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeatureRequest

from .. import geojson
from ..library import tguard
from .base import Algorithm
from .parameters import LINES, POINTS, POLYGONS
from .points import Place, PointLayer

_ROLES = ("id", "cost", "height", "weight")
_NUMBERS = (
    "OBSERVER_HEIGHT",
    "TARGET_HEIGHT",
    "REFRACTION",
    "CORRIDOR",
    "MAX_SLOPE",
    "NEAR_DISTANCE",
)


def _share(text: str) -> float | None:
    text = text.strip()
    if not text:
        return None
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise tguard.ArgumentError(f"the share {text!r} is not like 95% or 0.95") from None


class ProblemAlgorithm(Algorithm):
    def add_sight(self, observer_height: float) -> None:
        self.add_length("OBSERVER_HEIGHT", "Observer height", observer_height)
        self.add_length("TARGET_HEIGHT", "Target height", 0.0)
        self.add_length("MAX_RANGE", "Maximum range", None)
        self.add_flag("CURVATURE", "Allow for the Earth's curvature", advanced=False)
        label = "Refraction coefficient (not set: 1/7)"
        self.add_real("REFRACTION", label, -10, 10, help="Setting it turns curvature on.")

    def add_point_fields(self, name: str, label: str, *roles: str, advanced: bool = True) -> None:
        for role in roles:
            title = f"{label.split(' (')[0]}: {role} field"
            numeric = role in ("cost", "weight")
            self.add_field(f"{name}_{role.upper()}_FIELD", title, name, numeric, advanced)

    def add_points(self, name: str, label: str, *roles: str, required: bool = False) -> None:
        self.add_source(name, label, POINTS, required=required)
        self.add_point_fields(name, label, *roles, advanced=not required)

    def add_places(self, noun: str = "observers") -> None:
        """Where new ones may stand, and which stand already."""
        self.add_points("SITES", f"Sites (the only places for {noun})", "id", "cost", "height")
        self.add_points("EXISTING", f"Existing {noun}", "id", "height")
        self.add_source("FORBID", "Forbidden areas", POLYGONS)
        self.add_source("WITHIN", f"Within: the only areas for new {noun}", POLYGONS)
        self.add_source("NEAR", f"Near: lines that new {noun} must be near, such as tracks", LINES)
        self.add_length("NEAR_DISTANCE", "Near: how near that is", None, True)
        self.add_real("MAX_SLOPE", "Maximum slope, in degrees", 0, 90)

    def add_demand(self) -> None:
        """What must be seen, and how often."""
        self.add_points("TARGETS", "Targets (the only points to see)", "id", "height", "weight")
        self.add_source("IGNORE", "Ignored areas", POLYGONS)
        self.add_whole("REDUNDANCY", "See every point from this many positions", 1)

    def _features_in(self, source: Any, crs: Any) -> Any:
        request = QgsFeatureRequest().setDestinationCrs(crs, self.context.transformContext())
        return source.getFeatures(request)

    def point_layer(self, name: str) -> PointLayer:
        fields = {role: self.text(f"{name}_{role.upper()}_FIELD") for role in _ROLES}
        chosen = {role: field for role, field in fields.items() if field}
        layer = PointLayer(self.source(name), chosen, self.units)
        for warning in layer.warnings:
            self.warn(warning)
        return layer

    def places(self, name: str, layer: PointLayer) -> list[Place]:
        """The points of a layer, in the CRS of the input."""
        return list(layer.places(self._features_in(self.source(name), self.crs)))

    def points(self, name: str) -> tguard.Sites | None:
        if not self.has(name):
            return None
        layer = self.point_layer(name)
        return layer.sites(self.places(name, layer))

    def _shapes(self, name: str, crs: Any) -> list[Any]:
        """The geometries of a layer as one item of GeoJSON, or no item."""
        source = self.source(name)
        if source is None:
            return []
        geometries = [f.geometry() for f in self._features_in(source, crs) if f.hasGeometry()]
        if geometries:
            return [geojson.shapes(geometries)]
        if name in ("WITHIN", "NEAR"):
            raise tguard.InputError(f"{source.sourceName()} is empty, so no place is allowed")
        return []

    def settings(self, crs: Any) -> dict[str, Any]:
        """The options that are not points, for ground in `crs`."""
        if self.has("NEAR") != self.has("NEAR_DISTANCE"):
            raise tguard.ArgumentError("lines to be near and how near that is need each other")
        options: dict[str, Any] = {name.lower(): self.number(name) for name in _NUMBERS}
        options["max_range"] = self.number("MAX_RANGE") or None
        options["curvature"] = self.flag("CURVATURE") or None
        options["redundancy"] = self.whole("REDUNDANCY")
        options["budget"] = self.whole("BUDGET")
        options["min_share"] = _share(self.text("MIN_SHARE"))
        for name in ("FORBID", "IGNORE", "WITHIN", "NEAR"):
            options[name.lower()] = self._shapes(name, crs) or None
        return {name: value for name, value in options.items() if value is not None}

    def options(self) -> dict[str, Any]:
        """For ground with true sight, on which points stay where they are."""
        options = self.settings(self.crs)
        for name in ("SITES", "TARGETS", "EXISTING"):
            if self.has(name):
                options[name.lower()] = self.points(name)
        return options
