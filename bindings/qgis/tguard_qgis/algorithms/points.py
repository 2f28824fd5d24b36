"""A layer's points as the library's sites, with what their fields say."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from qgis.core import QgsCoordinateTransform, QgsPointXY

from .. import geojson
from ..compat import attribute
from ..library import tguard
from ..section import Section
from ..units import Units

# A feature, and one of its points.
Place = tuple[Any, Any]

# The fields that the library reads as in a file, or warns of: its own, also as a shapefile cuts
# them, those of ArcGIS, and those of Visibility Analysis. Any other counts only if it is chosen.
_OWN_SIGHT = re.compile(
    r"(max_?)?range(_m|_km|_ft)?|sector(_from|_fro|_to)?|target_(hei|height(_m|_ft)?)"
    r"|radius[12]|azimuth_?[12]|offsetb|vert[12]|spot"
    r"|radius(_in)?|azim_[12]|target_hgt|angle_(up|down)",
    re.IGNORECASE,
)
# The heights of observers in ArcGIS and in Visibility Analysis.
_HEIGHTS = ("offseta", "observ_hgt")


def is_unmoved(gap: float, crs: Any) -> bool:
    """Whether an observer that is so many map units from its recorded place still stands there."""
    return gap < (1e-8 if crs.isGeographic() else 1e-3)


def _exact_distance(place: Place, section: Section) -> Fraction | None:
    """The exact distance that an observer records, if it still stands there."""
    feature, point = place
    try:
        exact = Fraction(str(attribute(feature, "distance_exact")))
    except (ValueError, ZeroDivisionError):
        return None
    if not section.distances[0] - 1e-6 <= exact <= section.distances[-1] + 1e-6:
        return None
    gap = section.map_point(float(exact)).distance(point)
    return exact if is_unmoved(gap, section.crs) else None


class PointLayer:
    """`chosen` has the field for some of the roles id, cost, height and weight."""

    def __init__(self, source: Any, chosen: dict[str, str], units: Units) -> None:
        self.name = source.sourceName()
        self.chosen = chosen
        self.units = units
        for field in chosen.values():
            if source.fields().lookupField(field) < 0:
                raise tguard.InputError(f"{self.name} has no field {field}")
        names = source.fields().names()
        self.own_sight = [name for name in names if _OWN_SIGHT.fullmatch(name)]
        self.warnings = [
            f"{name} of {self.name} is not read as a height unless it is chosen as the height field"
            for name in names
            if name.lower() in _HEIGHTS and "height" not in chosen
        ]

    def places(self, features: Iterable[Any]) -> Iterator[Place]:
        for feature in features:
            if feature.geometry().isEmpty():
                raise tguard.InputError(f"feature {feature.id()} of {self.name} has no place")
            yield from ((feature, QgsPointXY(point)) for point in feature.geometry().vertices())

    def _height(self, feature: Any) -> object:
        """In metres, or as text that names its own unit, such as 65'6"."""
        height = attribute(feature, self.chosen.get("height", ""))
        unit = self.units.height
        if height is None and attribute(feature, "height_unit") is not None:
            # A layer that the plugin wrote knows its own masts.
            height = attribute(feature, "mast_height")
            unit = 0.3048 if attribute(feature, "height_unit") == "ft" else 1.0
        try:
            return round(float(height) * unit, 9)
        except (TypeError, ValueError):
            return height

    def _properties(self, feature: Any) -> dict[str, Any]:
        values = {name: attribute(feature, name) for name in self.own_sight}
        values |= {role: attribute(feature, field) for role, field in self.chosen.items()}
        values["id"] = str(feature.id() if values.get("id") is None else values["id"])
        values["height"] = self._height(feature)
        return values

    def _parse(self, features: Iterable[dict[str, Any]]) -> tguard.Sites:
        collection = geojson.collection(features)
        try:
            return tguard.Sites.parse(collection) if collection["features"] else tguard.Sites()
        except tguard.Error as error:
            raise type(error)(f"{self.name}: {error}") from None

    def sites(self, places: Iterable[Place]) -> tguard.Sites:
        return self._parse(
            geojson.feature("Point", [point.x(), point.y()], self._properties(feature))
            for feature, point in places
        )

    def sites_on(self, section: Section, places: Iterable[Place], context: Any) -> tguard.Sites:
        to_own = QgsCoordinateTransform(section.crs, section.own_crs, context)
        features = []
        for feature, point in places:
            values = self._properties(feature)
            exact = _exact_distance((feature, point), section)
            if exact is not None:
                values["distance_exact"] = str(exact)
            own = to_own.transform(point)
            features.append(geojson.feature("Point", [own.x(), own.y()], values))
        return self._parse(features)
