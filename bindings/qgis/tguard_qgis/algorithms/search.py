"""The parameters and the outputs of a search for observers or relays."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Optional

from qgis.core import QgsProcessingOutputBoolean, QgsProcessingOutputNumber

from .. import layers, records
from ..library import tguard
from .base import Algorithm
from .parameters import POINTS, POLYGONS, TABLE

# Writes what only a search finds, for a coverage, its solution and the id of its line.
Findings = Callable[[Any, tguard.Solution, Optional[str]], None]
_ONLY_FOR_A_SEARCH = ("TIME_LIMIT", "ALTERNATIVES", "ALTERNATIVE_AREAS", "WITNESSES", "CURVE")


class SearchAlgorithm(Algorithm):
    def add_goal(self, budget: str, advanced: bool) -> None:
        self.add_whole("BUDGET", budget, None, advanced)
        self.add_text("MIN_SHARE", "Minimum share to see, such as 95%", advanced)

    def add_proof(self, noun: str) -> None:
        self.addOutput(QgsProcessingOutputNumber("COUNT", noun))
        self.addOutput(QgsProcessingOutputNumber("LOWER_BOUND", "Proved lower bound"))
        self.addOutput(QgsProcessingOutputBoolean("OPTIMAL", "Proved optimal"))

    def add_findings(self) -> None:
        label = "Other places that would do as well (true sight)"
        self.add_sink("ALTERNATIVES", label, POINTS, by_default=False)
        self.add_sink("ALTERNATIVE_AREAS", "The same places as areas", POLYGONS, by_default=False)
        label = "Witnesses: points that already need that many observers"
        self.add_sink("WITNESSES", label, POINTS, by_default=False)
        label = "Curve: what each number of observers sees (budget or share)"
        self.add_sink("CURVE", label, TABLE, by_default=False)
        self.add_proof("New observers")

    def refuse_a_search_with(self, given: str) -> None:
        """The points of that parameter are only checked."""
        for name in _ONLY_FOR_A_SEARCH:
            if self.has(given) and self.has(name):
                raise tguard.ArgumentError(f"{name} needs a search, and {given} are only checked")

    def hear(self, progress: tguard.Progress) -> bool:
        return self.advance(progress.fraction)

    def solve(self, ground: Any, solver: str, options: dict[str, Any]) -> tguard.Solution:
        return tguard.solve(
            ground,
            progress=self.hear,
            solver=solver,
            epsilon=self.number("EPSILON"),
            time_limit=self.number("TIME_LIMIT"),
            witnesses="WITNESSES" in self.results,
            **options,
        )

    def open_findings(self) -> Findings:
        areas = self.sink("ALTERNATIVE_AREAS", layers.ALTERNATIVE_AREAS)
        alternatives = self.sink("ALTERNATIVES", layers.ALTERNATIVES)
        witnesses = self.sink("WITNESSES", layers.WITNESSES)
        curve = self.sink("CURVE", layers.CURVE)

        def write(coverage: Any, solution: tguard.Solution, line: str | None) -> None:
            areas(records.alternative_areas(solution))
            alternatives(records.alternatives(solution))
            witnesses(coverage.witnesses(solution, self.units))
            curve(records.curve(solution, line))

        return write

    def set_proof(self, results: Sequence[Any]) -> None:
        """Of all jobs together."""
        self.results["COUNT"] = sum(result.count for result in results)
        self.results["LOWER_BOUND"] = sum(result.lower_bound for result in results)
        self.results["OPTIMAL"] = [result.status for result in results] == ["optimal"] * self.jobs
