"""What all algorithms share: parameters, the input and its models, sinks, and plain errors."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from qgis.core import (
    QgsCsException,
    QgsFeatureSink,
    QgsProcessingException,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingParameterBand,
    QgsProcessingParameterExpression,
    QgsProcessingParameterRasterLayer,
)

from ..compat import icon
from ..cutting import Cutter
from ..layers import Layer, Record
from ..library import tguard
from ..raster import Cancelled, Raster
from ..units import Units
from ..wording import in_qgis_terms
from .condition import matching
from .parameters import Parameters

_ELEVATION_UNITS = {
    "As the model states, or else metres": None,
    "Feet": "ft",
    "US survey feet": "us-ft",
    "Metres": "m",
}
_UNITS_HELP = """
<p>Distances in fields and in the output are in the project's distance unit. Heights there are in
feet if that unit is imperial, and otherwise in metres.</p>
"""


def plain(message: object) -> str:
    """Text for the log, which QGIS shows as HTML."""
    return html.escape(in_qgis_terms(message), quote=False)


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, style: Callable[[Any], None]) -> None:
        super().__init__()
        self.style = style

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        self.style(layer)
        layer.triggerRepaint()


class Algorithm(Parameters):
    ID: ClassVar[str]
    TITLE: ClassVar[str]
    HELP: ClassVar[str]
    # QGIS calls these after the algorithm is gone, and does not keep their Python half alive.
    _stylers: ClassVar[list[_Styler]] = []

    def name(self) -> str:
        return self.ID

    def displayName(self) -> str:
        return self.TITLE

    def shortHelpString(self) -> str:
        return " ".join((self.HELP + _UNITS_HELP).split())

    def icon(self) -> Any:
        return icon()

    def createInstance(self) -> Algorithm:
        return type(self)()

    def add_model(self, label: str = "Elevation model", optional: bool = False) -> None:
        self.add(QgsProcessingParameterRasterLayer("DEM", label, None, optional))

    def add_reading(self) -> None:
        """How INPUT and DEM are read."""
        label = "Only the features that match"
        where = QgsProcessingParameterExpression("WHERE", label, None, "INPUT", True)
        self.add(where, True, "For example: highway IN ('trunk', 'primary')")
        self.add(QgsProcessingParameterBand("BAND", "Band of the model", 1, "DEM", True), True)
        self.add_choice("ELEVATION_UNIT", "Unit of the elevations", _ELEVATION_UNITS)
        help = "It blocks sight, and targets stand on it. Masts stand on the ground, on vertices."
        self.add_raster("CLUTTER", "Clutter: heights of trees or buildings", help)
        help = "In place of clutter, which is then its height above the elevation model."
        self.add_raster("SURFACE", "Surface model, such as a lidar DSM", help)

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        self.rasters: dict[str, Raster] = {}
        for definition in self.parameterDefinitions():
            name = definition.name()
            if definition.type() != "raster":
                continue
            layer = self.parameterAsRasterLayer(parameters, name, context)
            if layer is None and parameters.get(name) not in (None, ""):
                feedback.reportError(self.invalidRasterError(parameters, name), True)
                return False
            if layer is None:
                continue
            band = self.parameterAsInt(parameters, "BAND", context) if name == "DEM" else 1
            try:
                self.rasters[name] = Raster(layer, band or 1)
            except tguard.Error as error:
                feedback.reportError(plain(error), True)
                return False
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        self.values = parameters
        self.context = context
        self.feedback = feedback
        self.units = Units(context.distanceUnit())
        self.results: dict[str, Any] = {}
        self.done = 0
        self.jobs = 1
        try:
            self.crs = self.source("INPUT").sourceCrs()
            self.execute()
            return self.results
        except Cancelled:
            return self.results
        except (tguard.Error, QgsCsException) as error:
            message = plain(error)
        finally:
            self.values = self.context = self.feedback = None
            self.rasters.clear()
        raise QgsProcessingException(message)

    def execute(self) -> None:
        raise NotImplementedError

    def features(self) -> list[Any]:
        """Those of INPUT that match WHERE."""
        source = self.source("INPUT")
        # Read as an expression, a faulty one would pass for none.
        condition = self.text("WHERE")
        if not condition.strip():
            return list(source.getFeatures())
        scope = self.createExpressionContext(self.values, self.context, source)
        return matching(source, condition, scope)

    def cutter(self) -> Cutter:
        return Cutter(
            self.crs,
            self.context.transformContext(),
            self.feedback.isCanceled,
            ground=self.rasters.get("DEM"),
            clutter=self.rasters.get("CLUTTER"),
            surface=self.rasters.get("SURFACE"),
            step=self.number("STEP") or None,
            elevation_unit=self.choice("ELEVATION_UNIT", _ELEVATION_UNITS),
            drape_all=self.flag("DRAPE_ALL"),
        )

    def advance(self, fraction: float) -> bool:
        """Shows how far the current job has come, and returns whether to go on."""
        self.feedback.setProgress(100 * (self.done + fraction) / self.jobs)
        return not self.feedback.isCanceled()

    def warn(self, message: str) -> None:
        self.feedback.pushWarning(plain(message))

    def style_when_loaded(self, id: str, style: Callable[[Any], None]) -> None:
        if self.context.willLoadLayerOnCompletion(id):
            self._stylers.append(_Styler(style))
            self.context.layerToLoadOnCompletionDetails(id).setPostProcessor(self._stylers[-1])

    def sink(self, name: str, layer: Layer) -> Callable[[Iterable[Record]], None]:
        """A function that adds records to the output `name`, unless that is skipped.

        Its file is complete only once the function is dropped, so the algorithm must not keep it.
        """
        sink, id = self.parameterAsSink(
            self.values, name, self.context, layer.fields(), layer.wkb_type(), self.crs
        )
        if sink is None:
            return lambda records: None
        self.results[name] = id
        if layer.style:
            self.style_when_loaded(id, layer.style)

        def add(records: Iterable[Record]) -> None:
            for feature in layer.features(records):
                if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                    raise QgsProcessingException(self.writeFeatureError(sink, self.values, name))

        return add
