"""Cover a region."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingOutputBoolean,
    QgsProcessingOutputNumber,
    QgsProcessingParameterRasterDestination,
)

from .. import layers, styles
from ..library import tguard
from ..region import RegionCoverage
from .parameters import POINTS, POLYGONS
from .problem import ProblemAlgorithm
from .reporting import ReportingAlgorithm
from .search import SearchAlgorithm

_SOLVERS = {"Exact: the proved minimum": "exact", "Greedy": "greedy"}


class CoverRegion(ProblemAlgorithm, SearchAlgorithm, ReportingAlgorithm):
    ID = "coverregion"
    TITLE = "Cover a region"
    HELP = """
<p>Places observers that see the cells of an elevation model inside some polygons, and says how far
from the best they can be. Every cell of the region and of the corridor around it is a place.</p>
<p>With a budget, they see the most. With a minimum share, they are the fewest that see it. With
neither they see everything, and the last few cells then cost many observers. Cancel keeps the best
plan found so far.</p>
<p>You get the observers, the seen and unseen ground as polygons, and a viewshed: how many observers
see each cell. Choose given observers under Advanced to get the same for them, with no search.</p>
"""

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_source("INPUT", "Region", POLYGONS, required=True)
        self.add_model()
        self.add_sight(observer_height=2.0)
        self.add_goal("Budget: the most observers", advanced=False)
        self.add_length("CORRIDOR", "Corridor: how far outside it observers may stand", None)
        self.add_points("OBSERVERS", "Given observers (checked, with no search)", "id", "height")
        help = "How much each cell counts under a budget or a share, such as its fire risk."
        self.add_raster("WEIGHTS", "Weights", help)
        self.add_places()
        self.add_demand()
        self.add_reading()
        self.add_choice("SOLVER", "Solver", _SOLVERS)
        self.add_real("TIME_LIMIT", "Time limit, in seconds", 0)
        self.add_sink("OUTPUT", "Observers", POINTS)
        self.add_sink("AREAS", "Seen and unseen ground", POLYGONS, by_default=True)
        self.add(QgsProcessingParameterRasterDestination("VIEWSHED", "Viewshed", None, True, True))
        self.add_report()
        self.add_findings()
        self.addOutput(QgsProcessingOutputNumber("SHARE", "Share that is seen"))
        self.addOutput(QgsProcessingOutputBoolean("COMPLETE", "Everything is seen"))

    def _viewshed_path(self) -> str:
        path = str(self.parameterAsOutputLayer(self.values, "VIEWSHED", self.context))
        if path and not path.lower().endswith((".tif", ".tiff")):
            raise tguard.ArgumentError(f"the viewshed is a GeoTIFF, so {path} must end in .tif")
        return path

    def execute(self) -> None:
        viewshed = self._viewshed_path()
        self.refuse_a_search_with("OBSERVERS")
        guards = self.points("OBSERVERS")
        cutter = self.cutter()
        region = cutter.region(f.geometry() for f in self.features() if f.hasGeometry())
        options = self.options()
        if "WEIGHTS" in self.rasters:
            options["weights"] = cutter.windows(self.rasters["WEIGHTS"])
        areas = self.sink("AREAS", layers.AREAS)
        findings = self.open_findings()
        observers = self.sink("OUTPUT", layers.REGION_OBSERVERS)

        result: tguard.Solution | tguard.Verification
        if guards is None:
            result = self.solve(region, self.choice("SOLVER", _SOLVERS), options)
            coverage = RegionCoverage(region, result, options)
            findings(coverage, result, None)
            self.set_proof([result])
        else:
            result = tguard.verify(region, guards, **options)
            coverage = RegionCoverage(region, guards, options)
        observers(coverage.observers(self.units))
        areas(coverage.areas())
        if viewshed:
            coverage.write_viewshed(viewshed)
            self.style_when_loaded(viewshed, styles.viewshed)
            self.results["VIEWSHED"] = viewshed
        self.report_one("Region", result)
        self.results["SHARE"] = result.share
        self.results["COMPLETE"] = result.complete
