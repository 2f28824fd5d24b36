"""Makes a plan in the background."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsProject, QgsTask

from ..cutting import Cutter
from ..library import tguard
from ..raster import Cancelled, Raster
from .line import ID
from .plan import Job, Plan


class SolveTask(QgsTask):
    """Calls `done` on the main thread with a plan, an error message, or None if cancelled."""

    def __init__(
        self,
        mode: type[Plan],
        drawn: tuple[Any, Any],
        ground: Raster,
        options: dict[str, Any],
        done: Callable[[SolveTask, Plan | str | None], None],
    ) -> None:
        silent = getattr(QgsTask.Flag, "Silent", QgsTask.Flag.CanCancel)
        super().__init__("tguard: planning", QgsTask.Flag.CanCancel | silent)
        shape, crs = drawn
        cutter = Cutter(crs, QgsProject.instance().transformContext(), self.isCanceled, ground)
        self.mode = mode
        self.job = Job(shape, cutter, options, self._advance)
        self.done = done
        self.outcome: Plan | str | None = None

    def _advance(self, progress: tguard.Progress) -> bool:
        self.setProgress(100 * progress.fraction)
        return not self.isCanceled()

    def run(self) -> bool:
        try:
            self.outcome = self.mode(self.job)
        except Cancelled:
            self.outcome = None
        except Exception as error:  # An exception that leaves a task can end QGIS.
            self.outcome = str(error).removeprefix(f'line "{ID}": ')
        return True

    def finished(self, result: bool) -> None:
        self.done(self, None if self.isCanceled() else self.outcome)
