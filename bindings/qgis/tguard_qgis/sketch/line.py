"""The mode that places observers along a line."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsGeometry, QgsPointXY

from ..coverage import ProfileCoverage, RouteCoverage
from ..cutting import Line, straight_parts, vertices
from ..library import tguard
from ..units import Units
from .figure import Figure
from .plan import Job, Plan
from .profile_figure import ProfileFigure

ID = "drawn"


class LinePlan(Plan):
    """A line that bends gets true sight, and only then does the corridor apply."""

    TITLE = "Line"
    HINT = "Click on the map to start a line, and right-click to end it."
    SHAPE = "Line"
    SETTINGS = {"observer_height": 2, "target_height": 0, "curvature": False, "corridor": 0}

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        parts = straight_parts(job.shape)
        if len(parts) != 1:
            raise tguard.InputError("select one line of one part; Place observers takes many")
        line = Line(ID, vertices(parts[0]))
        self.section = job.cutter.cut(line)
        bends = any(text.startswith("the line bends") for text in self.section.profile.warnings)
        options: Any = dict(job.options)
        if not bends:
            self.unused.add("corridor")
            del options["corridor"]
        ground: Any = job.cutter.route([line]) if bends else self.section.profile
        self.solution = self.solve(job, ground, **options)

        self.curvature = options["curvature"]
        self.views = tguard.visibility(ground, self.solution, **options)
        self.coverage: ProfileCoverage | RouteCoverage
        if bends:
            self.coverage = RouteCoverage(ground, self.crs, self.solution, options)
            self.section = self.coverage.sections[ID]
            self.towers = [QgsPointXY(guard.x, guard.y) for guard in self.solution.guards]
            self.headline += ". The line bends, so this is true sight over the model."
        else:
            self.coverage = ProfileCoverage(self.section, self.solution, options)
            self.towers = [self.section.map_point(guard.distance) for guard in self.solution.guards]
        self.seen = self.section.path(0.0, self.section.distances[-1])
        self.unseen = self._paths(self.solution.unseen)

    def _paths(self, stretches: list[tguard.Stretch]) -> Any:
        return QgsGeometry.collectGeometry([self.section.path(*ends) for ends in stretches])

    def view(self, tower: int) -> Any:
        return self._paths(self.views[tower])

    def figures(self, units: Units) -> list[Figure]:
        return [ProfileFigure(self.section, self.coverage, self.views, self.curvature, units)]

    def layers(self, units: Units, suffix: str) -> list[Any]:
        coverage = self.coverage
        return [
            coverage.STRETCHES.in_memory(f"Stretches{suffix}", self.crs, coverage.stretches(units)),
            coverage.OBSERVERS.in_memory(f"Observers{suffix}", self.crs, coverage.observers(units)),
        ]
