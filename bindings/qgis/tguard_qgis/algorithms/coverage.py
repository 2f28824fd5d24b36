"""The outputs of the two algorithms that deal in observers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import (
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsWkbTypes,
)

from .. import layers
from ..library import tguard
from ..report import Report
from ..section import Section
from .base import SOURCE, plain
from .problem import ProblemAlgorithm

# For one line and its options: the result, and the guards to draw.
Job = Callable[[Section, dict[str, Any]], tuple[Any, Any]]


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

    def cover(self, job: Job) -> list[Any]:
        """Runs `job` on every line and writes the outputs. Returns the results."""
        shapes = QgsWkbTypes.Type
        # Layers load in this order, so the observers end up on top.
        stretches = self.sink(
            "STRETCHES", layers.stretch_fields(), shapes.LineString, layers.style_stretches
        )
        observers = self.sink(
            "OUTPUT", layers.observer_fields(), shapes.PointZ, layers.style_observers
        )
        path = self.parameterAsFileOutput(self.values, "REPORT", self.context)
        report, results = Report(self.TITLE), []

        def work(section: Section) -> list[str]:
            options = self.options(section)
            result, guards = job(section, options)
            coverage = layers.Coverage(section, guards, options)
            observers(coverage.observers(self.units))
            stretches(coverage.stretches(self.units))
            if path:
                report.add(section.id, result)
            results.append(result)
            self.feedback.pushInfo(plain(f"Line {section.id}: {result.headline}"))
            problems = (
                result.violations if isinstance(result, tguard.Verification) else [result.reason]
            )
            return [text for text in (*result.warnings, *problems) if text]

        self.each_section(work)
        if path:
            for id, message in self.failures:
                report.add_failure(id, message)
            report.write(path)
            self.results["REPORT"] = path
        self.results["COMPLETE"] = len(results) == len(self.parts) and all(
            r.complete for r in results
        )
        return results
