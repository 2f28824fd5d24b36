"""Algorithms that tell of each result in the log and in a report."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFileDestination

from ..report import Report
from ..wording import remarks
from .base import Algorithm, plain


class ReportingAlgorithm(Algorithm):
    def add_report(self) -> None:
        kinds = "HTML files (*.html)"
        self.add(QgsProcessingParameterFileDestination("REPORT", "Report", kinds, None, True, True))

    def start_report(self) -> None:
        self.report = Report(self.TITLE)
        self._path = self.parameterAsFileOutput(self.values, "REPORT", self.context)

    def note(self, title: str, result: Any) -> list[str]:
        """Returns what the user must be warned of."""
        if self._path:
            self.report.add(title, result)
        self.feedback.pushInfo(plain(f"{title}: {result.headline}"))
        return remarks(result)

    def finish_report(self) -> None:
        if self._path:
            self.report.write(self._path)
            self.results["REPORT"] = self._path

    def report_one(self, title: str, result: Any) -> None:
        self.start_report()
        for warning in self.note(title, result):
            self.warn(warning)
        self.finish_report()
