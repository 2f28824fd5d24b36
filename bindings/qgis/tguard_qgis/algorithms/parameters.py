"""Short ways to declare the parameters of an algorithm, and to read their values."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterDistance,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ..units import METRES

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
TABLE = QgsProcessing.SourceType.TypeVector
_NUMBER = QgsProcessingParameterNumber.Type
Value = TypeVar("Value")


class Parameters(QgsProcessingAlgorithm):
    """A parameter that an algorithm has not declared reads as one that is not set."""

    # Both are set while the algorithm runs.
    values: Any
    context: Any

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

    def add_whole(self, name: str, label: str, default: int | None, advanced: bool = True) -> None:
        optional = default is None
        self.add(
            QgsProcessingParameterNumber(name, label, _NUMBER.Integer, default, optional, 1),
            advanced,
        )

    def add_real(self, name: str, label: str, *limits: float, help: str = "") -> None:
        real = QgsProcessingParameterNumber(name, label, _NUMBER.Double, None, True, *limits)
        self.add(real, True, help)

    def add_text(self, name: str, label: str, advanced: bool = True) -> None:
        self.add(QgsProcessingParameterString(name, label, None, False, True), advanced)

    def add_flag(self, name: str, label: str, advanced: bool = True, help: str = "") -> None:
        self.add(QgsProcessingParameterBoolean(name, label, False), advanced, help)

    def add_choice(
        self,
        name: str,
        label: str,
        choices: Mapping[str, object],
        advanced: bool = True,
        help: str = "",
    ) -> None:
        self.add(QgsProcessingParameterEnum(name, label, list(choices), False, 0), advanced, help)

    def add_field(
        self, name: str, label: str, layer: str, numeric: bool, advanced: bool = True
    ) -> None:
        kinds = QgsProcessingParameterField.DataType
        kind = kinds.Numeric if numeric else kinds.Any
        self.add(QgsProcessingParameterField(name, label, None, layer, kind, False, True), advanced)

    def add_source(self, name: str, label: str, *kinds: Any, required: bool = False) -> None:
        source = QgsProcessingParameterFeatureSource(name, label, list(kinds), None, not required)
        self.add(source, not required)

    def add_raster(self, name: str, label: str, help: str) -> None:
        self.add(QgsProcessingParameterRasterLayer(name, label, None, True), True, help)

    def add_sink(self, name: str, label: str, kind: Any, by_default: bool | None = None) -> None:
        """It may be skipped if `by_default` says whether it is written."""
        optional = by_default is not None
        created = by_default is not False
        self.add(QgsProcessingParameterFeatureSink(name, label, kind, None, optional, created))

    def has(self, name: str) -> bool:
        definition = self.parameterDefinition(name)
        if definition is None:
            return False
        return self.values.get(name, definition.defaultValue()) not in (None, "")

    def number(self, name: str) -> float | None:
        if not self.has(name):
            return None
        return float(self.parameterAsDouble(self.values, name, self.context))

    def whole(self, name: str) -> int | None:
        number = self.number(name)
        return None if number is None else int(number)

    def text(self, name: str) -> str:
        return (
            str(self.parameterAsString(self.values, name, self.context)) if self.has(name) else ""
        )

    def flag(self, name: str) -> bool:
        return self.has(name) and bool(self.parameterAsBool(self.values, name, self.context))

    def choice(self, name: str, choices: Mapping[str, Value]) -> Value:
        index = self.parameterAsEnum(self.values, name, self.context) if self.has(name) else 0
        return list(choices.values())[int(index)]

    def source(self, name: str) -> Any:
        if not self.has(name):
            return None
        source = self.parameterAsSource(self.values, name, self.context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(self.values, name))
        return source
