"""What a problem on lines has beyond any other: vertices, stretches, and a line for each point."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsGeometry

from ..compat import attribute
from ..library import tguard
from ..section import Section
from .lines import LinesAlgorithm
from .points import Place, PointLayer, is_unmoved
from .problem import ProblemAlgorithm

_GUARDS = {"Anywhere": None, "On vertices": "vertices"}
_COVERS = {"All the ground": None, "The vertices": "vertices"}


class LineProblemAlgorithm(LinesAlgorithm, ProblemAlgorithm):
    def add_constraints(self) -> None:
        self.add_choice("GUARDS", "Observers may stand", _GUARDS)
        self.add_places()
        self.add_choice("COVER", "What must be seen", _COVERS)
        self.add_demand()
        for name, label in (("FORBID", "Forbidden"), ("IGNORE", "Ignored")):
            self.add_text(f"{name}_STRETCHES", f"{label} stretches, such as 100:250, 900:1200")
        self.add_length("MAX_OFFSET", "Greatest distance of a point from its line", 25.0, True)

    def read_lines(self) -> None:
        super().read_lines()
        self._assigned: dict[str, tuple[PointLayer, dict[str, list[Place]]]] = {}

    def _line_of(self, place: Place) -> str:
        """The nearest. Where lines cross, an observer stays with the one that it was placed on."""
        feature, point = place
        at = QgsGeometry.fromPointXY(point)
        gaps = {id: at.distance(shape) for id, shape in self.shapes.items()}
        own = attribute(feature, "line_id")
        if is_unmoved(gaps.get(own, math.inf), self.crs):
            return str(own)
        return min(gaps, key=gaps.__getitem__)

    def points_on(self, name: str, section: Section | None) -> tguard.Sites | None:
        """The points of a layer that belong to `section`, or on a route all of them."""
        if section is None or not self.has(name):
            return self.points(name)
        if name not in self._assigned:
            layer = self.point_layer(name)
            by_line: dict[str, list[Place]] = {id: [] for id in self.shapes}
            for place in self.places(name, layer):
                by_line[self._line_of(place)].append(place)
            self._assigned[name] = layer, by_line
        layer, by_line = self._assigned[name]
        return layer.sites_on(section, by_line[section.id], self.context.transformContext())

    def _stretches(self, name: str) -> list[tuple[float, float]]:
        stretches = []
        for text in self.text(name).replace(";", ",").split(","):
            if not text.strip():
                continue
            try:
                start, end = (float(value) * self.units.distance for value in text.split(":"))
            except ValueError:
                raise tguard.ArgumentError(f"the stretch {text.strip()!r} is not FROM:TO") from None
            stretches.append((start, end))
        return stretches

    def _section_options(self, section: Section) -> dict[str, Any]:
        options = self.settings(section.own_crs)
        options["max_offset"] = self.number("MAX_OFFSET")
        for name in ("SITES", "TARGETS", "EXISTING"):
            options[name.lower()] = self.points_on(name, section)
        return options

    def options_on(self, section: Section | None) -> dict[str, Any]:
        """For one section, or else for the route."""
        options = self._section_options(section) if section else self.options()
        options["guards"] = self.choice("GUARDS", _GUARDS)
        options["cover"] = self.choice("COVER", _COVERS)
        for name in ("forbid", "ignore"):
            options[name] = self._stretches(f"{name.upper()}_STRETCHES") + options.get(name, [])
        return options
