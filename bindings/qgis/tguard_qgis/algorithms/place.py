"""Place observers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import (
    QgsProcessingOutputBoolean,
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterNumber,
    QgsWkbTypes,
)

from .. import layers
from ..library import tguard
from ..section import Section
from .base import SOURCE
from .coverage import CoverageAlgorithm
from .problem import NUMBER

_SOLVERS = {"Exact: the proved minimum": "exact", "Local search (PTAS)": "ptas", "Greedy": "greedy"}


class PlaceObservers(CoverageAlgorithm):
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
already stand, forbid or ignore ground, ask for redundancy, or set a budget.</p>
"""

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_lines()
        self.add_sight(observer_height=2.0)
        self.add_true_sight()
        self.add_whole("BUDGET", "Budget: the most observers on each line, or on the route", None)
        self.add_constraints()
        self.add_sampling()
        self.add(QgsProcessingParameterEnum("SOLVER", "Solver", list(_SOLVERS), False, 0), True)
        for name, label in (
            ("EPSILON", "Epsilon of the PTAS (not set: 0.05)"),
            ("TIME_LIMIT", "Seconds for each line"),
        ):
            self.add(QgsProcessingParameterNumber(name, label, NUMBER.Double, None, True, 0), True)
        self.add_outputs()
        for name, label in (
            ("ALTERNATIVES", "Other places that would do as well (true sight)"),
            ("WITNESSES", "Witnesses: points that already need that many observers"),
        ):
            shape = SOURCE.TypeVectorPoint
            self.add(QgsProcessingParameterFeatureSink(name, label, shape, None, True, False))
        self.addOutput(QgsProcessingOutputNumber("COUNT", "New observers"))
        self.addOutput(QgsProcessingOutputNumber("LOWER_BOUND", "Proved lower bound"))
        self.addOutput(QgsProcessingOutputBoolean("OPTIMAL", "Proved optimal"))
        self.addOutput(QgsProcessingOutputBoolean("COMPLETE", "Everything is seen"))

    def _sinks(self, route: bool) -> Callable[[Any, Any], None]:
        shapes = QgsWkbTypes.Type
        alternatives = self.sink(
            "ALTERNATIVES", layers.alternative_fields(), shapes.Point, layers.style_alternatives
        )
        write_plan = super()._sinks(route)
        witnesses = self.sink(
            "WITNESSES", layers.witness_fields(), shapes.PointZ, layers.style_points
        )

        def write(coverage: Any, solution: Any) -> None:
            write_plan(coverage, solution)
            alternatives(coverage.alternatives(solution))
            witnesses(coverage.witnesses(solution, self.units))

        return write

    def _solve(
        self, ground: Any, section: Section | None, options: dict[str, Any]
    ) -> tuple[Any, Any]:
        solution = tguard.solve(
            ground,
            progress=lambda progress: self.advance(progress.fraction),
            solver=list(_SOLVERS.values())[
                self.parameterAsEnum(self.values, "SOLVER", self.context)
            ],
            epsilon=self.number("EPSILON"),
            time_limit=self.number("TIME_LIMIT"),
            witnesses="WITNESSES" in self.results,
            **options,
        )
        return solution, solution

    def execute(self) -> None:
        solutions = self.cover(self._solve)
        self.results["COUNT"] = sum(solution.count for solution in solutions)
        self.results["LOWER_BOUND"] = sum(solution.lower_bound for solution in solutions)
        self.results["OPTIMAL"] = [s.status for s in solutions] == ["optimal"] * self.jobs
