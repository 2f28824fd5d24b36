"""Cuts and solves a drawn line in the background."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsTask

from ..cutting import Cancelled, Cutter, Points, Raster
from ..layers import Coverage
from ..library import tguard
from ..section import Section, Stretch


@dataclass
class Plan:
    section: Section
    solution: tguard.Solution
    views: list[list[Stretch]]
    coverage: Coverage
    options: dict[str, Any]


class SolveTask(QgsTask):
    """Calls `done` on the main thread with a plan, an error message, or None if cancelled."""

    def __init__(
        self,
        line: Section | tuple[Points, Any, Raster, Any],
        options: dict[str, Any],
        done: Callable[[SolveTask, Plan | str | None], None],
    ) -> None:
        """`line` is a profile, or the points, CRS, raster and transform context to cut one from."""
        silent = getattr(QgsTask.Flag, "Silent", QgsTask.Flag.CanCancel)
        super().__init__("tguard: placing observers", QgsTask.Flag.CanCancel | silent)
        self.line, self.options, self.done = line, options, done
        self.outcome: Plan | str | None = None

    def _advance(self, progress: tguard.Progress) -> bool:
        self.setProgress(100 * progress.fraction)
        return not self.isCanceled()

    def _plan(self) -> Plan:
        if isinstance(self.line, Section):
            section = self.line
        else:
            points, crs, raster, context = self.line
            section = Cutter(crs, context, self.isCanceled, raster).cut("drawn", points)
        solution = tguard.solve(section.profile, progress=self._advance, **self.options)
        if self.isCanceled():
            raise Cancelled
        views = tguard.visibility(section.profile, solution, **self.options)
        return Plan(
            section, solution, views, Coverage(section, solution, self.options), self.options
        )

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
