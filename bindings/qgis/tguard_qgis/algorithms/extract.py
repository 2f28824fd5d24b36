"""Extract profile."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from .. import layers
from ..layers import Record
from ..section import Section
from .lines import LinesAlgorithm
from .parameters import LINES, POINTS


class ExtractProfile(LinesAlgorithm):
    ID = "extractprofile"
    TITLE = "Extract profile"
    HELP = """
<p>Gives the profile that the other algorithms work on, as points and as lines with Z.</p>
<p>The model is sampled wherever a line crosses a row or a column of cell centres, so no ridge is
missed. Where it has no height, a point's elevation is empty and the line has a gap.</p>
"""

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_lines()
        self.add_sampling()
        self.add_sink("OUTPUT", "Profile points", POINTS)
        self.add_sink("LINES", "Profile lines", LINES, by_default=False)

    def _height(self, metres: float) -> float | None:
        return None if math.isnan(metres) else metres / self.units.height

    def _vertices(self, section: Section) -> Iterator[Record]:
        clutters = section.profile.clutter or [math.nan] * len(section.distances)
        for distance, elevation, clutter in zip(section.distances, section.elevations, clutters):
            values = {
                "line_id": section.id,
                "distance": distance / self.units.distance,
                "elevation": self._height(elevation),
                "clutter": self._height(clutter),
                **self.units.names(),
            }
            yield section.point(distance, elevation), values

    def execute(self) -> None:
        self.read_lines()
        points = self.sink("OUTPUT", layers.PROFILE_POINTS)
        lines = self.sink("LINES", layers.PROFILE_LINES)

        def work(section: Section) -> list[str]:
            points(self._vertices(section))
            known = section.without(section.profile.unknown)
            lines((section.path(*ends, heights=True), {"line_id": section.id}) for ends in known)
            return section.profile.warnings

        self.each_section(work)
