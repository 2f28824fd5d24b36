"""The profile of a line, with its towers and what they see."""

from __future__ import annotations

import itertools
import math
from typing import Any

from qgis.PyQt.QtGui import QPolygonF

from ..coverage import ProfileCoverage, RouteCoverage
from ..library import tguard
from ..section import Section
from ..units import Units
from .figure import EARTH_RADIUS, Axis, Figure, nearest, pen

_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#8e5ea2", "#56b4e9")
# The drop at 1 m, for the library's default refraction.
_BULGE = (6 / 7) / (2 * EARTH_RADIUS)
# Sight lines are left out where towers are closer than this many pixels on average.
_CROWDED = 12


class ProfileFigure(Figure):
    """With curvature the ground is drawn bulging, so that sight lines are straight."""

    def __init__(
        self,
        section: Section,
        coverage: ProfileCoverage | RouteCoverage,
        views: list[list[tguard.Stretch]],
        curvature: bool,
        units: Units,
    ) -> None:
        self.section = section
        self.coverage = coverage
        self.views = views
        self.length = section.distances[-1]
        self.bulge = _BULGE if curvature else 0.0
        self.feet = [self._raised(guard.distance, guard.elevation) for guard in coverage.placed]
        heights = [y for _, y in self._samples(0.0, self.length) if not math.isnan(y)]
        heights += [y + mast for _, y in self.feet for mast in (0.0, coverage.mast)]
        super().__init__(
            Axis(0.0, self.length, units.distance, units.distance_name),
            Axis.around(heights, units.height, units.height_name),
        )

    def _raised(self, distance: float, height: float) -> tuple[float, float]:
        return distance, height + self.bulge * distance * (self.length - distance)

    def _samples(self, start: float, end: float) -> list[tuple[float, float]]:
        return [self._raised(*sample) for sample in self.section.samples(start, end)]

    def _eyes(self) -> list[Any]:
        return [self.at(x, y + self.coverage.mast) for x, y in self.feet]

    def _draw_stretch(self, painter: Any, start: float, end: float, colour: str) -> None:
        painter.setPen(pen(colour, 2.5))
        for outline in self.outlines(self._samples(start, end)):
            painter.drawPolyline(QPolygonF(outline))

    def _draw_views(self, painter: Any) -> None:
        """Whole views go first, so that ground ends in the colour of its nearest tower."""
        for view, colour in zip(self.views, itertools.cycle(_COLOURS)):
            for start, end in view:
                self._draw_stretch(painter, start, end, colour)
        middles = [(a[0] + b[0]) / 2 for a, b in zip(self.feet, self.feet[1:])]
        homes = zip([-math.inf, *middles], [*middles, math.inf])
        towers = zip(self._eyes(), self.views, homes, itertools.cycle(_COLOURS))
        for eye, view, home, colour in towers:
            for whole in view:
                start = max(whole[0], home[0])
                end = min(whole[1], home[1])
                if start >= end:
                    continue
                painter.setPen(pen(colour, 1, 110))
                for outline in self.outlines(self._samples(start, end)):
                    painter.drawLine(eye, outline[0])
                    painter.drawLine(eye, outline[-1])
                self._draw_stretch(painter, start, end, colour)

    def draw(self, painter: Any) -> None:
        self.draw_ground(painter, self._samples(0.0, self.length))
        crowded = len(self.feet) * _CROWDED > self.frame.width()
        colours = list(_COLOURS)
        if isinstance(self.coverage, RouteCoverage):
            # True sight lines leave the profile, so only who serves what is drawn.
            colours = self.coverage.colours
            for part in self.coverage.served:
                self._draw_stretch(painter, part["from"], part["to"], part["colour"])
        elif not crowded:
            self._draw_views(painter)
        eyes = self._eyes()
        for foot, eye, colour in zip(self.feet, eyes, itertools.cycle(colours)):
            self.draw_tower(painter, self.at(*foot), eye, colour, crowded)
        if not crowded:
            self.draw_numbers(painter, dict(enumerate(eyes, 1)))

    def reading(self, x: float) -> str:
        return self.along(x, self.section.locate(x)[2])

    def place(self, x: float) -> Any:
        return self.section.map_point(x)

    def tower_at(self, pixel: float) -> int | None:
        return nearest([abs(eye.x() - pixel) for eye in self._eyes()])
