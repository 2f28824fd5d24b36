"""The parameters that state a problem, and the library's options for each line."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ..compat import attribute
from ..library import tguard
from ..section import Section
from .base import SOURCE, Algorithm

NUMBER = QgsProcessingParameterNumber.Type
# An observer this close to its recorded place, in map units or in degrees, has not been moved.
_UNMOVED = {False: 1e-3, True: 1e-8}


class ProblemAlgorithm(Algorithm):
    def add_sight(self, observer_height: float) -> None:
        self.add_length("OBSERVER_HEIGHT", "Observer height", observer_height)
        self.add_length("TARGET_HEIGHT", "Target height", 0.0)
        self.add_length("MAX_RANGE", "Maximum range", None)
        self.add(
            QgsProcessingParameterBoolean("CURVATURE", "Allow for the Earth's curvature", False)
        )

    def add_true_sight(self) -> None:
        kinds = ["Along each line's profile", "True sight over the model, for all lines together"]
        help = "A road or a river bends, and then only true sight gives a plan that holds."
        self.add(QgsProcessingParameterEnum("SIGHT", "Sight", kinds, False, 0), help=help)
        self.add_length("CORRIDOR", "Corridor: how far beside the lines observers may stand", None)

    def is_route(self) -> bool:
        """A corridor implies true sight."""
        return bool(
            self.parameterAsEnum(self.values, "SIGHT", self.context) or self.number("CORRIDOR")
        )

    def add_points(self, name: str, label: str, *fields: str, required: bool = False) -> None:
        kinds = [SOURCE.TypeVectorPoint]
        self.add(
            QgsProcessingParameterFeatureSource(name, label, kinds, None, not required),
            not required,
        )
        for field in fields:
            title = f"{label.split(' (')[0]}: {field} field"
            self.add_field(
                f"{name}_{field.upper()}_FIELD", title, name, field != "id", not required
            )

    def add_whole(self, name: str, label: str, default: int | None) -> None:
        self.add(
            QgsProcessingParameterNumber(name, label, NUMBER.Integer, default, default is None, 1),
            True,
        )

    def add_constraints(self) -> None:
        places = ["Anywhere", "On vertices"]
        self.add(
            QgsProcessingParameterEnum("GUARDS", "Observers may stand", places, False, 0), True
        )
        self.add_points("SITES", "Sites (the only places for observers)", "id", "cost", "height")
        covers = ["All the ground", "The vertices"]
        self.add(QgsProcessingParameterEnum("COVER", "What must be seen", covers, False, 0), True)
        self.add_points("TARGETS", "Targets (the only points to see)", "id", "height")
        self.add_points("EXISTING", "Existing observers", "id", "height")
        for name, label in (("FORBID", "Forbidden"), ("IGNORE", "Ignored")):
            kinds = [SOURCE.TypeVectorPolygon]
            self.add(
                QgsProcessingParameterFeatureSource(name, f"{label} areas", kinds, None, True), True
            )
            title = f"{label} stretches, such as 100:250, 900:1200"
            self.add(
                QgsProcessingParameterString(f"{name}_STRETCHES", title, None, False, True), True
            )
        self.add_whole("REDUNDANCY", "See every point from this many positions", 1)
        refraction = QgsProcessingParameterNumber(
            "REFRACTION",
            "Refraction coefficient (not set: 1/7)",
            NUMBER.Double,
            None,
            True,
            -10,
            10,
        )
        self.add(refraction, True, "Setting it turns curvature on.")
        self.add_length("MAX_OFFSET", "Greatest distance of a point from its line", 25.0, True)
        self._points: dict[str, dict[str, list[tuple[Any, Any]]]] = {}

    def _places(self, source: Any) -> Iterator[tuple[Any, Any]]:
        """A layer's features with their points in the lines' CRS."""
        request = QgsFeatureRequest().setDestinationCrs(
            self.lines.sourceCrs(), self.context.transformContext()
        )
        for feature in source.getFeatures(request):
            if feature.geometry().isEmpty():
                raise tguard.InputError(
                    f"feature {feature.id()} of {source.sourceName()} has no place"
                )
            yield from ((feature, QgsPointXY(point)) for point in feature.geometry().vertices())

    def _by_line(self, name: str, source: Any) -> dict[str, list[tuple[Any, Any]]]:
        """The same by the nearest line."""
        if name not in self._points:
            found: dict[str, list[tuple[Any, Any]]] = {id: [] for id, _ in self.parts}
            for feature, point in self._places(source):
                at, own = QgsGeometry.fromPointXY(point), attribute(feature, "line_id")
                # Where lines cross, an observer stays with the line that it was placed on.
                gaps = {id: at.distance(part) for id, part in self.parts}
                close = gaps.get(own, math.inf) < _UNMOVED[self.lines.sourceCrs().isGeographic()]
                found[own if close else min(gaps, key=gaps.__getitem__)].append((feature, point))
            self._points[name] = found
        return self._points[name]

    def _fields(self, name: str, source: Any) -> dict[str, str]:
        keys = {role: f"{name}_{role.upper()}_FIELD" for role in ("id", "cost", "height")}
        fields = {
            role: self.text(key) for role, key in keys.items() if self.parameterDefinition(key)
        }
        for field in fields.values():
            if field and source.fields().lookupField(field) < 0:
                raise tguard.InputError(f"{source.sourceName()} has no field {field}")
        return fields

    def _facts(self, feature: Any, fields: dict[str, str]) -> dict[str, Any]:
        id, cost, height = (
            attribute(feature, fields.get(role, "")) for role in ("id", "cost", "height")
        )
        unit = self.units.height
        if height is None and attribute(feature, "height_unit") is not None:
            # A layer that Place observers wrote knows its own masts.
            height = attribute(feature, "mast_height")
            unit = 0.3048 if attribute(feature, "height_unit") == "ft" else 1.0
        try:
            metres = None if height is None else round(float(height) * unit, 9)
        except (TypeError, ValueError):
            raise tguard.InputError(
                f"the height {height!r} of feature {feature.id()} is not a number"
            ) from None
        return {"id": feature.id() if id is None else id, "cost": cost, "height": metres}

    def points(self, name: str, section: Section | None) -> list[tguard.Site] | None:
        """The points of a layer that belong to `section`, or on a route all of them."""
        source = self.source(name)
        if source is None:
            return None
        fields = self._fields(name, source)
        if section is None:
            places = self._places(source)
            return [tguard.Site(x=p.x(), y=p.y(), **self._facts(f, fields)) for f, p in places]
        to_own = QgsCoordinateTransform(
            section.crs, section.own_crs, self.context.transformContext()
        )
        sites = []
        for feature, point in self._by_line(name, source)[section.id]:
            exact = _unmoved(attribute(feature, "distance_exact"), point, section)
            own = to_own.transform(point)
            place: Any = {"x": own.x(), "y": own.y()} if exact is None else {"distance": exact}
            sites.append(tguard.Site(**place, **self._facts(feature, fields)))
        return sites

    def _zones(self, name: str, crs: Any) -> list[Any]:
        zones: list[Any] = []
        for text in self.text(f"{name}_STRETCHES").replace(";", ",").split(","):
            try:
                if text.strip():
                    start, end = (float(value) * self.units.distance for value in text.split(":"))
                    zones.append((start, end))
            except ValueError:
                raise tguard.ArgumentError(f"the stretch {text.strip()!r} is not FROM:TO") from None
        source = self.source(name)
        if source is not None:
            request = QgsFeatureRequest().setDestinationCrs(crs, self.context.transformContext())
            shapes = [
                feature.geometry()
                for feature in source.getFeatures(request)
                if feature.hasGeometry()
            ]
            shapes = [
                json.loads(QgsGeometry(shape.constGet().segmentize()).asJson()) for shape in shapes
            ]
            zones += [{"type": "GeometryCollection", "geometries": shapes, "crs": None}] * bool(
                shapes
            )
        return zones

    def options(self, section: Section | None) -> dict[str, Any]:
        """For one section, or else for the route."""
        names = (
            "OBSERVER_HEIGHT",
            "TARGET_HEIGHT",
            "REFRACTION",
            "MAX_OFFSET" if section else "CORRIDOR",
        )
        options: dict[str, Any] = {name.lower(): self.number(name) for name in names}
        crs = section.own_crs if section else self.lines.sourceCrs()
        options["max_range"] = self.number("MAX_RANGE") or None
        options["curvature"] = self.parameterAsBool(self.values, "CURVATURE", self.context) or None
        for name in ("REDUNDANCY", "BUDGET"):
            value = self.number(name)
            options[name.lower()] = None if value is None else int(value)
        for name in ("GUARDS", "COVER"):
            options[name.lower()] = (
                "vertices" if self.parameterAsEnum(self.values, name, self.context) else None
            )
        options.update(
            {name.lower(): self.points(name, section) for name in ("SITES", "TARGETS", "EXISTING")}
        )
        options.update({name.lower(): self._zones(name, crs) for name in ("FORBID", "IGNORE")})
        return options


def _unmoved(text: object, point: Any, section: Section) -> Fraction | None:
    """The exact distance that an observer records, if it still stands there."""
    try:
        exact = Fraction(str(text))
    except (ValueError, ZeroDivisionError):
        return None
    inside = section.distances[0] - 1e-6 <= exact <= section.distances[-1] + 1e-6
    near = (
        inside
        and section.map_point(float(exact)).distance(point) < _UNMOVED[section.crs.isGeographic()]
    )
    return exact if near else None
