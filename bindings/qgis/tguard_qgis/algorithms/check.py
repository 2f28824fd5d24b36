"""Check observers."""

from __future__ import annotations

from typing import Any

from ..library import tguard
from ..section import Section
from .coverage import CoverageAlgorithm


class CheckObservers(CoverageAlgorithm):
    ID = "checkobservers"
    TITLE = "Check observers"
    HELP = """
<p>Finds exactly what given observers leave unseen of each line, how much each one sees, and how
much it alone sees.</p>
<p>With true sight, observers may stand anywhere on the model. Otherwise each is moved onto the
nearest line. Those from Place observers keep their exact place
and their mast height, unless you have moved them or choose a height field.</p>
"""

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_lines()
        self.add_points("OBSERVERS", "Observers", "id", "height", required=True)
        self.add_sight(observer_height=2.0)
        self.add_true_sight()
        self.add_constraints()
        self.add_sampling()
        self.add_outputs()

    def job(self, ground: Any, section: Section | None, options: dict[str, Any]) -> tuple[Any, Any]:
        guards = self.points_on("OBSERVERS", section)
        return tguard.verify(ground, guards, **options), guards

    def execute(self) -> None:
        self.read_lines()
        self.cover()
