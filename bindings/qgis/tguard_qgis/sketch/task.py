"""Cuts and solves a drawn line in the background."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsPointXY, QgsTask

from ..coverage import Coverage, RouteCoverage
from ..cutting import Cutter, Points
from ..library import tguard
from ..raster import Cancelled, Raster
from ..section import Section

# The points of a line, its CRS, its raster, and the transform context.
Drawn = tuple[Points, Any, Raster, Any]


@dataclass
class Plan:
    section: Section
    solution: tguard.Solution
    views: list[list[tguard.Stretch]]
    coverage: Coverage | RouteCoverage
    options: dict[str, Any]

    def towers(self) -> list[Any]:
        """Their places in the CRS of the section."""
        if self.solution.route:
            return [QgsPointXY(guard.x, guard.y) for guard in self.solution.guards]
        return [self.section.map_point(guard.distance) for guard in self.solution.guards]


class SolveTask(QgsTask):
    """Calls `done` on the main thread with a plan, an error message, or None if cancelled."""

    def __init__(
        self,
        line: Drawn,
        options: dict[str, Any],
        done: Callable[[SolveTask, Plan | str | None], None],
    ) -> None:
        silent = getattr(QgsTask.Flag, "Silent", QgsTask.Flag.CanCancel)
        super().__init__("tguard: placing observers", QgsTask.Flag.CanCancel | silent)
        self.line, self.options, self.done = line, options, done
        self.outcome: Plan | str | None = None

    def _advance(self, progress: tguard.Progress) -> bool:
        self.setProgress(100 * progress.fraction)
        return not self.isCanceled()

    def _plan(self) -> Plan:
        """A line that bends gets true sight, and only then does the corridor apply."""
        points, crs, raster, context = self.line
        cutter = Cutter(crs, context, self.isCanceled, raster)
        section = cutter.cut("drawn", points)
        bends = any(warning.startswith("the line bends") for warning in section.profile.warnings)
        route = cutter.route([("drawn", points)]) if bends else None
        options: Any = {**self.options, "corridor": self.options["corridor"] if route else None}
        solution = tguard.solve(route or section.profile, progress=self._advance, **options)
        if self.isCanceled():
            raise Cancelled
        views = tguard.visibility(route or section.profile, solution, **options)
        if route is None:
            return Plan(section, solution, views, Coverage(section, solution, options), options)
        coverage = RouteCoverage(route, crs, solution, options)
        return Plan(coverage.sections["drawn"], solution, views, coverage, options)

    def run(self) -> bool:
        try:
            self.outcome = self._plan()
        except Cancelled:
            pass
        except Exception as error:  # An exception that leaves a task can end QGIS.
            self.outcome = str(error).removeprefix('line "drawn": ')
        return True

    def finished(self, result: bool) -> None:
        self.done(self, self.outcome)
