"""The mode that covers a polygon."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsPointXY, QgsProcessingUtils, QgsRasterLayer

from .. import layers, styles
from ..region import RegionCoverage
from ..units import Units
from .figure import Figure
from .plan import Job, Plan
from .share_figures import CurveFigure, ViewsFigure

# The dock is for trying things. Cover a region has no such limit.
_SECONDS = 30


class RegionPlan(Plan):
    TITLE = "Region"
    HINT = "Click the corners of a region on the map, and right-click to close it."
    SHAPE = "Polygon"
    SETTINGS = {
        "observer_height": 20,
        "target_height": 2,
        "max_range": 0,
        "curvature": True,
        "min_share": 90,
        "budget": 0,
    }

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        options = dict(job.options)
        if options["budget"]:
            options["budget"] = int(options["budget"])
            self.unused.add("min_share")
        if options["budget"] or options["min_share"] == 1:
            del options["min_share"]
        region = job.cutter.region([job.shape])
        self.solution = self.solve(job, region, time_limit=_SECONDS, leeway=False, **options)
        self.coverage = RegionCoverage(region, self.solution, options)
        self.towers = [QgsPointXY(guard.x, guard.y) for guard in self.solution.guards]
        self.seen = self.coverage.polygons("served")
        self.unseen = self.coverage.polygons("unseen")

    def view(self, tower: int) -> Any:
        return self.coverage.polygons("seen", tower + 1)

    def figures(self, units: Units) -> list[Figure]:
        views = ViewsFigure(self.coverage)
        return [CurveFigure(self.solution), views] if self.solution.curve else [views]

    def _viewshed(self, title: str) -> Any:
        path = QgsProcessingUtils.generateTempFilename("viewshed.tif")
        self.coverage.write_viewshed(path)
        layer = QgsRasterLayer(path, title)
        styles.viewshed(layer)
        return layer

    def layers(self, units: Units, suffix: str) -> list[Any]:
        observers = self.coverage.observers(units)
        return [
            self._viewshed(f"Viewshed{suffix}"),
            layers.AREAS.in_memory(f"Ground{suffix}", self.crs, self.coverage.areas()),
            layers.REGION_OBSERVERS.in_memory(f"Observers{suffix}", self.crs, observers),
        ]
