"""What all four algorithms share: the lines, their profiles, sinks, and plain errors."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ClassVar

from qgis.core import (
    QgsCsException,
    QgsFeatureSink,
    QgsGeometry,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingParameterBand,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterDistance,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterRasterLayer,
)

from ..compat import attribute, icon
from ..cutting import Cutter, Points
from ..library import tguard
from ..raster import Cancelled, Raster
from ..section import Section
from ..units import METRES, Units
from ..wording import in_qgis_terms

SOURCE = QgsProcessing.SourceType
_ELEVATION_UNITS = {
    "As the model states, or else metres": None,
    "Feet": "ft",
    "US survey feet": "us-ft",
    "Metres": "m",
}
LINES_HELP = """
<p>Heights come from the elevation model or, without one, from the lines' own Z. With sight along
the profile, each line and each part of a line is taken by itself, so keep it straight.</p>
<p>Distances in fields and in the output are in the project's distance unit. Heights there are in
feet if that unit is imperial, and otherwise in metres.</p>
"""


def plain(message: object) -> str:
    """Text for the log, which QGIS shows as HTML."""
    return html.escape(in_qgis_terms(message), quote=False)


def _points(part: Any) -> Points:
    return [(v.x(), v.y(), v.z())[: 3 if v.is3D() else 2] for v in part.vertices()]


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, style: Callable[[Any], None]) -> None:
        super().__init__()
        self.style = style

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        self.style(layer)


class Algorithm(QgsProcessingAlgorithm):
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
        return " ".join((self.HELP + LINES_HELP).split())

    def icon(self) -> Any:
        return icon()

    def createInstance(self) -> Algorithm:
        return type(self)()

    def add(self, parameter: Any, advanced: bool = False, help: str = "") -> None:
        if advanced:
            flag = QgsProcessingParameterDefinition.Flag.FlagAdvanced
            parameter.setFlags(parameter.flags() | flag)
        parameter.setHelp(help)
        self.addParameter(parameter)

    def add_length(
        self, name: str, label: str, default: float | None, advanced: bool = False
    ) -> None:
        parameter = QgsProcessingParameterDistance(name, label, default, "", default is None, 0.0)
        parameter.setDefaultUnit(METRES)
        parameter.setMetadata({"widget_wrapper": {"decimals": 2}})
        self.add(parameter, advanced)

    def add_field(
        self, name: str, label: str, layer: str, numeric: bool, advanced: bool = True
    ) -> None:
        kinds = QgsProcessingParameterField.DataType
        kind = kinds.Numeric if numeric else kinds.Any
        self.add(QgsProcessingParameterField(name, label, None, layer, kind, False, True), advanced)

    def add_lines(self) -> None:
        self.add(QgsProcessingParameterFeatureSource("INPUT", "Lines", [SOURCE.TypeVectorLine]))
        label = "Elevation model (leave empty to use the lines' Z)"
        self.add(QgsProcessingParameterRasterLayer("DEM", label, None, True))

    def add_sampling(self) -> None:
        self.add_field("ID_FIELD", "Line id field", "INPUT", numeric=False)
        self.add(QgsProcessingParameterBand("BAND", "Band of the model", 1, "DEM", True), True)
        units = list(_ELEVATION_UNITS)
        self.add(
            QgsProcessingParameterEnum("ELEVATION_UNIT", "Unit of the elevations", units, False, 0),
            True,
        )
        self.add_length("STEP", "Sample spacing (not set: every cell)", None, True)
        label = "Clutter: heights of trees or buildings"
        help = "It blocks sight, and targets stand on it. Masts stand on the ground, on vertices."
        self.add(QgsProcessingParameterRasterLayer("CLUTTER", label, None, True), True, help)

    def number(self, name: str) -> float | None:
        """A numeric parameter, or None if it is not set or this algorithm has none of that name."""
        definition = self.parameterDefinition(name)
        if definition is None or self.values.get(name, definition.defaultValue()) in (None, ""):
            return None
        return float(self.parameterAsDouble(self.values, name, self.context))

    def source(self, name: str) -> Any:
        """A layer parameter, or None if it is not set."""
        if self.parameterDefinition(name) is None or self.values.get(name) in (None, ""):
            return None
        source = self.parameterAsSource(self.values, name, self.context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(self.values, name))
        return source

    def text(self, name: str) -> str:
        return str(self.parameterAsString(self.values, name, self.context))

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        self.rasters: dict[str, Raster | None] = {}
        band = self.parameterAsInt(parameters, "BAND", context) or 1
        for name, number in (("DEM", band), ("CLUTTER", 1)):
            layer = self.parameterAsRasterLayer(parameters, name, context)
            try:
                self.rasters[name] = layer and Raster(layer, number)
            except tguard.Error as error:
                feedback.reportError(plain(error), True)
                return False
            if layer is None and parameters.get(name) not in (None, ""):
                feedback.reportError(self.invalidRasterError(parameters, name), True)
                return False
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        self.values, self.context, self.feedback = parameters, context, feedback
        self.units = Units(context.distanceUnit())
        self.results: dict[str, Any] = {}
        self.failures: list[tuple[str, str]] = []
        try:
            self.lines = self.source("INPUT")
            self.parts = list(self._parts())
            self.execute()
            return self.results
        except Cancelled:
            return self.results
        except (tguard.Error, QgsCsException) as error:
            message = plain(error)
        finally:
            self.values = self.context = self.feedback = self.lines = None  # type: ignore[assignment]
            self.rasters.clear()
        raise QgsProcessingException(message)

    def execute(self) -> None:
        raise NotImplementedError

    def _parts(self) -> Iterator[tuple[str, Any]]:
        """Each part of each line, under an id of its own."""
        field, taken = self.text("ID_FIELD"), set()
        for feature in self.lines.getFeatures():
            name = attribute(feature, field)
            name = str(feature.id() if name is None else name)
            name = f"{name}#{feature.id()}" if name in taken else name
            taken.add(name)
            geometry = feature.geometry()
            parts = (
                []
                if geometry.isEmpty()
                else [QgsGeometry(p.segmentize()) for p in geometry.constParts()]
            )
            if not parts:
                self.feedback.pushWarning(plain(f"Line {name} has no geometry."))
            for index, part in enumerate(parts, 1):
                yield (f"{name}.{index}" if len(parts) > 1 else name), part

    def cutter(self) -> Cutter:
        if not self.parts:
            raise tguard.InputError("there are no lines: check the layer and its selection")
        unit = self.parameterAsEnum(self.values, "ELEVATION_UNIT", self.context)
        return Cutter(
            self.lines.sourceCrs(),
            self.context.transformContext(),
            self.feedback.isCanceled,
            self.rasters["DEM"],
            self.rasters["CLUTTER"],
            self.number("STEP") or None,
            list(_ELEVATION_UNITS.values())[unit],
        )

    def route(self) -> tguard.Route:
        """All lines as one route, which is then the only job."""
        self.done, self.jobs = 0, 1
        return self.cutter().route([(id, _points(part)) for id, part in self.parts])

    def each_section(self, work: Callable[[Section], Iterable[str]]) -> None:
        """Calls `work`, which returns warnings, for every line. A bad line loses no other."""
        cutter, self.jobs = self.cutter(), len(self.parts)
        for index, (id, part) in enumerate(self.parts):
            self.done = index
            if not self.advance(0.0):
                return
            try:
                for warning in work(cutter.cut(id, _points(part))):
                    self.feedback.pushWarning(plain(f"Line {id}: {warning}"))
            except tguard.Error as error:
                message = str(error).removeprefix(f'line "{id}": ')
                if len(self.failures) + 1 == len(self.parts):
                    raise tguard.Error(f"Line {id}: {message}") from None
                self.failures.append((id, message))
                self.feedback.reportError(plain(f"Line {id}: {message}"))
        self.feedback.setProgress(100)

    def advance(self, fraction: float) -> bool:
        """Shows how far the current line has come, and returns whether to go on."""
        self.feedback.setProgress(100 * (self.done + fraction) / self.jobs)
        return not self.feedback.isCanceled()

    def sink(
        self, name: str, fields: Any, shape: Any, style: Callable[[Any], None] | None = None
    ) -> Callable[[Iterable[Any]], None]:
        """A function that adds features to the output `name`, unless that is skipped."""
        crs = self.lines.sourceCrs()
        sink, id = self.parameterAsSink(self.values, name, self.context, fields, shape, crs)
        if sink is None:
            return lambda features: None
        self.results[name] = id
        if style and self.context.willLoadLayerOnCompletion(id):
            self._stylers.append(_Styler(style))
            self.context.layerToLoadOnCompletionDetails(id).setPostProcessor(self._stylers[-1])

        def add(features: Iterable[Any]) -> None:
            for feature in features:
                if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                    raise QgsProcessingException(self.writeFeatureError(sink, self.values, name))

        return add
