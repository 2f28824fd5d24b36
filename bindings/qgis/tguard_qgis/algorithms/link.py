"""Link stations."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputBoolean, QgsProcessingOutputNumber, QgsWkbTypes

from .. import layers, network
from ..cutting import Line, straight_parts, vertices
from ..library import tguard
from .parameters import LINES, POINTS
from .problem import ProblemAlgorithm
from .reporting import ReportingAlgorithm
from .search import SearchAlgorithm


class LinkStations(ProblemAlgorithm, SearchAlgorithm, ReportingAlgorithm):
    ID = "linkstations"
    TITLE = "Link stations"
    HELP = """
<p>Finds the fewest relays that join some stations by radio links or by sight. For two stations that
is proved. For more, you get a good network and a lower bound.</p>
<p>The stations are points, such as the observers of a plan, or the two ends of a line. Relays stand
between them, or in the corridor beside that. A link holds if it clears the ground, the clutter and
the Earth's bulge, and with a frequency 60% of the first Fresnel zone too. This is clearance, and no
link budget.</p>
<p>The report has the cross section of each link. Choose given relays under Advanced to check them,
with no search.</p>
"""

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_source("INPUT", "Stations: points, or one line", POINTS, LINES, required=True)
        self.add_model()
        self.add_length("OBSERVER_HEIGHT", "Mast height", 10.0)
        self.add_text("FREQUENCY", "Frequency, such as 868MHz (not set: sight)", advanced=False)
        self.add_length("CORRIDOR", "Corridor: how far to the side relays may stand", None)
        self.add_length("MAX_RANGE", "Maximum length of a link", None)
        self.add_point_fields("INPUT", "Stations", "id", "height")
        self.add_real("CLEARANCE", "Share of the Fresnel zone to keep free (not set: 0.6)", 0)
        self.add_real("REFRACTION", "Refraction coefficient (not set: 0.25, or k = 4/3)", -10, 10)
        self.add_points("RELAYS", "Given relays (checked, with no search)", "id", "height")
        self.add_places("relays")
        self.add_reading()
        self.add_real("TIME_LIMIT", "Time limit, in seconds", 0)
        self.add_sink("OUTPUT", "Stations and relays", POINTS)
        self.add_sink("LINKS", "Links", LINES, by_default=True)
        self.add_report()
        self.add_proof("Relays")
        self.addOutput(QgsProcessingOutputBoolean("COMPLETE", "All stations are joined"))
        label = "Metres to spare under the direct link of two stations"
        self.addOutput(QgsProcessingOutputNumber("DIRECT_SPARE", label))

    def _stations(self) -> tguard.Stations:
        features = self.features()
        shape = QgsWkbTypes.geometryType(self.source("INPUT").wkbType())
        if shape == QgsWkbTypes.GeometryType.PointGeometry:
            layer = self.point_layer("INPUT")
            return self.cutter().stations(layer.sites(layer.places(features)))
        parts = [part for feature in features for part in straight_parts(feature.geometry())]
        if len(parts) != 1:
            raise tguard.InputError(
                f"there are {len(parts)} lines, and the stations are the ends of one: "
                "select it, or give the stations as points"
            )
        if self.has("INPUT_ID_FIELD") or self.has("INPUT_HEIGHT_FIELD"):
            raise tguard.ArgumentError("the ends of a line have no fields: give them as points")
        return tguard.Stations.from_route(self.cutter().route([Line("1", vertices(parts[0]))]))

    def execute(self) -> None:
        self.refuse_a_search_with("RELAYS")
        stations = self._stations()
        options = self.options()
        options["frequency"] = self.text("FREQUENCY").strip() or None
        options["clearance"] = self.number("CLEARANCE")
        options["time_limit"] = self.number("TIME_LIMIT")
        links = self.sink("LINKS", layers.LINKS)
        masts = self.sink("OUTPUT", layers.MASTS)
        if self.has("RELAYS"):
            result = tguard.verify(stations, self.points("RELAYS"), **options)
        else:
            result = tguard.link(stations, progress=self.hear, **options)
            self.set_proof([result])
        masts(network.masts(result, self.units))
        links(network.links(result, self.units))
        self.report_one("Links", result)
        self.results["COMPLETE"] = result.complete
        if result.direct:
            self.results["DIRECT_SPARE"] = result.direct.spare
