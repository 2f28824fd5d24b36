"""Candidates and witnesses."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFileDestination

from .. import layers
from ..layers import Record
from ..library import tguard
from ..report import write_file
from ..section import Section
from .line_problem import LineProblemAlgorithm
from .parameters import POINTS


class CandidatesAndWitnesses(LineProblemAlgorithm):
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
        self.add_sink("CANDIDATES", "Candidates", POINTS)
        self.add_sink("WITNESSES", "Witnesses", POINTS)
        kinds = "LP files (*.lp);;MPS files (*.mps)"
        self.add(
            QgsProcessingParameterFileDestination(
                "MODEL", "Integer program", kinds, None, True, False
            )
        )

    def _record(self, section: Section, kind: str, point: tguard.Point) -> Record:
        values = {
            "line_id": section.id,
            "kind": kind,
            "distance": point.distance / self.units.distance,
            "elevation": point.elevation / self.units.height,
            "distance_exact": str(point.distance_exact),
            **self.units.names(),
        }
        return section.point(point.distance, point.elevation), values

    def execute(self) -> None:
        self.read_lines()
        candidates = self.sink("CANDIDATES", layers.DISCRETIZATION)
        witnesses = self.sink("WITNESSES", layers.DISCRETIZATION)
        path = self.parameterAsFileOutput(self.values, "MODEL", self.context)
        if path and len(self.lines) > 1:
            raise tguard.ArgumentError("the integer program can be saved for a single line only")

        def work(section: Section) -> list[str]:
            options = self.options_on(section)
            result = tguard.discretize(section.profile, **options)
            candidates(self._record(section, "candidate", point) for point in result.candidates)
            witnesses(self._record(section, "witness", point) for point in result.witnesses)
            if path:
                format = "mps" if path.lower().endswith(".mps") else "lp"
                write_file(path, tguard.export_model(section.profile, format, **options))
                self.results["MODEL"] = path
            return result.warnings

        self.each_section(work)
