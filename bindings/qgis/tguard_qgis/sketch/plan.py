"""What the dock needs of a mode, and of the plan that it makes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from ..cutting import Cutter
from ..library import tguard
from ..raster import Cancelled
from ..units import Units
from ..wording import remarks
from .figure import Figure


@dataclass
class Job:
    # What was drawn or selected, in the cutter's CRS.
    shape: Any
    cutter: Cutter
    # The values of the mode's settings, by the names of the library's options.
    options: dict[str, Any]
    progress: Callable[[tguard.Progress], bool]

    def stop_if_cancelled(self) -> None:
        if self.cutter.cancelled():
            raise Cancelled


class Plan:
    """Each subclass is a mode of the dock. Making one does the job, off the main thread."""

    TITLE: ClassVar[str]
    HINT: ClassVar[str]
    # The type of geometry that it takes: Line, Polygon, or Point for a pair of points.
    SHAPE: ClassVar[str]
    # Its settings, each with the value that it starts with.
    SETTINGS: ClassVar[dict[str, float]]

    def __init__(self, job: Job) -> None:
        self.crs = job.cutter.crs
        self.headline = ""
        self.notes: list[str] = []
        # The settings that have no meaning for this shape.
        self.unused: set[str] = set()
        # Points, in the order of their numbers.
        self.towers: list[Any] = []
        self.seen: Any = None
        self.unseen: Any = None

    def solve(self, job: Job, ground: Any, **options: Any) -> tguard.Solution:
        """Places observers, and takes the headline and the notes from the result."""
        solution = tguard.solve(ground, progress=job.progress, **options)
        job.stop_if_cancelled()
        self.headline = solution.headline.replace("guard", "observer")
        self.notes = remarks(solution)
        return solution

    def view(self, tower: int) -> Any:
        """The geometry to light up when a tower is pointed at."""
        raise NotImplementedError

    def figures(self, units: Units) -> list[Figure]:
        raise NotImplementedError

    def layers(self, units: Units, suffix: str) -> list[Any]:
        """From the bottom to the top. Each title ends in `suffix`."""
        raise NotImplementedError
