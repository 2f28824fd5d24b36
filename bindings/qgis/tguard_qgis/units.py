"""The project's distance unit. The library works in metres."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsUnitTypes

_UNIT = QgsUnitTypes.DistanceUnit
METRES = _UNIT.DistanceMeters
_IMPERIAL = (_UNIT.DistanceFeet, _UNIT.DistanceYards, _UNIT.DistanceMiles)


class Units:
    """Distances are in the given unit. Heights are in feet if that is imperial, else in metres."""

    def __init__(self, unit: Any) -> None:
        if unit in (_UNIT.DistanceDegrees, _UNIT.DistanceUnknownUnit):
            unit = METRES
        height = _UNIT.DistanceFeet if unit in _IMPERIAL else METRES
        # Metres in one unit.
        self.distance: float = QgsUnitTypes.fromUnitToUnitFactor(unit, METRES)
        self.height: float = QgsUnitTypes.fromUnitToUnitFactor(height, METRES)
        self.distance_name: str = QgsUnitTypes.toAbbreviatedString(unit)
        self.height_name: str = QgsUnitTypes.toAbbreviatedString(height)

    def names(self) -> dict[str, str]:
        """The values of the two fields in which a layer names its units."""
        return {"distance_unit": self.distance_name, "height_unit": self.height_name}
