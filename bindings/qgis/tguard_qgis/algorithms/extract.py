"""Extract profile."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsProcessingParameterFeatureSink, QgsWkbTypes

from ..compat import fields
from ..layers import feature
from ..section import Section
from .base import SOURCE, Algorithm


class ExtractProfile(Algorithm):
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
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", "Profile points", SOURCE.TypeVectorPoint)
        )
        self.add(
            QgsProcessingParameterFeatureSink(
                "LINES", "Profile lines", SOURCE.TypeVectorLine, None, True, False
            )
        )

    def execute(self) -> None:
        columns = fields(
            line_id=str,
            distance=float,
            elevation=float,
            clutter=float,
            distance_unit=str,
            height_unit=str,
        )
        points = self.sink("OUTPUT", columns, QgsWkbTypes.Type.PointZ)
        lines = self.sink("LINES", fields(line_id=str), QgsWkbTypes.Type.LineStringZ)
        units = self.units

        def work(section: Section) -> list[str]:
            clutter = section.profile.clutter or [math.nan] * len(section.distances)
            points(
                feature(
                    section.point(distance, heights[0]),
                    section.id,
                    distance / units.distance,
                    *(None if math.isnan(height) else height / units.height for height in heights),
                    units.distance_name,
                    units.height_name,
                )
                for distance, *heights in zip(section.distances, section.elevations, clutter)
            )
            known = section.without(section.profile.unknown)
            lines(feature(section.path(*stretch, heights=True), section.id) for stretch in known)
            return section.profile.warnings

        self.each_section(work)
