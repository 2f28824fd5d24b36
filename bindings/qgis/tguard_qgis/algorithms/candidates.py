"""Candidates and witnesses."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsWkbTypes,
)

from ..compat import fields
from ..layers import feature, style_points
from ..library import tguard
from ..report import write_file
from ..section import Section
from .base import SOURCE
from .problem import ProblemAlgorithm


class CandidatesAndWitnesses(ProblemAlgorithm):
    ID = "candidatesandwitnesses"
    TITLE = "Candidates and witnesses"
    HELP = """
<p>Gives the finite problem behind Place observers. Some best cover stands on the candidates, and
observers on candidates that see all the witnesses see everything.</p>
<p>For observers anywhere this is proved only on the ground, so the heights start at 0. With heights
or a range, let observers stand on vertices or sites, under Advanced. For a single line, the integer
program can be saved for any other solver.</p>
"""

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_lines()
        self.add_sight(observer_height=0.0)
        self.add_constraints()
        self.add_sampling()
        for name in ("CANDIDATES", "WITNESSES"):
            self.add(
                QgsProcessingParameterFeatureSink(name, name.capitalize(), SOURCE.TypeVectorPoint)
            )
        kinds = "LP files (*.lp);;MPS files (*.mps)"
        self.add(
            QgsProcessingParameterFileDestination(
                "MODEL", "Integer program", kinds, None, True, False
            )
        )

    def execute(self) -> None:
        columns = fields(
            line_id=str,
            kind=str,
            distance=float,
            elevation=float,
            distance_exact=str,
            distance_unit=str,
            height_unit=str,
        )
        sinks = [
            self.sink(name, columns, QgsWkbTypes.Type.PointZ, style_points)
            for name in ("CANDIDATES", "WITNESSES")
        ]
        path, units = self.parameterAsFileOutput(self.values, "MODEL", self.context), self.units
        if path and len(self.parts) > 1:
            raise tguard.ArgumentError("the integer program can be saved for a single line only")

        def work(section: Section) -> list[str]:
            options = self.options(section)
            result = tguard.discretize(section.profile, **options)
            for add, kind, points in zip(
                sinks, ("candidate", "witness"), (result.candidates, result.witnesses)
            ):
                add(
                    feature(
                        section.point(point.distance, point.elevation),
                        section.id,
                        kind,
                        point.distance / units.distance,
                        point.elevation / units.height,
                        str(point.distance_exact),
                        units.distance_name,
                        units.height_name,
                    )
                    for point in points
                )
            if path:
                format = "mps" if path.lower().endswith(".mps") else "lp"
                write_file(path, tguard.export_model(section.profile, format, **options))
                self.results["MODEL"] = path
            return result.warnings

        self.each_section(work)
