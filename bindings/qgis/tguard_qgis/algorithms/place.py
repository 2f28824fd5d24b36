"""Place observers."""

from __future__ import annotations

from typing import Any

from ..section import Section
from .coverage import CoverageAlgorithm
from .search import SearchAlgorithm

_SOLVERS = {"Exact: the proved minimum": "exact", "Local search (PTAS)": "ptas", "Greedy": "greedy"}


class PlaceObservers(CoverageAlgorithm, SearchAlgorithm):
    ID = "placeobservers"
    TITLE = "Place observers"
    HELP = """
<p>Finds the fewest observers (towers, cameras, lights, antennas) that see the whole of each line,
and proves that fewer cannot.</p>
<p>Choose the lines, an elevation model and the height of the observers. You get the observers, the
stretches that are seen, unseen or unknown, and a report with a picture of each profile. Cancel
keeps the best cover found so far.</p>
<p>For roads and rivers choose true sight. All lines then share one plan, observers may stand in a
corridor beside them, and each stretch gets the colour of an observer that sees it.</p>
<p>Under Advanced you can limit observers to given sites and minimise their cost, count towers that
already stand, forbid or ignore ground, keep to gentle slopes or near tracks, ask for redundancy, or
set a budget or a share to see.</p>
"""

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_lines()
        self.add_sight(observer_height=2.0)
        self.add_true_sight()
        self.add_goal("Budget: the most observers on each line, or on the route", advanced=True)
        self.add_constraints()
        self.add_sampling()
        self.add_choice("SOLVER", "Solver", _SOLVERS)
        self.add_real("EPSILON", "Epsilon of the PTAS (not set: 0.05)", 0)
        self.add_real("TIME_LIMIT", "Seconds for each line", 0)
        self.add_outputs()
        self.add_findings()

    def job(self, ground: Any, section: Section | None, options: dict[str, Any]) -> tuple[Any, Any]:
        solution = self.solve(ground, self.choice("SOLVER", _SOLVERS), options)
        return solution, solution

    def execute(self) -> None:
        self.read_lines()
        self.set_proof(self.cover(self.open_findings()))
