"""What the two algorithms share that deal in observers of lines."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputBoolean

from ..coverage import ProfileCoverage, RouteCoverage
from ..section import Section
from .line_problem import LineProblemAlgorithm
from .parameters import LINES, POINTS
from .reporting import ReportingAlgorithm
from .search import Findings

_TRUE_SIGHT = {
    "Along each line's profile": False,
    "True sight over the model, for all lines together": True,
}


class CoverageAlgorithm(LineProblemAlgorithm, ReportingAlgorithm):
    def add_true_sight(self) -> None:
        help = "A road or a river bends, and then only true sight gives a plan that holds."
        self.add_choice("SIGHT", "Sight", _TRUE_SIGHT, advanced=False, help=help)
        self.add_length("CORRIDOR", "Corridor: how far beside the lines observers may stand", None)
        help = "Otherwise true sight leaves out tunnels, and runs bridges straight."
        self.add_flag("DRAPE_ALL", "Drape all lines, also tunnels and bridges", help=help)

    def add_outputs(self) -> None:
        self.add_sink("OUTPUT", "Observers", POINTS)
        self.add_sink("STRETCHES", "Stretches", LINES, by_default=True)
        self.add_report()
        self.addOutput(QgsProcessingOutputBoolean("COMPLETE", "Everything is seen"))

    def job(self, ground: Any, section: Section | None, options: dict[str, Any]) -> tuple[Any, Any]:
        """For a profile and its section, or a route: the result, and the guards to draw."""
        raise NotImplementedError

    def cover(self, findings: Findings | None = None) -> list[Any]:
        """Runs the job on every line, or once on all, and writes the outputs."""
        # A corridor implies true sight.
        is_route = self.choice("SIGHT", _TRUE_SIGHT) or self.number("CORRIDOR")
        kind = RouteCoverage if is_route else ProfileCoverage
        # Layers load in this order, so the observers end up on top.
        stretches = self.sink("STRETCHES", kind.STRETCHES)
        observers = self.sink("OUTPUT", kind.OBSERVERS)
        results = []

        def work(section: Section | None) -> list[str]:
            ground: Any = section.profile if section else self.cutter().route(self.lines)
            options = self.options_on(section)
            result, guards = self.job(ground, section, options)
            coverage: ProfileCoverage | RouteCoverage
            if section:
                coverage = ProfileCoverage(section, guards, options)
            else:
                coverage = RouteCoverage(ground, self.crs, guards, options)
            observers(coverage.observers(self.units))
            stretches(coverage.stretches(self.units))
            if findings:
                findings(coverage, result, section.id if section else None)
            results.append(result)
            return self.note(f"Line {section.id}" if section else "Route", result)

        self.start_report()
        if is_route:
            for warning in work(None):
                self.warn(warning)
        else:
            self.each_section(work)
        for id, message in self.failures:
            self.report.add_failure(id, message)
        self.finish_report()
        self.results["COMPLETE"] = len(results) == self.jobs and all(r.complete for r in results)
        return results
