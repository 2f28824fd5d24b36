"""The cross sections of links, end to end, with their Fresnel zones and tightest points."""

from __future__ import annotations

import bisect
import itertools
import math
from dataclasses import dataclass
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QPolygonF

from ..library import tguard
from ..section import Section
from ..styles import INK, RELAY, SEEN, TOWER, UNSEEN
from ..units import Units
from .figure import EARTH_RADIUS, Axis, Figure, nearest, pen, tint

_LIGHT_SPEED = 299_792_458
# The straight pieces of each side of a Fresnel zone.
_PIECES = 48


@dataclass(frozen=True)
class Hop:
    """A link, and the ground under it."""

    link: tguard.Link
    section: Section

    def length(self) -> float:
        return self.section.distances[-1]

    def numbers(self) -> tuple[int, int]:
        return self.link.from_, self.link.to


class LinkFigure(Figure):
    """The ground bulges under each link, so that the link is straight."""

    def __init__(self, title: str, hops: list[Hop], settings: dict[str, Any], units: Units) -> None:
        self.hops = hops
        self.starts = [0.0, *itertools.accumulate(hop.length() for hop in hops)]
        self.mast = settings["observer_height"]
        self.bulge = (1 - settings["refraction"]) / (2 * EARTH_RADIUS)
        self.clearance = settings["clearance"] or 0.0
        self.wavelength = _LIGHT_SPEED / (settings["frequency"] or math.inf)
        heights = []
        for index in range(len(hops)):
            points = self._ground(index) + self._zone(index)
            heights += [y for _, y in points if not math.isnan(y)]
        super().__init__(
            Axis(0.0, self.starts[-1], units.distance, units.distance_name),
            Axis.around(heights, units.height, units.height_name),
            title,
        )

    def _raised(self, index: int, distance: float, height: float) -> tuple[float, float]:
        rest = self.hops[index].length() - distance
        return self.starts[index] + distance, height + self.bulge * distance * rest

    def _ground(self, index: int) -> list[tuple[float, float]]:
        section = self.hops[index].section
        return [self._raised(index, *point) for point in zip(section.distances, section.elevations)]

    def _beam(self, index: int, distance: float, side: int = 0) -> tuple[float, float]:
        """A point of the link, or of the upper (1) or lower (-1) edge of what must be free."""
        hop = self.hops[index]
        share = min(distance / hop.length(), 1.0)
        first = hop.section.elevations[0]
        height = first + share * (hop.section.elevations[-1] - first) + self.mast
        radius = math.sqrt(self.wavelength * distance * (1 - share))
        return self.starts[index] + distance, height + side * self.clearance * radius

    def _zone(self, index: int) -> list[tuple[float, float]]:
        distances = [self.hops[index].length() * step / _PIECES for step in range(_PIECES + 1)]
        upper = [self._beam(index, distance, 1) for distance in distances]
        return upper + [self._beam(index, distance, -1) for distance in reversed(distances)]

    def _draw_link(self, painter: Any, index: int) -> None:
        hop = self.hops[index]
        colour = SEEN if hop.link.holds else UNSEEN
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(colour, 60))
        painter.drawPolygon(QPolygonF([self.at(*point) for point in self._zone(index)]))
        painter.setPen(pen(colour, 1.5))
        painter.drawLine(self.at(*self._beam(index, 0)), self.at(*self._beam(index, hop.length())))
        if hop.link.spare is not None:
            x, y = self._beam(index, hop.link.at, -1)
            ground = self.at(x, y - hop.link.spare)
            painter.setPen(pen(INK, 1))
            painter.drawLine(self.at(x, y), ground)
            painter.setBrush(tint("white"))
            painter.drawEllipse(ground, 2.5, 2.5)

    def _tops(self) -> dict[int, tuple[float, float]]:
        tops = {}
        for index, hop in enumerate(self.hops):
            for number, distance in zip(hop.numbers(), (0.0, hop.length())):
                tops[number] = self._beam(index, distance)
        return tops

    def draw(self, painter: Any) -> None:
        for index in range(len(self.hops)):
            self.draw_ground(painter, self._ground(index))
        for index in range(len(self.hops)):
            self._draw_link(painter, index)
        tops = self._tops()
        for number, (x, y) in tops.items():
            colour = TOWER if number <= 2 else RELAY
            self.draw_tower(painter, self.at(x, y - self.mast), self.at(x, y), colour, False)
        self.draw_numbers(painter, {number: self.at(*top) for number, top in tops.items()})

    def _find(self, x: float) -> tuple[Hop, float]:
        index = min(bisect.bisect_right(self.starts, x), len(self.hops)) - 1
        return self.hops[index], x - self.starts[index]

    def reading(self, x: float) -> str:
        hop, distance = self._find(x)
        text = self.along(x, hop.section.locate(distance)[2])
        spare = hop.link.spare
        if spare is None:
            return text
        verdict = "has {} to spare" if round(spare, 1) >= 0 else "lacks {}"
        return f"{text}; the link {verdict.format(self.up.reading(abs(spare), 1))}"

    def place(self, x: float) -> Any:
        hop, distance = self._find(x)
        return hop.section.map_point(distance)

    def tower_at(self, pixel: float) -> int | None:
        tops = self._tops()
        index = nearest([abs(self.at(*top).x() - pixel) for top in tops.values()])
        return None if index is None else list(tops)[index] - 1
