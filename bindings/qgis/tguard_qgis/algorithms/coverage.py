"""The outputs of the two algorithms that deal in observers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Optional

from qgis.core import (
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsWkbTypes,
)

from .. import layers
from ..coverage import Coverage, RouteCoverage
from ..library import tguard
from ..report import Report
from ..section import Section
from .base import SOURCE, plain
from .problem import ProblemAlgorithm

# For a profile and its section, or a route, and the options: the result, and the guards to draw.
Job = Callable[[Any, Optional[Section], dict[str, Any]], tuple[Any, Any]]


class CoverageAlgorithm(ProblemAlgorithm):
    def add_outputs(self) -> None:
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", "Observers", SOURCE.TypeVectorPoint))
        self.add(
            QgsProcessingParameterFeatureSink(
                "STRETCHES", "Stretches", SOURCE.TypeVectorLine, None, True, True
            )
        )
        self.add(
            QgsProcessingParameterFileDestination(
                "REPORT", "Report", "HTML files (*.html)", None, True, True
            )
        )

    def _sinks(self, route: bool) -> Callable[[Any, Any], None]:
        """A function that writes the features of a coverage and its result."""
        shapes = QgsWkbTypes.Type
        # Layers load in this order, so the observers end up on top.
        stretches = self.sink(
            "STRETCHES", layers.stretch_fields(route), shapes.LineString, layers.style_stretches
        )
        observers = self.sink(
            "OUTPUT", layers.observer_fields(route), shapes.PointZ, layers.style_observers
        )

        def write(coverage: Any, result: Any) -> None:
            observers(coverage.observers(self.units))
            stretches(coverage.stretches(self.units))

        return write

    def cover(self, job: Job) -> list[Any]:
        """Runs `job` on every line, or once on all, and writes the outputs. Returns the results."""
        write, report, results = self._sinks(self.is_route()), Report(self.TITLE), []
        path = self.parameterAsFileOutput(self.values, "REPORT", self.context)

        def note(title: str, result: Any) -> list[str]:
            if path:
                report.add(title, result)
            results.append(result)
            self.feedback.pushInfo(plain(f"{title}: {result.headline}"))
            broken = (
                result.violations if isinstance(result, tguard.Verification) else [result.reason]
            )
            return [text for text in (*result.warnings, *broken) if text]

        def work(section: Section) -> list[str]:
            options = self.options(section)
            result, guards = job(section.profile, section, options)
            write(Coverage(section, guards, options), result)
            return note(f"Line {section.id}", result)

        if self.is_route():
            route, options = self.route(), self.options(None)
            result, guards = job(route, None, options)
            write(RouteCoverage(route, self.lines.sourceCrs(), guards, options), result)
            for warning in note("Route", result):
                self.feedback.pushWarning(plain(warning))
        else:
            self.each_section(work)
        if path:
            for id, message in self.failures:
                report.add_failure(id, message)
            report.write(path)
            self.results["REPORT"] = path
        self.results["COMPLETE"] = len(results) == self.jobs and all(r.complete for r in results)
        return results
